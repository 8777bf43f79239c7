//! Drawing and reading areas of the picture, on top of blocks of RAM.

use core::ops::Range;

use embedded_graphics_core::{geometry::Point, primitives::Rectangle};

use super::Display;
use crate::{
    Block, Error, Layout,
    format::{Format, Packing, span, whole_pixels},
    layout::{Transform, rows_before},
    spec::Gate,
};

/// The maximum number of bytes that are read and written back at a time.
const PIECE: u16 = 16;

type Done<D> = Result<(), Error<<D as Display>::BusError>>;

/// An area as columns and lines of RAM.
struct Patch {
    layout: Layout,
    columns: Range<u16>,
    lines: Range<u16>,
    /// The smallest block that holds the area.
    block: Block,
    /// Whether the block holds no other pixel of the glass.
    exact: bool,
}

impl Patch {
    fn new<F: Format>(layout: Layout, area: &Rectangle) -> Self {
        let (columns, lines) = layout.clip(area);
        if columns.is_empty() || lines.is_empty() {
            return Self {
                layout,
                columns,
                lines,
                block: Block::default(),
                exact: true,
            };
        }
        let block = layout.block::<F>(&columns, &lines);
        let held_columns =
            F::column_of(block.bytes.start)..F::column_of(block.bytes.end).min(layout.width);
        let held_lines =
            block.rows.start << F::LINES_LOG2..(block.rows.end << F::LINES_LOG2).min(layout.height);
        let exact = columns == held_columns && lines == held_lines;
        Self {
            layout,
            columns,
            lines,
            block,
            exact,
        }
    }

    /// Calls `visit` for each pixel of the area that lies in the piece of `length` bytes at
    /// `offset` in `row`. `visit` receives the pixel's column within the piece, its line and its
    /// point.
    fn pixels<F: Format>(
        &self,
        row: u16,
        offset: u16,
        length: usize,
        mut visit: impl FnMut(u16, u16, Point),
    ) {
        let first = F::column_of(offset);
        let end = F::column_of(offset.saturating_add(length as u16));
        let top = row << F::LINES_LOG2;
        for y in
            top.max(self.lines.start)..top.saturating_add(1 << F::LINES_LOG2).min(self.lines.end)
        {
            for x in first.max(self.columns.start)..end.min(self.columns.end) {
                visit(x - first, y, self.layout.point(x, y));
            }
        }
    }

    /// Returns the row and the byte range of each piece of the block.
    fn pieces<F: Format>(&self) -> impl Iterator<Item = (u16, Range<u16>)> + use<F> {
        let Block { rows, bytes } = self.block.clone();
        let length = || const { whole_pixels::<F>(PIECE) };
        let count = bytes.end.saturating_sub(bytes.start).div_ceil(length());
        rows.flat_map(move |row| {
            let starts = (0..count).map(move |piece| bytes.start + piece * length());
            starts.map(move |start| (row, start..start.saturating_add(length()).min(bytes.end)))
        })
    }
}

/// Where a packed image of an area keeps its pixels.
struct Packed {
    origin: Point,
    stride: u16,
}

impl Packed {
    fn new<F: Format, E>(area: &Rectangle, bytes: usize) -> Result<Self, Error<E>> {
        let side = |length: u32| {
            i16::try_from(length)
                .map(i16::unsigned_abs)
                .map_err(|_| Error::OutOfRange)
        };
        let stride = F::bytes_before(side(area.size.width)?);
        let needed = u32::from(stride) * u32::from(rows_before::<F>(side(area.size.height)?));
        match usize::try_from(needed) {
            Ok(needed) if needed <= bytes => Ok(Self {
                origin: area.top_left,
                stride,
            }),
            _ => Err(Error::BufferTooSmall),
        }
    }

    /// Returns the byte offset of the row that holds `point`, and the point's column and line in
    /// the image.
    fn find<F: Format>(&self, point: Point) -> (usize, u16, u16) {
        let x = point.x.wrapping_sub(self.origin.x) as u16;
        let y = point.y.wrapping_sub(self.origin.y) as u16;
        (
            usize::from(y >> F::LINES_LOG2) * usize::from(self.stride),
            x,
            y,
        )
    }
}

/// Copies as much of `from` as fits into `to`. Unlike `copy_from_slice`, this links no panic code.
#[inline]
pub(crate) fn copy_bytes(to: &mut [u8], from: &[u8]) {
    for (to, from) in to.iter_mut().zip(from) {
        *to = *from;
    }
}

/// Writes `block` from `rows`, which are `stride` apart and begin at RAM's byte `origin`.
pub(super) async fn copy<D: Display + ?Sized>(
    display: &mut D,
    block: Block,
    rows: &[u8],
    stride: u16,
    origin: u16,
) -> Done<D> {
    let top = block.rows.start;
    let index = move |row: u16, offset: u16| {
        (usize::from(row.wrapping_sub(top)).saturating_mul(stride.into()))
            .saturating_add(offset.wrapping_sub(origin).into())
    };
    if !block.is_empty() && index(block.rows.end - 1, block.bytes.end) > rows.len() {
        return Err(Error::BufferTooSmall);
    }
    let source = |row, offset, piece: &mut [u8]| {
        copy_bytes(piece, rows.get(index(row, offset)..).unwrap_or_default());
    };
    display.stream(block, source).await
}

