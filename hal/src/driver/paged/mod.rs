//! The driver for chips whose RAM is pages of vertical bytes.

mod ram;
pub(super) mod spec;

use core::ops::Range;

use embedded_graphics_core::pixelcolor::BinaryColor;
use embedded_hal_async::delay::DelayNs;

use super::{
    BATCH, Controlled, Controller, Uninit,
    controller::Plan,
    display_settings,
    graphic::{Graphic, Scrolling, graphic_methods},
};
use crate::{
    Block, Capabilities, Display, Error, Layout, Rotation,
    board::{PagedBoard, Supports},
    bus::Bus,
    format::{MonoPages, PixelFormat},
    frame::Storage,
    layout::Transform,
    spec::{Gate, PagedSpec, Variable, View, flags},
};

/// The driver of a paged board `S`, with one controller or several, on bus `B` with delay `D`.
///
/// ```
/// # mod setup { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/doc/setup.rs")); }
/// # use setup::*; block_on(async { let (module, bus, delay) = oled_parts();
/// use panelkit_hal::{driver::Paged, format::PixelFormat};
///
/// let display: Paged<_, _, _> = Ssd1306_128x64::new(bus, delay).init().await.unwrap();
/// assert_eq!(display.capabilities().format, PixelFormat::MonoPages);
/// # });
/// ```
// `repr(C)` keeps the fields that a flush uses first, where Thumb's short loads reach them, which
// saves flash.
#[derive(Debug)]
#[repr(C)]
pub struct Paged<S: PagedBoard, B, D> {
    view: &'static View,
    controller: Controller<S, B, D>,
    /// The offset in segments and commons, as passed to `set_offset`.
    offset: (i16, i16),
    /// The number that the offset adds to a column in the current view.
    shift: i16,
    scroll: u16,
    rotation: Rotation,
    icons_stale: bool,
    icons: S::Icons,
}

graphic_methods!(Paged: PagedBoard);

impl<S: PagedBoard + Supports<B::Kind>, B: Bus, D: DelayNs> Paged<S, B, D> {
    /// Creates a driver for `board`. A generated board's `new` calls this function.
    #[inline]
    pub fn new(board: S, bus: B, delay: D) -> Uninit<Self> {
        let spec = board.paged();
        let view = spec.views[0];
        let mut controller = Controller::new(board, bus, delay);
        controller.state.mark(view.flags, true);
        controller.state.set(Variable::StartLine, view.start_line);
        Uninit(Self {
            controller,
            view,
            rotation: Rotation::Deg0,
            offset: (0, 0),
            shift: 0,
            scroll: 0,
            icons: S::Icons::zeroed(spec.width.div_ceil(8).into()),
            icons_stale: false,
        })
    }

