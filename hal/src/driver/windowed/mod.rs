//! The driver for grey and colour chips, whose pixels fill a window of RAM line by line.

pub(super) mod spec;

use core::ops::Range;

use embedded_graphics_core::primitives::Rectangle;
use embedded_hal_async::delay::DelayNs;

use super::{
    Controller, Uninit,
    controller::Plan,
    controller_settings, driver_basics,
    graphic::{graphic_basics, scroll_setting},
};
use crate::{
    Block, Capabilities, Display, Error, Layout, Rotation, Stage,
    board::{Supports, WindowedBoard},
    bus::{Bus, Channel},
    display::area,
    format::{Format, Packing, holds_whole_pixels, span},
    spec::{AddressByte, WindowView, WindowedSpec, flags},
};

/// The bytes that are streamed or cleared at a time: whole columns in any format.
const PIECE: u16 = 512;

/// The driver of a windowed board `S` on bus `B` with delay `D`.
///
/// A colour chip turns the picture by itself. On a grey chip, software does the quarter turns.
#[derive(Debug)]
pub struct Windowed<S, B, D> {
    controller: Controller<S, B, D>,
    rotation: Rotation,
    /// Segments and commons, as given to `set_offset`.
    offset: (i16, i16),
    scroll: u16,
}

driver_basics!(Windowed: WindowedBoard, |driver| driver.ready());
graphic_basics!(Windowed: WindowedBoard);

impl<S: WindowedBoard + Supports<B::Kind>, B: Bus, D: DelayNs> Windowed<S, B, D> {
    /// A driver for `board`. A generated board's `new` calls this.
    #[inline]
    pub fn new(board: S, bus: B, delay: D) -> Uninit<Self> {
        const {
            assert!(
                S::Format::BITS.is_power_of_two(),
                "a column address must cover a power of two of bytes"
            );
            assert!(
                holds_whole_pixels::<S::Format>(PIECE),
                "a piece must not end inside a pixel"
            );
            assert!(
                holds_whole_pixels::<S::Format>(2),
                "a write of even length must not end inside a pixel"
            );
        }
        let mut controller = Controller::new(board, bus, delay);
        controller.state.mark(board.windowed().views[0].flags, true);
        Uninit(Self {
            controller,
            rotation: Rotation::Deg0,
            offset: (0, 0),
            scroll: 0,
        })
    }

