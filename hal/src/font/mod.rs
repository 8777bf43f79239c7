//! Fast text and bitmaps for frame buffers.
//!
//! Glyphs are laid out at build time as paged RAM holds them, so that
//! [`draw_text`](crate::frame::Canvas::draw_text) moves eight pixels at once. Text works in every
//! format and rotation, but is drawn pixel by pixel in sideways rotations and in formats without
//! pages.
//!
//! ```
//! # mod setup { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/doc/setup.rs")); }
//! # use setup::*; block_on(async { let (module, mut display) = oled();
//! use panelkit_hal::font::FONT_6X10;
//!
//! let mut frame = display.buffered();
//! let next = frame.draw_text("Boiler", Point::new(4, 11), &FONT_6X10, BinaryColor::On);
//! assert_eq!(next, Point::new(4 + 6 * 6, 11));
//! # });
//! ```

mod bitmap;
mod draw;
mod fixed_6x10;
mod fixed_6x8;
mod pass;

pub use bitmap::{Bitmap, to_pages};

use core::ops::RangeInclusive;

/// Makes a [`Font`](crate::font::Font) at build time.
///
/// `rows` holds a glyph for each of the `characters`, as in a BDF file: top row first, each row
/// padded to whole bytes, the leftmost pixel in bit 7. Extra glyphs are left out and take no flash;
/// too few stop the build. `baseline` is the row that letters stand on, counted from 0.
///
/// ```
/// use panelkit_hal::font::Font;
///
/// const BITS: Font = panelkit_hal::font! {
///     size: (4, 5),
///     baseline: 4,
///     characters: ['0'..='1'],
///     rows: &[
///         0xE0, 0xA0, 0xA0, 0xA0, 0xE0, // 0
///         0x40, 0xC0, 0x40, 0x40, 0xE0, // 1
///     ],
/// };
/// assert_eq!((BITS.width(), BITS.height()), (4, 5));
/// ```
#[macro_export]
macro_rules! font {
    (
        size: ($width:expr, $height:expr),
        baseline: $baseline:expr,
        characters: [$($characters:expr),+ $(,)?],
        rows: $rows:expr $(,)?
    ) => {{
        const __EMPTY: $crate::font::Font =
            $crate::font::Font::new($width, $height, $baseline, &[$($characters),+]);
        static __PAGES: [u8; __EMPTY.page_bytes()] = {
            assert!($width > 0 && $height > 0, "a glyph needs a width and a height");
            assert!($baseline < $height, "the baseline lies below the glyph");
            assert!($rows.len() >= __EMPTY.row_bytes(), "too few rows for these characters");
            $crate::font::to_pages($rows, $width as u16, $height as u16)
        };
        __EMPTY.with_pages(&__PAGES)
    }};
}

