//! Monochrome pixels in pages of vertical bytes.

use core::ops::Range;

use embedded_graphics_core::pixelcolor::BinaryColor;

use super::packing::{Packing, merge, read, span, spread};
use crate::spec::Any;

/// One bit a pixel. A byte is eight pixels of a column, with bit 0 on top.
///
/// ```
/// # mod setup { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/doc/setup.rs")); }
/// # use setup::*; block_on(async { let (module, mut display) = oled();
/// display.write(&Rectangle::new(Point::zero(), Size::new(2, 8)), &[0x01, 0x80]).await.unwrap();
/// assert!(module.glass().is_on(0, 0) && module.glass().is_on(1, 7));
/// # });
/// ```
#[derive(Debug)]
pub enum MonoPages {}

impl Packing<BinaryColor> for MonoPages {
    type Shares = Any;

    const LINES_LOG2: u32 = 3;
    const BITS: u32 = 8;
    const BLANK: BinaryColor = BinaryColor::Off;
    const LIT: BinaryColor = BinaryColor::On;
    const CHIP_SWAPS_AXES: bool = false;
    const SENT_AS_WORDS: bool = false;
    const READS_AS_WRITTEN: bool = true;

    #[inline(always)]
    fn get(row: &[u8], x: u16, y: u16) -> BinaryColor {
        (read(row, x) >> (y % 8) & 1 == 1).into()
    }

    #[inline(always)]
    fn set(row: &mut [u8], x: u16, y: u16, color: BinaryColor) {
        merge(row, x, 1 << (y % 8), spread(color));
    }

    #[inline(always)]
    fn fill(row: &mut [u8], columns: Range<u16>, lines: u8, color: BinaryColor) {
        let (keep, ink) = (
            !(u32::from(lines) * 0x0101_0101),
            u32::from(spread(color) & lines) * 0x0101_0101,
        );
        let blend = |byte: &mut u8| *byte = *byte & keep as u8 | ink as u8;
        let bytes = span(row, columns);
        // Vertical lines are common, and skip the cost of aligning to words.
        if let [byte] = bytes {
            return blend(byte);
        }
        let (head, words, tail) = bytemuck::pod_align_to_mut::<u8, u32>(bytes);
        for word in words {
            *word = *word & keep | ink;
        }
        head.iter_mut().for_each(blend);
        tail.iter_mut().for_each(blend);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use BinaryColor::{Off, On};

    #[test]
    fn bit_0_is_the_top_line_of_a_page() {
        let mut row = [0; 2];
        MonoPages::set(&mut row, 1, 10, On);
        MonoPages::set(&mut row, 2, 0, On);
        assert_eq!(row, [0, 0b100]);
        assert_eq!([9, 10].map(|y| MonoPages::get(&row, 1, y)), [Off, On]);
    }

    #[test]
    fn a_fill_keeps_other_lines_and_columns_at_any_alignment() {
        for start in 0..4 {
            let mut bytes = [0x81; 16];
            let row = &mut bytes[start..start + 12];
            MonoPages::fill(row, 1..11, 0x0F, On);
            MonoPages::fill(row, 5..6, 0x81, Off);
            assert_eq!(
                row,
                [
                    0x81, 0x8F, 0x8F, 0x8F, 0x8F, 0x0E, 0x8F, 0x8F, 0x8F, 0x8F, 0x8F, 0x81
                ]
            );
        }
    }
}
