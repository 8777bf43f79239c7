//! Maps Unicode characters to the codes of a character ROM.

/// The characters that a chip's ROM has. Generated from a `Rom(...)` description.
///
/// ```
/// use panelkit_chips::A00;
///
/// assert_eq!(A00::ROM.code('°'), Some(0xDF));
/// assert_eq!(A00::ROM.code('€'), None);
/// ```
#[derive(Debug, PartialEq, Eq)]
pub struct Rom {
    runs: &'static [(char, u8, u8)],
    fallback: u8,
}

impl Rom {
    /// Creates a map from `runs` of `(first character, its code, how many characters follow it)`,
    /// sorted by character.
    #[doc(hidden)]
    pub const fn new(fallback: u8, runs: &'static [(char, u8, u8)]) -> Self {
        Self { runs, fallback }
    }

    /// Returns the code that shows `character`, if there is one.
    pub fn code(&self, character: char) -> Option<u8> {
        self.runs.iter().find_map(|&(first, code, more)| {
            let offset = u32::from(character).wrapping_sub(first.into());
            (offset <= more.into()).then(|| code.wrapping_add(offset as u8))
        })
    }

    /// Returns the code that is shown for characters that the ROM lacks.
    pub const fn fallback(&self) -> u8 {
        self.fallback
    }
}

/// The pixels of a character, to load into glyph RAM when the ROM lacks that character.
///
/// ```
/// # mod setup { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/doc/setup.rs")); }
/// # use setup::*; block_on(async { let (module, bus, delay) = lcd_parts();
/// use panelkit_hal::text::Glyph;
///
/// static SPARES: [Glyph; 1] = [Glyph::new('▔', [0b11111, 0, 0, 0, 0, 0, 0, 0])];
/// let mut display = Lcd1602::new(bus, delay).with_spare_glyphs(&SPARES).init().await.unwrap();
/// display.write_str("▔").await.unwrap();
/// assert!(module.glass().is_on(4, 0) && !module.glass().is_on(4, 1));
/// # });
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Glyph {
    character: char,
    rows: [u8; 8],
}

impl Glyph {
    /// Creates a glyph. `rows` start at the top, and have the rightmost of their five pixels in bit
    /// 0.
    pub const fn new(character: char, rows: [u8; 8]) -> Self {
        Self { character, rows }
    }

    /// Returns the character that the glyph shows.
    pub const fn character(&self) -> char {
        self.character
    }

    /// Returns the glyph's rows of pixels.
    pub const fn rows(&self) -> &[u8; 8] {
        &self.rows
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_run_covers_its_first_character_and_those_that_follow() {
        let rom = Rom::new(b'?', &[('b', 0x10, 2), ('°', 0xDF, 0)]);
        assert_eq!(
            ['a', 'b', 'd', 'e', '°', '±'].map(|character| rom.code(character)),
            [None, Some(0x10), Some(0x12), None, Some(0xDF), None]
        );
    }
}
