//! The colour scenes with the `mipidsi` crate.

#![no_std]
#![no_main]

use bench::pictures::{self, COLOUR_GLASS};
use bench::probe::{begin, end, look};
use bench::stubs;
use embedded_graphics::prelude::*;
use mipidsi::{Builder, interface::SpiInterface, models::ST7789, options::ColorInversion};

bench::program!({
    // The buffer has the length that `mipidsi`'s own examples use.
    let mut buffer = [0; 512];
    let bus = SpiInterface::new(stubs::Spi, stubs::DataCommand, &mut buffer);
    let builder = Builder::new(ST7789, bus)
        .display_size(240, 240)
        .reset_pin(stubs::Reset);
    let mut tft = builder
        .invert_colors(ColorInversion::Inverted)
        .init(&mut stubs::Delay)
        .ok()?;

    begin(c"colour-solid");
    tft.clear(pictures::solid()).ok()?;
    end();
    look(c"solid");

    begin(c"colour-frame");
    tft.fill_contiguous(&COLOUR_GLASS, pictures::gradient())
        .ok()?;
    end();
    look(c"gradient");
    Some(())
});
