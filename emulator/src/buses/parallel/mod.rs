//! The 8080 and 6800 buses, with 4, 8 or 16 data lines.

mod decode;
mod handle;
mod nibbles;
pub(super) mod vcd;
pub(super) mod wiring;

pub(super) use decode::ParallelDecoder;
pub use handle::Dma;

use crate::{
    Line,
    wires::line::{DATA, ENABLES, FIRST_DATA, Lines},
};

const CONTROL_8080: Lines = Line::Write.bit() | Line::Read.bit();
const CONTROL_6800: Lines = ENABLES | Line::ReadWrite.bit();

pub(super) const LINES_8080: Lines = CONTROL_8080 | 0xFF << FIRST_DATA;
pub(super) const LINES_16_BIT: Lines = CONTROL_8080 | DATA;
pub(super) const LINES_6800: Lines = CONTROL_6800 | 0xFF << FIRST_DATA;
pub(super) const LINES_4_BIT: Lines = CONTROL_6800 | 0xF0 << FIRST_DATA;
