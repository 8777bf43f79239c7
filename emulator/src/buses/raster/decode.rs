//! The raster bus: a chain of shift registers, and the scan that the MCU has to keep running.
//!
//! The line pulse that meets the frame pulse stores and shows the first line.

use super::vcd;
use crate::{
    FindingKind, Line,
    bench::{nanos, show_time},
    buses::Decoder,
    capture::vcd::{Names, Phase},
    wires::{
        Moment, Wires,
        line::{FIRST_DATA, Lines},
    },
};

/// How many line pulses may pass with one polarity, in frames.
const POLARITY_FRAMES: usize = 2;

#[derive(Default)]
pub(crate) struct RasterDecoder {
    /// The dots since the last line pulse.
    shifted: Vec<bool>,
    /// The next line; unknown before the first frame pulse.
    line: Option<usize>,
    /// The line pulses since the polarity changed.
    same_polarity: usize,
    /// When the polarity changed, if no line pulse has been near enough yet.
    stray_polarity: Moment,
    stopped: bool,
}

impl Decoder for RasterDecoder {
    const CHANNEL_NAMES: &[Names] = &[
        vcd::SHIFT_CLOCK,
        vcd::LINE_PULSE,
        vcd::FRAME_PULSE,
        vcd::POLARITY,
        vcd::DISPLAY_ON,
    ];

    fn edge(wires: &mut Wires, line: Line, high: bool) {
        wires.raster_edge(line, high);
    }

    fn phase(_: &Wires, line: Line, high: bool, _: Lines) -> Phase {
        match (line, high) {
            (Line::ShiftClock, _) => Phase::Clock,
            (Line::LinePulse, _) | (Line::FramePulse, false) => Phase::Last,
            _ => Phase::Settle,
        }
    }

    fn catch_up(wires: &mut Wires) {
        wires.watch_scan();
    }
}

impl Wires {
    /// Follows an edge on one of the raster bus's control lines.
    fn raster_edge(&mut self, line: Line, high: bool) {
        match line {
            Line::ShiftClock => self.shift_clock(high),
            Line::LinePulse => self.line_pulse(high),
            Line::FramePulse => {
                let pulse_ended = self.edge(Line::LinePulse, false);
                self.limits
                    .frame_hold
                    .check(&mut self.module.bench, pulse_ended);
            }
            Line::Polarity => {
                let ended = self.edge(Line::LinePulse, false);
                self.decoders.raster.same_polarity = 0;
                if !self.is_near(ended) {
                    self.decoders
                        .raster
                        .stray_polarity
                        .get_or_insert(self.module.bench.now);
                }
            }
            Line::DisplayOn if high => self.decoders.raster.stopped = false,
            Line::DisplayOn => self.judge_pause(),
            _ => {}
        }
    }

    fn shift_clock(&mut self, high: bool) {
        self.check_clock(Line::ShiftClock, high, !high);
        if high {
            return;
        }
        let pulse_ended = self.edge(Line::LinePulse, false);
        self.limits
            .latch_to_clock
            .check(&mut self.module.bench, pulse_ended);
        self.take_data();
        // One dot too many is enough to tell, however long the clock runs.
        if self.decoders.raster.shifted.len() <= self.chain() {
            let nibble = self.levels >> FIRST_DATA;
            self.decoders
                .raster
                .shifted
                .extend([8, 4, 2, 1].map(|bit| nibble & bit != 0));
            let (counters, whole) = (
                &mut self.module.bench.counters,
                self.decoders.raster.shifted.len().is_multiple_of(8),
            );
            counters.bus_bytes += u64::from(whole);
            counters.data_bytes += u64::from(whole);
        }
    }

    /// The dots in a line of all chips.
    fn chain(&self) -> usize {
        usize::from(self.module.board.chip.ram.columns) * self.module.controllers.len()
    }