/// Paints `area`. Unless `G` is `Plain`, it reads and writes back the bytes that the area cuts.
pub(crate) async fn paint<G: Gate, D: Display + ?Sized, C: FnMut(Point) -> D::Color>(
    display: &mut D,
    area: &Rectangle,
    mut color: C,
) -> Done<D> {
    let patch = Patch::new::<D::Format>(display.layout(), area);
    let draw = |color: &mut C, row, offset, piece: &mut [u8]| {
        patch.pixels::<D::Format>(row, offset, piece.len(), |x, y, point| {
            D::Format::set(piece, x, y, color(point));
        });
    };
    if patch.exact {
        let source = |row: u16, offset, piece: &mut [u8]| {
            // Unrotated colour areas have the most pixels. Each piece of them is a run of one line,
            // which needs no transform for each pixel.
            if D::Format::BYTE_ALIGNED && patch.layout.transform == Transform::NONE {
                let length = D::Format::column_of(piece.len() as u16);
                let mut point = Point::new(D::Format::column_of(offset).into(), row.into());
                let colors = core::iter::repeat_with(|| {
                    let next = color(point);
                    point.x += 1;
                    next
                });
                return D::Format::put(piece, 0..length, row, colors);
            }
            piece.fill(0);
            draw(&mut color, row, offset, piece);
        };
        return display.stream(patch.block.clone(), source).await;
    }
    if !display.capabilities().read {
        return Err(Error::Unaligned);
    }
    let merge = async {
        let mut buffer = [0; PIECE as usize];
        for (row, bytes) in patch.pieces::<D::Format>() {
            let piece = span(&mut buffer, 0..bytes.end - bytes.start);
            let offset = bytes.start;
            display.fetch(row, offset, piece).await?;
            draw(&mut color, row, offset, piece);
            copy(
                display,
                Block {
                    rows: row..row + 1,
                    bytes,
                },
                piece,
                PIECE,
                offset,
            )
            .await?;
        }
        Ok(())
    };
    G::either(true, (), |()| merge, |()| async { Err(Error::Unaligned) }).await
}

pub(crate) async fn fill<G: Gate, D: Display + ?Sized>(
    display: &mut D,
    area: &Rectangle,
    color: D::Color,
) -> Done<D> {
    let patch = Patch::new::<D::Format>(display.layout(), area);
    if !patch.exact {
        return paint::<G, _, _>(display, area, |_| color).await;
    }
    let source = |row: u16, _, piece: &mut [u8]| {
        // The last page may extend below the glass. Those lines stay off, because scrolling would
        // show them.
        let lines = patch.lines.end.saturating_sub(row << D::Format::LINES_LOG2);
        let mask = if lines < 8 { !(0xFF << lines) } else { 0xFF };
        if D::Format::LINES_LOG2 != 0 {
            piece.fill(0);
        }
        D::Format::fill(
            piece,
            0..D::Format::column_of(piece.len() as u16),
            mask,
            color,
        );
    };
    display.stream(patch.block.clone(), source).await
}

pub(crate) async fn write<G: Gate, D: Display + ?Sized>(
    display: &mut D,
    area: &Rectangle,
    pixels: &[u8],
) -> Done<D> {
    let packed = Packed::new::<D::Format, _>(area, pixels.len())?;
    let patch = Patch::new::<D::Format>(display.layout(), area);
    let unclipped = patch.columns.len() as u32 == area.size.width
        && patch.lines.len() as u32 == area.size.height;
    if patch.exact && unclipped && patch.layout.transform == Transform::NONE {
        let origin = patch.block.bytes.start;
        return copy(display, patch.block, pixels, packed.stride, origin).await;
    }
    let color = |point| {
        let (row, x, y) = packed.find::<D::Format>(point);
        D::Format::get(pixels.get(row..).unwrap_or_default(), x, y)
    };
    paint::<G, _, _>(display, area, color).await
}

pub(super) async fn read<D: Display + ?Sized>(
    display: &mut D,
    area: &Rectangle,
    pixels: &mut [u8],
) -> Done<D> {
    let packed = Packed::new::<D::Format, _>(area, pixels.len())?;
    let patch = Patch::new::<D::Format>(display.layout(), area);
    let mut buffer = [0; PIECE as usize];
    for (row, bytes) in patch.pieces::<D::Format>() {
        let piece = span(&mut buffer, 0..bytes.end - bytes.start);
        display.fetch(row, bytes.start, piece).await?;
        patch.pixels::<D::Format>(row, bytes.start, piece.len(), |x, y, point| {
            let (to, column, line) = packed.find::<D::Format>(point);
            let to = pixels.get_mut(to..).unwrap_or_default();
            D::Format::set(to, column, line, D::Format::get(piece, x, y));
        });
    }
    Ok(())
}

#[cfg(test)]
mod tests;
