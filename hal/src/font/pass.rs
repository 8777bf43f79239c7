//! The inner loops of drawing text and bitmaps into pages.

use core::iter::Once;

use super::Font;

/// Images of one size, each packed as pages, to be drawn side by side.
pub(crate) trait Images<'i>: Iterator<Item = &'i [u8]> + Clone {
    /// Draws as many of the next images into `bytes` as it has a short cut for. Gives the rest.
    #[inline(always)]
    fn draw_fast<'b>(&mut self, _pass: &Pass, bytes: &'b mut [u8]) -> &'b mut [u8] {
        bytes
    }
}

impl<'i> Images<'i> for Once<&'i [u8]> {}

/// One or two pages of some images, on their way into one page of RAM.
pub(crate) struct Pass {
    /// Where the first starts in each image.
    pub(super) start: usize,
    pub(super) width: usize,
    /// The bytes of those pages: once or twice the width.
    pub(super) length: usize,
    /// The power of two, in 256ths, that moves the first page's bytes to their lines.
    pub(super) factor: u32,
    /// The lines to draw.
    pub(super) mask: u8,
    /// Whether the glass ends inside this page of RAM.
    pub(super) clipped: bool,
}

impl Pass {
    /// Sets the dots of `images` in `bytes`, leaving out the first `skip` columns.
    #[inline(always)]
    pub(super) fn draw<'i>(
        &self,
        mut bytes: &mut [u8],
        mut images: impl Images<'i>,
        mut skip: usize,
    ) {
        loop {
            if skip == 0 && !self.clipped {
                bytes = images.draw_fast(self, bytes);
            }
            let length = bytes.len().min(self.width - skip);
            let Some((cell, rest)) = bytes.split_at_mut_checked(length).filter(|_| length != 0)
            else {
                return;
            };
            let Some(image) = images.next() else { return };
            let pages = image
                .get(self.start..self.start + self.length)
                .unwrap_or_default();
            let (upper, lower) = pages.split_at_checked(self.width).unwrap_or_default();
            let [upper, lower] = [upper, lower].map(|page| page.get(skip..).unwrap_or_default());
            self.blend(cell, upper, lower, self.mask);
            (bytes, skip) = (rest, 0);
        }
    }

    /// `lower` is empty if there is one page. A multiplication shifts either way with one
    /// register, and a small core has few.
    #[inline(always)]
    fn blend(&self, cell: &mut [u8], upper: &[u8], lower: &[u8], mask: u8) {
        let shifted = |bits: u32| (bits.wrapping_mul(self.factor) >> 8) as u8 & mask;
        let columns = cell.iter_mut().zip(upper);
        match lower.get(..upper.len()) {
            Some(lower) => columns.zip(lower).for_each(|((byte, upper), lower)| {
                *byte |= shifted(u32::from(*lower) << 8 | u32::from(*upper));
            }),
            None => columns.for_each(|(byte, upper)| *byte |= shifted((*upper).into())),
        }
    }
}

/// The glyphs of some text.
#[derive(Clone)]
pub(super) struct TextGlyphs<'a> {
    font: &'a Font,
    text: &'a str,
}

impl<'a> TextGlyphs<'a> {
    #[inline(always)]
    pub(super) fn new(font: &'a Font, text: &'a str) -> Self {
        Self { font, text }
    }
}

impl Iterator for TextGlyphs<'_> {
    type Item = &'static [u8];

    fn next(&mut self) -> Option<&'static [u8]> {
        let mut letters = self.text.chars();
        let index = self.font.index(letters.next()?);
        self.text = letters.as_str();
        Some(self.font.glyph(index))
    }
}

impl Images<'static> for TextGlyphs<'_> {
    /// ASCII in the font's first range needs neither decoding nor a search, and a glyph has no
    /// dots below its last line to mask.
    #[inline(always)]
    fn draw_fast<'b>(&mut self, pass: &Pass, bytes: &'b mut [u8]) -> &'b mut [u8] {
        let Some(range) = self.font.characters.first() else {
            return bytes;
        };
        let first = (*range.start() as u32).min(0x80);
        let count = (*range.end() as u32 + 1).min(0x80).saturating_sub(first) as usize;
        let glyph_bytes = self.font.glyph_bytes();
        let pages = self
            .font
            .pages
            .get(pass.start..count * glyph_bytes)
            .unwrap_or_default();
        let drawn = ascii(
            pass,
            bytes,
            self.text.as_bytes(),
            pages,
            first as u8,
            glyph_bytes,
        );
        self.text = self.text.get(drawn..).unwrap_or_default();
        bytes.get_mut(drawn * pass.width..).unwrap_or_default()
    }
}

/// Draws `codes` for as long as they have a page in `pages` and room in `bytes`. Gives how many.
#[inline(never)]
fn ascii(
    pass: &Pass,
    mut bytes: &mut [u8],
    codes: &[u8],
    pages: &[u8],
    first: u8,
    glyph_bytes: usize,
) -> usize {
    for (drawn, code) in codes.iter().enumerate() {
        let start = usize::from(code.wrapping_sub(first)).wrapping_mul(glyph_bytes);
        let glyph = pages.get(start..start.wrapping_add(pass.length));
        let Some((upper, lower)) = glyph.and_then(|glyph| glyph.split_at_checked(pass.width))
        else {
            return drawn;
        };
        let Some((cell, rest)) = bytes.split_at_mut_checked(upper.len()) else {
            return drawn;
        };
        pass.blend(cell, upper, lower, 0xFF);
        bytes = rest;
    }
    codes.len()
}
