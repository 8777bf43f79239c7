//! Recorded traffic, in and out: traces of whole bytes, and waveforms as VCD.
//!
//! Readers stream, so a capture of any length takes the same memory.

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

/// Bytes in a capture.
pub const MAX_BYTES: u64 = 2 << 30;

/// `time` as datasheets print it: `250 ns`, `1.52 ms`.
pub fn show_time(time: std::time::Duration) -> String {
    crate::bench::show_time(crate::bench::nanos(time))
}