macro_rules! fixed {
    ($(#[$doc:meta])* $ascii:ident, $latin:ident: $module:ident, $height:literal, $baseline:literal) => {
        $(#[$doc])*
        pub const $ascii: Font = font! {
            size: (6, $height),
            baseline: $baseline,
            characters: [' '..='~'],
            rows: $module::ROWS,
        };

        #[doc = concat!("[`", stringify!($ascii), "`] with all of Latin-1, in twice the flash.")]
        pub const $latin: Font = font! {
            size: (6, $height),
            baseline: $baseline,
            characters: [' '..='~', '\u{A0}'..='ÿ'],
            rows: $module::ROWS,
        };
    };
}

fixed! {
    /// ASCII in X11's public-domain misc-fixed 6x10, as in `embedded-graphics`. 1,140 bytes.
    FONT_6X10, FONT_6X10_LATIN1: fixed_6x10, 10, 7
}

fixed! {
    /// ASCII in X11's public-domain misc-fixed 5x8, in cells one page high. 570 bytes.
    FONT_6X8, FONT_6X8_LATIN1: fixed_6x8, 8, 6
}

/// A font whose glyphs all have one size. [`font!`](crate::font!) makes one.
///
/// A character that the font lacks is drawn as `?`, or left blank if the font lacks `?` too.
///
/// ```
/// use panelkit_hal::font::FONT_6X10;
///
/// assert_eq!((FONT_6X10.width(), FONT_6X10.height(), FONT_6X10.baseline()), (6, 10, 7));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Font {
    width: u8,
    height: u8,
    baseline: u8,
    characters: &'static [RangeInclusive<char>],
    pages: &'static [u8],
}

impl Font {
    #[doc(hidden)]
    pub const fn new(
        width: u8,
        height: u8,
        baseline: u8,
        characters: &'static [RangeInclusive<char>],
    ) -> Self {
        Self {
            width,
            height,
            baseline,
            characters,
            pages: &[],
        }
    }

    #[doc(hidden)]
    #[must_use]
    pub const fn with_pages(self, pages: &'static [u8]) -> Self {
        Self { pages, ..self }
    }

    /// Returns the size of all glyphs in bytes, packed as pages.
    #[doc(hidden)]
    pub const fn page_bytes(&self) -> usize {
        self.glyphs().saturating_mul(self.glyph_bytes())
    }

    /// Returns the size of all glyphs in bytes, packed as rows.
    #[doc(hidden)]
    pub const fn row_bytes(&self) -> usize {
        self.glyphs()
            .saturating_mul(self.width.div_ceil(8) as usize * self.height as usize)
    }

    /// Returns how far each character advances, in pixels.
    pub const fn width(&self) -> u8 {
        self.width
    }

    /// Returns the height of a line, in pixels.
    pub const fn height(&self) -> u8 {
        self.height
    }

    /// Returns the row that letters stand on, counted from 0 at the top of a glyph.
    pub const fn baseline(&self) -> u8 {
        self.baseline
    }

    /// Returns the column and row of each set pixel of `character`.
    #[doc(hidden)]
    pub fn dots(&self, character: char) -> impl Iterator<Item = (usize, usize)> {
        let (glyph, width) = (self.glyph(self.index(character)), usize::from(self.width));
        let all = (0..self.height.into()).flat_map(move |y| (0..width).map(move |x| (x, y)));
        all.filter(move |(x, y)| {
            glyph
                .get(y / 8 * width + x)
                .is_some_and(|dots| dots >> (y % 8) & 1 == 1)
        })
    }

    const fn glyphs(&self) -> usize {
        let (mut count, mut ranges) = (0_usize, self.characters);
        while let [range, rest @ ..] = ranges {
            count = count.saturating_add(length(range));
            ranges = rest;
        }
        count
    }

    #[inline(always)]
    const fn glyph_bytes(&self) -> usize {
        self.width as usize * self.height.div_ceil(8) as usize
    }

    #[inline(always)]
    fn find(&self, character: char) -> Option<usize> {
        let mut before = 0_usize;
        for range in self.characters {
            if *range.start() <= character && character <= *range.end() {
                let within = character as u32 - *range.start() as u32;
                return before.checked_add(within as usize);
            }
            before = before.saturating_add(length(range));
        }
        None
    }

    /// Returns the index of the glyph for `character`, or that of `?` if the font lacks the
    /// character.
    #[inline(always)]
    pub(crate) fn index(&self, character: char) -> Option<usize> {
        self.find(character).or_else(|| self.find('?'))
    }

    /// Returns the font's bytes from the start of glyph `index` on, or an empty slice if there is
    /// no such glyph.
    #[inline(always)]
    pub(crate) fn glyph(&self, index: Option<usize>) -> &'static [u8] {
        index
            .and_then(|index| self.pages.get(index.wrapping_mul(self.glyph_bytes())..))
            .unwrap_or_default()
    }
}

#[inline(always)]
const fn length(range: &RangeInclusive<char>) -> usize {
    (*range.end() as u32 + 1).saturating_sub(*range.start() as u32) as usize
}
