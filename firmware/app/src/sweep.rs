//! The cancellation test, which drops calls at many different points and flushes immediately after
//! each drop.

use embassy_futures::select::{Either, select};
use embedded_graphics::pixelcolor::BinaryColor;
use embedded_hal::digital::OutputPin;
use embedded_hal_async::delay::DelayNs;
use panelkit::{Error, prelude::*};

use crate::screen::{self, CUTS};

/// Drops a refresh and a flush alternately, a little later in each round. The last refresh is
/// dropped after about `span` microseconds.
///
/// The pin `cut` pulses whenever a call was dropped before it finished, and the pin `shown` pulses
/// whenever a picture is complete.
pub async fn run<D: Buffers<Color = BinaryColor>>(
    display: D,
    mut delay: impl DelayNs,
    span: u32,
    [mut cut, mut shown]: [impl OutputPin; 2],
) -> Result<(), Error<D::BusError>> {
    let mut frame = display.diffed();
    for round in 0..CUTS {
        screen::draw_round(&mut frame, round)?;
        // The time grows with the square of the round, so that the drops are closest together at
        // the start of a call, where the commands are sent.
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
    // A pin error can be ignored, because the missing pulse fails the test.
    let _ = pin.set_high().and_then(|()| pin.set_low());
}
