//! The channels of a raster bus in a VCD file. Each line's first name is from Epson's datasheets.

use panelkit_codegen::model::Board;

use crate::{
    Line,
    capture::vcd::{BIT, ChannelSearch, Names},
};

pub(super) const SHIFT_CLOCK: Names = &["xscl", "cp", "cl2", "clock"];
pub(super) const LINE_PULSE: Names = &["lp", "load", "cl1"];
pub(super) const FRAME_PULSE: Names = &["yd", "flm", "frame"];
pub(super) const POLARITY: Names = &["fr", "m"];
pub(super) const DISPLAY_ON: Names = &["doff", "dispoff"];

pub(crate) fn find_channels(search: &mut ChannelSearch<'_>, _: &Board) {
    search.need(Line::ShiftClock, SHIFT_CLOCK);
    search.need(Line::LinePulse, LINE_PULSE);
    search.need(Line::FramePulse, FRAME_PULSE);
    search.need(Line::Polarity, POLARITY);
    search.need(Line::DisplayOn, DISPLAY_ON);
    search.need_bits(0..4, BIT);
}
