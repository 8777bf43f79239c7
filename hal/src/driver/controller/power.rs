//! Sleep, standby and shutdown, and repairs that keep the chip in its power state.
//!
//! Settings are sent only to a chip that is awake, because some of them would end its sleep without
//! the required waits. If the settings must be sent again and the chip may be asleep, the chip is
//! therefore woken with the display off, configured, and put back to sleep if it should be asleep.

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
    /// Switches the display off, for a chip whose sleep sequence leaves the display bit set.
    pub(super) const BLANK: u8 = 1 << 0;
    /// The program's `wake`, with the display off.
    pub(super) const WAKE_BLANKED: u8 = 1 << 1;
    /// The part of `repair` that sends the settings.
    pub(super) const CONFIGURE: u8 = 1 << 2;
    /// The sequence that leads to the requested power state.
    pub(super) const GOAL: u8 = 1 << 3;
}

/// Returns the sequence that takes a running chip to `power`, or a sleeping chip to
/// [`Power::Awake`].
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
    /// Chooses the passes that follow the repair that was just opened, so that the call ends in the
    /// power state `goal`.
    fn plan(&mut self, program: &Program, goal: Power) {
        let mut shown = self.get(Variable::Flags) as u8;
        (self.goal, self.passes) = (goal, 0);
        self.dark = if goal == Power::Awake { 0 } else { flags::OFF };
        if self.has(flags::COLD) {
            self.owed = self.owed.max(program.start_wait);
            self.power = Power::Unsure;
            // Tables from the first release of the generator end a start-up by switching the
            // display on, even if it should stay blanked.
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
            // Settings that are sent on the way to sleep leave the display off and the chip awake.
            // They must be sent again on waking, and the sleep sequence must follow them.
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
    /// Plans any repair that is needed, followed by the sequence that leads to `goal`. Until the
    /// plan has run, the flags request the repair that a drop at any point would need.
    fn change_power(&mut self, goal: Power) -> Option<Plan> {
        let (state, program) = (&mut self.state, self.board.program_on_bus());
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
        if way_to(self.board.program_on_bus(), goal).is_empty() {
            return Err(Error::Unsupported);
        }
        if self.state.power == goal {
            return Ok(self.repair_if_needed());
        }
        // Sleep and standby both start from a running chip, so changing between them wakes the chip
        // with the display off.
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
        // The sequence may reset the chip, so even an interrupted shutdown needs a full start-up.
        self.state.mark(NEEDS_REPAIR, true);
        self.state.power = Power::Unsure;
        Ok(plan)
    }
}

#[cfg(test)]
mod tests {
    use std::vec::Vec;

    use super::*;

    /// Each sequence is one command, whose byte is the sequence's initial.
    const PROGRAM: Program = Program {
        repair: &[Step::Command(b'r')],
        set_blanking: &[Step::Command(b'b')],
        sleep: &[Step::Command(b's')],
        wake: &[Step::Command(b'w')],
        start_wait: 300,
        ..Program::DEFAULT
    };

    /// Plans a repair, and returns each sequence that follows it and whether that runs blanked.
    fn passes(state: &mut State) -> Vec<(char, bool)> {
        state.open_repair();
        PROGRAM.plan_repair(state);
        core::iter::from_fn(|| match PROGRAM.advance(state)? {
            [Step::Command(name)] => Some((
                char::from(*name),
                state.get(Variable::Flags) as u8 & flags::OFF != 0,
            )),
            other => panic!("{other:?}"),
        })
        .collect()
    }

    fn state(flags: u8, power: Power) -> State {
        let mut state = State::new(flags, 0);
        state.power = power;
        state
    }

    #[test]
    fn an_interrupted_transfer_does_not_wake_a_sleeping_chip() {
        let mut state = state(flags::CUT, Power::Asleep);
        assert_eq!(passes(&mut state), []);
        assert!(state.is_asleep() && !state.needs_repair());
    }

    #[test]
    fn a_sleeping_chip_is_configured_blanked_and_put_back_to_sleep() {
        let mut state = state(flags::STALE, Power::Asleep);
        state.note(notes::SLEPT, true);
        assert_eq!(
            passes(&mut state),
            [('b', true), ('w', true), ('r', true), ('s', true)]
        );
        assert!(state.is_asleep() && state.has_note(notes::DEFERRED));
    }

    #[test]
    fn an_interrupted_sleep_is_undone() {
        let mut state = state(flags::STALE, Power::Unsure);
        assert_eq!(passes(&mut state), [('w', true), ('r', false)]);
        assert_eq!((state.power, state.flags), (Power::Awake, 0));
    }

    #[test]
    fn a_start_after_shutdown_waits_for_the_supply() {
        let mut state = state(NEEDS_REPAIR, Power::Down);
        assert_eq!(passes(&mut state), []);
        assert_eq!((state.owed, state.power), (300, Power::Awake));
    }

    #[test]
    fn shutdown_falls_back_to_sleep_and_then_to_blanking() {
        assert_eq!(way_to(&PROGRAM, Power::Down), [Step::Command(b's')]);
        let sleepless = Program {
            sleep: &[],
            ..PROGRAM
        };
        assert_eq!(way_to(&sleepless, Power::Down), [Step::Command(b'b')]);
    }
}
