//! The channels of an SPI bus in a VCD file.

use panelkit_codegen::model::Board;

use crate::{
    Line,
    buses::parallel::vcd::{ENABLE, WRITE},
    capture::vcd::{COMMAND, ChannelSearch, Names, READ_WRITE},
};

// Many SPI modules are labelled as if they were I2C, and SSD1306 modules by their data pins.
pub(crate) const CLOCK: Names = &["clock", "sck", "sclk", "clk", "scl", "d0"];
pub(super) const DATA: Names = &[
    "data", "mosi", "copi", "si", "sdi", "sdin", "din", "sid", "sda", "di", "d1",
];

pub(crate) fn find_channels(search: &mut ChannelSearch<'_>, _: &Board) {
    // D0 and D1, the last name in each list, are also an analyser's default channel names. They
    // count only in a capture that has a named command line and no strobe.
    let has_strobe = search.has_channel(WRITE) || search.has_channel(ENABLE);
    let unsure = usize::from(!search.has_channel(COMMAND) || has_strobe);
    search.need(Line::Sck, &CLOCK[..CLOCK.len() - unsure]);
    search.need(Line::Mosi, &DATA[..DATA.len() - unsure]);
    search.allow(Line::ReadWrite, READ_WRITE);
}
