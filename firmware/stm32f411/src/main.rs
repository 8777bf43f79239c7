//! A 128x64 module with two KS0108s on a 6800 parallel bus, logging with `defmt`. R/W is tied to
//! ground, so the module's 5 V never reach the MCU.
//!
//! | Black Pill | PA0 to PA7 | PB12 | PB13 | PB14 | PB15 | PB10 |
//! |------------|------------|------|------|------|------|------|
//! | Module     | D0 to D7   | D/I  | E    | CS1  | CS2  | RST  |

#![no_std]
#![no_main]

use defmt::{error, info, unwrap};
use embassy_executor::Spawner;
use embassy_stm32::Peri;
use embassy_stm32::gpio::{Level, Output, Pin, Speed};
use embedded_hal::delay::DelayNs;
use panelkit::hal::embassy::Delay;
use panelkit::{boards::Ks0108_128x64, prelude::*, transports::Parallel6800};
use {defmt_rtt as _, panic_probe as _};

#[embassy_executor::main]
async fn main(_spawner: Spawner) {
    let p = embassy_stm32::init(Default::default());

    let data = [
        low(p.PA0),
        low(p.PA1),
        low(p.PA2),
        low(p.PA3),
        low(p.PA4),
        low(p.PA5),
        low(p.PA6),
        low(p.PA7),
    ];
    let selects = [low(p.PB14), low(p.PB15)];
    let bus =
        Parallel6800::new(data, low(p.PB12), low(p.PB13), selects, Spin).with_reset(low(p.PB10));

    let lcd = unwrap!(Ks0108_128x64::new(bus, Delay).init().await);
    info!("the module is up");
    let Err(cause) = app::graphic(lcd, Delay).await;
    error!("the module stopped: {}", cause);
}

fn low(pin: Peri<'static, impl Pin>) -> Output<'static> {
    Output::new(pin, Level::Low, Speed::Medium)
}

/// A delay that counts CPU cycles, because the bus's strobes are shorter than a tick of the timer.
struct Spin;

impl DelayNs for Spin {
    fn delay_ns(&mut self, ns: u32) {
        // By default, the CPU runs from the internal 16 MHz oscillator.
        const CYCLE_NS: u32 = 1_000 / 16;
        cortex_m::asm::delay(ns.div_ceil(CYCLE_NS));
    }
}
