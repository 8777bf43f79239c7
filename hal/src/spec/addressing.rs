//! How RAM is addressed, as far as several memory models share it.

use super::Transform;

/// A byte of an address command: `(fixed bits, rotate right by, mask)`, applied to the word
/// `page << 16 | column`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct AddressByte(pub u8, pub u8, pub u8);

impl AddressByte {
    #[inline(always)]
    pub const fn encode(self, page: u16, column: u16) -> u8 {
        let word = (page as u32) << 16 | column as u32;
        self.0 | word.rotate_right(self.1 as u32) as u8 & self.2
    }
}

/// How the work of one rotation is divided between the chip and software.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct View {
    /// The mirror bits of [`flags`](super::flags).
    pub flags: u8,
    /// The part of the rotation that software does.
    pub transform: Transform,
    /// The start line that puts RAM's first line at the edge of the glass.
    pub start_line: u16,
    /// Whether RAM's columns run from right to left on the upright glass.
    pub leftwards: bool,
    /// The controllers, in the order of the frame's columns.
    pub parts: &'static [Part],
}

impl View {
    pub const DEFAULT: Self = Self {
        flags: 0,
        transform: Transform::NONE,
        start_line: 0,
        leftwards: false,
        parts: &[],
    };
}

/// The columns of a frame that one controller holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Part {
    pub controller: u8,
    pub first_column: u16,
    pub width: u16,
}
