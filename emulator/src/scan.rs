//! The timing of a chip that scans its glass from RAM: its TE output, and whether a picture tore.

use panelkit_codegen::model::Board;

/// The frame rate of a chip whose description has none, in hertz.
const USUAL_RATE: u32 = 60;
/// The line periods between two scans: the ST7789's default porches, assumed for every chip.
const BLANK_LINES: u64 = 24;

/// Every frame begins with the vertical blank, and the first at power-up. Times are in nanoseconds.
pub(crate) struct Scan {
    period: u64,
    lines: u64,
    /// Whether the TE output is switched on.
    pub(crate) signals: bool,
    /// While a test watches, the first and the last frame in which a change reached the glass.
    watch: Option<Option<(u64, u64)>>,
}

impl Scan {
    pub(crate) fn new(board: &Board) -> Self {
        let hz = board.frame_rate_hz.unwrap_or(USUAL_RATE).max(1);
        Self {
            period: (1_000_000_000 / u64::from(hz)).max(1),
            lines: board.chip.ram.lines.into(),
            signals: false,
            watch: None,
        }
    }

    /// Returns the time from the start of a frame to the scan of the line at `position`.
    fn offset(&self, position: u32) -> u64 {
        self.period * (BLANK_LINES + u64::from(position)) / (BLANK_LINES + self.lines)
    }

    pub(crate) fn is_in_blank(&self, now: u64) -> bool {
        now % self.period < self.offset(0)
    }

    /// Returns the time from `now` until a blank `begins`, or else until one ends.
    pub(crate) fn time_to_edge(&self, now: u64, begins: bool) -> u64 {
        let edge = if begins { 0 } else { self.offset(0) };
        self.period - (now % self.period + self.period - edge) % self.period
    }

    /// Forgets earlier changes, and follows those from now on.
    pub(crate) fn watch(&mut self) {
        self.watch = Some(None);
    }

    pub(crate) fn is_watched(&self) -> bool {
        self.watch.is_some()
    }

    /// Records that a pixel of the line at `position` changed at `time`.
    pub(crate) fn change(&mut self, time: u64, position: u32) {
        let is_late = time % self.period > self.offset(position);
        let frame = time / self.period + u64::from(is_late);
        if let Some(frames) = &mut self.watch {
            let (first, last) = frames.unwrap_or((frame, frame));
            *frames = Some((first.min(frame), last.max(frame)));
        }
    }

    /// Whether some scan showed only a part of the watched changes.
    pub(crate) fn has_torn(&self) -> bool {
        self.watch
            .flatten()
            .is_some_and(|(first, last)| first != last)
    }
}
