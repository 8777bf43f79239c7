//! Drawing glyphs and bitmaps on a canvas.

use core::ops::Range;

use embedded_graphics_core::{
    geometry::{Point, Size},
    primitives::Rectangle,
};

use super::{
    Bitmap, Font,
    pass::{Images, Pass, TextGlyphs},
};
use crate::{
    Display,
    format::{Format, span},
    frame::{Canvas, Frame, mode},
    layout::{Transform, rows_before},
};

impl<F: Format> Canvas<'_, F> {
    /// Draws `text` with its first letter's baseline starting at `position`, as `embedded-graphics`
    /// does, and returns where the next letter would go. `'\n'` starts a line below `position`.
    ///
    /// The pixels between the strokes are unchanged.
    #[inline]
    pub fn draw_text(
        &mut self,
        mut text: &str,
        mut position: Point,
        font: &Font,
        color: F::Color,
    ) -> Point {
        loop {
            let (line, width, rest) = first_line(text, font.width);
            let top = position.y.saturating_sub(font.baseline.into());
            let size = Size::new(width, font.height.into());
            let area = Rectangle::new(Point::new(position.x, top), size);
            let glyphs = TextGlyphs::new(font, line);
            self.stamp(&area, font.width.into(), glyphs, color);
            let Some(rest) = rest else {
                return Point::new(position.x.saturating_add_unsigned(width), position.y);
            };
            text = rest;
            position.y = position.y.saturating_add(font.height.into());
        }
    }

    /// Draws the pixels of `bitmap` that are set. For an opaque copy, `fill_solid` its area first.
    pub fn draw_bitmap(&mut self, bitmap: &Bitmap<'_>, top_left: Point, color: F::Color) {
        let area = Rectangle::new(top_left, bitmap.size());
        self.stamp(&area, bitmap.width, core::iter::once(bitmap.pages), color);
    }

    /// Draws `images`, which are packed as pages, side by side in `area`. Each is `width` wide and
    /// as high as the area.
    #[inline(always)]
    pub(crate) fn stamp<'i>(
        &mut self,
        area: &Rectangle,
        width: u16,
        images: impl Images<'i>,
        color: F::Color,
    ) {
        if F::LINES_LOG2 != 0 && !self.layout.transform.has(Transform::SWAP) {
            return self.stamp_bytes(area, width.into(), images, color);
        }
        let mut cell = Rectangle::new(area.top_left, Size::new(width.into(), area.size.height));
        for image in images {
            self.stamp_pixels(&cell, image, color);
            cell.top_left.x = cell.top_left.x.saturating_add(width.into());
        }
    }

    /// Returns the columns and lines of `area` that this canvas holds.
    #[inline(always)]
    fn held(&self, area: &Rectangle) -> (Range<u16>, Range<u16>) {
        let (columns, lines) = self.layout.clip(area);
        let top = lines.start.max(self.rows.start << F::LINES_LOG2);
        (columns, top..lines.end.min(self.rows.end << F::LINES_LOG2))
    }

    fn stamp_pixels(&mut self, area: &Rectangle, image: &[u8], color: F::Color) {
        let (layout, (columns, lines)) = (self.layout, self.held(area));
        if columns.is_empty() {
            return;
        }
        for line in lines {
            let row = self.touch(line >> F::LINES_LOG2, columns.clone());
            for column in columns.clone() {
                let pixel = layout.point(column, line) - area.top_left;
                let index = pixel.y as usize / 8 * area.size.width as usize + pixel.x as usize;
                if image
                    .get(index)
                    .is_some_and(|bits| bits >> (pixel.y & 7) & 1 == 1)
                {
                    F::set(row, column, line, color);
                }
            }
        }
    }

    #[inline(always)]
    fn stamp_bytes<'i>(
        &mut self,
        area: &Rectangle,
        width: usize,
        mut images: impl Images<'i>,
        color: F::Color,
    ) {
        let (layout, (columns, lines)) = (self.layout, self.held(area));
        if columns.is_empty() || lines.is_empty() {
            return;
        }
        let mut hidden = area.top_left.x.min(0).unsigned_abs();
        while hidden >= width as u32 && images.next().is_some() {
            hidden -= width as u32;
        }
        let skip = (hidden as usize).min(width);
        let pages = area.size.height.div_ceil(8) as i32;
        for row in lines.start / 8..rows_before::<F>(lines.end) {
            let above = lines.start.saturating_sub(row * 8);
            let below = (row * 8 + 7).saturating_sub(lines.end - 1);
            let (mut top, mut mask) = (i32::from(row * 8), 0xFF_u8 << above & 0xFF >> below);
            if layout.transform.has(Transform::FLIP_Y) {
                (top, mask) = (i32::from(layout.height) - 8 - top, mask.reverse_bits());
            }
            let line = top - area.top_left.y;
            let bytes = span(self.touch(row, columns.clone()), columns.clone());
            normalize(bytes, layout.transform, color == F::BLANK);
            // Eight lines of RAM may straddle two pages of the images.
            let (first, end) = ((line >> 3).max(0), ((line + 15) >> 3).min(pages));
            let pass = Pass {
                start: first as usize * width,
                width,
                length: (end - first).max(0) as usize * width,
                factor: 1 << ((8 + first * 8 - line) & 15),
                mask,
                clipped: (row + 1) * 8 > layout.height,
            };
            pass.draw(bytes, images.clone(), skip);
            normalize(bytes, layout.transform, color == F::BLANK);
        }
    }
}

