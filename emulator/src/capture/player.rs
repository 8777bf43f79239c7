//! Plays a capture into an emulator, and records where each finding arose.

use std::io::Read;

use super::{CaptureError, TraceReader, TraceStep};
use crate::{Emulator, Event, Finding, FindingKind};

/// An event of this many bytes is passed to the listener, even if more bytes could still join it.
const LONGEST_EVENT: usize = 1 << 20;

/// Where in a capture something happened.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CapturePosition {
    /// The line of a trace.
    pub line: Option<u64>,
    /// Whether the capture has times, so that the emulator's clock is meaningful.
    pub timed: bool,
}

/// Plays one capture.
pub struct Player<'a> {
    pub(super) emulator: &'a Emulator,
    listener: Option<&'a mut dyn FnMut(Event)>,
    /// The line on which each finding first arose.
    lines: Vec<u64>,
    pub(super) timed: bool,
}

impl<'a> Player<'a> {
    /// Creates a player for a fresh `emulator`. The `listener` is called with each event that the
    /// controllers receive.
    pub fn new(emulator: &'a Emulator, listener: Option<&'a mut dyn FnMut(Event)>) -> Self {
        emulator.lock().module.bench.ignores_power_up = true;
        if listener.is_some() {
            emulator.record_events();
        }
        Self {
            emulator,
            listener,
            lines: Vec::new(),
            timed: false,
        }
    }

    /// Returns whether a trace has a wait. The timing of a trace without one is not checked.
    ///
    /// # Errors
    ///
    /// Returns a [`CaptureError`] if the input cannot be read, or a line before the first wait is
    /// malformed.
    pub fn is_timed(trace: impl Read) -> Result<bool, CaptureError> {
        for step in TraceReader::new(trace) {
            if let (_, TraceStep::Wait(_)) = step? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Plays the `steps` of a trace. Timing is checked only if the trace is
    /// [`timed`](Self::is_timed).
    ///
    /// # Errors
    ///
    /// Returns the first error among the `steps`. The steps before it have been played.
    pub fn play_trace(
        &mut self,
        steps: impl IntoIterator<Item = Result<(u64, TraceStep), CaptureError>>,
        timed: bool,
    ) -> Result<(), CaptureError> {
        self.timed = timed;
        self.emulator.judge_timing(timed);
        for step in steps {
            let (line, step) = step?;
            match step {
                TraceStep::Reset => self.emulator.reset(),
                TraceStep::Wait(time) => self.emulator.advance(time),
                TraceStep::Select(controllers) => self.select(&controllers),
                TraceStep::Command(bytes) => self.emulator.command(&bytes),
                TraceStep::Data(bytes) => self.emulator.data(&bytes),
            }
            let findings = self.emulator.lock().module.bench.findings.list.len();
            self.lines.resize(findings, line);
            self.pass_events(false);
        }
        self.pass_events(true);
        Ok(())
    }

    fn select(&self, controllers: &[u8]) {
        self.emulator.select(controllers);
        let module = &mut self.emulator.lock().module;
        let count = module.controllers.len();
        if let Some(absent) = controllers
            .iter()
            .find(|index| usize::from(**index) >= count)
        {
            module.bench.report(FindingKind::Protocol("select"), None, || {
                format!("controller {absent} is addressed, but the module has only {count}, counted from 0. Name the board, not its chip")
            });
        }
    }

    /// Passes the complete events to the listener. With `all`, the last event is passed even if
    /// more bytes could join it.
    pub(super) fn pass_events(&mut self, all: bool) {
        let Some(listener) = &mut self.listener else {
            return;
        };
        let mut events = self.emulator.take_events();
        let open =
            events.pop_if(|last| !all && last.text.is_none() && last.bytes.len() < LONGEST_EVENT);
        self.emulator.lock().module.bench.events = Some(open.into_iter().collect());
        events.into_iter().for_each(listener);
    }

    /// Returns the emulator's findings, each with its position in the capture.
    pub fn findings(&self) -> Vec<(CapturePosition, Finding)> {
        let place = |index: usize| CapturePosition {
            line: self.lines.get(index).copied(),
            timed: self.timed,
        };
        let findings = self.emulator.findings().into_iter().enumerate();
        findings
            .map(|(index, finding)| (place(index), finding))
            .collect()
    }
}
