//! The state that all parts of an emulated module share: the clock, the logs and the test's
//! settings.

use std::time::Duration;

use panelkit_codegen::model::{BusName, PixelFormat};

use crate::{Counters, Event, EventKind, FindingKind, fault::Faults, finding::Findings};

/// Converts `time` to nanoseconds, the unit of the virtual clock. The result saturates.
pub(crate) fn nanos(time: Duration) -> u64 {
    u64::try_from(time.as_nanos()).unwrap_or(u64::MAX)
}

/// Formats nanoseconds as datasheets print them, such as `250 ns` or `1.52 ms`.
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
    /// The event log, or `None` until a test starts it.
    pub(crate) events: Option<Vec<Event>>,
    pub(crate) counters: Counters,
    pub(crate) ignores_timing: bool,
    /// Whether the clock started later than power-up, as it does in a capture.
    pub(crate) ignores_power_up: bool,
    /// Whether a DC bias goes unreported, because no task calls the driver's `keep_alive`.
    pub(crate) ignores_bias: bool,
    /// The sample period of a capture in nanoseconds. A time may be too short by this much.
    pub(crate) resolution: u64,
    pub(crate) slowest_oscillator: bool,
    pub(crate) faults: Faults,
    /// The nanoseconds that each call to a pin takes.
    pub(crate) pin_time: u64,
    /// The last I2C address that was not the module's.
    pub(crate) stray_address: Option<u8>,
    /// The nanoseconds from one data byte to the next, in the write that is arriving.
    pub(crate) pace: u64,
    /// The bus, if it is known and takes only some pixel formats, and those formats.
    pub(crate) pixel_limit: Option<(BusName, Vec<PixelFormat>)>,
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

    /// Logs `bytes`. With `join`, they extend the last event if it has the same controller and
    /// kind, and has no text yet.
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

    /// Sets the text of the last event, so that no more bytes join that event.
    pub(crate) fn annotate(&mut self, text: impl FnOnce() -> String) {
        if let Some(last) = self.events.as_mut().and_then(|events| events.last_mut()) {
            last.text = Some(text());
        }
    }
}
