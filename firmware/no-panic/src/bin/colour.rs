//! Exercises what only colour modules use: their formats and buses, reads and the TE pin.

#![no_std]
#![no_main]

use core::hint::black_box;

use no_panic::{Unknown, any};
use panelkit::prelude::*;
use panelkit::transports::{Dma16, Qspi, Spi};

panelkit::board!("true-colour.ron");
panelkit::board!("widened.ron");

no_panic::program!({
    let bus = Qspi::new(Unknown).with_reads();
    let mut amoled = TrueColour::new(bus, Unknown).init().await.ok()?;
    black_box(amoled.query(any(), any()).await.is_ok());
    no_panic::display(&mut amoled).await;
    no_panic::frames(&mut amoled).await;

    let bus = Spi::new(Unknown, Unknown)
        .with_reads()
        .with_tearing_pin(Unknown);
    let mut driver = Widened::new(bus, Unknown);
    black_box(driver.read_id().await.is_ok());
    let mut tft = driver.init().await.ok()?;
    black_box(tft.vertical_blank().await.is_ok());
    no_panic::display(&mut tft).await;
    no_panic::read(&mut tft).await;

    let bus = Dma16::new(Unknown, Unknown, [Unknown], Unknown);
    no_panic::display(&mut Widened::new(bus, Unknown).init().await.ok()?).await;
});
