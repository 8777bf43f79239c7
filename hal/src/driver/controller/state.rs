//! What a driver knows about its chip. The state is not generic, so all boards and buses share its
//! code.

use core::{fmt::Debug, panic::RefUnwindSafe};

use crate::spec::{Step, Variable, flags};

pub(super) const NEEDS_REPAIR: u8 = flags::CUT | flags::STALE | flags::COLD;

/// The maximum length of one delay call, in microseconds. Each completed call is subtracted from
/// the owed time, so calls that a deadline keeps dropping still get through a long wait.
const INSTALMENT: u32 = 2000;

/// Bits that the driver remembers in addition to the flags that sequences can test.
pub(crate) mod notes {
    /// A driver manages the settings. Without this bit only the register API is in use.
    pub(crate) const DRIVEN: u8 = 1 << 0;
    /// `Bus::recover` has been called once, or the next repair will call it.
    pub(crate) const RECOVERED: u8 = 1 << 1;
    /// The settings have to be sent at the end of sleep.
    pub(crate) const DEFERRED: u8 = 1 << 2;
    /// The register API has run a repair that the driver has not noticed yet.
    pub(crate) const REPAIRED: u8 = 1 << 3;
    /// The chip has gone to sleep, and no repair has begun to wake it.
    pub(crate) const SLEPT: u8 = 1 << 4;
    /// The chip has been read before its start-up.
    pub(crate) const PROBED: u8 = 1 << 5;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Power {
    Awake,
    /// The driver treats the chip as awake, but the chip may have received part of a sequence that
    /// begins or ends sleep.
    Unsure,
    Asleep,
    Standby,
    /// Shut down, and not started since.
    Down,
}

/// Adds to a call the sequences that sleep and shutdown make necessary.
///
/// The first call that leaves [`Power::Awake`] installs the planner as a trait object. Firmware
/// that never makes such a call therefore links neither the planner nor those sequences, which
/// saves flash.
pub(super) trait Planner: Debug + Sync + RefUnwindSafe {
    /// Chooses the sequences that follow the repair that was just opened.
    fn plan_repair(&self, state: &mut State);

    /// Returns the next sequence and sets the flags that it reads. After the last sequence, records
    /// the new power state and returns `None`.
    fn advance(&self, state: &mut State) -> Option<&'static [Step]>;
}

// `repr(C)` fixes the order of the fields, which keeps the byte fields within the 32 bytes that
// Thumb's short loads reach. Each access beyond that range costs flash.
#[derive(Debug)]
#[repr(C)]
pub(crate) struct State {
    /// The owed time: the microseconds that must pass before any line may change. While a transfer
    /// is open, this already holds the wait that dropping the transfer would require.
    pub(super) owed: u32,
    pub(super) planner: Option<&'static dyn Planner>,
    /// The values that sequences read, indexed by [`Variable`]. The flags among them may differ
    /// from `flags`, as when a start-up keeps the display off.
    pub(super) variables: [u16; 4],
    pub(super) flags: u8,
    notes: u8,
    pub(super) power: Power,
    /// The power state in which the current call ends.
    pub(super) goal: Power,
    /// One bit for each sequence that the [`Planner`] has yet to return in the current call.
    pub(super) passes: u8,
    pub(super) brightness: u8,
    /// The controller that the register API addresses.
    pub(crate) addressed: u8,
    /// [`flags::OFF`] if the current call keeps the display and the backlight off, and 0 otherwise.
    pub(super) dark: u8,
}

impl State {
    #[inline(always)]
    pub(super) fn new(flags: u8, contrast: u16) -> Self {
        Self {
            owed: 0,
            planner: None,
            variables: [0, contrast, 0, 0],
            flags,
            notes: 0,
            power: Power::Awake,
            goal: Power::Awake,
            passes: 0,
            brightness: u8::MAX,
            addressed: 0,
            dark: 0,
        }
    }

