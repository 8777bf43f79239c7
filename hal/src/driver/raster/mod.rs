//! The driver for column drivers with RAM but no commands, whose scan the MCU has to run.
//!
//! The driver has two halves, which share the picture through atomic loads and stores alone. They
//! need no lock, and may run at different priorities or on different cores.

mod display;
mod scan;
mod shared;
pub(super) mod spec;

pub use display::RasterDisplay;
pub use scan::RasterRefresh;
pub use shared::RasterFrame;

use core::sync::atomic::AtomicU8;

use embedded_hal_async::delay::DelayNs;

use super::{Start, Uninit, controller::BoardLink};
use crate::{
    Error, Stage,
    board::{RasterBoard, Supports},
    bus::{RasterBus, kind},
    frame::TooSmall,
};
use shared::SharedFrame;

/// The driver of a raster board `S` on bus `B` with delay `D`, with the panel still blank.
///
/// Call [`split`](Self::split) to get a display to draw on.
///
/// ```
/// # mod setup { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/doc/setup.rs")); }
/// # use setup::*; block_on(async {
/// use embassy_futures::{select::select, yield_now};
/// use panelkit_boards::S1d15700_320x200 as Panel;
/// use panelkit_hal::driver::RasterFrame;
/// # let module = Emulator::of::<Panel>();
/// # let (bus, delay) = (raster_bus(&module), module.delay());
///
/// static FRAME: RasterFrame<{ Panel::FRAME_BYTES }> = RasterFrame::new();
/// let driver = Panel::new(bus, delay).init().await.unwrap();
/// let (mut display, mut scan) = driver.split(&FRAME).unwrap();
/// let draw = async {
///     let area = Rectangle::new(Point::zero(), Size::new(8, 2));
///     display.fill(&area, BinaryColor::On).await.unwrap();
///     while !display.is_settled() {
///         yield_now().await;
///     }
///     assert!(module.glass().is_on(7, 1));
/// };
/// assert!(select(scan.run(), draw).await.is_second());
/// # });
/// ```
#[derive(Debug)]
pub struct Raster<S, B, D> {
    board: S,
    bus: B,
    delay: D,
    /// Whether the chips' RAM holds a picture that is to stay.
    attached: bool,
}

impl<S, B, D> Raster<S, B, D> {
    /// Creates a driver for `board`. A generated board's `new` calls this function.
    pub fn new(board: S, bus: B, delay: D) -> Uninit<Self> {
        Uninit(Self {
            board,
            bus,
            delay,
            attached: false,
        })
    }

    /// Returns the bus and the delay.
    pub fn release(self) -> (B, D) {
        (self.bus, self.delay)
    }
}

impl<S: RasterBoard + Supports<kind::Raster>, B: RasterBus, D: DelayNs> Raster<S, B, D> {
    /// Splits the driver into the display to draw on, and the scanning half, which must run for
    /// anything to show.
    ///
    /// `frame` is a reference to a [`RasterFrame`] of the board's `FRAME_BYTES`, and is cleared.
    /// After `attach`, each line of the old picture stays until something is drawn on it.
    ///
    /// # Errors
    ///
    /// [`TooSmall`] if `frame` is shorter than the board's `FRAME_BYTES`. The driver is dropped,
    /// and the panel stays blank.
    #[allow(clippy::type_complexity)]
    pub fn split<M: AsRef<[AtomicU8]> + Clone>(
        self,
        frame: M,
    ) -> Result<(RasterDisplay<S, M>, RasterRefresh<S, B, D, M>), TooSmall> {
        let needed = self.board.raster().shared_bytes();
        if frame.as_ref().len() < needed {
            return Err(TooSmall { needed });
        }
        SharedFrame::new(self.board, &frame).start(self.attached);
        let display = RasterDisplay::new(self.board, frame.clone(), self.bus.has_backlight());
        Ok((display, RasterRefresh::new(self, frame)))
    }

    fn link(&self) -> BoardLink<S, kind::Raster> {
        BoardLink::new(self.board)
    }

    /// Blanks the panel, and leaves the other lines idle.
    async fn rest(&mut self) -> Result<(), Error<B::Error>> {
        self.bus
            .set_blank(true)
            .map_err(Error::at(Stage::Blanking))?;
        let idle = self.bus.recover(self.link()).await;
        idle.map_err(Error::at(Stage::Recover))
    }
}

impl<S: RasterBoard + Supports<kind::Raster>, B: RasterBus, D: DelayNs> Start for Raster<S, B, D> {
    type Cause = B::Error;
    type Parts = (B, D);

    fn begin(&mut self, cold: bool) -> Result<(), Error<B::Error>> {
        self.attached = !cold;
        Ok(())
    }

    async fn start(&mut self) -> Result<(), Error<B::Error>> {
        self.rest().await
    }

    fn into_parts(self) -> (B, D) {
        self.release()
    }
}
