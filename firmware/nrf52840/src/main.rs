//! Two modules that share one SPI bus with DMA: an LCD with the picture, and an OLED as a console.
//!
//! | nRF52840 DK  | P1.15 | P1.13 | P1.12 | P1.11 | P1.10 | P1.08 | P1.07 | P1.06 |
//! |--------------|-------|-------|-------|-------|-------|-------|-------|-------|
//! | EA DOGM128-6 | SCL   | SI    | CS1B  | A0    | RST   |       |       |       |
//! | SSD1306      | D0    | D1    |       |       |       | CS    | DC    | RES   |

#![no_std]
#![no_main]

use defmt::{Debug2Format, error, info};
use embassy_embedded_hal::shared_bus::asynch::spi::SpiDeviceWithConfig;
use embassy_executor::Spawner;
use embassy_futures::join::join;
use embassy_nrf::gpio::{Level, Output, OutputDrive, Pin};
use embassy_nrf::{Peri, bind_interrupts, peripherals::SPI2, spim};
use embassy_sync::{blocking_mutex::raw::NoopRawMutex, mutex::Mutex};
use panelkit::boards::{EaDogm128_6, Ssd1306_128x64};
use panelkit::hal::embassy::Delay;
use panelkit::hal::{console::Console, font::FONT_6X8};
use panelkit::{prelude::*, transports::Spi};
use {defmt_rtt as _, panic_probe as _};

bind_interrupts!(struct Irqs {
    SPI2 => spim::InterruptHandler<SPI2>;
});

#[embassy_executor::main]
async fn main(_spawner: Spawner) {
    let p = embassy_nrf::init(Default::default());
    // Not SPIM3: it may corrupt what it sends (anomaly 198), and embassy-nrf has no workaround.
    let spi = spim::Spim::new_txonly(p.SPI2, Irqs, p.P1_15, p.P1_13, Default::default());
    let spi = Mutex::<NoopRawMutex, _>::new(spi);

    // Both select lines must be high before anything is sent to either module.
    let device = SpiDeviceWithConfig::new(&spi, high(p.P1_12), config(spim::MODE_3));
    let lcd_bus = Spi::new(device, high(p.P1_11)).with_reset(high(p.P1_10));
    let device = SpiDeviceWithConfig::new(&spi, high(p.P1_08), config(spim::MODE_0));
    let oled_bus = Spi::new(device, high(p.P1_07)).with_reset(high(p.P1_06));

    let lcd = EaDogm128_6::new(lcd_bus, Delay).init().await.unwrap();
    let oled = Ssd1306_128x64::new(oled_bus, Delay).init().await.unwrap();
    let console = Console::new(oled, &FONT_6X8, [0; 21 * 8]).unwrap();
    info!("both modules are up");

    let picture = async {
        let Err(cause) = app::graphic(lcd, Delay).await;
        error!("the LCD stopped: {}", Debug2Format(&cause));
    };
    let text = async {
        let Err(cause) = app::text(console, Delay).await;
        error!("the OLED stopped: {}", Debug2Format(&cause));
    };
    join(picture, text).await;
}

fn high(pin: Peri<'static, impl Pin>) -> Output<'static> {
    Output::new(pin, Level::High, OutputDrive::Standard)
}

/// Returns the bus's configuration for a module that needs the SPI mode `mode`.
fn config(mode: spim::Mode) -> spim::Config {
    let mut config = spim::Config::default();
    config.frequency = spim::Frequency::M4;
    config.mode = mode;
    config
}
