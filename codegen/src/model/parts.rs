//! The descriptions that are parts of a module: character ROMs and backpacks.

use std::{collections::BTreeMap, sync::Arc};

use super::About;

/// A character ROM.
#[derive(Clone, Debug)]
pub struct Rom {
    pub about: About,
    pub parent: Option<Arc<Rom>>,
    /// The code that is shown for a character that the ROM lacks.
    pub fallback: u8,
    pub codes: BTreeMap<u8, RomCode>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct RomCode {
    /// The character that the code shows, followed by others that look the same.
    pub text: String,
    /// The rows of pixels from the top, with the rightmost pixel in bit 0.
    pub dots: Vec<u8>,
}

impl Rom {
    /// The codes below this one show glyph RAM.
    pub const FIRST_CODE: u8 = 0x10;
    /// The width of a character in pixels. `HEIGHT` and `TALL` are its height in the usual and the
    /// tall font.
    pub const WIDTH: usize = 5;
    pub const HEIGHT: usize = 8;
    pub const TALL: usize = 11;
}

/// A port expander, and which of its pins go to which of a character module's.
#[derive(Clone, Debug)]
pub struct Backpack {
    pub about: About,
    pub parent: Option<Arc<Backpack>>,
    pub expander: Expander,
    pub address: Option<u8>,
    pub rs: u8,
    pub read_write: Option<u8>,
    pub enable: u8,
    pub second_enable: Option<u8>,
    /// The expander's pins on D4 to D7.
    pub data: [u8; 4],
    pub backlight: Option<u8>,
    pub backlight_high: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Expander {
    Pcf8574,
    Mcp23008,
    Hc595,
}
