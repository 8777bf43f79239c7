//! Waveforms as VCD files, which sigrok, PulseView and most logic analysers export.

mod hookup;
mod names;
mod playback;
mod reader;
mod search;
mod writer;

pub use hookup::{Hookup, Mapping};
pub(crate) use names::{BIT, COMMAND, Names, READ_WRITE};
pub(crate) use playback::Phase;
pub use reader::{Survey, is_vcd};
pub(crate) use search::ChannelSearch;
pub use writer::VcdWriter;
