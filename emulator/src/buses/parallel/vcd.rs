//! The channels of a parallel bus in a VCD file.

use panelkit_codegen::model::Board;

use crate::{
    Line,
    capture::vcd::{BIT, ChannelSearch, Names, READ_WRITE},
};

pub(crate) const WRITE: Names = &["wr", "wrx", "write"];
pub(super) const READ: Names = &["rd", "rdx", "read"];
/// An enable strobe may have a number, as in `E2`.
pub(crate) const ENABLE: Names = &["e", "en", "enable"];

/// Finds the strobes of an 8080 bus, and `WIDTH` data lines from D0 up.
pub(crate) fn find_8080<const WIDTH: u8>(search: &mut ChannelSearch<'_>, _: &Board) {
    search.need(Line::Write, WRITE);
    search.allow(Line::Read, READ);
    search.need_bits(0..WIDTH, BIT);
}

/// Finds the enable and direction lines of a 6800 bus, and the `WIDTH` data lines that end at D7.
pub(crate) fn find_6800<const WIDTH: u8>(search: &mut ChannelSearch<'_>, board: &Board) {
    search.need_numbered(Line::Enable, ENABLE, board.controllers.len());
    search.allow(Line::ReadWrite, READ_WRITE);
    search.need_bits(8 - WIDTH..8, BIT);
}
