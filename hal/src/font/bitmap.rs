//! Images of one bit a pixel, packed as pages.

use embedded_graphics_core::geometry::Size;

/// An image packed as [`MonoPages`](crate::format::MonoPages), for
/// [`draw_bitmap`](crate::frame::Canvas::draw_bitmap).
///
/// ```
/// # mod setup { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/doc/setup.rs")); }
/// # use setup::*; block_on(async { let (module, mut display) = oled();
/// use panelkit_hal::font::{Bitmap, to_pages};
///
/// const ARROW: Bitmap = Bitmap::new(&to_pages::<5>(&[0x20, 0x70, 0xF8], 5, 3), 5, 3).unwrap();
/// let mut frame = display.buffered();
/// frame.draw_bitmap(&ARROW, Point::new(10, 10), BinaryColor::On);
/// frame.flush().await.unwrap();
/// assert!(module.glass().is_on(12, 10) && !module.glass().is_on(11, 10));
/// # });
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bitmap<'a> {
    pub(super) pages: &'a [u8],
    pub(super) width: u16,
    pub(super) height: u16,
}

impl<'a> Bitmap<'a> {
    /// Creates an image of `width` by `height` pixels, or returns `None` if `pages` is too short.
    pub const fn new(pages: &'a [u8], width: u16, height: u16) -> Option<Self> {
        match (width as usize).checked_mul(height.div_ceil(8) as usize) {
            Some(needed) if needed <= pages.len() => Some(Self {
                pages,
                width,
                height,
            }),
            _ => None,
        }
    }

    /// Returns the width and height.
    pub const fn size(&self) -> Size {
        Size::new(self.width as u32, self.height as u32)
    }
}

/// Converts images of `width` by `height` pixels from rows to pages, one image after the other.
///
/// In `rows` each row is padded to whole bytes and has its leftmost pixel in bit 7, as in BDF and
/// PBM files. An image takes `width * height.div_ceil(8)` of the `N` bytes. Missing rows are blank.
///
/// ```
/// use panelkit_hal::font::to_pages;
///
/// assert_eq!(to_pages::<2>(&[0b1000_0000, 0b1100_0000], 2, 2), [0b11, 0b10]);
/// ```
pub const fn to_pages<const N: usize>(mut rows: &[u8], width: u16, height: u16) -> [u8; N] {
    let mut pages = [0; N];
    let mut rest = pages.as_mut_slice();
    let mut y = 0;
    while width != 0
        && let Some((row, below)) = rows.split_at_checked(width.div_ceil(8) as usize)
        && let Some((page, _)) = rest.split_at_mut_checked(width as usize)
    {
        spread(row, page, (y % 8) as u8);
        (rows, y) = (below, if y + 1 < height { y + 1 } else { 0 });
        if y % 8 == 0 {
            let Some((_, after)) = rest.split_at_mut_checked(width as usize) else {
                break;
            };
            rest = after;
        }
    }
    pages
}

/// Copies the pixels of `row` to one `line` of `page`.
const fn spread(mut row: &[u8], mut page: &mut [u8], line: u8) {
    let mut bit = 7;
    while let ([pixels, further @ ..], [column, rest @ ..]) = (row, page) {
        *column |= (*pixels >> bit & 1) << line;
        (row, bit) = if bit == 0 {
            (further, 7)
        } else {
            (row, bit - 1)
        };
        page = rest;
    }
}
