//! A round 466x466 AMOLED with a CO5300, on quad SPI with DMA. The picture is drawn in strips, so
//! the program needs no frame buffer.
//!
//! | ESP32-C3 | GPIO6 | GPIO7 | GPIO2 | GPIO5 | GPIO4 | GPIO10 | GPIO3 |
//! |----------|-------|-------|-------|-------|-------|--------|-------|
//! | Module   | SCL   | SIO0  | SIO1  | SIO2  | SIO3  | CS     | RESET |

#![no_std]
#![no_main]

mod device;

use app::screen::{self, PERIOD_MS, Reading};
use embassy_executor::Spawner;
use embedded_graphics::{prelude::*, primitives::Rectangle};
use embedded_hal_async::delay::DelayNs;
use esp_hal::gpio::{Level, Output, OutputConfig};
use esp_hal::{dma_tx_buffer, spi::master, time::Rate, timer::timg::TimerGroup};
use panelkit::hal::embassy::Delay;
use panelkit::{boards::Co5300_466x466, prelude::*, transports::Qspi};
use panic_halt as _;

use device::Device;

esp_bootloader_esp_idf::esp_app_desc!();

/// A square that lies within the round glass.
const SQUARE: Rectangle = Rectangle::new(Point::new(73, 73), Size::new(320, 320));

#[esp_rtos::main]
async fn main(_spawner: Spawner) {
    let p = esp_hal::init(esp_hal::Config::default());
    esp_rtos::start(TimerGroup::new(p.TIMG0).timer0, p.FROM_CPU_INTR0);

    // esp-hal chooses the fastest clock that does not exceed this rate.
    let rate = Rate::from_hz(Co5300_466x466::MAX_SPI_HZ);
    let config = master::Config::default().with_frequency(rate);
    let spi = master::Spi::new(p.SPI2, config)
        .unwrap()
        .with_sck(p.GPIO6)
        .with_sio0(p.GPIO7)
        .with_sio1(p.GPIO2)
        .with_sio2(p.GPIO5)
        .with_sio3(p.GPIO4)
        .with_cs(p.GPIO10)
        .with_dma(p.DMA_CH0)
        .into_async();
    let device = Device::new(spi, dma_tx_buffer!(4096).unwrap());
    let reset = Output::new(p.GPIO3, Level::High, OutputConfig::default());

    let bus = Qspi::new(device).with_reset(reset);
    let mut amoled = Co5300_466x466::new(bus, Delay).init().await.unwrap();
    amoled.set_brightness(128).await.unwrap();

    let mut strips = amoled.strips();
    let mut reading = Reading::FIRST;
    loop {
        let picture = strips.render(|canvas| {
            let visible = canvas.visible().translate(-SQUARE.top_left);
            screen::draw_colour(&mut canvas.cropped(&SQUARE), visible, reading)
        });
        picture.await.unwrap();
        Delay.delay_ms(PERIOD_MS).await;
        reading = reading.next();
    }
}
