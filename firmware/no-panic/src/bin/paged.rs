//! Exercises the paged driver, the frame buffers and the console, over serial and parallel buses.

#![no_std]
#![no_main]

use no_panic::{Unknown, any};
use panelkit::boards::{EaDogm128_6, Ks0108_128x64, Ssd1306_128x64};
use panelkit::hal::{console::Console, font::FONT_6X8};
use panelkit::prelude::*;
use panelkit::transports::{I2c, Parallel6800, Serial, Spi, Spi3};

no_panic::program!({
    let bus = Spi::new(Unknown, Unknown)
        .with_command_buffer()
        .with_bus_clock(any())
        .with_reset(Unknown)
        .with_pwm_backlight(Unknown);
    let mut lcd = EaDogm128_6::new(bus, Unknown).init().await.ok()?;
    no_panic::display(&mut lcd).await;
    no_panic::frames(&mut lcd).await;
    core::hint::black_box(EaDogm128_6.compensate_contrast(any(), any(), any()));
    no_panic::text(&mut Console::new(lcd, &FONT_6X8, any::<&mut [u8]>()).ok()?).await;

    let bus =
        Parallel6800::new([Unknown; 8], Unknown, Unknown, [Unknown; 2], Unknown).with_read(Unknown);
    let mut lcd = Ks0108_128x64::new(bus, Unknown).attach().await.ok()?;
    no_panic::display(&mut lcd).await;
    no_panic::read(&mut lcd).await;

    Ssd1306_128x64::new(I2c::new(Unknown), Unknown)
        .init()
        .await
        .ok()?;
    Ssd1306_128x64::new(Spi3::new(Unknown), Unknown)
        .init()
        .await
        .ok()?;
    let bus = Serial::new(Unknown, Unknown, Unknown, [Unknown], Unknown);
    EaDogm128_6::new(bus, Unknown).init().await.ok()?;
});
