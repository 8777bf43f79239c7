//! Plays a waveform into the module's lines.

use std::io::Read;

use super::{Hookup, reader::Samples};
use crate::{
    Line,
    bench::nanos,
    buses::{self, backpack::Sniffer},
    capture::{CaptureError, Player},
    wires::{
        Wires,
        line::{DATA, Lines, SELECTS},
    },
};

/// When an edge is applied, among the edges that share a sample.
///
/// A capture does not show their real order. Playback assumes the order of a correct driver, so
/// that coarse sampling corrupts no byte.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Phase {
    /// For an edge that ends a cycle, and so comes before the data changes.
    First,
    /// For the data lines, and any other line that must be stable before a clock or strobe.
    Settle,
    /// For a clock or strobe edge that uses the settled lines.
    Clock,
    /// For a line that must hold its level until after the clock edge.
    Last,
}

impl Player<'_> {
    /// Plays the VCD file that `hookup` was made for, until the file ends or `enough` returns
    /// `true`.
    ///
    /// # Errors
    ///
    /// Returns a [`CaptureError`] if the module lacks the hookup's bus, or the file is unreadable
    /// or malformed. The samples before the error have been played.
    pub fn play_vcd(
        &mut self,
        input: impl Read,
        hookup: &Hookup,
        enough: &dyn Fn() -> bool,
    ) -> Result<(), CaptureError> {
        self.timed = true;
        let lines = hookup
            .probes
            .iter()
            .fold(0, |lines, probe| lines | probe.line.bit());
        self.emulator.lock().module.bench.resolution = nanos(hookup.resolution);
        let wired = match &hookup.backpack {
            Some(backpack) => Sniffer::new(self.emulator, backpack).map(Some),
            None => (self.emulator.set_bus(hookup.bus.into()))
                .and_then(|()| self.emulator.lock().connect(lines))
                .map(|()| None),
        };
        let mut sniffer = wired.map_err(|error| CaptureError::new(None, error.to_string()))?;
        let (mut samples, mut changes) = (Samples::new(input)?, Vec::new());
        let (mut known, mut levels): (Lines, Lines) = (0, 0);
        while let Some(time) = samples.next(&mut changes)?.filter(|_| !enough()) {
            let (known_before, before) = (known, levels);
            for &(channel, high) in &changes {
                for probe in hookup
                    .probes
                    .iter()
                    .filter(|probe| probe.channel == channel)
                {
                    let bit = probe.line.bit();
                    known |= bit;
                    levels = if high { levels | bit } else { levels & !bit };
                }
            }
            self.emulator.lock().module.bench.now = time;
            if let Some(sniffer) = &mut sniffer {
                sniffer.follow(before, levels);
            } else {
                let wires = &mut self.emulator.lock();
                if known != known_before {
                    wires.preset(known & !known_before, levels);
                }
                apply(wires, hookup, (levels ^ before) & known_before, levels);
            }
            self.pass_events(false);
        }
        self.pass_events(true);
        Ok(())
    }
}

/// Sets the `changed` lines to their `levels`, phase by phase.
fn apply(wires: &mut Wires, hookup: &Hookup, changed: Lines, levels: Lines) {
    let select = Line::Select(0);
    let selects_at = buses::phase(wires, select, levels & select.bit() != 0, changed);
    for now in [Phase::First, Phase::Settle, Phase::Clock, Phase::Last] {
        for (group, at) in [(DATA, Phase::Settle), (SELECTS, selects_at)] {
            if at == now && changed & group != 0 {
                wires.set_group(changed & group, levels);
            }
        }
        for probe in &hookup.probes {
            let (line, bit) = (probe.line, probe.line.bit());
            let high = levels & bit != 0;
            if changed & bit & !(DATA | SELECTS) != 0
                && buses::phase(wires, line, high, changed) == now
            {
                wires.set_line(line, high);
                buses::check_capture(wires, line, levels);
            }
        }
    }
}