/// Undoes the flips of `transform` in `bytes`, and inverts them if the ink is 0, so that one
/// drawing loop serves all cases. A second call restores the RAM's form.
#[inline(always)]
fn normalize(bytes: &mut [u8], transform: Transform, invert: bool) {
    if transform.has(Transform::FLIP_X) {
        bytes.reverse();
    }
    if transform.has(Transform::FLIP_Y) {
        bytes
            .iter_mut()
            .for_each(|byte| *byte = byte.reverse_bits());
    }
    if invert {
        bytes.iter_mut().for_each(|byte| *byte = !*byte);
    }
}

/// Returns the first line of `text`, its width in pixels, and the text after its newline.
#[inline(always)]
fn first_line(text: &str, advance: u8) -> (&str, u32, Option<&str>) {
    let (mut line, mut rest, mut continuations) = (text, None, 0);
    for (index, byte) in text.bytes().enumerate() {
        // A single comparison skips printable ASCII, since bytes from 0x80 are negative as `i8`.
        if byte.cast_signed() > b'\n'.cast_signed() {
            continue;
        }
        if byte == b'\n' {
            (line, rest) = (text.get(..index).unwrap_or_default(), text.get(index + 1..));
            line = line.strip_suffix('\r').unwrap_or(line);
            break;
        }
        continuations += usize::from(byte & 0xC0 == 0x80);
    }
    let letters = u32::try_from(line.len() - continuations).unwrap_or(u32::MAX);
    // The bound keeps the product in range without a wide multiplication.
    (line, letters.min(u32::MAX >> 8) * u32::from(advance), rest)
}

impl<D: Display, S: AsMut<[u8]>, M: mode::Whole> Frame<D, S, M> {
    /// Draws `text` on the frame. See [`Canvas::draw_text`].
    #[inline]
    pub fn draw_text(
        &mut self,
        text: &str,
        position: Point,
        font: &Font,
        color: D::Color,
    ) -> Point {
        self.canvas().draw_text(text, position, font, color)
    }

    /// Draws `bitmap` on the frame. See [`Canvas::draw_bitmap`].
    pub fn draw_bitmap(&mut self, bitmap: &Bitmap<'_>, top_left: Point, color: D::Color) {
        self.canvas().draw_bitmap(bitmap, top_left, color);
    }
}
