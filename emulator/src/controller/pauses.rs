//! The pauses that a datasheet asks for while the chip is not busy: after power-up, and around some
//! commands. Real modules often work with shorter pauses, so an early byte is reported but not
//! lost.

use std::time::Duration;

use panelkit_codegen::model::{Chip, Command, Role, State};
use panelkit_hal::bus::Channel;

use crate::{
    FindingKind,
    bench::{Bench, nanos, show_time},
};

/// A time that must pass before the next byte.
struct Pause {
    /// The pause's key in RON.
    key: &'static str,
    /// The event that started the pause, for the message.
    after: String,
    since: u64,
    length: u64,
}

/// The history that one controller needs in order to check its pauses.
pub(crate) struct Pauses {
    controller: u8,
    has_had_byte: bool,
    has_had_reset: bool,
    has_been_on: bool,
    before_any_byte: Option<Pause>,
    before_data: Option<Pause>,
    /// For each command with a `dwell`, when the registers that it writes last changed.
    changed: Vec<Option<u64>>,
}

impl Pauses {
    pub(crate) fn new(chip: &Chip, controller: u8) -> Self {
        Self {
            controller,
            has_had_byte: false,
            has_had_reset: false,
            has_been_on: false,
            before_any_byte: None,
            before_data: None,
            changed: vec![None; chip.commands.len()],
        }
    }

    /// Whether no pause remains to be checked.
    pub(crate) fn are_over(&self) -> bool {
        self.has_had_byte && self.before_any_byte.is_none() && self.before_data.is_none()
    }

    /// Records the end of a pulse on the reset pin, after which the chip should have time to
    /// `settle`.
    pub(crate) fn reset(&mut self, bench: &Bench, settle: Duration) {
        if !settle.is_zero() {
            let (after, since, length) = ("the reset".to_owned(), bench.now, nanos(settle));
            self.before_any_byte = Some(Pause {
                key: "settle",
                after,
                since,
                length,
            });
        }
        self.has_had_reset = true;
        self.changed.fill(Some(bench.now));
    }

    /// Checks the pauses before a byte that is not the parameter of a command.
    pub(crate) fn receive(&mut self, bench: &mut Bench, chip: &Chip, channel: Channel) {
        if !std::mem::replace(&mut self.has_had_byte, true) && !bench.ignores_power_up {
            let times = chip.power_up;
            let without_reset = times.without_reset * u32::from(!self.has_had_reset);
            let pause = Pause {
                key: "power_up",
                after: "power-up".to_owned(),
                since: 0,
                length: nanos(times.first_command.max(without_reset)),
            };
            self.check(bench, "the first byte", &pause);
        }
        let before_data = self.before_data.take_if(|_| channel == Channel::Data);
        for pause in self.before_any_byte.take().iter().chain(&before_data) {
            self.check(bench, "a byte", pause);
        }
    }

    /// Returns a copy of `state` if [`Self::execute`] needs the registers as they were before the
    /// command at `position`.
    pub(crate) fn watch(&self, chip: &Chip, position: usize, state: &State) -> Option<State> {
        let command = &chip.commands[position];
        (command.only_while_off || !command.dwell.is_zero()).then(|| state.clone())
    }

    /// Checks a command that has just been applied, and starts its pauses. `before` comes from
    /// [`Self::watch`].
    pub(crate) fn execute(
        &mut self,
        bench: &mut Bench,
        chip: &Chip,
        position: usize,
        (before, after): (Option<State>, &State),
    ) {
        let (command, now) = (&chip.commands[position], bench.now);
        let pause = |key, after: &str, since, length| Pause {
            key,
            after: after.to_owned(),
            since,
            length: nanos(length),
        };
        if let Some(before) = before {
            self.check_display_is_off(bench, chip, command, &before);
            if before != *after
                && let Some(since) = self.changed[position].replace(now)
            {
                let pause = pause("dwell", "its last change or a reset", since, command.dwell);
                self.check(bench, &command.name, &pause);
            }
        }
        if command.action == Some(Role::Reset) {
            self.changed.fill(Some(now));
        }
        if !command.settle.is_zero() {
            self.before_any_byte = Some(pause("settle", &command.name, now, command.settle));
        }
        let length = chip.power_up.after_switch_on;
        if !self.has_been_on && !length.is_zero() && !chip.is_off(after) {
            self.has_been_on = true;
            self.before_data = (!bench.ignores_power_up)
                .then(|| pause("after_switch_on", "the first switch-on", now, length));
        }
    }

    fn check_display_is_off(
        &self,
        bench: &mut Bench,
        chip: &Chip,
        command: &Command,
        state: &State,
    ) {
        if command.only_while_off && !chip.is_off(state) {
            let kind = FindingKind::Protocol("only while off");
            bench.report(kind, Some(self.controller), || {
                let (name, opcode) = (&command.name, command.base[0]);
                format!("{name} ({opcode:02X}h) came while the display was on. Switch the display off first")
            });
        }
    }

    fn check(&self, bench: &mut Bench, what: &str, pause: &Pause) {
        let elapsed = bench.now - pause.since;
        if elapsed.saturating_add(bench.resolution) >= pause.length || bench.ignores_timing {
            return;
        }
        bench.report(FindingKind::Timing(pause.key), Some(self.controller), || {
            let (elapsed, length) = (show_time(elapsed), show_time(pause.length));
            let after = &pause.after;
            format!("{what} came {elapsed} after {after}, and this module needs {length}. Lengthen this pause")
        });
    }
}
