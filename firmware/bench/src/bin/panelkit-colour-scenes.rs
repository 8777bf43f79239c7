//! The colour scenes on an ST7789: with no frame buffer, then with one.

#![no_std]
#![no_main]

use bench::pictures::{self, COLOUR_GLASS};
use bench::probe::{begin, end, look};
use bench::{modules, stubs};
use embedded_graphics::prelude::*;
use panelkit::hal::frame::{Buffer, Buffered};
use panelkit::{boards::St7789_240x240, prelude::*};

bench::program!(async {
    let mut tft = St7789_240x240::new(modules::bus(), stubs::Delay)
        .init()
        .await
        .ok()?;

    begin(c"colour-streamed");
    let mut colours = pictures::gradient();
    let next = |_| colours.next().unwrap_or_default();
    tft.paint(&COLOUR_GLASS, next).await.ok()?;
    end();
    look(c"gradient");

    begin(c"colour-solid");
    tft.fill(&COLOUR_GLASS, pictures::solid()).await.ok()?;
    end();
    look(c"solid");

    // The frame buffer borrows its storage, because RAM has no room for a second copy.
    let mut storage = Buffer::<{ St7789_240x240::BUFFERED_BYTES }>::new();
    let mut frame = Buffered::new(tft, &mut storage).ok()?;
    begin(c"colour-frame");
    frame
        .fill_contiguous(&COLOUR_GLASS, pictures::gradient())
        .ok()?;
    frame.flush().await.ok()?;
    end();
    look(c"gradient");
    Some(())
});
