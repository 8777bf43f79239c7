//! Two frames, compared.

use core::ops::Range;

use super::{Frame, canvas::Span, sealed, split, storage::Sizes};
use crate::{Block, Display, Error, Layout, format::Format};

/// The mode of [`Diffed`](super::Diffed).
#[derive(Debug)]
pub struct Double {
    /// What may differ on the glass from the second frame: everything at first, and later the
    /// rows of a transfer that did not finish.
    unsure: Block,
}

const EVERYTHING: Block = Block {
    rows: 0..u16::MAX,
    bytes: 0..u16::MAX,
};

impl sealed::Mode for Double {
    const NEW: Self = Self { unsure: EVERYTHING };

    fn bytes(sizes: Sizes) -> usize {
        sizes.double
    }

    fn invalidate(&mut self, _: &mut [u8]) {
        self.unsure = EVERYTHING;
    }
}

impl sealed::Whole for Double {
    #[inline(always)]
    fn spans(_: &mut [u8]) -> &mut [Span] {
        &mut []
    }

    #[inline(always)]
    fn flush<D: Display, S: AsMut<[u8]>>(
        frame: &mut Frame<D, S, Self>,
    ) -> impl Future<Output = Result<(), Error<D::BusError>>> {
        let mut position = 0;
        async move {
            if !frame.mode.unsure.is_empty() {
                // Ending an I2C write that was dropped may put a byte just beyond it.
                let whole = frame.display.layout().whole::<D::Format>();
                let unsure = &mut frame.mode.unsure;
                (unsure.bytes, unsure.rows.end) =
                    (whole.bytes, unsure.rows.end.min(whole.rows.end));
            }
            // The first transfer is usually empty, and only lets the display repair itself.
            loop {
                let transfer = {
                    let block = frame.mode.unsure.clone();
                    let stride = frame.display.layout().stride::<D::Format>();
                    let start = usize::from(block.rows.start) * usize::from(stride);
                    frame.display.transfer(
                        block,
                        frame.storage.as_mut().get_mut(start..).unwrap_or_default(),
                    )
                };
                transfer.await?;
                let layout = frame.display.layout();
                let (drawn, sent) = split::<D::Format>(&layout, frame.storage.as_mut());
                record(
                    &frame.mode.unsure,
                    layout.stride::<D::Format>().into(),
                    drawn,
                    sent,
                );
                frame.mode.unsure = next_block::<D::Format>(&layout, drawn, sent, &mut position);
                if frame.mode.unsure.is_empty() {
                    return Ok(());
                }
            }
        }
    }
}

/// Copies `block` from `frame` to `sent`.
fn record(block: &Block, stride: usize, frame: &[u8], sent: &mut [u8]) {
    for row in block.rows.clone() {
        let start = usize::from(row) * stride;
        let bytes = start + usize::from(block.bytes.start)..start + usize::from(block.bytes.end);
        if let Some((sent, frame)) = sent.get_mut(bytes.clone()).zip(frame.get(bytes)) {
            crate::display::copy_bytes(sent, frame);
        }
    }
}

/// The next differences from `position` on that are worth one transfer. `position` moves up to
/// the first of them.
fn next_block<F: Format>(
    layout: &Layout,
    frame: &[u8],
    sent: &[u8],
    position: &mut usize,
) -> Block {
    let stride = usize::from(layout.stride::<F>());
    let rows = layout.rows::<F>();
    let Some(first) = first_difference(frame, sent, *position..stride * usize::from(rows)) else {
        return Block::default();
    };
    *position = first;
    let row = first.checked_div(stride).unwrap_or(0) as u16;
    let run = |row: u16, from: usize| {
        let start = usize::from(row) * stride;
        let end = end_of_run(frame, sent, from..start + stride, layout.overhead.into());
        layout.widen::<F>((from - start) as u16..(end - start) as u16)
    };
    let mut block = Block {
        rows: row..row + 1,
        bytes: run(row, first),
    };
    // Only a chip that takes a window of several rows gains from looking further down.
    while F::LINES_LOG2 == 0 && block.rows.end < rows {
        let start = usize::from(block.rows.end) * stride;
        let below = first_difference(frame, sent, start..start + stride);
        if !below.is_some_and(|from| block.absorb::<F>(&run(block.rows.end, from), layout)) {
            break;
        }
    }
    block
}

/// Where the differences at the start of `range` end, bridging up to `gap` equal bytes.
fn end_of_run(frame: &[u8], sent: &[u8], range: Range<usize>, gap: usize) -> usize {
    let mut end = range.start + 1;
    // The furthest difference within reach settles all before it, so look backwards from there.
    while let Some(last) =
        (end..range.end.min(end + gap + 1)).rfind(|index| frame.get(*index) != sent.get(*index))
    {
        end = last + 1;
    }
    end
}

/// The first index in `range` at which the frames differ. It compares words where it can.
fn first_difference(frame: &[u8], sent: &[u8], range: Range<usize>) -> Option<usize> {
    let (frame, sent) = (frame.get(range.clone())?, sent.get(range.clone())?);
    let differ =
        |from: usize, to: usize| (from..to).find(|index| frame.get(*index) != sent.get(*index));
    // The frames are a whole number of words apart, so both split alike.
    let (head, words, _) = bytemuck::pod_align_to::<u8, u32>(frame);
    let (_, sent_words, _) = bytemuck::pod_align_to::<u8, u32>(sent);
    let found = differ(0, head.len()).or_else(|| {
        let equal = words
            .iter()
            .zip(sent_words)
            .take_while(|(a, b)| a == b)
            .count();
        differ(head.len() + equal * 4, frame.len())
    });
    Some(range.start + found?)
}
