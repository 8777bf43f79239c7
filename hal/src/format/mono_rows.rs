//! Monochrome pixels in lines of horizontal bytes.

use core::ops::Range;

use embedded_graphics_core::pixelcolor::BinaryColor;

use super::packing::{Packing, fill_line, merge, read, spread};
use crate::spec::Any;

/// One bit a pixel. A byte is eight pixels of a line, with bit 7 on the left.
///
/// ```
/// # mod setup { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/doc/setup.rs")); }
/// # use setup::*; block_on(async {
/// # use panelkit_boards::S1d15700_320x200 as Panel;
/// # use panelkit_hal::driver::RasterFrame;
/// # let module = Emulator::of::<Panel>();
/// # let driver = Panel::new(raster_bus(&module), module.delay()).init().await.unwrap();
/// # static FRAME: RasterFrame<{ Panel::FRAME_BYTES }> = RasterFrame::new();
/// # let (mut display, mut scan) = driver.split(&FRAME).unwrap();
/// # embassy_futures::select::select(scan.run(), async {
/// display.write(&Rectangle::new(Point::zero(), Size::new(8, 1)), &[0x80]).await.unwrap();
/// # while !display.is_settled() { embassy_futures::yield_now().await }
/// assert!(module.glass().is_on(0, 0) && !module.glass().is_on(7, 0));
/// # }).await;
/// # });
/// ```
#[derive(Debug)]
pub enum MonoRows {}

impl Packing<BinaryColor> for MonoRows {
    type Shares = Any;

    const LINES_LOG2: u32 = 0;
    const BITS: u32 = 1;
    const BLANK: BinaryColor = BinaryColor::Off;
    const LIT: BinaryColor = BinaryColor::On;
    const CHIP_SWAPS_AXES: bool = false;
    const SENT_AS_WORDS: bool = false;
    const READS_AS_WRITTEN: bool = true;

    #[inline]
    fn get(row: &[u8], x: u16, _: u16) -> BinaryColor {
        (read(row, x / 8) & 0x80 >> (x % 8) != 0).into()
    }

    #[inline]
    fn set(row: &mut [u8], x: u16, _: u16, color: BinaryColor) {
        merge(row, x / 8, 0x80 >> (x % 8), spread(color));
    }

    fn fill(row: &mut [u8], columns: Range<u16>, _: u8, color: BinaryColor) {
        fill_line::<_, Self>(row, columns, spread(color));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bit_7_is_the_leftmost_pixel() {
        let mut row = [0; 2];
        MonoRows::set(&mut row, 9, 0, BinaryColor::On);
        assert_eq!(row, [0, 0x40]);
        assert_eq!(
            [8, 9].map(|x| MonoRows::get(&row, x, 0).is_on()),
            [false, true]
        );
    }

    #[test]
    fn a_fill_masks_its_end_bytes() {
        let mut row = [0; 3];
        MonoRows::fill(&mut row, 5..18, 0, BinaryColor::On);
        assert_eq!(row, [0x07, 0xFF, 0xC0]);
        MonoRows::fill(&mut row, 10..13, 0, BinaryColor::Off);
        assert_eq!(row, [0x07, 0xC7, 0xC0]);
    }
}
