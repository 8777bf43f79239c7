//! Everything that depends on the pixel format. No other file of the emulator names a grey or
//! colour format.

use std::collections::VecDeque;

use embedded_graphics_core::pixelcolor::{Gray4, Rgb565, Rgb666, Rgb888, raw::RawU16};
use panelkit_codegen::model::{Chip, PixelFormat, Pixels, Role};
use panelkit_hal::format::{Gray4Rows, Rgb565LowFirstRows, Rgb565Rows, Rgb666Rows, Rgb888Rows};

use super::rig::WindowedDriver;
use crate::{
    Dot,
    registers::Registers,
    rig::{Packed, Rig, Shade, Visitor},
};

/// Red, green and blue, each from 0 to 255. A grey pixel has three equal levels.
pub(super) type Levels = [u8; 3];

/// Returns how the RAM of a windowed chip packs pixels.
pub(super) fn pixels_of(chip: &Chip) -> Pixels {
    chip.ram
        .pixels
        .expect("the checks require `ram.pixels` of a windowed chip")
}

/// Calls `visitor` with the driver for the board's pixel format.
pub(super) fn visit<V: Visitor>(rig: &Rig, visitor: V) -> V::Output {
    let board = rig.emulator().board();
    match board.pixels.unwrap_or(pixels_of(&board.chip)).format {
        PixelFormat::Gray4 => visitor.graphic::<WindowedDriver<Gray4Rows>>(rig),
        PixelFormat::Rgb565 => visitor.graphic::<WindowedDriver<Rgb565Rows>>(rig),
        PixelFormat::Rgb565LowFirst => visitor.graphic::<WindowedDriver<Rgb565LowFirstRows>>(rig),
        PixelFormat::Rgb666 => visitor.graphic::<WindowedDriver<Rgb666Rows>>(rig),
        PixelFormat::Rgb888 => visitor.graphic::<WindowedDriver<Rgb888Rows>>(rig),
    }
}

/// Returns what the glass shows for a pixel of RAM. `shown` applies the display mode, such as
/// inversion, to one level.
pub(super) fn on_glass(
    format: PixelFormat,
    [red, green, blue]: Levels,
    shown: impl Fn(u8) -> u8,
) -> Dot {
    if format.properties().is_color {
        Dot::Color([shown(red), shown(green), shown(blue)])
    } else {
        Dot::Grey(shown((red >> 4) * 0x11))
    }
}

/// How pixels are packed on the bus, which the chip's registers can change.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum WireFormat {
    /// Two pixels in one byte.
    Gray4,
    /// Two pixels in three bytes.
    Rgb444,
    /// One pixel in two bytes.
    Rgb565 { low_first: bool },
    /// A byte for each of red, green and blue, of which the high six bits count.
    Rgb666,
    /// A byte for each of red, green and blue.
    Rgb888,
}

impl WireFormat {
    pub(super) fn of(pixels: Pixels, registers: &Registers) -> Self {
        // A chip without a register for its format has only the format of its RAM.
        let is_fixed =
            |role| !registers.has(role) && pixels.format.properties().roles.contains(&role);
        let is = |role| registers.is(role) || is_fixed(role);
        match pixels.format.properties().is_color {
            false => Self::Gray4,
            true if is(Role::TwelveBit) => Self::Rgb444,
            true if is(Role::EighteenBit) => Self::Rgb666,
            true if is(Role::TwentyFourBit) => Self::Rgb888,
            true => Self::Rgb565 {
                low_first: is(Role::LowByteFirst),
            },
        }
    }

    /// Returns the format's name in a description, if a driver can send it.
    pub(super) fn described(self) -> Option<PixelFormat> {
        match self {
            Self::Gray4 => Some(PixelFormat::Gray4),
            Self::Rgb444 => None,
            Self::Rgb565 { low_first: false } => Some(PixelFormat::Rgb565),
            Self::Rgb565 { low_first: true } => Some(PixelFormat::Rgb565LowFirst),
            Self::Rgb666 => Some(PixelFormat::Rgb666),
            Self::Rgb888 => Some(PixelFormat::Rgb888),
        }
    }

