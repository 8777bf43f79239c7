//! A boiler monitor. It uses only the traits that all of panelkit's drivers implement, so the
//! example programs run it unchanged and differ only in their wiring.

#![no_std]

pub mod screen;
pub mod sweep;

use core::convert::Infallible;

use embedded_graphics::pixelcolor::BinaryColor;
use embedded_hal_async::delay::DelayNs;
use panelkit::{Error, prelude::*};

use screen::{PERIOD_MS, Reading};

/// Shows the readings on any mono graphic display, until its bus fails.
pub async fn graphic<D: Buffers<Color = BinaryColor>>(
    display: D,
    mut delay: impl DelayNs,
) -> Result<Infallible, Error<D::BusError>> {
    // Each frame is drawn from scratch, and only the bytes that differ are sent.
    let mut frame = display.diffed();
    let mut reading = Reading::FIRST;
    loop {
        screen::draw(&mut frame, reading)?;
        frame.flush().await?;
        delay.delay_ms(PERIOD_MS).await;
        reading = reading.next();
    }
}

/// Shows the readings on any text display of two rows or more, until its bus fails.
pub async fn text<T: TextDisplay>(
    mut display: T,
    mut delay: impl DelayNs,
) -> Result<Infallible, Error<T::BusError>> {
    display.write_str(screen::TITLE).await?;
    let mut reading = Reading::FIRST;
    loop {
        display.set_position(0, 1).await?;
        write!(display, "{reading}").await?;
        delay.delay_ms(PERIOD_MS).await;
        reading = reading.next();
    }
}
