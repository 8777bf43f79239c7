//! The cancellation test on I2C. The module is wired as in `i2c.rs`, and the test reports its
//! progress with pulses on GP14 and GP15.

#![no_std]
#![no_main]

use embassy_executor::Spawner;
use embassy_rp::gpio::{Level, Output};
use embassy_rp::{bind_interrupts, i2c, peripherals::I2C0};
use panelkit::hal::embassy::Delay;
use panelkit::{boards::Ssd1306_128x64, transports::I2c};
use panic_halt as _;

bind_interrupts!(struct Irqs {
    I2C0_IRQ => i2c::InterruptHandler<I2C0>;
});

#[embassy_executor::main]
async fn main(_spawner: Spawner) {
    let p = embassy_rp::init(Default::default());

    let mut config = i2c::Config::default();
    config.frequency = 400_000;
    let bus = I2c::new(i2c::I2c::new_async(p.I2C0, p.PIN_5, p.PIN_4, Irqs, config));
    let oled = Ssd1306_128x64::new(bus, Delay).init().await.unwrap();
    let signals = [
        Output::new(p.PIN_14, Level::Low),
        Output::new(p.PIN_15, Level::Low),
    ];
    // A whole frame takes 26 ms.
    app::sweep::run(oled, Delay, 26_000, signals).await.unwrap();
}
