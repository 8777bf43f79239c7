//! Decodes the raster bus, which is a chain of shift registers, and checks that the MCU keeps the
//! scan running.
//!
//! The line pulse that comes while the frame pulse is high stores and shows the first line.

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

/// The maximum number of frames that may pass without a change of polarity.
const POLARITY_FRAMES: usize = 2;

#[derive(Default)]
pub(crate) struct RasterDecoder {
    /// The pixels that have been shifted in since the last line pulse.
    shifted: Vec<bool>,
    /// The number of the next line, or `None` before the first frame pulse.
    line: Option<usize>,
    /// The line pulses since the polarity changed.
    same_polarity: usize,
    /// When the polarity changed, if that was not close to the end of the previous line pulse.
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
    /// Handles an edge on one of the raster bus's control lines.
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
            Line::DisplayOn => self.check_pause(),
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
        // Stop storing once the line is too long, so that a runaway clock uses no more memory.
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

    /// Returns the number of pixels in one line of the whole chain of chips.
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
            self.check_pause();
            self.check_line(first);
        }
        let scan = &mut self.decoders.raster;
        let line = if first { Some(0) } else { scan.line };
        if let Some(line) = line {
            let columns = self.module.board.chip.ram.columns.into();
            for (controller, pixels) in self
                .module
                .controllers
                .iter_mut()
                .zip(scan.shifted.chunks(columns))
            {
                controller.core.store_line(line, pixels);
            }
        }
        scan.shifted.clear();
        (scan.line, scan.stray_polarity, scan.stopped) = (line.map(|line| line + 1), None, false);
        scan.same_polarity += 1;
    }

    /// Checks the line that a line pulse has just ended, while the panel is not blanked.
    fn check_line(&mut self, first: bool) {
        let (pixels, chain) = (self.decoders.raster.shifted.len(), self.chain());
        let height = usize::from(self.module.board.height);
        if pixels != 0 && pixels != chain {
            self.report_protocol("line", || {
                let got = if pixels < chain {
                    pixels.to_string()
                } else {
                    format!("more than {chain}")
                };
                format!(
                    "a line had {got} pixels, and the chips need {chain}. Send either a whole line or no pixels"
                )
            });
        }
        // A frame may have a few spare lines. It is reported if it is too short, or if it reaches
        // twice the height without a frame pulse.
        if let Some(lines) = self.decoders.raster.line.filter(|lines| {
            if first {
                *lines < height
            } else {
                *lines == 2 * height
            }
        }) {
            self.report_protocol("frame", || {
                format!("a frame had {lines} lines, and the glass has {height}. Send one frame pulse (YD) for each frame")
            });
        }
        if self.decoders.raster.same_polarity == POLARITY_FRAMES * height + 1 {
            self.report_protocol("polarity", || {
                "the polarity (FR) did not change for two frames, which leaves a steady voltage on the \
                 glass and damages it. Reverse it with each frame"
                    .into()
            });
        }
        if self.decoders.raster.stray_polarity.is_some()
            && !self.is_near(self.decoders.raster.stray_polarity)
        {
            let skew = show_time(self.polarity_skew());
            self.module.bench.report(FindingKind::Timing("polarity_skew"), None, || {
                format!("the polarity (FR) changed more than {skew} from the end of a line pulse. Change FR as the line pulse ends")
            });
        }
    }

    fn polarity_skew(&self) -> u64 {
        nanos(self.bus.timing.at(self.module.board.supply).polarity_skew)
    }

    /// Whether `moment` was within the skew that is allowed between a polarity change and a line
    /// pulse.
    fn is_near(&self, moment: Moment) -> bool {
        let (bench, skew) = (&self.module.bench, self.polarity_skew());
        skew == 0 || bench.ignores_timing || moment.is_some_and(|moment| bench.now - moment <= skew)
    }

    /// Reports a scan that has stopped for longer than a frame while the panel was not blanked.
    fn check_pause(&mut self) {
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
                    "the scan stopped for {} with DOFF high, which leaves a steady voltage on the \
                     glass and damages it. Keep LP, YD and FR running, or set DOFF low first",
                    show_time(pause)
                )
            });
        }
    }

    /// Updates whether the scan drives the glass. A scan can stop without any edge to show it.
    fn watch_scan(&mut self) {
        if self.is_high(Line::DisplayOn) {
            self.check_pause();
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
