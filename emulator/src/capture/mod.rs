//! Reads and writes recorded traffic: traces of whole bytes, and waveforms as VCD files.
//!
//! The readers stream, so their memory use does not grow with the length of a capture.

mod error;
mod player;
mod trace;
mod trace_writer;
pub(crate) mod vcd;

pub use self::vcd::{Hookup, Mapping, Survey, VcdWriter, is_vcd};
pub use error::CaptureError;
pub use player::{CapturePosition, Player};
pub use trace::{TraceReader, TraceStep, parse_bytes};
pub use trace_writer::write_trace;

/// The maximum size of a capture in bytes.
pub const MAX_BYTES: u64 = 2 << 30;

/// Formats `time` as datasheets print it, such as `250 ns` or `1.52 ms`.
pub fn show_time(time: std::time::Duration) -> String {
    crate::bench::show_time(crate::bench::nanos(time))
}
