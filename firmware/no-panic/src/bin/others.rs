//! Exercises the windowed, segment and raster drivers.

#![no_std]
#![no_main]

use core::sync::atomic::AtomicU8;

use no_panic::{Unknown, any};
use panelkit::boards::{NiceView, S1d15700_320x200, Ssd1327_128x128, St7789_240x240};
use panelkit::chips::S1d15100;
use panelkit::transports::{FramedSpi, Raster, RasterPins, Spi};

no_panic::program!({
    let spi = || Spi::new(Unknown, Unknown);
    no_panic::display(&mut St7789_240x240::new(spi(), Unknown).init().await.ok()?).await;
    no_panic::frames(&mut Ssd1327_128x128::new(spi(), Unknown).init().await.ok()?).await;
    no_panic::display(&mut S1d15100::new(spi(), Unknown).init().await.ok()?).await;

    let framed = FramedSpi::new(Unknown, Unknown, Unknown).with_display_pin(Unknown);
    let mut lcd = NiceView::new(framed, Unknown).init().await.ok()?;
    no_panic::display(&mut lcd).await;

    let pins = RasterPins {
        clock: Unknown,
        line: Unknown,
        frame: Unknown,
        polarity: Unknown,
        display_on: Unknown,
    };
    let lcd = S1d15700_320x200::new(Raster::new([Unknown; 4], pins, Unknown), Unknown);
    let (mut lcd, mut refresh) = lcd.init().await.ok()?.split(any::<&[AtomicU8]>()).ok()?;
    no_panic::display(&mut lcd).await;
    refresh.run().await.err()?;
});
