//! Images of one bit a dot, packed as pages.

use embedded_graphics_core::geometry::Size;

/// An image packed as [`MonoPages`](crate::format::MonoPages), for
/// [`draw_bitmap`](crate::frame::Canvas::draw_bitmap).
///
/// ```
/// use panelkit_hal::font::{Bitmap, to_pages};
///
/// const ARROW: Bitmap = Bitmap::new(&to_pages::<5>(&[0x20, 0x70, 0xF8], 5, 3), 5, 3).unwrap();
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bitmap<'a> {
    pub(super) pages: &'a [u8],
    pub(super) width: u16,
    pub(super) height: u16,
}

impl<'a> Bitmap<'a> {
    /// An image of `width` by `height` dots, or `None` if `pages` is too short for that.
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

    /// Its width and height.
    pub const fn size(&self) -> Size {
        Size::new(self.width as u32, self.height as u32)
    }
}

/// Lays out images of `width` by `height` dots as pages, one image after the other.
///
/// In `rows` each row is padded to whole bytes and has its leftmost dot in bit 7, as in BDF and
/// PBM files. An image takes `width * height.div_ceil(8)` of the `N` bytes. Missing rows are blank.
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

/// Puts the dots of `row` on a `line` of `page`.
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
