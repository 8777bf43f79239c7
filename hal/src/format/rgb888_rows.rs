//! Colour pixels with a byte each for red, green and blue.

use core::ops::Range;

use embedded_graphics_core::pixelcolor::{Rgb666, Rgb888, RgbColor};

use super::packing::{Packing, pixels};
use crate::spec::Plain;

/// 262,144 colours in three bytes a pixel: red, green and blue, each in the high six bits. A board
/// chooses it with `pixels: Rgb666`.
///
/// ```
/// use embedded_graphics::pixelcolor::Rgb666;
/// use panelkit_hal::format::{Format, Rgb666Rows};
///
/// let _: <Rgb666Rows as Format>::Color = Rgb666::new(63, 0, 0);
/// ```
#[derive(Debug)]
pub enum Rgb666Rows {}

/// 16,777,216 colours in three bytes a pixel: red, green and blue. A board chooses it with
/// `pixels: Rgb888`.
///
/// ```
/// use embedded_graphics::pixelcolor::Rgb888;
/// use panelkit_hal::format::{Format, Rgb888Rows};
///
/// let _: <Rgb888Rows as Format>::Color = Rgb888::new(255, 0, 0);
/// ```
#[derive(Debug)]
pub enum Rgb888Rows {}

macro_rules! in_three_bytes {
    ($format:ident, $color:ident, $unused_bits:literal) => {
        impl Packing<$color> for $format {
            type Shares = Plain;

            const LINES_LOG2: u32 = 0;
            const BITS: u32 = 24;
            const BLANK: $color = $color::BLACK;
            const LIT: $color = $color::WHITE;
            const CHIP_SWAPS_AXES: bool = true;
            const SENT_AS_WORDS: bool = false;
            const READS_AS_WRITTEN: bool = false;

            #[inline]
            fn get(row: &[u8], x: u16, _: u16) -> $color {
                let pixel = row.as_chunks().0.get(usize::from(x));
                Self::from_bytes(pixel.copied().unwrap_or_default())
            }

            #[inline]
            fn set(row: &mut [u8], x: u16, _: u16, color: $color) {
                if let Some(pixel) = row.as_chunks_mut().0.get_mut(usize::from(x)) {
                    *pixel = Self::to_bytes(color);
                }
            }

            fn fill(row: &mut [u8], columns: Range<u16>, _: u8, color: $color) {
                pixels(row, columns).fill(Self::to_bytes(color));
            }

            #[inline(always)]
            fn to_bytes(color: $color) -> [u8; 3] {
                [
                    color.r() << $unused_bits,
                    color.g() << $unused_bits,
                    color.b() << $unused_bits,
                ]
            }

            #[inline(always)]
            fn from_bytes([red, green, blue]: [u8; 3]) -> $color {
                $color::new(
                    red >> $unused_bits,
                    green >> $unused_bits,
                    blue >> $unused_bits,
                )
            }
        }
    };
}

in_three_bytes!(Rgb666Rows, Rgb666, 2);
in_three_bytes!(Rgb888Rows, Rgb888, 0);

#[cfg(test)]
mod tests {
    use super::*;
    use crate::format::whole_pixels;

    #[test]
    fn six_bits_are_the_top_of_their_byte() {
        let mut row = [0; 6];
        Rgb666Rows::set(&mut row, 1, 0, Rgb666::new(63, 1, 32));
        assert_eq!(row, [0, 0, 0, 0xFC, 0x04, 0x80]);
        assert_eq!(Rgb888Rows::get(&row, 1, 0), Rgb888::new(0xFC, 0x04, 0x80));
    }

    #[test]
    fn a_piece_ends_between_pixels() {
        assert_eq!([16, 512].map(whole_pixels::<Rgb888Rows>), [15, 510]);
    }
}
