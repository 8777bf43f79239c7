//! The driver for chips whose RAM is a cell of four bits for each segment.

pub(super) mod spec;

use embedded_graphics_core::pixelcolor::BinaryColor;
use embedded_hal_async::delay::DelayNs;

use super::{
    BATCH, Controlled, Controller, Uninit,
    controller::Plan,
    display_settings,
    graphic::{Graphic, graphic_methods},
};
use crate::{
    Block, Capabilities, Display, Error, Layout, Rotation, Stage,
    board::{SegmentBoard, Supports},
    bus::{Bus, Channel},
    format::{MonoPages, PixelFormat, span},
    spec::{PagedSpec, View, flags},
};

/// The number of cells that are sent at a time.
const PIECE: u16 = 32;

/// The driver of a segment board `S` on bus `B` with delay `D`.
///
/// Its picture has a column for each segment output and a row for each common. The board's
/// [digits and symbols](crate::segments) are drawn on a frame buffer like anything else.
///
/// ```
/// # mod setup { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/doc/setup.rs")); }
/// # use setup::*; block_on(async {
/// use panelkit_chips::S1d15100;
/// # let module = Emulator::of::<S1d15100>();
/// # let (bus, delay) = (Spi::new(module.spi(), module.pin(Line::Command)), module.delay());
///
/// let mut frame = S1d15100::new(bus, delay).init().await.unwrap().buffered();
/// let Ok(()) = Pixel(Point::new(8, 3), BinaryColor::On).draw(&mut frame);
/// frame.flush().await.unwrap();
/// assert!(module.glass().is_on(8, 3));
/// # });
/// ```
#[derive(Debug)]
pub struct Segment<S, B, D> {
    controller: Controller<S, B, D>,
    rotation: Rotation,
}

graphic_methods!(Segment: SegmentBoard);

impl<S: SegmentBoard + Supports<B::Kind>, B: Bus, D: DelayNs> Segment<S, B, D> {
    /// Creates a driver for `board`. A generated board's `new` calls this function.
    pub fn new(board: S, bus: B, delay: D) -> Uninit<Self> {
        let mut driver = Self {
            controller: Controller::new(board, bus, delay),
            rotation: Rotation::Deg0,
        };
        driver.orient();
        Uninit(driver)
    }

    #[inline(always)]
    fn spec(&self) -> &'static PagedSpec {
        &self.controller.board.segment().cells
    }

    fn view(&self) -> &'static View {
        self.spec().views[self.rotation as usize]
    }

    /// Writes `cells` from `column` on. Pairs of cells are sent as data bytes, and an odd last cell
    /// with the chip's single-cell command.
    async fn store(&mut self, column: u16, cells: &[u8]) -> Result<(), Error<B::Error>> {
        let (spec, board) = (self.spec(), self.controller.board);
        let mut buffer = [0; PIECE as usize / 2];
        for (byte, template) in buffer.iter_mut().zip(spec.address) {
            *byte = template.encode(0, column);
        }
        let address = span(&mut buffer, 0..spec.address.len() as u16);
        let sent = self
            .controller
            .send(Channel::Command, address, spec.address_time);
        sent.await.map_err(Error::at(Stage::Address))?;

        let (pairs, odd) = cells.as_chunks();
        for (byte, [first, second]) in buffer.iter_mut().zip(pairs) {
            *byte = first << 4 | second & 0x0F;
        }
        let last = odd
            .first()
            .map(|cell| board.segment().write_cell | cell & 0x0F);
        let data = &*span(&mut buffer, 0..pairs.len() as u16);
        for (channel, bytes, busy) in [
            (Channel::Data, data, board.program().write_time),
            (Channel::Command, last.as_slice(), spec.address_time),
        ] {
            if !bytes.is_empty() {
                let sent = self.controller.send(channel, bytes, busy);
                sent.await.map_err(Error::at(Stage::Write))?;
            }
        }
        Ok(())
    }
}

impl<S: SegmentBoard + Supports<B::Kind>, B: Bus, D: DelayNs> Controlled<S, B, D>
    for Segment<S, B, D>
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
        self.controller.ready::<BATCH>()
    }

    async fn carry_out(&mut self, plan: Option<Plan>) -> Result<(), Error<B::Error>> {
        self.controller.carry_out::<BATCH>(plan).await
    }
}

impl<S: SegmentBoard + Supports<B::Kind>, B: Bus, D: DelayNs> Graphic<S, B, D>
    for Segment<S, B, D>
{
    fn store_rotation(&mut self, rotation: Rotation) {
        self.rotation = rotation;
    }

    fn orient(&mut self) {
        let view = self.view();
        self.controller
            .orient(view.flags, view.start_line.into(), self.spec().ram_lines);
    }
}

impl<S: SegmentBoard + Supports<B::Kind>, B: Bus, D: DelayNs> Display for Segment<S, B, D> {
    type Color = BinaryColor;
    type Format = MonoPages;
    type BusError = B::Error;

    fn capabilities(&self) -> Capabilities {
        let plain = Capabilities::new(self.layout().size(), PixelFormat::MonoPages, self.rotation);
        Capabilities {
            read: false,
            ..self.controller.capabilities(plain)
        }
    }

    fn layout(&self) -> Layout {
        let spec = self.spec();
        Layout {
            width: spec.width,
            height: spec.height,
            transform: self.view().transform,
            granule: 1,
            row_granule: 1,
            // One byte on the bus carries two bytes of the frame.
            overhead: 2 * spec.address.len() as u16,
        }
    }

    async fn stream(
        &mut self,
        block: Block,
        mut source: impl FnMut(u16, u16, &mut [u8]),
    ) -> Result<(), Error<B::Error>> {
        if block.bytes.end > self.spec().width || block.rows.end > 1 {
            return Err(Error::OutOfRange);
        }
        self.controller.ready::<BATCH>().await?;
        let mut columns = if block.is_empty() { 0..0 } else { block.bytes };
        let (mut cells, mut left) = ([0; PIECE as usize], 0);
        for part in self.view().parts {
            let end = columns.end.min(left + part.width);
            while columns.start < end {
                let piece = span(&mut cells, 0..PIECE.min(end - columns.start));
                source(0, columns.start, piece);
                self.controller.state.mark(flags::CUT, true);
                self.controller.bus.select(part.controller);
                self.store(part.first_column + (columns.start - left), piece)
                    .await?;
                self.controller.state.close();
                columns.start += piece.len() as u16;
            }
            left += part.width;
        }
        Ok(())
    }

    async fn set_rotation(&mut self, rotation: Rotation) -> Result<(), Error<B::Error>> {
        let plan = self.plan_rotation(rotation);
        self.carry_out(Some(plan)).await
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
