//! I2C, on which a control byte replaces the command line.

mod decode;
mod handle;
pub(super) mod transaction;
pub(super) mod vcd;
pub(super) mod wiring;

pub(super) use decode::I2cDecoder;
pub use handle::I2c;

use crate::{Line, wires::line::Lines};

pub(super) const LINES: Lines = Line::Scl.bit() | Line::Sda.bit();
