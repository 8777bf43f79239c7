//! What a driver knows of its chip, whatever the board and the bus.

use core::{fmt::Debug, panic::RefUnwindSafe};

use crate::spec::{Step, Variable, flags};

pub(super) const NEEDS_REPAIR: u8 = flags::CUT | flags::STALE | flags::COLD;

/// The most microseconds that are waited in one go. What has passed stays paid, so calls that a
/// deadline keeps dropping still get through a long wait.
const INSTALMENT: u32 = 2000;

/// What the driver has to remember, beyond the flags that sequences depend on.
pub(crate) mod notes {
    /// A driver keeps the settings, and not the user of the register API alone.
    pub(crate) const DRIVEN: u8 = 1 << 0;
    /// The bus has had its first `recover`, or the next repair will give it that.
    pub(crate) const RECOVERED: u8 = 1 << 1;
    /// The settings have to be sent at the end of sleep.
    pub(crate) const DEFERRED: u8 = 1 << 2;
    /// The register API has made a repair, which the driver has yet to hear of.
    pub(crate) const REPAIRED: u8 = 1 << 3;
    /// The chip has gone to sleep, and no repair has begun to wake it.
    pub(crate) const SLEPT: u8 = 1 << 4;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Power {
    Awake,
    /// It counts as awake, but the chip may have had part of a sequence that ends or begins sleep.
    Unsure,
    Asleep,
    Standby,
    /// Shut down, and not started since.
    Down,
}

/// Adds to a call the sequences that sleep and shutdown make necessary.
///
/// The first call that leaves [`Power::Awake`] installs it, so firmware that never does links
/// neither its code nor those sequences.
pub(super) trait Planner: Debug + Sync + RefUnwindSafe {
    /// Chooses what is to follow the repair that has just been opened.
    fn plan_repair(&self, state: &mut State);

    /// Gives the next sequence, with its flags in place, or records that all have run.
    fn advance(&self, state: &mut State) -> Option<&'static [Step]>;
}

#[derive(Debug)]
#[repr(C)]
pub(crate) struct State {
    /// The microseconds that must pass before any line moves. While a transfer is open, this
    /// already holds what a drop would make necessary.
    pub(super) owed: u32,
    pub(super) planner: Option<&'static dyn Planner>,
    /// What sequences read. Their flags may differ from the driver's, as in a dark start-up.
    pub(super) variables: [u16; 4],
    pub(super) flags: u8,
    notes: u8,
    pub(super) power: Power,
    /// The state that the call under way leads to.
    pub(super) goal: Power,
    /// The sequences that the [`Planner`] has yet to give in that call.
    pub(super) passes: u8,
    pub(super) brightness: u8,
    /// The controller that the register API addresses.
    pub(crate) addressed: u8,
    /// [`flags::OFF`] if that call keeps the display and the backlight dark, and 0 otherwise.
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

    /// Gives sequences `flags`, with the display off if the call is to stay dark.
    #[inline(always)]
    pub(super) fn show_flags(&mut self, flags: u8) {
        self.set(Variable::Flags, (flags | self.dark).into());
    }

    /// Has all settings sent again: by the next repair, or at the end of sleep.
    pub(crate) fn doubt_settings(&mut self) {
        if self.is_asleep() {
            self.note(notes::DEFERRED, true);
        } else {
            self.mark(flags::STALE, true);
        }
    }

    /// Gives the program's `repair` its flags. A start-up configures with the display off.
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