    #[inline(always)]
    fn spec(&self) -> &'static WindowedSpec {
        self.controller.board.windowed()
    }

    #[inline(always)]
    fn view(&self) -> &'static WindowView {
        &self.spec().views[self.rotation as usize]
    }

    /// Something along the segments and along the commons, as along columns and rows of a window.
    #[inline(always)]
    fn addressed<T>(&self, segments: T, commons: T) -> (T, T) {
        if S::Format::CHIP_SWAPS_AXES && self.view().flags & flags::SWAP_AXES != 0 {
            (commons, segments)
        } else {
            (segments, commons)
        }
    }

    /// Where the glass begins in `view`, with `offset`. Before RAM, it wraps to far beyond.
    #[inline(always)]
    fn origin(view: &WindowView, offset: (i16, i16)) -> (u16, u16) {
        let moved = |first: u16, by: i16, mirror: u8| match view.flags & mirror {
            0 => first.wrapping_add_signed(by),
            _ => first.wrapping_add_signed(by.wrapping_neg()),
        };
        (
            moved(view.first_column, offset.0, flags::MIRROR_X),
            moved(view.first_line, offset.1, flags::MIRROR_Y),
        )
    }

    /// The rows of RAM, in the current rotation.
    #[inline(always)]
    fn ram_rows(&self) -> u16 {
        self.addressed(self.spec().ram_columns, self.spec().ram_lines)
            .1
    }

    /// Checks that a window can hold `block`, and repairs the chip if need be. Gives the rows to
    /// send, which are none for an empty block.
    #[inline(always)]
    async fn prepare(&mut self, block: &Block) -> Result<Range<u16>, Error<B::Error>> {
        let layout = self.layout();
        if block.bytes.end > layout.stride::<S::Format>() || block.rows.end > self.ram_rows() {
            return Err(Error::OutOfRange);
        }
        if !block.is_empty() && (block.bytes.start | block.bytes.end) & (layout.granule - 1) != 0 {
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
    /// Rows below the glass come round to the top of RAM, as scrolling shows them. This takes
    /// from `rows` those that lie before that happens, and gives them back.
    async fn open(
        &mut self,
        rows: &mut Range<u16>,
        bytes: &Range<u16>,
        opcode: Option<u8>,
    ) -> Result<Range<u16>, Error<B::Error>> {
        let spec = self.spec();
        let (segment, common) = Self::origin(self.view(), self.offset);
        let (left, top) = self.addressed(segment, common);
        let column = |byte: u16| (S::Format::byte_of(left) + byte) >> spec.column_bytes_log2;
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

    #[inline(always)]
    fn pixels(&mut self, bytes: &[u8]) -> impl Future<Output = Result<(), Error<B::Error>>> {
        self.controller.owe(bytes.len(), 0);
        let (link, bus) = (self.controller.link(), &mut self.controller.bus);
        async move {
            let sent = if S::Format::SENT_AS_WORDS {
                bus.write_pixels(link, bytes).await
            } else {
                bus.write(link, Channel::Data, bytes).await
            };
            sent.map_err(Error::at(Stage::Write))
        }
    }

    /// Derives the orientation flags and the start line from the view and the scroll.
    fn orient(&mut self) {
        let (view, lines) = (self.view(), i32::from(self.scroll));
        let line = if view.scrolls_down { -lines } else { lines };
        self.controller
            .orient(view.flags, line, self.spec().ram_lines);
    }

    fn turn(&mut self, rotation: Rotation) {
        (self.rotation, self.scroll) = (rotation, 0);
    }

    #[inline(always)]
    fn carry_out(
        &mut self,
        plan: Option<Plan>,
    ) -> impl Future<Output = Result<(), Error<B::Error>>> {
        self.controller.carry_out::<{ PIECE as usize }>(plan)
    }

    #[inline(always)]
    fn ready(&mut self) -> impl Future<Output = Result<(), Error<B::Error>>> {
        self.controller.ready::<{ PIECE as usize }>()
    }
}

impl<S: WindowedBoard + Supports<B::Kind>, B: Bus, D: DelayNs> Display for Windowed<S, B, D> {
    type Color = <S::Format as Format>::Color;
    type Format = S::Format;
    type BusError = B::Error;

    fn capabilities(&self) -> Capabilities {
        let plain = Capabilities::new(self.layout().size(), S::Format::PIXEL_FORMAT, self.rotation);
        let mut capabilities = self.controller.capabilities(plain);
        capabilities.read &= S::Format::READS_AS_WRITTEN;
        capabilities.scroll_lines = self
            .controller
            .scroll_lines(self.rotation, self.spec().ram_lines);
        capabilities
    }

    #[inline(always)]
    fn layout(&self) -> Layout {
        let spec = self.spec();
        let (width, height) = self.addressed(spec.width, spec.height);
        let window = spec.set_columns.len() + spec.set_rows.len();
        Layout {
            width,
            height,
            transform: self.view().transform,
            granule: 1 << spec.column_bytes_log2,
            overhead: window as u16 + u16::from(spec.write_memory.is_some()),
        }
    }

    async fn stream(
        &mut self,
        block: Block,
        mut source: impl FnMut(u16, u16, &mut [u8]),
    ) -> Result<(), Error<B::Error>> {
        let mut rows = self.prepare(&block).await?;
        let (bytes, write) = (block.bytes, self.spec().write_memory);
        let mut buffer = [0; PIECE as usize];
        while !rows.is_empty() {
            // A piece takes in the next row too, so that a narrow area needs few transfers.
            let mut used = 0;
            for row in self.open(&mut rows, &bytes, write).await? {
                let mut offset = bytes.start;
                while offset < bytes.end {
                    if used == PIECE {
                        self.pixels(&buffer).await?;
                        used = 0;
                    }
                    let length = (PIECE - used).min(bytes.end - offset);
                    source(row, offset, span(&mut buffer, used..used + length));
                    (used, offset) = (used + length, offset + length);
                }
            }
            self.pixels(span(&mut buffer, 0..used)).await?;
            self.controller.state.close();
        }
        Ok(())
    }

    async fn transfer(&mut self, block: Block, frame: &mut [u8]) -> Result<(), Error<B::Error>> {
        let mut rows = self.prepare(&block).await?;
        let stride = self.layout().stride::<S::Format>();
        let (top, bytes) = (block.rows.start, block.bytes);
        let index = |row: u16, byte: u16| {
            let before = usize::from(row - top).saturating_mul(stride.into());
            before.saturating_add(byte.into())
        };
        if !rows.is_empty() && index(rows.end - 1, bytes.end) > frame.len() {
            return Err(Error::BufferTooSmall);
        }
        while !rows.is_empty() {
            let write = self.spec().write_memory;
            let mut window = self.open(&mut rows, &bytes, write).await?;
            while let Some(first) = window.next() {
                // Whole rows follow each other in the frame, so they go out together.
                let mut last = first;
                if bytes == (0..stride) {
                    (last, window.start) = (window.end - 1, window.end);
                }
                let run = frame.get(index(first, bytes.start)..index(last, bytes.end));
                // An even length keeps the two bytes of a pixel together.
                let longest = (self.controller.bus.longest_write() & !1).max(2);
                for piece in run.unwrap_or_default().chunks(longest) {
                    self.pixels(piece).await?;
                }
            }
            self.controller.state.close();
        }
        Ok(())
    }

    async fn fill(&mut self, area: &Rectangle, color: Self::Color) -> Result<(), Error<B::Error>> {
        if !(S::Format::BYTE_ALIGNED && S::Format::SENT_AS_WORDS) {
            return area::fill(self, area, color).await;
        }
        // Any area is whole bytes here, and one piece serves for all of it.
        let (columns, rows) = self.layout().clip(area);
        let bytes = S::Format::byte_of(columns.start)..S::Format::byte_of(columns.end);
        let block = Block { rows, bytes };
        let mut rows = self.prepare(&block).await?;
        let mut buffer = [0; PIECE as usize];
        S::Format::fill(&mut buffer, 0..S::Format::column_of(PIECE), 0, color);
        while !rows.is_empty() {
            let write = self.spec().write_memory;
            let window = self.open(&mut rows, &block.bytes, write).await?;
            let mut left = window.len() as u32 * block.bytes.len() as u32;
            self.controller.owe(PIECE.into(), 0);
            while left != 0 {
                let length = left.min(PIECE.into());
                let piece = span(&mut buffer, 0..length as u16);
                let sent = self
                    .controller
                    .bus
                    .write_pixels(self.controller.link(), piece);
                sent.await.map_err(Error::at(Stage::Write))?;
                left -= length;
            }
            self.controller.state.close();
        }
        Ok(())
    }

    async fn fetch(
        &mut self,
        row: u16,
        offset: u16,
        bytes: &mut [u8],
    ) -> Result<(), Error<B::Error>> {
        if !self.capabilities().read {
            return Err(Error::Unsupported);
        }
        let block = Block::of_row(row, offset, bytes.len()).ok_or(Error::OutOfRange)?;
        let mut rows = self.prepare(&block).await?;
        if !rows.is_empty() {
            let read = self.spec().read_memory;
            self.open(&mut rows, &block.bytes, read).await?;
            let dummies = self.controller.board.program().dummy_reads;
            let read = self.controller.receive(dummies, bytes).await;
            read.map_err(Error::at(Stage::Read))?;
            self.controller.state.close();
        }
        Ok(())
    }

    async fn set_rotation(&mut self, rotation: Rotation) -> Result<(), Error<B::Error>> {
        self.turn(rotation);
        self.orient();
        let plan = self.controller.reorient();
        self.carry_out(Some(plan)).await
    }

    async fn set_offset(&mut self, segments: i16, commons: i16) -> Result<(), Error<B::Error>> {
        let spec = self.spec();
        let dots_per_column = S::Format::column_of(self.layout().granule);
        let fits = |view: &WindowView| {
            let (column, line) = Self::origin(view, (segments, commons));
            column.checked_rem(dots_per_column) == Some(0)
                && column <= spec.ram_columns.saturating_sub(spec.width)
                && line <= spec.ram_lines.saturating_sub(spec.height)
        };
        if !spec.views.iter().all(fits) {
            return Err(Error::OutOfRange);
        }
        self.offset = (segments, commons);
        self.ready().await
    }

    controller_settings!(refresh(); shutdown(););
    controller_settings!();
    scroll_setting!();
}
