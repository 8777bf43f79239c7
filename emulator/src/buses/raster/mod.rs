//! The raster bus, on which the MCU shifts out every line of every frame.

mod decode;
pub(super) mod vcd;
pub(super) mod wiring;

pub(super) use decode::RasterDecoder;
pub(crate) use wiring::transport;

use crate::{
    Line,
    wires::line::{FIRST_DATA, Lines},
};

pub(super) const LINES: Lines = Line::ShiftClock.bit()
    | Line::LinePulse.bit()
    | Line::FramePulse.bit()
    | Line::Polarity.bit()
    | Line::DisplayOn.bit()
    | 0x0F << FIRST_DATA;
