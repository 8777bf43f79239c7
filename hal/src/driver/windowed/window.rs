//! Opens a window of RAM.

use core::ops::Range;

use embedded_hal_async::delay::DelayNs;

use super::Windowed;
use crate::{
    Block, Display, Error, Stage,
    board::{Supports, WindowedBoard},
    bus::Bus,
    format::Packing,
    spec::{AddressByte, WindowedSpec, flags},
};

impl<S: WindowedBoard + Supports<B::Kind>, B: Bus, D: DelayNs> Windowed<S, B, D> {
    /// Returns the number of RAM rows in the current rotation.
    #[inline(always)]
    fn ram_rows(&self) -> u16 {
        self.addressed(self.spec().ram_columns, self.spec().ram_lines)
            .1
    }

    /// Checks that a window can hold `block`, and repairs the chip if necessary. Returns the rows
    /// to send, which are none for an empty block.
    #[inline(always)]
    pub(super) async fn prepare(&mut self, block: &Block) -> Result<Range<u16>, Error<B::Error>> {
        let layout = self.layout();
        if block.bytes.end > layout.stride::<S::Format>() || block.rows.end > self.ram_rows() {
            return Err(Error::OutOfRange);
        }
        let is_aligned = if S::Format::BITS.is_power_of_two() {
            (block.bytes.start | block.bytes.end) & (layout.granule - 1) == 0
        } else {
            block.bytes.start.is_multiple_of(layout.granule)
                && block.bytes.end.is_multiple_of(layout.granule)
        };
        if !block.is_empty()
            && (!is_aligned || layout.widen_rows::<S::Format>(block.rows.clone()) != block.rows)
        {
            return Err(Error::Unaligned);
        }
        self.ready().await?;
        Ok(if block.is_empty() {
            0..0
        } else {
            block.rows.clone()
        })
    }

    /// Sets the window to `bytes` of `rows`, sends `opcode`, and marks the transfer as open.
    ///
    /// Rows past the end of RAM wrap around to its top, where scrolling shows them. A window cannot
    /// wrap, so this function removes the rows before the wrap from `rows` and returns them.
    pub(super) async fn open(
        &mut self,
        rows: &mut Range<u16>,
        bytes: &Range<u16>,
        opcode: Option<u8>,
    ) -> Result<Range<u16>, Error<B::Error>> {
        let spec = self.spec();
        let (segment, common) = Self::origin(self.view(), self.offset);
        let (left, top) = self.addressed(segment, common);
        let column = |byte: u16| {
            let byte = S::Format::byte_of(left) + byte;
            if S::Format::BYTE_ALIGNED {
                S::Format::column_of(byte)
            } else {
                byte >> spec.column_bytes_log2
            }
        };
        let top = top + rows.start;
        let top = top.checked_sub(self.ram_rows()).unwrap_or(top);
        let count = (rows.end - rows.start).min(self.ram_rows() - top);
        let taken = rows.start..rows.start + count;
        rows.start = taken.end;

        let opcode = opcode.map(|opcode| AddressByte(opcode, 0, 0));
        let commands = [
            (spec.set_columns, column(bytes.start), column(bytes.end - 1)),
            (spec.set_rows, top, top + count - 1),
            (opcode.as_slice(), 0, 0),
        ];
        self.controller.state.mark(flags::CUT, true);
        for (template, first, last) in commands {
            let mut buffer = [0; WindowedSpec::MAX_ADDRESS];
            for (byte, template) in buffer.iter_mut().zip(template) {
                *byte = template.encode(first, last);
            }
            let command = buffer.get(..template.len()).unwrap_or_default();
            let sent = self.controller.send_command(command, 0).await;
            sent.map_err(Error::at(Stage::Address))?;
        }
        Ok(taken)
    }
}