    #[inline(always)]
    fn spec(&self) -> &'static PagedSpec {
        self.controller.board.paged()
    }

    /// Converts an icon's index to its column in the frame. The mapping is its own inverse.
    fn icon_column(&self, icon: u16) -> u16 {
        if self.view.leftwards {
            self.spec().width.wrapping_sub(icon + 1)
        } else {
            icon
        }
    }

    async fn send_icons(&mut self, columns: Range<u16>) -> Result<(), Error<B::Error>> {
        let Some(page) = self.spec().icon_page else {
            return Ok(());
        };
        let source = |this: &Self, offset, piece: &mut [u8]| {
            for (byte, column) in piece.iter_mut().zip(offset..u16::MAX) {
                let icon = usize::from(this.icon_column(column));
                *byte = this
                    .icons
                    .as_ref()
                    .get(icon / 8)
                    .map_or(0, |bits| bits >> (icon % 8) & 1);
            }
        };
        self.stream_page(page.into(), columns, source).await?;
        self.icons_stale = false;
        Ok(())
    }

    /// Returns the start line for an offset of `commons` and a scroll position in `view`, before it
    /// is wrapped around the height of RAM.
    fn start_line_in(view: &View, commons: i16, scroll: u16) -> i32 {
        let signed = |value: i32, negate: bool| if negate { -value } else { value };
        i32::from(view.start_line)
            + signed(commons.into(), view.flags & flags::MIRROR_Y == 0)
            + signed(scroll.into(), view.transform.has(Transform::FLIP_Y))
    }

    /// Returns whether the chip's start line field can hold an offset of `commons`: at the current
    /// scroll position, and after any rotation, which resets that position.
    fn reaches_offset(&self, commons: i16) -> bool {
        let (spec, last) = (self.spec(), self.controller.board.program().last_start_line);
        let reaches = |view: &View, scroll| {
            let line = Self::start_line_in(view, commons, scroll);
            line.checked_rem_euclid(spec.ram_lines.into()).unwrap_or(0) <= last.into()
        };
        reaches(self.view, self.scroll) && spec.views.iter().all(|view| reaches(view, 0))
    }

    /// Returns the number that an offset of `segments` adds to the columns of `view`.
    fn shift_in(view: &View, segments: i16) -> i16 {
        if view.flags & flags::MIRROR_X == 0 {
            segments
        } else {
            segments.wrapping_neg()
        }
    }
}

impl<S: PagedBoard + Supports<B::Kind>, B: Bus, D: DelayNs> Controlled<S, B, D> for Paged<S, B, D> {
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

    // An empty transfer runs the repair, so firmware links one future for starting and flushing.
    #[inline(always)]
    fn first_repair(&mut self) -> impl Future<Output = Result<(), Error<B::Error>>> {
        self.transfer(Block::default(), &mut [])
    }

    /// Runs `plan`, and then sends the icon row if the chip's may differ from the driver's and
    /// the display is awake.
    async fn carry_out(&mut self, plan: Option<Plan>) -> Result<(), Error<B::Error>> {
        self.controller.carry_out::<BATCH>(plan).await?;
        // Icons are not sent during sleep: a failure would make `sleep` report an error although
        // the chip is already asleep.
        if self.icons_stale && !self.controller.state.is_asleep() {
            self.send_icons(0..self.spec().width).await
        } else {
            Ok(())
        }
    }
}

impl<S: PagedBoard + Supports<B::Kind>, B: Bus, D: DelayNs> Graphic<S, B, D> for Paged<S, B, D> {
    fn store_rotation(&mut self, rotation: Rotation) {
        (self.rotation, self.view, self.scroll) =
            (rotation, self.spec().views[rotation as usize], 0);
    }

    /// Derives the mirror flags, column shift and start line from the view, offset and scroll.
    fn orient(&mut self) {
        let view = self.view;
        self.shift = Self::shift_in(view, self.offset.0);
        let line = Self::start_line_in(view, self.offset.1, self.scroll);
        self.controller
            .orient(view.flags, line, self.spec().ram_lines);
    }
}

impl<S: PagedBoard + Supports<B::Kind>, B: Bus, D: DelayNs> Scrolling<S, B, D> for Paged<S, B, D> {
    fn scroll_mut(&mut self) -> &mut u16 {
        &mut self.scroll
    }
}

impl<S: PagedBoard + Supports<B::Kind>, B: Bus, D: DelayNs> Display for Paged<S, B, D> {
    type Color = BinaryColor;
    type Format = MonoPages;
    type BusError = B::Error;

    fn capabilities(&self) -> Capabilities {
        let spec = self.spec();
        let plain = Capabilities::new(self.layout().size(), PixelFormat::MonoPages, self.rotation);
        let mut capabilities = self.controller.capabilities(plain);
        capabilities.scroll_lines = self.controller.scroll_lines(self.rotation, spec.ram_lines);
        capabilities.icons = spec.icon_page.map_or(0, |_| spec.width);
        capabilities
    }

