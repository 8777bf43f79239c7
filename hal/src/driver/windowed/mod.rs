//! The driver for grey and colour chips, whose pixels fill a window of RAM line by line.

mod pixels;
mod read;
pub(super) mod spec;
mod tearing;
mod window;

use embedded_graphics_core::{geometry::Point, primitives::Rectangle};
use embedded_hal_async::delay::DelayNs;

use super::{
    Controlled, Controller, Uninit,
    controller::Plan,
    display_settings,
    graphic::{Graphic, Scrolling, graphic_methods},
};
use crate::{
    Block, Capabilities, Display, Error, Layout, Rotation, Stage,
    board::{Supports, WindowedBoard},
    bus::{Bus, Channel},
    display::area,
    format::{Format, Packing, span, whole_pixels},
    spec::{Variable, WindowView, WindowedSpec, flags},
};

/// The maximum number of bytes that are streamed or cleared at a time.
const PIECE: u16 = 512;

/// Whether drawing on the board `S` may have to read pixels first. Colour chips never do, and this
/// type keeps the code for their reads out of a program that only draws.
type Merging<S> = <<S as WindowedBoard>::Format as Packing<
    <<S as WindowedBoard>::Format as Format>::Color,
>>::Shares;

/// The driver of a windowed board `S` on bus `B` with delay `D`.
///
/// A chip that can exchange rows and columns rotates the picture by itself. On other chips,
/// software does the rotations by 90 and 270 degrees.
///
/// ```
/// # mod setup { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/doc/setup.rs")); }
/// # use setup::*; block_on(async {
/// use panelkit_boards::St7789_240x240;
/// use panelkit_emulator::Dot;
/// # let module = Emulator::of::<St7789_240x240>();
/// # let (bus, delay) = (Spi::new(module.spi(), module.pin(Line::Command)), module.delay());
///
/// let mut display = St7789_240x240::new(bus, delay).init().await.unwrap();
/// display.fill(&Rectangle::new(Point::new(3, 5), Size::new(2, 2)), Rgb565::RED).await.unwrap();
/// assert_eq!(module.glass().dot(4, 6), Some(Dot::Color([255, 0, 0])));
/// # });
/// ```
#[derive(Debug)]
pub struct Windowed<S, B, D> {
    controller: Controller<S, B, D>,
    rotation: Rotation,
    /// The offset in segments and commons, as passed to `set_offset`.
    offset: (i16, i16),
    scroll: u16,
}

graphic_methods!(Windowed: WindowedBoard);

impl<S: WindowedBoard + Supports<B::Kind>, B: Bus, D: DelayNs> Windowed<S, B, D> {
    /// Creates a driver for `board`. A generated board's `new` calls this function.
    #[inline]
    pub fn new(board: S, bus: B, delay: D) -> Uninit<Self> {
        let mut controller = Controller::new(board, bus, delay);
        controller.state.mark(board.windowed().views[0].flags, true);
        let brightness = board.windowed().brightness;
        controller.state.set(Variable::Own, brightness.into());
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

    /// Returns the number of a frame's bytes at one column address.
    #[inline(always)]
    fn column_bytes(&self) -> u16 {
        if S::Format::BYTE_ALIGNED {
            S::Format::byte_of(1)
        } else {
            1 << self.spec().column_bytes_log2
        }
    }

    /// Reorders a pair of values for the segment and common axes into the order of the window's
    /// columns and rows, which differs when the chip swaps its axes.
    #[inline(always)]
    fn addressed<T>(&self, segments: T, commons: T) -> (T, T) {
        if S::Format::CHIP_SWAPS_AXES && self.view().flags & flags::SWAP_AXES != 0 {
            (commons, segments)
        } else {
            (segments, commons)
        }
    }

    /// Returns the RAM column and line at which the glass begins in `view`, moved by `offset`. A
    /// negative position wraps to a large value, which the bounds check in `set_offset` rejects.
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

    #[inline(always)]
    fn ready(&mut self) -> impl Future<Output = Result<(), Error<B::Error>>> {
        self.controller.ready::<{ PIECE as usize }>()
    }
}

impl<S: WindowedBoard + Supports<B::Kind>, B: Bus, D: DelayNs> Controlled<S, B, D>
    for Windowed<S, B, D>
{
    fn controller(&self) -> &Controller<S, B, D> {
        &self.controller
    }

    #[inline(always)]
    fn controller_mut(&mut self) -> &mut Controller<S, B, D> {
        &mut self.controller
    }

    fn into_controller(self) -> Controller<S, B, D> {
        self.controller
    }

    #[inline(always)]
    fn first_repair(&mut self) -> impl Future<Output = Result<(), Error<B::Error>>> {
        self.ready()
    }

    #[inline(always)]
    fn carry_out(
        &mut self,
        plan: Option<Plan>,
    ) -> impl Future<Output = Result<(), Error<B::Error>>> {
        self.controller.carry_out::<{ PIECE as usize }>(plan)
    }
}

impl<S: WindowedBoard + Supports<B::Kind>, B: Bus, D: DelayNs> Graphic<S, B, D>
    for Windowed<S, B, D>
{
    fn store_rotation(&mut self, rotation: Rotation) {
        (self.rotation, self.scroll) = (rotation, 0);
    }

    /// Derives the orientation flags and the start line from the view and the scroll.
    fn orient(&mut self) {
        let (view, lines) = (self.view(), i32::from(self.scroll));
        let line = if view.scrolls_down { -lines } else { lines };
        self.controller
            .orient(view.flags, line, self.spec().ram_lines);
    }
}

impl<S: WindowedBoard + Supports<B::Kind>, B: Bus, D: DelayNs> Scrolling<S, B, D>
    for Windowed<S, B, D>
{
    fn scroll_mut(&mut self) -> &mut u16 {
        &mut self.scroll
    }
}

impl<S: WindowedBoard + Supports<B::Kind>, B: Bus, D: DelayNs> Display for Windowed<S, B, D> {
    type Color = <S::Format as Format>::Color;
    type Format = S::Format;
    type BusError = B::Error;

