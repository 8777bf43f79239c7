//! One frame, with the changed span of each row.

use core::ops::Range;

use super::{
    Frame,
    canvas::{CLEAN, Span, unit_log2},
    sealed, split,
    storage::Sizes,
};
use crate::{
    Block, Display, Error, Layout,
    format::{Format, Packing},
};

/// The mode of [`Buffered`](super::Buffered).
#[derive(Debug)]
pub struct Single(());

impl sealed::Mode for Single {
    const NEW: Self = Self(());

    fn bytes(sizes: Sizes) -> usize {
        sizes.single
    }

    fn invalidate(&mut self, rest: &mut [u8]) {
        rest.fill(0);
    }
}

impl sealed::Whole for Single {
    #[inline(always)]
    fn spans(rest: &mut [u8]) -> &mut [Span] {
        rest.as_chunks_mut().0
    }

    #[inline(always)]
    fn flush<D: Display, S: AsMut<[u8]>>(
        frame: &mut Frame<D, S, Self>,
    ) -> impl Future<Output = Result<(), Error<D::BusError>>> {
        let mut rows = 0..0;
        async move {
            while rows.end < frame.display.layout().rows::<D::Format>() {
                // A block without bytes still lets the display repair itself.
                let transfer = {
                    let layout = frame.display.layout();
                    let (bytes, rest) = split::<D::Format>(&layout, frame.storage.as_mut());
                    let block = next_block::<D::Format>(&layout, Self::spans(rest), rows.end);
                    rows = block.rows.clone();
                    // Ending an I2C write that was dropped may put a byte just beyond it, so until
                    // the transfer has succeeded all of the row counts as changed.
                    if let Some(span) = Self::spans(rest).get_mut(usize::from(rows.start)) {
                        *span = [0, 0];
                    }
                    let start = usize::from(rows.start) * usize::from(layout.stride::<D::Format>());
                    frame
                        .display
                        .transfer(block, bytes.get_mut(start..).unwrap_or_default())
                };
                transfer.await?;
                let (_, rest) = split::<D::Format>(&frame.display.layout(), frame.storage.as_mut());
                let rows = if D::Format::LINES_LOG2 == 0 {
                    rows.clone()
                } else {
                    rows.start..rows.start + 1
                };
                for row in rows {
                    if let Some(span) = Self::spans(rest).get_mut(usize::from(row)) {
                        *span = CLEAN;
                    }
                }
            }
            Ok(())
        }
    }
}

/// The changes in `row`, and in the rows below for as long as one transfer serves them best.
#[inline(always)]
fn next_block<F: Format>(layout: &Layout, spans: &[Span], row: u16) -> Block {
    let bytes = |row: u16| {
        changed::<F>(
            layout,
            spans.get(usize::from(row)).copied().unwrap_or(CLEAN),
        )
    };
    let mut block = Block {
        rows: row..row + 1,
        bytes: bytes(row),
    };
    while block.rows.end < layout.rows::<F>() && block.absorb::<F>(&bytes(block.rows.end), layout) {
    }
    block
}

#[inline(always)]
fn changed<F: Format>(layout: &Layout, [head, tail]: Span) -> Range<u16> {
    let stride = layout.stride::<F>();
    let bytes = |units: u8| u16::from(units) << unit_log2(stride);
    layout.widen::<F>(bytes(head)..stride.saturating_sub(bytes(tail)))
}