    #[inline(always)]
    fn layout(&self) -> Layout {
        let spec = self.spec();
        Layout {
            width: spec.width,
            height: spec.height,
            transform: self.view.transform,
            granule: 1,
            row_granule: 1,
            overhead: spec.address.len() as u16,
        }
    }

    async fn stream(
        &mut self,
        block: Block,
        mut source: impl FnMut(u16, u16, &mut [u8]),
    ) -> Result<(), Error<B::Error>> {
        self.prepare(&block).await?;
        for page in block.rows {
            self.stream_page(page, block.bytes.clone(), |_, offset, piece| {
                source(page, offset, piece)
            })
            .await?;
        }
        Ok(())
    }

    #[inline(always)]
    fn transfer(
        &mut self,
        block: Block,
        rows: &mut [u8],
    ) -> impl Future<Output = Result<(), Error<B::Error>>> {
        let is_plain =
            self.controller.board.program().controllers == 1 && self.spec().icon_page.is_none();
        S::Gate::either(
            !is_plain,
            (self, block, rows),
            |(this, block, rows)| this.transfer_in_parts(block, rows),
            |(this, block, rows)| this.transfer_plainly(block, rows),
        )
    }

    async fn fetch(
        &mut self,
        row: u16,
        offset: u16,
        bytes: &mut [u8],
    ) -> Result<(), Error<B::Error>> {
        self.read_page(row, offset, bytes).await
    }

    async fn set_rotation(&mut self, rotation: Rotation) -> Result<(), Error<B::Error>> {
        let plan = self.plan_rotation(rotation);
        self.icons_stale = true;
        self.carry_out(Some(plan)).await
    }

    async fn set_offset(&mut self, segments: i16, commons: i16) -> Result<(), Error<B::Error>> {
        let spec = self.spec();
        if commons != 0 && self.controller.board.program().set_start_line.is_empty() {
            return Err(Error::Unsupported);
        }
        let fits = |view: &&View| {
            view.parts.iter().all(|part| {
                let first = part
                    .first_column
                    .checked_add_signed(Self::shift_in(view, segments));
                first.is_some_and(|first| first <= spec.ram_columns.saturating_sub(part.width))
            })
        };
        let moves_start_line = commons != 0 || self.offset.1 != 0;
        if !spec.views.iter().all(fits) || moves_start_line && !self.reaches_offset(commons) {
            return Err(Error::OutOfRange);
        }
        self.offset = (segments, commons);
        self.orient();
        self.icons_stale = true;
        let plan = self.controller.reorient();
        self.carry_out(Some(plan)).await
    }

    async fn set_icon(&mut self, icon: u16, on: bool) -> Result<(), Error<B::Error>> {
        self.spec().icon_page.ok_or(Error::Unsupported)?;
        let (width, column) = (
            self.spec().width,
            self.icon_column(icon.min(self.spec().width)),
        );
        let bits = self
            .icons
            .as_mut()
            .get_mut(usize::from(icon / 8))
            .filter(|_| icon < width);
        let bits = bits.ok_or(Error::OutOfRange)?;
        *bits = *bits & !(1 << (icon % 8)) | u8::from(on) << (icon % 8);
        let all = core::mem::replace(&mut self.icons_stale, true);
        self.controller.ready::<BATCH>().await?;
        self.send_icons(if all { 0..width } else { column..column + 1 })
            .await
    }

    async fn refresh(&mut self) -> Result<(), Error<B::Error>> {
        self.icons_stale = true;
        let plan = self.controller.refresh()?;
        self.carry_out(plan).await
    }

    async fn shutdown(&mut self) -> Result<(), Error<B::Error>> {
        self.icons_stale = true;
        let plan = self.controller.shutdown()?;
        self.controller.carry_out::<BATCH>(plan).await
    }

    async fn set_scroll(&mut self, lines: u16) -> Result<(), Error<B::Error>> {
        let plan = self.plan_scroll(lines)?;
        self.carry_out(plan).await
    }

    display_settings!();
}
