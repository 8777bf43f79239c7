//! The inner loops of drawing text and bitmaps into pages.

use core::iter::Once;

use super::Font;

/// Images of one size, each packed as pages, to be drawn side by side.
pub(crate) trait Images<'i>: Iterator<Item = &'i [u8]> + Clone {
    /// Draws as many of the next images into `bytes` as a fast path can handle, and returns the
    /// rest of `bytes`.
    #[inline(always)]
    fn draw_fast<'b>(&mut self, _pass: &Pass, bytes: &'b mut [u8]) -> &'b mut [u8] {
        bytes
    }
}

impl<'i> Images<'i> for Once<&'i [u8]> {}

/// The parameters for drawing one or two pages of some images into one page of RAM.
pub(crate) struct Pass {
    /// The offset of the first of those pages in each image.
    pub(super) start: usize,
    pub(super) width: usize,
    /// The bytes of those pages: once or twice the width.
    pub(super) length: usize,
    /// The multiplier, in 256ths, that shifts the first page's bits to their lines in RAM. It is a
    /// power of two.
    pub(super) factor: u32,
    /// The mask of the lines to draw.
    pub(super) mask: u8,
    /// Whether the glass ends inside this page of RAM.
    pub(super) clipped: bool,
}

impl Pass {
    /// Sets the pixels of `images` in `bytes`, leaving out the first `skip` columns.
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

    /// ORs the shifted columns of `upper` and `lower` into `cell`. `lower` is empty if there is one
    /// page.
    ///
    /// A multiplication shifts in either direction with a single register, and a small core has few
    /// registers.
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
    /// Draws ASCII from the font's first range, which needs neither decoding nor a search. No mask
    /// is needed either, because a glyph has no pixels below its last line.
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

/// Draws `codes` until one has no glyph in `pages` or no room in `bytes`. Returns how many were
/// drawn.
// Not inlined, so that the loop has all registers to itself, which saves cycles.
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

#[cfg(test)]
mod tests {
    use core::iter::once;

    use super::*;

    /// One page of images two columns wide, not shifted.
    const PASS: Pass = Pass {
        start: 0,
        width: 2,
        length: 2,
        factor: 256,
        mask: 0xFF,
        clipped: false,
    };

    fn drawn(pass: Pass, image: &[u8], skip: usize) -> [u8; 2] {
        let mut bytes = [0; 2];
        pass.draw(&mut bytes, once(image), skip);
        bytes
    }

    #[test]
    fn a_page_is_shifted_down_and_masked() {
        assert_eq!(
            drawn(
                Pass {
                    factor: 256 << 3,
                    mask: 0x7F,
                    ..PASS
                },
                &[0x01, 0xFF],
                0
            ),
            [0x08, 0x78]
        );
    }

    #[test]
    fn two_pages_are_joined_where_a_page_of_ram_straddles_them() {
        assert_eq!(
            drawn(
                Pass {
                    length: 4,
                    factor: 256 >> 4,
                    ..PASS
                },
                &[0x21, 0x65, 0x43, 0x87],
                0
            ),
            [0x32, 0x76]
        );
    }

    #[test]
    fn skipped_columns_are_left_out() {
        assert_eq!(drawn(PASS, &[1, 2], 1), [2, 0]);
    }

    #[test]
    fn text_continues_after_a_character_outside_the_fast_path() {
        let font = Font::new(2, 8, 7, &['a'..='b', 'é'..='é']).with_pages(&[1, 2, 3, 4, 5, 6]);
        let mut bytes = [0x80; 7];
        PASS.draw(&mut bytes, TextGlyphs::new(&font, "béab"), 0);
        assert_eq!(bytes, [0x83, 0x84, 0x85, 0x86, 0x81, 0x82, 0x83]);
    }
}
