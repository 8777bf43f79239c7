//! An EA DOGM128-6 on SPI with DMA, while another task sounds a buzzer.
//!
//! | Pico   | GP18 | GP19 | GP17 | GP20 | GP21 | GP15   |
//! |--------|------|------|------|------|------|--------|
//! | Module | SCL  | SI   | CS1B | A0   | RST  | buzzer |

#![no_std]
#![no_main]

use embassy_executor::Spawner;
use embassy_rp::gpio::{Level, Output};
use embassy_rp::{bind_interrupts, dma, peripherals::DMA_CH0, spi};
use embassy_time::{Duration, Ticker};
use embedded_hal_bus::spi::ExclusiveDevice;
use panelkit::hal::embassy::Delay;
use panelkit::{boards::EaDogm128_6, prelude::*, transports::Spi};
use panic_halt as _;

bind_interrupts!(struct Irqs {
    DMA_IRQ_0 => dma::InterruptHandler<DMA_CH0>;
});

#[embassy_executor::main]
async fn main(spawner: Spawner) {
    let p = embassy_rp::init(Default::default());
    spawner.spawn(buzz(Output::new(p.PIN_15, Level::Low)).unwrap());

    let mut config = spi::Config::default();
    config.frequency = 1_000_000;
    config.polarity = spi::Polarity::IdleHigh;
    config.phase = spi::Phase::CaptureOnSecondTransition;
    let spi = spi::Spi::new_txonly(p.SPI0, p.PIN_18, p.PIN_19, p.DMA_CH0, Irqs, config);
    let Ok(device) = ExclusiveDevice::new(spi, Output::new(p.PIN_17, Level::High), Delay);
    let dc = Output::new(p.PIN_20, Level::Low);
    let reset = Output::new(p.PIN_21, Level::High);

    let bus = Spi::new(device, dc).with_reset(reset);
    let lcd = EaDogm128_6::new(bus, Delay).init().await.unwrap();
    app::graphic(lcd, Delay).await.unwrap();
}

/// Sounds a tone of 250 Hz. The tone continues during a flush, because DMA sends the bytes.
#[embassy_executor::task]
async fn buzz(mut buzzer: Output<'static>) {
    let mut ticker = Ticker::every(Duration::from_millis(2));
    loop {
        ticker.next().await;
        buzzer.toggle();
    }
}
