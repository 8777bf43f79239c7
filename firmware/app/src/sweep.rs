//! A test of cancellation: calls are cut off at many points, and each is followed at once by a flush.

use embassy_futures::select::{Either, select};
use embedded_graphics::pixelcolor::BinaryColor;
use embedded_hal::digital::OutputPin;
use embedded_hal_async::delay::DelayNs;
use panelkit::{Error, prelude::*};

use crate::screen::{self, CUTS};

/// Cuts a refresh and a flush in turn, each a little later, up to `span` microseconds into a refresh.
///
/// `cut` pulses whenever a call was really cut, and `shown` pulses once each picture is complete.
pub async fn run<D: Buffers<Color = BinaryColor>>(
    display: D,
    mut delay: impl DelayNs,
    span: u32,
    [mut cut, mut shown]: [impl OutputPin; 2],
) -> Result<(), Error<D::BusError>> {
    let mut frame = display.diffed();
    for round in 0..CUTS {
        screen::draw_round(&mut frame, round)?;
        // The steps are finest at the start, where the commands are.
        let microseconds = 1 + span * round / CUTS * round / CUTS;
        let ended = if round % 2 == 0 {
            select(frame.refresh(), delay.delay_us(microseconds)).await
        } else {
            select(frame.flush(), delay.delay_us(microseconds / 4)).await
        };
        if let Either::First(result) = ended {
            result?;
        } else {
            pulse(&mut cut);
        }
        frame.flush().await?;
        pulse(&mut shown);
    }
    Ok(())
}

fn pulse(pin: &mut impl OutputPin) {
    // A missing pulse fails the test by itself.
    let _ = pin.set_high().and_then(|()| pin.set_low());
}
