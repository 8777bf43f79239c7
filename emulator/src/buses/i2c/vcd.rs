//! The channels of an I2C bus in a VCD file.

use panelkit_codegen::model::Board;

use crate::{
    Line,
    capture::vcd::{ChannelSearch, Names},
    wires::Wires,
};

pub(super) const SCL: Names = &["clock", "scl", "sck"];
pub(super) const SDA: Names = &["data", "sda"];

pub(crate) fn find_channels(search: &mut ChannelSearch<'_>, _: &Board) {
    search.need(Line::Scl, SCL);
    search.need(Line::Sda, SDA);
}

/// Reports that the real module in a capture did not acknowledge a byte.
pub(crate) fn report_no_acknowledge(wires: &mut Wires) {
    let message = "the module did not acknowledge a byte. Check its supply, its address, its reset line and the wiring";
    wires.report_protocol("acknowledge", || message.into());
}
