//! The addressing of a segment board.

use crate::{board::GraphicBoard, spec::PagedSpec};

/// A board for the [`Segment`](crate::driver::Segment) driver.
///
/// ```
/// # mod setup { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/doc/setup.rs")); }
/// # use setup::*; block_on(async {
/// use panelkit_hal::{board::*, bus::kind, driver::Segment};
///
/// async fn starts<S: SegmentBoard + Supports<kind::Spi> + Described>(board: S) -> bool {
///     let module = Emulator::of::<S>();
///     let bus = Spi::new(module.spi(), module.pin(Line::Command));
///     Segment::new(board, bus, module.delay()).init().await.is_ok()
/// }
/// assert!(starts(panelkit_chips::S1d15100).await);
/// # });
/// ```
pub trait SegmentBoard: GraphicBoard {
    #[doc(hidden)]
    fn segment(self) -> &'static SegmentSpec;
}

/// What the segment driver needs besides its [`Program`](crate::spec::Program).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(hidden)]
pub struct SegmentSpec {
    /// RAM as one page, with a column for each cell.
    pub cells: PagedSpec,
    /// The command that stores one cell from its low four bits.
    pub write_cell: u8,
}

impl SegmentSpec {
    pub const DEFAULT: Self = Self {
        cells: PagedSpec::DEFAULT,
        write_cell: 0,
    };
}
