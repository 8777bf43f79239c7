//! An SSD1306 on I2C. The application only draws; panelkit's task flushes and refreshes.
//!
//! | Pico   | GP4 | GP5 |
//! |--------|-----|-----|
//! | Module | SDA | SCL |

#![no_std]
#![no_main]

use app::screen::{self, PERIOD_MS, Reading};
use embassy_executor::Spawner;
use embassy_futures::join::join;
use embassy_rp::{bind_interrupts, i2c, peripherals::I2C0};
use embassy_time::{Duration, Timer};
use panelkit::hal::embassy::{Delay, Pace, Shared};
use panelkit::{boards::Ssd1306_128x64, prelude::*, transports::I2c};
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

    let oled = Shared::new(oled.diffed());
    let pace = Pace::frames_per_second(20).with_refresh(Duration::from_secs(2));
    let draw = async {
        let mut reading = Reading::FIRST;
        loop {
            let Ok(()) = screen::draw(&mut *oled.lock().await, reading);
            Timer::after_millis(PERIOD_MS.into()).await;
            reading = reading.next();
        }
    };
    // The task retries a flush that fails, so its errors can be ignored.
    join(draw, oled.run(pace, |_error| {})).await;
}
