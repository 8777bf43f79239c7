//! The descriptions that are parts of a module: character ROMs and backpacks.

use std::{collections::BTreeMap, sync::Arc};

use super::About;

/// A character ROM.
#[derive(Clone, Debug)]
pub struct Rom {
    pub about: About,
    pub parent: Option<Arc<Rom>>,
    /// The code that stands in for characters that it lacks.
    pub fallback: u8,
    pub codes: BTreeMap<u8, RomCode>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct RomCode {
    /// The character that it shows, then others that look the same.
    pub text: String,
    /// Rows from the top, with the rightmost dot in bit 0.
    pub dots: Vec<u8>,
}

impl Rom {
    /// The codes below this one show glyph RAM.
    pub const FIRST_CODE: u8 = 0x10;
    /// The dots across a character, and down one of the usual font and of the tall one.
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
    /// D4 to D7.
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
