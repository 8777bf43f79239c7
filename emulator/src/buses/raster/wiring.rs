//! The rig's transport for a raster bus.

use panelkit_transports::{Raster, RasterPins};

use crate::{
    BusKind, Delay, Emulator, Line, Pin, Port,
    rig::{AnyBus, Wiring},
};

pub(crate) const WIRINGS: &[Wiring] = &[Wiring::new("raster", BusKind::Raster, |module| {
    AnyBus::new(transport(module))
})];

/// Builds the transport with its own type, because the raster driver needs more than a `Bus`.
pub(crate) fn transport(module: &Emulator) -> Raster<Port<4>, Pin, Delay> {
    let pins = RasterPins {
        clock: module.pin(Line::ShiftClock),
        line: module.pin(Line::LinePulse),
        frame: module.pin(Line::FramePulse),
        polarity: module.pin(Line::Polarity),
        display_on: module.pin(Line::DisplayOn),
    };
    Raster::new(module.port(), pins, module.delay())
}