    /// Returns the number of bits in one pixel on the bus.
    pub(super) fn bits(self) -> u32 {
        match self {
            Self::Gray4 => 4,
            Self::Rgb444 => 12,
            Self::Rgb565 { .. } => 16,
            Self::Rgb666 | Self::Rgb888 => 24,
        }
    }

    /// Appends the next bytes that a read returns: two grey pixels in one byte, or one colour pixel
    /// as three bytes. These have six bits each, unless the chip is set to 24-bit pixels.
    pub(super) fn read_into(
        self,
        latch: &mut VecDeque<u8>,
        mut next_pixel: impl FnMut() -> Levels,
    ) {
        match self {
            Self::Gray4 => latch.push_back(next_pixel()[0] & 0xF0 | next_pixel()[0] >> 4),
            Self::Rgb444 | Self::Rgb565 { .. } | Self::Rgb666 => {
                latch.extend(next_pixel().map(|level| level & 0xFC))
            }
            Self::Rgb888 => latch.extend(next_pixel()),
        }
    }

    /// Decodes the pixel in the low [`bits`](Self::bits) of `word`.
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
            Self::Rgb888 => [16, 8, 0].map(|shift| (word >> shift) as u8),
        }
    }
}

/// Scales the low bits of `bits`, whose maximum is `full`, to the range 0 to 255.
fn level(bits: u32, full: u32) -> u8 {
    (((bits & full) * 255 + full / 2) / full) as u8
}

impl Shade for Gray4 {
    const FULL: u16 = 0xF;

    fn from_bits(bits: u16) -> Self {
        Self::new(bits as u8)
    }
}

impl Packed for Gray4Rows {
    const IS_BYTE_ALIGNED: bool = false;

    fn pack(bytes: &mut Vec<u8>, x: i64, y: i64, pixel: &dyn Fn(i64, i64) -> u16) {
        if x % 2 == 0 {
            bytes.push((pixel(x, y) as u8) << 4 | pixel(x + 1, y) as u8);
        }
    }
}

impl Shade for Rgb565 {
    const FULL: u16 = 0xFFFF;

    fn from_bits(bits: u16) -> Self {
        RawU16::new(bits).into()
    }
}

impl Packed for Rgb565Rows {
    const IS_BYTE_ALIGNED: bool = true;

    fn pack(bytes: &mut Vec<u8>, x: i64, y: i64, pixel: &dyn Fn(i64, i64) -> u16) {
        bytes.extend(pixel(x, y).to_be_bytes());
    }
}

impl Packed for Rgb565LowFirstRows {
    const IS_BYTE_ALIGNED: bool = true;

    fn pack(bytes: &mut Vec<u8>, x: i64, y: i64, pixel: &dyn Fn(i64, i64) -> u16) {
        bytes.extend(pixel(x, y).to_le_bytes());
    }
}

/// The suites compare 16 bits of a pixel, so they draw the wider formats in the colours of RGB565.
macro_rules! in_three_bytes {
    ($color:ident, $format:ident, $unused_bits:literal) => {
        impl Shade for $color {
            const FULL: u16 = 0xFFFF;

            fn from_bits(bits: u16) -> Self {
                let [red, green, blue] = widened(bits).map(|level| level >> $unused_bits);
                Self::new(red, green, blue)
            }
        }

        impl Packed for $format {
            const IS_BYTE_ALIGNED: bool = true;

            fn pack(bytes: &mut Vec<u8>, x: i64, y: i64, pixel: &dyn Fn(i64, i64) -> u16) {
                bytes.extend(widened(pixel(x, y)).map(|level| level & 0xFF << $unused_bits));
            }
        }
    };
}

in_three_bytes!(Rgb666, Rgb666Rows, 2);
in_three_bytes!(Rgb888, Rgb888Rows, 0);

fn widened(bits: u16) -> Levels {
    WireFormat::Rgb565 { low_first: false }.levels(bits.into())
}
