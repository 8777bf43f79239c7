//! Drawing into packed rows.

use core::{convert::Infallible, marker::PhantomData, ops::Range};

use embedded_graphics_core::{
    Pixel,
    draw_target::DrawTarget,
    geometry::{OriginDimensions, Point, Size},
    primitives::Rectangle,
};

use super::storage::SPAN_BYTES;
use crate::{Layout, format::Format, layout::Transform};

/// The changed bytes of a row: how many [units](unit_log2) are clean at its start and at its end.
/// Zeros therefore mean that all of it has changed, which is right for a new buffer.
pub(super) type Span = [u8; SPAN_BYTES];

pub(super) const CLEAN: Span = [0xFF; SPAN_BYTES];

/// Returns the base-2 logarithm of the bytes in a span's unit. The unit is one byte, unless a row
/// has more than 255.
#[inline(always)]
pub(super) fn unit_log2(stride: u16) -> u32 {
    match stride {
        ..0x100 => 0,
        0x100..0x400 => 2,
        _ => 8,
    }
}

/// The picture, or one strip of it, as a [`DrawTarget`] that clips any coordinate.
///
/// ```
/// # mod setup { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/doc/setup.rs")); }
/// # use setup::*; block_on(async { let (module, mut display) = oled();
/// let mut frame = display.buffered();
/// let mut canvas = frame.canvas();
/// let partly_outside = Rectangle::new(Point::new(-5, -5), Size::new(6, 6));
/// let Ok(()) = canvas.fill_solid(&partly_outside, BinaryColor::On);
/// assert_eq!(canvas.pixel(Point::zero()), Some(BinaryColor::On));
/// assert_eq!(canvas.pixel(Point::new(-1, 0)), None);
/// # });
/// ```
#[derive(Debug)]
pub struct Canvas<'a, F> {
    pub(crate) layout: Layout,
    /// The rows that `bytes` holds.
    pub(crate) rows: Range<u16>,
    pub(crate) bytes: &'a mut [u8],
    /// The changed span of each row; empty if changes are not recorded.
    spans: &'a mut [Span],
    format: PhantomData<F>,
}

impl<'a, F: Format> Canvas<'a, F> {
    #[inline(always)]
    pub(crate) fn new(
        layout: Layout,
        rows: Range<u16>,
        bytes: &'a mut [u8],
        spans: &'a mut [Span],
    ) -> Self {
        Self {
            layout,
            rows,
            bytes,
            spans,
            format: PhantomData,
        }
    }

    /// Returns the colour at `point`, if this canvas holds that point.
    pub fn pixel(&self, point: Point) -> Option<F::Color> {
        let (x, y) = self.layout.locate(point)?;
        Some(F::get(
            self.bytes.get(self.start_of(y >> F::LINES_LOG2)?..)?,
            x,
            y,
        ))
    }

    /// Returns the part of the picture that this canvas holds. Whatever lies outside need not be
    /// drawn.
    pub fn visible(&self) -> Rectangle {
        let top = self.rows.start << F::LINES_LOG2;
        let bottom = (self.rows.end << F::LINES_LOG2).min(self.layout.height);
        let corner = self.layout.point(
            self.layout.width.saturating_sub(1),
            bottom.saturating_sub(1),
        );
        Rectangle::with_corners(self.layout.point(0, top), corner)
    }

    #[inline(always)]
    fn start_of(&self, row: u16) -> Option<usize> {
        let stride = usize::from(self.layout.stride::<F>());
        self.rows
            .contains(&row)
            .then(|| usize::from(row - self.rows.start) * stride)
    }

    /// Marks `columns` of `row` as changed, and returns the bytes from the start of that row on.
    /// The slice is empty if this canvas does not hold the row.
    #[inline(always)]
    pub(crate) fn touch(&mut self, row: u16, columns: Range<u16>) -> &mut [u8] {
        let Some(start) = self.start_of(row) else {
            return &mut [];
        };
        if let Some(span) = self.spans.get_mut(usize::from(row)) {
            let stride = self.layout.stride::<F>();
            let after = stride.wrapping_sub(F::bytes_before(columns.end));
            let [head, tail] = span;
            *head = (*head).min((F::byte_of(columns.start) >> unit_log2(stride)) as u8);
            *tail = (*tail).min((after >> unit_log2(stride)) as u8);
        }
        self.bytes.get_mut(start..).unwrap_or_default()
    }

    #[inline(always)]
    pub(crate) fn set(&mut self, point: Point, color: F::Color) {
        if let Some((x, y)) = self.layout.locate(point) {
            F::set(self.touch(y >> F::LINES_LOG2, x..x + 1), x, y, color);
        }
    }

    #[inline(always)]
    fn fill(&mut self, columns: Range<u16>, lines: Range<u16>, color: F::Color) {
        let (mut line, end) = (u32::from(lines.start), u32::from(lines.end));
        while line < end && !columns.is_empty() {
            let row = line >> F::LINES_LOG2;
            let below = (row + 1) << F::LINES_LOG2;
            let mask = 0xFF_u8 << (line % 8) & 0xFF >> (below.saturating_sub(end) % 8);
            F::fill(
                self.touch(row as u16, columns.clone()),
                columns.clone(),
                mask,
                color,
            );
            line = below;
        }
    }
}

