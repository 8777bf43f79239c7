// The set-up that the examples in the documentation share. Each includes this file as a module.

pub use panelkit_boards::{Lcd1602, Ssd1306_128x64};
pub use panelkit_emulator::{self as emulator, Emulator, Line};
pub use panelkit_hal::{
    Display, TextDisplay,
    bus::{Bus, Channel, Interface},
};
pub use panelkit_transports::{BusExt, Spi, block_on};

/// Returns an SSD1306 module that has had time to power up.
pub fn oled() -> Emulator {
    let module = Emulator::of::<Ssd1306_128x64>();
    module.advance(core::time::Duration::from_secs(1));
    module
}

pub fn spi_parts() -> (
    Emulator,
    emulator::SpiDevice,
    emulator::Pin,
    emulator::Delay,
) {
    let module = oled();
    let (spi, dc, delay) = (module.spi(), module.pin(Line::Command), module.delay());
    (module, spi, dc, delay)
}
