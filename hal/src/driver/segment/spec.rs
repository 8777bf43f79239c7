//! The addressing of a segment board.

use crate::{board::GraphicBoard, spec::PagedSpec};

/// A board for the [`Segment`](crate::driver::Segment) driver, which has an example.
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
