//! Quad SPI, with the framing of AMOLED controllers.

mod decode;
mod handle;

pub(super) use decode::QuadDecoder;
pub use handle::QuadSpi;

use panelkit_codegen::model::Board;
use panelkit_transports::Qspi;

use super::spi::vcd::CLOCK;
use crate::{
    BusKind, Line,
    capture::vcd::{ChannelSearch, Names},
    rig::{AnyBus, Wiring},
    wires::line::{FIRST_DATA, Lines},
};

const DATA: Lines = 0xF << FIRST_DATA;
pub(super) const LINES: Lines = Line::Sck.bit() | DATA;

pub(super) const WIRINGS: &[Wiring] = &[Wiring::new("qspi", BusKind::Qspi, |module| {
    AnyBus::new(Qspi::new(module.qspi()).with_reads())
})];

const LANE: Names = &["d", "io", "sio", "sdio", "data", "qspid", "qspiio"];

pub(super) fn find_channels(search: &mut ChannelSearch<'_>, _: &Board) {
    // The last name of the clock is D0, which is a data line here.
    search.need(Line::Sck, &CLOCK[..CLOCK.len() - 1]);
    search.need_bits(0..4, LANE);
}
