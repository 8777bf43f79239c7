//! Sleep, standby and shutdown, and the repair that keeps the chip in its state.
//!
//! Settings are sent only to a chip that is awake, since some of them would end its sleep without
//! the waits. So where they are in doubt and the chip may be asleep, it is woken with the display
//! off, configured, and put to sleep again if that is where it belongs.

use embedded_hal_async::delay::DelayNs;

use super::{
    Controller, Plan, notes,
    state::{NEEDS_REPAIR, Planner, Power, State},
};
use crate::{
    Error,
    board::Supports,
    bus::Bus,
    spec::{Program, Step, Variable, flags},
};

/// The sequences that can follow a repair, in the order in which they run.
mod pass {
    /// Switches the display off, for a chip whose sleep leaves that switch alone.
    pub(super) const BLANK: u8 = 1 << 0;
    /// The program's `wake`, with the display off.
    pub(super) const WAKE_BLANKED: u8 = 1 << 1;
    /// The part of `repair` that sends the settings.
    pub(super) const CONFIGURE: u8 = 1 << 2;
    /// The sequence that leads to the goal.
    pub(super) const GOAL: u8 = 1 << 3;
}

/// The sequence that takes a running chip to `power`, or a sleeping one to [`Power::Awake`].
fn way_to(program: &Program, power: Power) -> &'static [Step] {
    match power {
        Power::Awake | Power::Unsure => program.wake,
        Power::Asleep => program.sleep,
        Power::Standby => program.standby,
        Power::Down if !program.shutdown.is_empty() => program.shutdown,
        Power::Down if !program.sleep.is_empty() => program.sleep,
        Power::Down => program.set_blanking,
    }
}

impl State {
    /// Chooses what follows the repair that has just been opened, in a call that leads to `goal`.
    fn plan(&mut self, program: &Program, goal: Power) {
        let mut shown = self.get(Variable::Flags) as u8;
        (self.goal, self.passes) = (goal, 0);
        self.dark = if goal == Power::Awake { 0 } else { flags::OFF };
        if self.has(flags::COLD) {
            self.owed = self.owed.max(program.start_wait);
            self.power = Power::Unsure;
            // Code from the first generator ends a start-up by switching the display on regardless.
            if self.has(flags::OFF) {
                self.passes = pass::CONFIGURE;
            }
        } else if self.has(flags::STALE) && self.power != Power::Awake {
            self.passes = pass::WAKE_BLANKED | pass::CONFIGURE;
            if self.has_note(notes::SLEPT) {
                self.passes |= pass::BLANK;
            }
            shown &= !flags::STALE;
        }
        if self.has(flags::STALE) {
            // Settings that go out in the dark say that the display is off, and the chip is awake.
            self.note(notes::DEFERRED, self.dark != 0);
            self.passes |= if self.dark == 0 { 0 } else { pass::GOAL };
        }
        self.show_flags(shown);
    }
}

impl Planner for Program {
    fn plan_repair(&self, state: &mut State) {
        let goal = if state.is_asleep() {
            state.power
        } else {
            Power::Awake
        };
        state.plan(self, goal);
    }

    fn advance(&self, state: &mut State) -> Option<&'static [Step]> {
        let pass = state.passes & state.passes.wrapping_neg();
        state.passes ^= pass;
        let settled = state.flags & !(flags::CUT | flags::COLD);
        let (steps, flags) = match pass {
            pass::BLANK => (self.set_blanking, settled | flags::OFF),
            pass::WAKE_BLANKED => {
                state.note(notes::SLEPT, false);
                (self.wake, settled | flags::OFF)
            }
            pass::CONFIGURE => (self.repair, settled),
            pass::GOAL => (way_to(self, state.goal), settled),
            _ => {
                state.power = state.goal;
                state.note(notes::SLEPT, state.is_asleep());
                state.mark(NEEDS_REPAIR, state.is_shut_down());
                return None;
            }
        };
        state.show_flags(flags);
        Some(steps)
    }
}

impl<S: Supports<B::Kind>, B: Bus, D: DelayNs> Controller<S, B, D> {
    /// Plans whatever repair is needed, and then the way to `goal`. Until that has run, the flags
    /// say what a drop at any point would need.
    fn change_power(&mut self, goal: Power) -> Option<Plan> {
        let (state, program) = (&mut self.state, self.board.program());
        state.planner = Some(program);
        state.open_repair();
        state.plan(program, goal);
        // A repair that sends the settings has woken the chip already.
        if goal != Power::Awake || !state.has(flags::STALE) {
            state.passes |= pass::GOAL;
        }
        state.mark(flags::STALE, true);
        Some(Plan(program.repair))
    }

    pub(crate) fn sleep(&mut self) -> Result<Option<Plan>, Error<B::Error>> {
        self.rest(Power::Asleep)
    }

    pub(crate) fn standby(&mut self) -> Result<Option<Plan>, Error<B::Error>> {
        self.rest(Power::Standby)
    }

    fn rest(&mut self, goal: Power) -> Result<Option<Plan>, Error<B::Error>> {
        if way_to(self.board.program(), goal).is_empty() {
            return Err(Error::Unsupported);
        }
        if self.state.power == goal {
            return Ok(self.repair_if_needed());
        }
        // Sleep and standby both start from a running chip, so one goes to the other in the dark.
        if self.state.is_asleep() {
            self.state.mark(flags::STALE, true);
        }
        let plan = self.change_power(goal);
        if !self.state.is_asleep() {
            self.state.power = Power::Unsure;
        }
        Ok(plan)
    }

    pub(crate) fn wake(&mut self) -> Result<Option<Plan>, Error<B::Error>> {
        if !self.state.is_asleep() {
            return Ok(self.repair_if_needed());
        }
        self.state.power = Power::Unsure;
        if self.state.has_note(notes::DEFERRED) {
            self.state.mark(flags::STALE, true);
        }
        Ok(self.change_power(Power::Awake))
    }

    pub(crate) fn shutdown(&mut self) -> Result<Option<Plan>, Error<B::Error>> {
        if self.state.is_shut_down() {
            return Ok(None);
        }
        let plan = self.change_power(Power::Down);
        // The sequence may reset the chip, so even half of it calls for a new start.
        self.state.mark(NEEDS_REPAIR, true);
        self.state.power = Power::Unsure;
        Ok(plan)
    }
}
