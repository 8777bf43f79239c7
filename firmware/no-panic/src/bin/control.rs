//! A program that can panic, inside a closure that panelkit calls. The search for panics must find
//! this one, which proves that the search works.

#![no_std]
#![no_main]

use no_panic::{Unknown, any};
use panelkit::{boards::Ssd1306_128x64, prelude::*, transports::I2c};

no_panic::program!({
    let mut oled = Ssd1306_128x64::new(I2c::new(Unknown), Unknown)
        .init()
        .await
        .ok()?;
    let unchecked =
        |point: embedded_graphics::prelude::Point| any::<&[bool]>()[point.x as usize].into();
    oled.paint(&any(), unchecked).await.ok()?;
});