impl<F> OriginDimensions for Canvas<'_, F> {
    fn size(&self) -> Size {
        self.layout.size()
    }
}

impl<F: Format> DrawTarget for Canvas<'_, F> {
    type Color = F::Color;
    type Error = Infallible;

    #[inline]
    fn draw_iter<I: IntoIterator<Item = Pixel<F::Color>>>(
        &mut self,
        pixels: I,
    ) -> Result<(), Infallible> {
        pixels
            .into_iter()
            .for_each(|Pixel(point, color)| self.set(point, color));
        Ok(())
    }

    fn fill_contiguous<I: IntoIterator<Item = F::Color>>(
        &mut self,
        area: &Rectangle,
        colors: I,
    ) -> Result<(), Infallible> {
        let size = self.layout.size();
        // Splits one axis of the area into the length before the picture, and the range on the
        // picture.
        let split = |start: i32, length: u32, size: u32| {
            let end = start.saturating_add_unsigned(length).min(size as i32);
            (start.min(0).unsigned_abs().min(length), start.max(0)..end)
        };
        let (left, columns) = split(area.top_left.x, area.size.width, size.width);
        let (above, lines) = split(area.top_left.y, area.size.height, size.height);
        if columns.is_empty() {
            return Ok(());
        }
        let mut colors = colors.into_iter();
        let mut skip = above.saturating_mul(area.size.width).saturating_add(left);
        let upright = F::LINES_LOG2 == 0 && self.layout.transform == Transform::NONE;
        for y in lines {
            // Without a transform a line is a row of RAM, which a strip skips or fills as a whole.
            if upright && !self.rows.contains(&(y as u16)) {
                skip = skip.saturating_add(area.size.width);
                continue;
            }
            if let Some(last) = skip.checked_sub(1) {
                colors.nth(usize::try_from(last).unwrap_or(usize::MAX));
            }
            if upright {
                let (y, run) = (y as u16, columns.start as u16..columns.end as u16);
                F::put(self.touch(y, run.clone()), run, y, &mut colors);
            } else {
                for (x, color) in columns.clone().zip(&mut colors) {
                    self.set(Point::new(x, y), color);
                }
            }
            skip = area.size.width - columns.end.abs_diff(columns.start);
        }
        Ok(())
    }

    #[inline]
    fn fill_solid(&mut self, area: &Rectangle, color: F::Color) -> Result<(), Infallible> {
        let (columns, lines) = self.layout.clip(area);
        self.fill(columns, lines, color);
        Ok(())
    }

    #[inline]
    fn clear(&mut self, color: F::Color) -> Result<(), Infallible> {
        if color == F::BLANK {
            self.bytes.fill(0);
            self.spans.as_flattened_mut().fill(0);
        } else {
            self.fill(0..self.layout.width, 0..self.layout.height, color);
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use embedded_graphics_core::pixelcolor::{BinaryColor::On, Gray4};

    use super::*;
    use crate::{
        Rotation,
        format::{Gray4Rows, MonoPages},
    };

    #[test]
    fn a_fill_is_clipped_and_marks_only_its_columns() {
        let (mut bytes, mut spans) = ([0; 8], [CLEAN; 2]);
        let layout = Layout::new::<MonoPages>(4, 16, Rotation::Deg0);
        let area = Rectangle::new(Point::new(-1, 6), Size::new(3, 4));
        let Ok(()) =
            Canvas::<MonoPages>::new(layout, 0..2, &mut bytes, &mut spans).fill_solid(&area, On);
        assert_eq!(bytes, [0xC0, 0xC0, 0, 0, 0x03, 0x03, 0, 0]);
        assert_eq!(spans, [[0, 2]; 2]);
    }

    #[test]
    fn a_strip_keeps_only_its_own_rows() {
        let mut bytes = [0; 4];
        let layout = Layout::new::<MonoPages>(4, 16, Rotation::Deg180);
        let mut canvas = Canvas::<MonoPages>::new(layout, 1..2, &mut bytes, &mut []);
        assert_eq!(
            canvas.visible(),
            Rectangle::new(Point::zero(), Size::new(4, 8))
        );
        let Ok(()) = canvas
            .draw_iter([(0, 0), (0, 8), (i32::MIN, i32::MAX)].map(|point| Pixel(point.into(), On)));
        assert_eq!(bytes, [0, 0, 0, 0x80]);
    }

    #[test]
    fn the_colours_of_clipped_pixels_are_skipped() {
        let mut bytes = [0; 2];
        let layout = Layout::new::<Gray4Rows>(2, 2, Rotation::Deg0);
        let area = Rectangle::new(Point::new(-1, -1), Size::new(4, 4));
        let Ok(()) = Canvas::<Gray4Rows>::new(layout, 0..2, &mut bytes, &mut [])
            .fill_contiguous(&area, (0..16).map(Gray4::new));
        assert_eq!(bytes, [0x56, 0x9A]);
    }
}
