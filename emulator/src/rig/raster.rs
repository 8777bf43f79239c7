//! The transport of a raster bus.

use panelkit_transports::{Raster, RasterPins};

use crate::{Delay, Emulator, Line, Pin, Port};

pub(crate) fn bus(module: &Emulator) -> Raster<Port<4>, Pin, Delay> {
    let pins = RasterPins {
        clock: module.pin(Line::ShiftClock),
        line: module.pin(Line::LinePulse),
        frame: module.pin(Line::FramePulse),
        polarity: module.pin(Line::Polarity),
        display_on: module.pin(Line::DisplayOn),
    };
    Raster::new(module.port(), pins, module.delay())
}
