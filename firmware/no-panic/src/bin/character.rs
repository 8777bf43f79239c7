//! Exercises the character driver, on plain pins and behind each expander.

#![no_std]
#![no_main]

use no_panic::{Unknown, any};
use panelkit::boards::{Hc595, Lcd1602, Lcd4004, Mcp23008, Pcf8574};
use panelkit::transports::{Expander, Parallel4};

no_panic::program!({
    let bus =
        Parallel4::with_enables([Unknown; 4], Unknown, [Unknown; 2], Unknown).with_read(Unknown);
    let mut lcd = Lcd4004::new(bus, Unknown)
        .with_busy_polling()
        .init()
        .await
        .ok()?;
    no_panic::text(&mut lcd).await;
    let mut lcd = lcd.buffered();
    lcd.write_str(any());
    lcd.flush().await.ok()?;

    let bus = Expander::new(Unknown, Pcf8574::PINS).with_clock_hz(any());
    Lcd1602::new(bus, Unknown).init().await.ok()?;
    let bus = Expander::new(Unknown, Mcp23008::PINS);
    Lcd1602::new(bus, Unknown).init().await.ok()?;
    let bus = Expander::new(Unknown, Hc595::PINS);
    Lcd1602::new(bus, Unknown).init().await.ok()?;
});
