//! Sends a frame over the stub bus without a driver, to measure the minimum cost of any driver.

#![no_std]
#![no_main]

use core::hint::black_box;

use bench::{probe, stubs};
use embedded_hal::spi::SpiDevice;

static PIXELS: [u8; 240 * 240 * 2] = [0; 240 * 240 * 2];

bench::program!({
    for (name, length) in [(c"full", 128 * 64 / 8), (c"colour", PIXELS.len())] {
        let bytes = black_box(PIXELS.get(..length)?);
        probe::begin(name);
        stubs::Spi.write(bytes).ok()?;
        probe::end();
    }
    Some(())
});
