//! The driver for column drivers with RAM but no commands, whose scan the MCU has to run.
//!
//! It comes in two halves, which share the picture through atomic loads and stores alone. So they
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
/// [`split`](Self::split) it to draw.
#[derive(Debug)]
pub struct Raster<S, B, D> {
    board: S,
    bus: B,
    delay: D,
    /// Whether the chips' RAM holds a picture that is to stay.
    attached: bool,
}

impl<S, B, D> Raster<S, B, D> {
    /// A driver for `board`. A generated board's `new` calls this.
    pub fn new(board: S, bus: B, delay: D) -> Uninit<Self> {
        Uninit(Self {
            board,
            bus,
            delay,
            attached: false,
        })
    }

    /// Gives back the bus and the delay.
    pub fn release(self) -> (B, D) {
        (self.bus, self.delay)
    }
}

impl<S: RasterBoard + Supports<kind::Raster>, B: RasterBus, D: DelayNs> Raster<S, B, D> {
    /// Gives the display to draw on, and the refresh that has to run for anything to show.
    ///
    /// `frame` is a reference to a [`RasterFrame`] of the board's `FRAME_BYTES`, and is cleared.
    /// After `attach`, each line of the old picture stays until something is drawn on it.
    ///
    /// # Errors
    ///
    /// If `frame` is too short.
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
