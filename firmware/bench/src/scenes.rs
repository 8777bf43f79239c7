//! The measured scenes, the same code for every driver.
//!
//! An error ends a scene early. That leaves the wrong picture on the glass, which `xtask` detects.

use core::ffi::CStr;
use core::hint::black_box;

use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use panelkit::Display;
use panelkit::hal::font::FONT_6X10;
use panelkit::hal::frame::{Frame, mode::Whole};

use crate::pictures::{self, AFTER, BEFORE};
use crate::probe::{begin, end, look};

/// Runs the scenes on `screen`, a started 128x64 module that `flush` brings up to date.
pub async fn all<S: DrawTarget<Color = BinaryColor>>(
    screen: &mut S,
    flush: impl AsyncFn(&mut S) -> Option<()>,
) -> Option<()> {
    flush(screen).await?;

    begin(c"fill");
    pictures::fill(black_box(&mut *screen)).ok()?;
    end();
    flush(screen).await?;
    look(c"box");

    begin(c"clear");
    black_box(&mut *screen)
        .clear(black_box(BinaryColor::Off))
        .ok()?;
    end();
    flush(screen).await?;
    look(c"blank");

    screen.clear(BinaryColor::On).ok()?;
    begin(c"full");
    flush(screen).await?;
    end();
    look(c"lit");

    dashboard(screen, &flush, c"dashboard", pictures::text).await?;

    pictures::dots(screen).ok()?;
    begin(c"dots");
    flush(screen).await?;
    end();
    begin(c"unchanged");
    flush(screen).await?;
    end();
    look(c"dots");
    Some(())
}

/// Runs [`all`] scenes on one of panelkit's frame buffers, and then runs the dashboard again with
/// `draw_text`.
pub async fn panelkit<D, S, M>(frame: &mut Frame<D, S, M>) -> Option<()>
where
    D: Display<Color = BinaryColor>,
    S: AsMut<[u8]>,
    M: Whole,
{
    let flush = async |frame: &mut Frame<D, S, M>| frame.flush().await.ok();
    all(frame, &flush).await?;
    dashboard(frame, &flush, c"own-text", |frame, line, baseline| {
        frame.draw_text(line, baseline, &FONT_6X10, BinaryColor::On);
        Ok(())
    })
    .await
}

/// Shows the dashboard, then measures showing it again with one digit changed.
async fn dashboard<S: DrawTarget<Color = BinaryColor>>(
    screen: &mut S,
    flush: impl AsyncFn(&mut S) -> Option<()>,
    name: &'static CStr,
    text: impl Fn(&mut S, &str, Point) -> Result<(), S::Error>,
) -> Option<()> {
    pictures::dashboard(screen, BEFORE, &text).ok()?;
    flush(screen).await?;

    begin(name);
    pictures::dashboard(screen, AFTER, &text).ok()?;
    flush(screen).await?;
    end();
    look(c"dashboard");
    Some(())
}
