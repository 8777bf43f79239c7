//! A flush with a deadline. The first frame takes 9 ms, and its flush is dropped after 3 ms. The
//! next flush follows at once, repairs the controller, and sends the rest of the frame. The wiring
//! is the same as in `spi.rs`.

#![no_std]
#![no_main]

use app::screen::{self, Reading};
use embassy_executor::Spawner;
use embassy_futures::select::select;
use embassy_rp::gpio::{Level, Output};
use embassy_rp::{bind_interrupts, dma, peripherals::DMA_CH0, spi};
use embassy_time::Timer;
use embedded_hal_bus::spi::ExclusiveDevice;
use panelkit::hal::embassy::Delay;
use panelkit::{boards::EaDogm128_6, prelude::*, transports::Spi};
use panic_halt as _;

bind_interrupts!(struct Irqs {
    DMA_IRQ_0 => dma::InterruptHandler<DMA_CH0>;
});

#[embassy_executor::main]
async fn main(_spawner: Spawner) {
    let p = embassy_rp::init(Default::default());

    let mut config = spi::Config::default();
    config.frequency = 1_000_000;
    config.polarity = spi::Polarity::IdleHigh;
    config.phase = spi::Phase::CaptureOnSecondTransition;
    let spi = spi::Spi::new_txonly(p.SPI0, p.PIN_18, p.PIN_19, p.DMA_CH0, Irqs, config);
    let Ok(device) = ExclusiveDevice::new(spi, Output::new(p.PIN_17, Level::High), Delay);
    let dc = Output::new(p.PIN_20, Level::Low);
    let reset = Output::new(p.PIN_21, Level::High);

    let bus = Spi::new(device, dc).with_reset(reset);
    let mut lcd = EaDogm128_6::new(bus, Delay).init().await.unwrap().diffed();

    let Ok(()) = screen::draw(&mut lcd, Reading::FIRST);
    select(lcd.flush(), Timer::after_millis(3)).await;
    lcd.flush().await.unwrap();
}
