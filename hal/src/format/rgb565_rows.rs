//! Sixteen-bit colour pixels.

use core::ops::Range;

use embedded_graphics_core::pixelcolor::{IntoStorage, Rgb565, RgbColor, raw::RawU16};

use super::packing::{Packing, pixels};
use crate::spec::Plain;

/// 65,536 colours in two bytes a pixel, the high byte first.
///
/// ```
/// # mod setup { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/doc/setup.rs")); }
/// # use setup::*; block_on(async {
/// # use panelkit_boards::St7735_128x160 as Panel;
/// # let module = Emulator::of::<Panel>();
/// # let bus = Spi::new(module.spi(), module.pin(Line::Command)).with_reset(module.pin(Line::Reset));
/// # let mut display = Panel::new(bus, module.delay()).init().await.unwrap();
/// display.write(&Rectangle::new(Point::zero(), Size::new(1, 1)), &[0xF8, 0x00]).await.unwrap();
/// assert_eq!(module.glass().dot(0, 0), Some(emulator::Dot::Color([255, 0, 0])));
/// # });
/// ```
#[derive(Debug)]
pub enum Rgb565Rows {}

/// [`Rgb565Rows`] with the low byte first, which is how a little-endian MCU stores a `u16`. A board
/// chooses it with `pixels: Rgb565LowFirst`.
///
/// ```
/// use panelkit_hal::format::{Format, PixelFormat, Rgb565LowFirstRows};
///
/// assert_eq!(Rgb565LowFirstRows::PIXEL_FORMAT, PixelFormat::Rgb565LowFirstRows);
/// ```
#[derive(Debug)]
pub enum Rgb565LowFirstRows {}

macro_rules! in_byte_order {
    ($format:ident, $to_bytes:ident, $from_bytes:ident) => {
        impl Packing<Rgb565> for $format {
            type Shares = Plain;

            const LINES_LOG2: u32 = 0;
            const BITS: u32 = 16;
            const BLANK: Rgb565 = Rgb565::new(0, 0, 0);
            const LIT: Rgb565 = Rgb565::new(31, 63, 31);
            const CHIP_SWAPS_AXES: bool = true;
            const SENT_AS_WORDS: bool = true;
            const READS_AS_WRITTEN: bool = false;

            #[inline]
            fn get(row: &[u8], x: u16, _: u16) -> Rgb565 {
                let pixel = row.as_chunks().0.get(usize::from(x));
                RawU16::new(u16::$from_bytes(pixel.copied().unwrap_or_default())).into()
            }

            #[inline]
            fn set(row: &mut [u8], x: u16, _: u16, color: Rgb565) {
                if let Some(pixel) = row.as_chunks_mut().0.get_mut(usize::from(x)) {
                    *pixel = color.into_storage().$to_bytes();
                }
            }

            fn fill(row: &mut [u8], columns: Range<u16>, _: u8, color: Rgb565) {
                pixels(row, columns).fill(color.into_storage().$to_bytes());
            }

            #[inline(always)]
            fn put(
                row: &mut [u8],
                columns: Range<u16>,
                _: u16,
                mut colors: impl Iterator<Item = Rgb565>,
            ) {
                for pixel in pixels(row, columns) {
                    let Some(color) = colors.next() else { return };
                    *pixel = color.into_storage().$to_bytes();
                }
            }

            // The high bits are repeated below, so that full brightness stays full.
            #[inline(always)]
            fn to_bytes(color: Rgb565) -> [u8; 3] {
                let (red, green, blue) = (color.r(), color.g(), color.b());
                [
                    red << 3 | red >> 2,
                    green << 2 | green >> 4,
                    blue << 3 | blue >> 2,
                ]
            }

            fn from_bytes([red, green, blue]: [u8; 3]) -> Rgb565 {
                Rgb565::new(red >> 3, green >> 2, blue >> 3)
            }
        }
    };
}

in_byte_order!(Rgb565Rows, to_be_bytes, from_be_bytes);
in_byte_order!(Rgb565LowFirstRows, to_le_bytes, from_le_bytes);

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn red_is_the_top_of_the_first_byte() {
        let mut row = [0; 6];
        Rgb565Rows::set(&mut row, 0, 0, Rgb565::new(31, 0, 1));
        Rgb565Rows::fill(&mut row, 2..3, 0, Rgb565Rows::LIT);
        assert_eq!(row, [0xF8, 0x01, 0, 0, 0xFF, 0xFF]);
        assert_eq!(Rgb565Rows::get(&[0x07, 0xE0], 0, 0), Rgb565::new(0, 63, 0));
    }

    #[test]
    fn a_run_consumes_one_colour_for_each_column() {
        let (mut row, mut colors) = ([0; 6], (1..).map(|blue| Rgb565::new(0, 0, blue)));
        Rgb565Rows::put(&mut row, 1..3, 0, &mut colors);
        assert_eq!(
            (row, colors.next()),
            ([0, 0, 0, 1, 0, 2], Some(Rgb565::new(0, 0, 3)))
        );
    }

    #[test]
    fn the_other_byte_order_has_red_in_the_second_byte() {
        let mut row = [0; 2];
        Rgb565LowFirstRows::set(&mut row, 0, 0, Rgb565::new(31, 0, 1));
        assert_eq!(row, [0x01, 0xF8]);
    }

    #[test]
    fn widening_keeps_black_and_white() {
        assert_eq!(
            Rgb565Rows::to_bytes(Rgb565::new(31, 0, 16)),
            [0xFF, 0, 0x84]
        );
        assert_eq!(Rgb565Rows::to_bytes(Rgb565::new(0, 63, 1)), [0, 0xFF, 0x08]);
    }
}