    fn line_pulse(&mut self, high: bool) {
        let (before, clock) = (
            self.edge(Line::LinePulse, !high),
            self.edge(Line::ShiftClock, false),
        );
        let frame = self.edge(Line::FramePulse, self.is_high(Line::FramePulse));
        let (limits, bench) = (&self.limits, &mut self.module.bench);
        if high {
            limits.latch_gap.check(bench, before);
            return;
        }
        limits.latch_pulse.check(bench, before);
        limits.clock_to_latch.check(bench, clock);
        limits.frame_setup.check(bench, frame);
        let first = self.is_high(Line::FramePulse);
        if self.is_high(Line::DisplayOn) {
            self.judge_pause();
            self.judge_line(first);
        }
        let scan = &mut self.decoders.raster;
        let line = if first { Some(0) } else { scan.line };
        if let Some(line) = line {
            let columns = self.module.board.chip.ram.columns.into();
            for (controller, dots) in self
                .module
                .controllers
                .iter_mut()
                .zip(scan.shifted.chunks(columns))
            {
                controller.core.store_line(line, dots);
            }
        }
        scan.shifted.clear();
        (scan.line, scan.stray_polarity, scan.stopped) = (line.map(|line| line + 1), None, false);
        scan.same_polarity += 1;
    }

    /// Judges the line that a pulse ends while the panel shows.
    fn judge_line(&mut self, first: bool) {
        let (dots, chain) = (self.decoders.raster.shifted.len(), self.chain());
        let height = usize::from(self.module.board.height);
        if dots != 0 && dots != chain {
            self.object("line", || {
                let got = if dots < chain {
                    dots.to_string()
                } else {
                    format!("more than {chain}")
                };
                format!(
                    "a line had {got} dots, and the chips take {chain}. Send all of a line or none"
                )
            });
        }
        // A frame may have a spare line or two, but one without an end shows nothing.
        if let Some(lines) = self.decoders.raster.line.filter(|lines| {
            if first {
                *lines < height
            } else {
                *lines == 2 * height
            }
        }) {
            self.object("frame", || {
                format!("a frame had {lines} lines, and the glass has {height}. Give one frame pulse (YD) for each frame")
            });
        }
        if self.decoders.raster.same_polarity == POLARITY_FRAMES * height + 1 {
            self.object("polarity", || {
                "the polarity (FR) stood still for two frames, which leaves a steady voltage on the \
                 glass and damages it. Reverse it with each frame"
                    .into()
            });
        }
        if self.decoders.raster.stray_polarity.is_some()
            && !self.is_near(self.decoders.raster.stray_polarity)
        {
            let skew = show_time(self.polarity_skew());
            self.module.bench.report(FindingKind::Timing("polarity_skew"), None, || {
                format!("the polarity (FR) changed more than {skew} from the end of a line pulse. Set the two together")
            });
        }
    }

    fn polarity_skew(&self) -> u64 {
        nanos(self.bus.timing.at(self.module.board.supply).polarity_skew)
    }

    /// Whether `moment` was as recent as the polarity and a line pulse have to be close.
    fn is_near(&self, moment: Moment) -> bool {
        let (bench, skew) = (&self.module.bench, self.polarity_skew());
        skew == 0 || bench.ignores_timing || moment.is_some_and(|moment| bench.now - moment <= skew)
    }

    /// Reports a scan that has stood still for a frame's time, while the panel was showing.
    fn judge_pause(&mut self) {
        let last = self
            .edge(Line::LinePulse, false)
            .max(self.edge(Line::DisplayOn, true));
        let pause = self.module.bench.now - last.unwrap_or(0);
        let frame = self
            .module
            .board
            .frame_rate_hz
            .map(|hertz| 1_000_000_000 / u64::from(hertz.max(1)));
        if frame.is_some_and(|frame| pause > frame)
            && !self.decoders.raster.stopped
            && !self.module.bench.ignores_timing
        {
            self.decoders.raster.stopped = true;
            self.module.bench.report(FindingKind::ScanStopped, None, || {
                format!(
                    "the scan stood still for {} with DOFF high, which leaves a steady voltage on the \
                     glass and damages it. Keep LP, YD and FR running, or set DOFF low first",
                    show_time(pause)
                )
            });
        }
    }

    /// Brings the scan's state up to the present: it can also stop by nothing happening.
    fn watch_scan(&mut self) {
        if self.is_high(Line::DisplayOn) {
            self.judge_pause();
        }
        self.module.undriven = if !self.is_high(Line::DisplayOn) {
            Some((
                FindingKind::DisplayOff,
                "DOFF is low, which blanks the panel. Set it high once the scan runs",
            ))
        } else if self.decoders.raster.stopped || self.decoders.raster.line.is_none() {
            Some((
                FindingKind::ScanStopped,
                "no scan is running. Keep LP, YD and FR going, even for a still picture",
            ))
        } else {
            None
        };
    }
}
