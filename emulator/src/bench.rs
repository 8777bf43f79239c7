//! What all parts of an emulated module share: the clock, the records and the test's settings.

use std::time::Duration;

use crate::{Counters, Event, EventKind, FindingKind, fault::Faults, finding::Findings};

/// `time` on the virtual clock, which counts nanoseconds.
pub(crate) fn nanos(time: Duration) -> u64 {
    u64::try_from(time.as_nanos()).unwrap_or(u64::MAX)
}

/// Nanoseconds as datasheets print them: `250 ns`, `1.52 ms`.
pub(crate) fn show_time(nanos: u64) -> String {
    let units = [(1e9, "s"), (1e6, "ms"), (1e3, "us")];
    let unit = units.into_iter().find(|(size, _)| nanos as f64 >= *size);
    let (size, name) = unit.unwrap_or((1.0, "ns"));
    format!("{} {name}", (nanos as f64 / size * 1e3).round() / 1e3)
}

#[derive(Default)]
pub(crate) struct Bench {
    /// Nanoseconds since power-up.
    pub(crate) now: u64,
    pub(crate) findings: Findings,
    /// `None` until a log is asked for.
    pub(crate) events: Option<Vec<Event>>,
    pub(crate) counters: Counters,
    pub(crate) ignores_timing: bool,
    /// Whether the clock's zero is not the moment of power-up, as in a capture.
    pub(crate) ignores_power_up: bool,
    /// Nanoseconds by which a time may fall short, since a capture's samples are so far apart.
    pub(crate) resolution: u64,
    pub(crate) slowest_oscillator: bool,
    pub(crate) faults: Faults,
    /// Nanoseconds for each call to a pin.
    pub(crate) pin_time: u64,
    /// The last I2C address that was not the module's.
    pub(crate) stray_address: Option<u8>,
}

impl Bench {
    pub(crate) fn advance(&mut self, nanos: u64) {
        self.now = self.now.saturating_add(nanos);
    }

    pub(crate) fn report(
        &mut self,
        kind: FindingKind,
        controller: Option<u8>,
        message: impl FnOnce() -> String,
    ) {
        self.findings.add(kind, self.now, controller, message);
    }

    /// Logs `bytes`, as part of the last event if they may `join` it and it is still open.
    pub(crate) fn log(&mut self, controller: u8, kind: EventKind, bytes: &[u8], join: bool) {
        let Some(events) = &mut self.events else {
            return;
        };
        match events.last_mut() {
            Some(last)
                if join
                    && (last.controller, last.kind) == (controller, kind)
                    && last.text.is_none() =>
            {
                last.bytes.extend(bytes);
            }
            _ => events.push(Event {
                time: Duration::from_nanos(self.now),
                controller,
                kind,
                bytes: bytes.to_vec(),
                text: None,
            }),
        }
    }

    /// Gives the last event its text, which closes it.
    pub(crate) fn annotate(&mut self, text: impl FnOnce() -> String) {
        if let Some(last) = self.events.as_mut().and_then(|events| events.last_mut()) {
            last.text = Some(text());
        }
    }
}
