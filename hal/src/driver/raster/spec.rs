//! The scan of a raster board.

use crate::board::GraphicBoard;

/// A board for the [`Raster`](crate::driver::Raster) driver.
///
/// ```
/// # mod setup { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/doc/setup.rs")); }
/// # use setup::*; block_on(async {
/// use panelkit_hal::{board::*, bus::kind, driver::Raster};
///
/// async fn starts<S: RasterBoard + Supports<kind::Raster> + Described>(board: S) -> bool {
///     let module = Emulator::of::<S>();
///     Raster::new(board, raster_bus(&module), module.delay()).init().await.is_ok()
/// }
/// assert!(starts(panelkit_boards::S1d15700_320x200).await);
/// # });
/// ```
pub trait RasterBoard: GraphicBoard {
    #[doc(hidden)]
    fn raster(self) -> &'static RasterSpec;
}

/// What the raster driver needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(hidden)]
pub struct RasterSpec {
    pub width: u16,
    pub height: u16,
    /// The bytes that fill a line of every chained chip, which may be more than the glass shows.
    pub line_bytes: u16,
    /// The time from one line pulse to the next at the board's frame rate, in nanoseconds.
    pub line_time: u32,
}

impl RasterSpec {
    pub const DEFAULT: Self = Self {
        width: 0,
        height: 0,
        line_bytes: 0,
        line_time: 0,
    };

    /// The number of bytes before the first line in the memory that the display and the scan share.
    pub const HEADER: usize = 3;

    /// Returns the size of the shared memory, in which each line has one more byte for its state.
    pub const fn shared_bytes(&self) -> usize {
        (self.line_bytes as usize)
            .saturating_add(1)
            .saturating_mul(self.height as usize)
            .saturating_add(Self::HEADER)
    }
}
