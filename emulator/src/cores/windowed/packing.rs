//! From bytes on the bus to dots.

use panelkit_codegen::model::{PixelFormat, Pixels, Role};

use crate::registers::Registers;

/// Red, green and blue from 0 to 255. A grey dot has all three alike.
pub(super) type Levels = [u8; 3];

/// How the bus carries dots.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Packing {
    /// Two dots in a byte.
    Gray4,
    /// Two dots in three bytes.
    Rgb444,
    /// A dot in two bytes.
    Rgb565 { low_first: bool },
    /// A byte for each of red, green and blue, of which the high six bits count.
    Rgb666,
}

impl Packing {
    pub(super) fn of(pixels: Pixels, registers: &Registers) -> Self {
        match pixels.format {
            PixelFormat::Gray4 => Self::Gray4,
            PixelFormat::Rgb565 if registers.is(Role::TwelveBit) => Self::Rgb444,
            PixelFormat::Rgb565 if registers.is(Role::EighteenBit) => Self::Rgb666,
            PixelFormat::Rgb565 => Self::Rgb565 {
                low_first: registers.is(Role::LowByteFirst),
            },
        }
    }

    /// The bits that one dot takes on the bus.
    pub(super) fn bits(self) -> u32 {
        match self {
            Self::Gray4 => 4,
            Self::Rgb444 => 12,
            Self::Rgb565 { .. } => 16,
            Self::Rgb666 => 24,
        }
    }

    /// The dot in the low [`bits`](Self::bits) of `word`.
    pub(super) fn levels(self, word: u32) -> Levels {
        match self {
            Self::Gray4 => [level(word, 15); 3],
            Self::Rgb444 => [level(word >> 8, 15), level(word >> 4, 15), level(word, 15)],
            Self::Rgb565 { low_first } => {
                let word = if low_first {
                    (word as u16).swap_bytes().into()
                } else {
                    word
                };
                [level(word >> 11, 31), level(word >> 5, 63), level(word, 31)]
            }
            Self::Rgb666 => [
                level(word >> 18, 63),
                level(word >> 10, 63),
                level(word >> 2, 63),
            ],
        }
    }
}

/// The low bits of `bits`, of which `full` is the most, on a scale to 255.
fn level(bits: u32, full: u32) -> u8 {
    (((bits & full) * 255 + full / 2) / full) as u8
}
