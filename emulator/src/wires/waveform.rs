//! The record of what a logic analyser would see.

use std::time::Duration;

use super::line::{Line, Lines};

/// The first level of a line in a waveform, or a change of its level.
///
/// ```
/// # use panelkit_emulator::*;
/// # use embedded_hal::spi::SpiDevice as _;
/// # let module = Emulator::of::<panelkit_boards::Ssd1306_128x64>();
/// # module.advance(std::time::Duration::from_millis(100));
/// module.record_waveform();
/// module.spi().write(&[0xAF]).unwrap();
/// let changes = module.take_waveform();
/// let rises = changes.iter().filter(|change| change.line == Line::Sck && change.high);
/// assert_eq!(rises.count(), 8);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LineChange {
    /// The time of the change on the virtual clock.
    pub time: Duration,
    /// The line that changed.
    pub line: Line,
    /// Whether the line is high after the change.
    pub high: bool,
}

#[derive(Default)]
pub(crate) struct Waveform {
    pub(crate) changes: Vec<LineChange>,
    known: Lines,
    levels: Lines,
}

impl Waveform {
    /// Records each of `lines` that is new or has changed its level.
    pub(super) fn record(&mut self, now: u64, lines: Lines, levels: Lines) {
        let news = lines & (!self.known | (levels ^ self.levels));
        (self.known, self.levels) = (lines, levels);
        if news != 0 {
            self.changes.extend(Line::each(news).map(|line| LineChange {
                time: Duration::from_nanos(now),
                line,
                high: levels & line.bit() != 0,
            }));
        }
    }
}
