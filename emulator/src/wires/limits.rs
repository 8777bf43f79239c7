//! The minimum times of a bus, and the findings for times that are too short.

use panelkit_codegen::model::{Board, Bus};

use crate::{
    FindingKind,
    bench::{Bench, nanos, show_time},
};

/// The period of a clock or strobe in nanoseconds for a board without a known limit.
const USUAL_PERIOD: u64 = 100;

/// One minimum time.
#[derive(Clone, Copy)]
pub(crate) struct Limit {
    pub(crate) nanos: u64,
    key: &'static str,
    /// The start of the finding's message, which the measured time follows.
    words: &'static str,
}

impl Limit {
    /// Reports a finding if the time from `since` until now is too short. Returns whether the time
    /// is long enough, which it always is if `since` is `None`.
    pub(crate) fn check(&self, bench: &mut Bench, since: Option<u64>) -> bool {
        let Some(since) = since else {
            return true;
        };
        let elapsed = bench.now - since;
        if elapsed.saturating_add(bench.resolution) >= self.nanos || bench.ignores_timing {
            return true;
        }
        bench.report(FindingKind::Timing(self.key), None, || {
            let (words, elapsed, minimum) = (self.words, show_time(elapsed), show_time(self.nanos));
            format!(
                "{words} {elapsed}, and this module needs {minimum}. Slow the bus down, or add a delay at this point"
            )
        });
        false
    }
}

macro_rules! limits {
    ($($key:ident $words:literal,)*) => {
        /// A bus's times at the board's supply.
        pub(crate) struct Limits {
            $(pub(crate) $key: Limit,)*
            pub(crate) reset_pulse: Limit,
            pub(crate) reset_recovery: u64,
            /// The cycle, pulse, gap, set-up and hold times before a `field_clock` shortens them. A
            /// handle uses these times unless the test sets its clock.
            pub(crate) usual: [u64; 5],
        }

        impl Limits {
            fn of_chip(board: &Board, bus: &Bus) -> Self {
                let times = bus.timing.at(board.supply);
                let reset = board.chip.reset.timing.at(board.supply);
                let limit = |key, time, words| Limit { nanos: nanos(time), key, words };
                Self {
                    $($key: limit(stringify!($key), times.$key, $words),)*
                    reset_pulse: limit("reset", reset.pulse, "the reset pulse lasted"),
                    reset_recovery: nanos(reset.recovery),
                    usual: [0; 5],
                }
            }
        }
    };
}

limits! {
    cycle "a cycle of the clock or strobe took",
    read_cycle "a read cycle took",
    pulse "the clock was high, or the strobe active, for",
    read_pulse "the read strobe was active for",
    gap "the clock was low, or the strobe idle, for",
    setup "the set-up time of the data was",
    hold "the hold time of the data was",
    address_setup "the set-up time of the command line was",
    address_hold "the hold time of the command line was",
    select_setup "the set-up time of chip select was",
    select_hold "the hold time of chip select was",
    select_gap "chip select was idle for",
    access "data was read after",
    latch_pulse "the line pulse was high for",
    latch_gap "the line pulse was low for",
    clock_to_latch "the time from the shift clock to the line pulse was",
    latch_to_clock "the time from the line pulse to the shift clock was",
    frame_setup "the set-up time of the frame pulse was",
    frame_hold "the hold time of the frame pulse was",
}

impl Limits {
    pub(super) fn new(board: &Board, bus: &Bus) -> Self {
        let mut limits = Self::of_chip(board, bus);
        if let Some(hz) = board.max_clock_hz.filter(|_| bus.name.is_serial()) {
            limits.cycle.nanos = limits.cycle.nanos.max(1_000_000_000 / u64::from(hz.max(1)));
        }
        limits.usual = [
            &limits.cycle,
            &limits.pulse,
            &limits.gap,
            &limits.setup,
            &limits.hold,
        ]
        .map(|limit| limit.nanos);
        if let Some(clock) = &bus.field_clock {
            limits.allow_period(1_000_000_000 / u64::from(clock.hz.max(1)));
        }
        // If a datasheet gives only one figure, the figure applies to reads too.
        if limits.read_cycle.nanos == 0 {
            limits.read_cycle = limits.cycle;
        }
        if limits.read_pulse.nanos == 0 {
            limits.read_pulse = limits.pulse;
        }
        limits
    }

    /// Returns the shortest period of a symmetric clock or strobe that meets the usual times and is
    /// `at_least` nanoseconds long.
    pub(crate) fn usual_period(&self, at_least: u64) -> u64 {
        let [cycle, pulse, gap, setup, hold] = self.usual;
        let half = pulse.max(gap).max(setup).max(hold);
        match cycle.max(2 * half).max(at_least) {
            0 => USUAL_PERIOD,
            period => period,
        }
    }

    /// Lowers the limits that depend on a serial clock, so that a clock with this `period` passes.
    fn allow_period(&mut self, period: u64) {
        self.cycle.nanos = self.cycle.nanos.min(period);
        // An I2C peripheral holds its clock high for as little as a third of the period.
        for limit in [
            &mut self.pulse,
            &mut self.gap,
            &mut self.setup,
            &mut self.hold,
        ] {
            limit.nanos = limit.nanos.min(period / 3);
        }
    }
}
