//! Four-bit grey pixels.

use core::ops::Range;

use embedded_graphics_core::pixelcolor::{Gray4, GrayColor};

use super::packing::{Packing, fill_line, merge, read};
use crate::spec::Any;

/// Sixteen greys. A byte is two pixels of a line, with the high nibble on the left.
///
/// ```
/// # mod setup { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/doc/setup.rs")); }
/// # use setup::*; block_on(async {
/// # use panelkit_boards::Ssd1327_128x128 as Panel;
/// # let module = Emulator::of::<Panel>();
/// # let bus = Spi::new(module.spi(), module.pin(Line::Command)).with_reset(module.pin(Line::Reset));
/// # let mut display = Panel::new(bus, module.delay()).init().await.unwrap();
/// display.write(&Rectangle::new(Point::zero(), Size::new(2, 1)), &[0xF0]).await.unwrap();
/// assert!(module.glass().is_on(0, 0) && !module.glass().is_on(1, 0));
/// # });
/// ```
#[derive(Debug)]
pub enum Gray4Rows {}

impl Packing<Gray4> for Gray4Rows {
    type Shares = Any;

    const LINES_LOG2: u32 = 0;
    const BITS: u32 = 4;
    const BLANK: Gray4 = Gray4::BLACK;
    const LIT: Gray4 = Gray4::WHITE;
    const CHIP_SWAPS_AXES: bool = false;
    const SENT_AS_WORDS: bool = false;
    const READS_AS_WRITTEN: bool = true;

    #[inline]
    fn get(row: &[u8], x: u16, _: u16) -> Gray4 {
        Gray4::new(read(row, x / 2) >> (4 - x % 2 * 4))
    }

    #[inline]
    fn set(row: &mut [u8], x: u16, _: u16, color: Gray4) {
        merge(row, x / 2, 0xF0 >> (x % 2 * 4), color.luma() * 0x11);
    }

    fn fill(row: &mut [u8], columns: Range<u16>, _: u8, color: Gray4) {
        fill_line::<_, Self>(row, columns, color.luma() * 0x11);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_high_nibble_is_the_left_pixel() {
        let mut row = [0x12, 0x34];
        Gray4Rows::set(&mut row, 2, 0, Gray4::new(0xA));
        assert_eq!(row, [0x12, 0xA4]);
        assert_eq!([0, 1].map(|x| Gray4Rows::get(&row, x, 0).luma()), [1, 2]);
    }

    #[test]
    fn a_fill_keeps_the_neighbouring_nibbles() {
        let mut row = [0x12, 0x34, 0x56];
        Gray4Rows::fill(&mut row, 1..5, 0, Gray4Rows::LIT);
        assert_eq!(row, [0x1F, 0xFF, 0xF6]);
    }
}