    fn capabilities(&self) -> Capabilities {
        let plain = Capabilities::new(self.layout().size(), S::Format::PIXEL_FORMAT, self.rotation);
        let mut capabilities = self.controller.capabilities(plain);
        capabilities.read = self.can_fetch();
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
            granule: self.column_bytes() * u16::from(spec.column_alignment),
            row_granule: spec.row_alignment.into(),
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
            // A piece continues into the next row, so that a narrow area needs few transfers.
            let mut used = 0;
            for row in self.open(&mut rows, &bytes, write).await? {
                let mut offset = bytes.start;
                while offset < bytes.end {
                    if used == const { whole_pixels::<S::Format>(PIECE) } {
                        self.pixels(span(
                            &mut buffer,
                            0..const { whole_pixels::<S::Format>(PIECE) },
                        ))
                        .await?;
                        used = 0;
                    }
                    let room = const { whole_pixels::<S::Format>(PIECE) } - used;
                    let length = room.min(bytes.end - offset);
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
                // Whole rows are contiguous in the frame, so they are sent together.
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

    fn paint(
        &mut self,
        area: &Rectangle,
        color: impl FnMut(Point) -> Self::Color,
    ) -> impl Future<Output = Result<(), Error<B::Error>>> {
        area::paint::<Merging<S>, _, _>(self, area, color)
    }

    fn write(
        &mut self,
        area: &Rectangle,
        pixels: &[u8],
    ) -> impl Future<Output = Result<(), Error<B::Error>>> {
        area::write::<Merging<S>, _>(self, area, pixels)
    }

    async fn fill(&mut self, area: &Rectangle, color: Self::Color) -> Result<(), Error<B::Error>> {
        if !S::Format::BYTE_ALIGNED {
            return area::fill::<Merging<S>, _>(self, area, color).await;
        }
        // In this format any area consists of whole bytes, so one filled piece can be sent
        // repeatedly.
        let (columns, rows) = self.layout().clip(area);
        let bytes = S::Format::byte_of(columns.start)..S::Format::byte_of(columns.end);
        let block = Block { rows, bytes };
        let mut rows = self.prepare(&block).await?;
        let mut buffer = [0; PIECE as usize];
        self.fill_piece(&mut buffer, color);
        while !rows.is_empty() {
            let write = self.spec().write_memory;
            let window = self.open(&mut rows, &block.bytes, write).await?;
            let mut left = window.len() as u32 * self.bus_bytes(block.bytes.len() as u32);
            self.controller.owe(PIECE.into(), 0);
            while left != 0 {
                let length = left.min(self.bus_piece().into());
                // This repeats `send_pixels`, whose state machine would cost cycles for each piece.
                let piece = span(&mut buffer, 0..length as u16);
                let link = self.controller.link();
                let sent = if Self::writes_pixels(link) {
                    self.controller.bus.write_pixels(link, piece).await
                } else {
                    self.controller.bus.write(link, Channel::Data, piece).await
                };
                sent.map_err(Error::at(Stage::Write))?;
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
        if !self.can_fetch() {
            return Err(Error::Unsupported);
        }
        let block = Block::of_row(row, offset, bytes.len()).ok_or(Error::OutOfRange)?;
        let mut rows = self.prepare(&block).await?;
        if rows.is_empty() {
            Ok(())
        } else if S::Format::READS_AS_WRITTEN {
            self.read_as_written(&mut rows, &block.bytes, bytes).await
        } else {
            self.read_colors(row, offset, bytes).await
        }
    }

    async fn set_rotation(&mut self, rotation: Rotation) -> Result<(), Error<B::Error>> {
        let plan = self.plan_rotation(rotation);
        self.carry_out(Some(plan)).await
    }

    async fn set_offset(&mut self, segments: i16, commons: i16) -> Result<(), Error<B::Error>> {
        let spec = self.spec();
        let pixels_per_column = S::Format::column_of(self.layout().granule);
        let fits = |view: &WindowView| {
            let (column, line) = Self::origin(view, (segments, commons));
            let (left, top) = if view.flags & flags::SWAP_AXES == 0 {
                (column, line)
            } else {
                (line, column)
            };
            left.checked_rem(pixels_per_column) == Some(0)
                && top.checked_rem(spec.row_alignment.into()) == Some(0)
                && column <= spec.ram_columns.saturating_sub(spec.width)
                && line <= spec.ram_lines.saturating_sub(spec.height)
        };
        if !spec.views.iter().all(fits) {
            return Err(Error::OutOfRange);
        }
        self.offset = (segments, commons);
        self.ready().await
    }

    async fn set_scroll(&mut self, lines: u16) -> Result<(), Error<B::Error>> {
        let plan = self.plan_scroll(lines)?;
        self.carry_out(plan).await
    }

    async fn refresh(&mut self) -> Result<(), Error<B::Error>> {
        let plan = self.controller.refresh()?;
        self.carry_out(plan).await
    }

    async fn shutdown(&mut self) -> Result<(), Error<B::Error>> {
        let plan = self.controller.shutdown()?;
        self.carry_out(plan).await
    }

    display_settings!();
}