    #[inline(always)]
    pub(crate) fn get(&self, variable: Variable) -> u16 {
        self.variables[variable as usize]
    }

    #[inline(always)]
    pub(crate) fn set(&mut self, variable: Variable, value: u16) {
        self.variables[variable as usize] = value;
    }

    #[inline(always)]
    pub(crate) fn has(&self, flags: u8) -> bool {
        self.flags & flags != 0
    }

    #[inline(always)]
    pub(crate) fn mark(&mut self, flags: u8, on: bool) {
        self.flags = self.flags & !flags | if on { flags } else { 0 };
    }

    #[inline(always)]
    pub(crate) fn has_note(&self, note: u8) -> bool {
        self.notes & note != 0
    }

    #[inline(always)]
    pub(crate) fn note(&mut self, notes: u8, on: bool) {
        self.notes = self.notes & !notes | if on { notes } else { 0 };
    }

    #[inline(always)]
    pub(crate) fn needs_repair(&self) -> bool {
        self.has(NEEDS_REPAIR)
    }

    /// Returns the next part of the owed time to wait, in nanoseconds.
    #[inline(always)]
    pub(super) fn instalment_ns(&self) -> u32 {
        self.owed.min(INSTALMENT) * 1000
    }

    /// Records that the wait from [`Self::instalment_ns`] has passed.
    #[inline(always)]
    pub(super) fn pay_instalment(&mut self) {
        self.owed -= self.owed.min(INSTALMENT);
    }

    pub(crate) fn is_asleep(&self) -> bool {
        matches!(self.power, Power::Asleep | Power::Standby)
    }

    pub(crate) fn is_shut_down(&self) -> bool {
        self.power == Power::Down
    }

    /// Sets the flags that sequences read, adding `OFF` if the current call keeps the display off.
    #[inline(always)]
    pub(super) fn show_flags(&mut self, flags: u8) {
        self.set(Variable::Flags, (flags | self.dark).into());
    }

    /// Requests that all settings be sent again: by the next repair, or at the end of sleep.
    pub(crate) fn doubt_settings(&mut self) {
        if self.is_asleep() {
            self.note(notes::DEFERRED, true);
        } else {
            self.mark(flags::STALE, true);
        }
    }

    /// Sets the flags that the program's `repair` reads, and marks a transfer as open. A start-up
    /// configures the chip with the display off.
    #[inline(always)]
    pub(super) fn open_repair(&mut self) {
        let off = if self.has(flags::COLD) { flags::OFF } else { 0 };
        self.set(Variable::Flags, (self.flags | off).into());
        self.mark(flags::CUT, true);
    }

    /// Records that the transfers since [`flags::CUT`] was set have all succeeded.
    #[inline(always)]
    pub(crate) fn close(&mut self) {
        self.owed = 0;
        self.mark(flags::CUT, false);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_wait_is_paid_two_milliseconds_at_a_time() {
        let mut state = State::new(0, 0);
        state.owed = 4500;
        for (nanoseconds, left) in [(2_000_000, 2500), (2_000_000, 500), (500_000, 0)] {
            assert_eq!(state.instalment_ns(), nanoseconds);
            state.pay_instalment();
            assert_eq!(state.owed, left);
        }
    }

    #[test]
    fn settings_in_doubt_need_a_repair_only_while_awake() {
        let mut state = State::new(0, 0);
        state.power = Power::Standby;
        state.doubt_settings();
        assert!(state.has_note(notes::DEFERRED) && !state.needs_repair());
        state.power = Power::Awake;
        state.doubt_settings();
        assert_eq!(state.flags, flags::STALE);
    }

    #[test]
    fn a_start_up_runs_blanked_without_blanking_the_driver() {
        let mut state = State::new(flags::COLD, 0);
        state.open_repair();
        assert_eq!(state.get(Variable::Flags) as u8, flags::COLD | flags::OFF);
        assert_eq!(state.flags, flags::COLD | flags::CUT);
    }
}
