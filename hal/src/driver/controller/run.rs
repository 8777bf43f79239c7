//! The single future that runs all sequences, so that firmware links only one such state machine.

use embedded_hal_async::delay::DelayNs;

use super::{Controller, notes, state::NEEDS_REPAIR};
use crate::{
    Error, Stage,
    board::Supports,
    bus::{Bus, Channel},
    driver::script::{Action, Script},
    spec::{Step, flags},
};

/// The first sequence of a call, for which the controller's state has been set up.
#[must_use = "the chip counts as damaged until the plan has run"]
pub(crate) struct Plan(pub(super) &'static [Step]);

impl<S: Supports<B::Kind>, B: Bus, D: DelayNs> Controller<S, B, D> {
    /// Plans the repair that makes the chip's state match the driver's.
    #[inline(always)]
    pub(crate) fn repair(&mut self) -> Plan {
        self.state.open_repair();
        if let Some(planner) = self.state.planner {
            planner.plan_repair(&mut self.state);
        }
        Plan(self.board.program_on_bus().repair)
    }

    #[inline(always)]
    pub(crate) fn repair_if_needed(&mut self) -> Option<Plan> {
        self.state.needs_repair().then(|| self.repair())
    }

    /// Plans `steps` if the chip needs no repair, and otherwise a repair that sends every setting.
    pub(crate) fn plan(&mut self, steps: &'static [Step]) -> Plan {
        let state = &mut self.state;
        let is_damaged = state.needs_repair();
        state.mark(flags::STALE, state.has_note(notes::DRIVEN));
        if is_damaged {
            return self.repair();
        }
        state.mark(flags::CUT, true);
        state.show_flags(state.flags);
        Plan(steps)
    }

    /// Runs `plan` and sets the backlight. On success the chip matches the driver. A start-up
    /// clears RAM with transfers of `N` bytes.
    #[inline(always)]
    pub(crate) fn run<const N: usize>(
        &mut self,
        plan: Plan,
    ) -> impl Future<Output = Result<(), Error<B::Error>>> {
        let mut script = Script::<N>::new(plan.0);
        async move {
            // Returning plain pins to idle may end a strobe, and so may waiting for a FIFO. The chip's
            // busy time only starts then, so the bus is recovered before the owed wait.
            if self.bus.drain_time(0) == 0 && self.state.owed != 0 {
                let done = self.bus.recover(self.link()).await;
                done.map_err(Error::at(Stage::Recover))?;
            }
            loop {
                // This loop repeats `wait_out`, because awaiting that would nest a second state
                // machine in the future of every flush.
                while self.state.owed != 0 {
                    self.delay.delay_ns(self.state.instalment_ns()).await;
                    self.state.pay_instalment();
                }
                let action = script.next(&self.state.variables);
                self.owe(script.bytes().len(), script.wait);
                let done = match action {
                    Action::Send => {
                        let busy = match script.channel {
                            Channel::Data => self.board.program_on_bus().write_time,
                            Channel::Command => 0,
                        };
                        self.write(script.channel, script.bytes(), busy).await
                    }
                    Action::Do(Step::Recover) => self.bus.recover(self.link()).await,
                    Action::Do(Step::Reset(active)) => self.bus.set_reset(self.link(), *active),
                    Action::Do(&Step::Nibble(nibble)) if self.bus.sends_nibbles() => {
                        self.bus.write_nibble(self.link(), nibble).await
                    }
                    Action::Do(Step::Select(controller)) => {
                        self.bus.select(*controller);
                        Ok(())
                    }
                    Action::Do(Step::SwitchOn) => {
                        self.state.show_flags(self.state.flags);
                        Ok(())
                    }
                    Action::Do(_) => Ok(()),
                    Action::Done => {
                        // The backlight is switched off after the first sequence, as soon as the
                        // bus works, but is switched on only after the last.
                        let (state, is_lit) = (&self.state, self.state.dark == 0);
                        let is_probe =
                            || state.has_note(notes::PROBED) && !state.has_note(notes::DRIVEN);
                        if self.bus.has_backlight() && (state.passes == 0 || !is_lit) && !is_probe()
                        {
                            let level = if is_lit { state.brightness } else { 0 };
                            let done = self.bus.set_backlight(self.link(), level).await;
                            done.map_err(Error::at(Stage::Backlight))?;
                        }
                        let state = &mut self.state;
                        state.owed = 0;
                        let Some(planner) = state.planner else {
                            state.mark(NEEDS_REPAIR, false);
                            return Ok(());
                        };
                        match planner.advance(state) {
                            Some(steps) => script.follow(steps),
                            None => return Ok(()),
                        }
                        continue;
                    }
                };
                done.map_err(Error::at(script.stage))?;
                self.state.owed = script.wait;
            }
        }
    }

    /// Runs `plan`, if there is one.
    pub(crate) async fn carry_out<const N: usize>(
        &mut self,
        plan: Option<Plan>,
    ) -> Result<(), Error<B::Error>> {
        match plan {
            Some(plan) => self.run::<N>(plan).await,
            None => Ok(()),
        }
    }

    /// Repairs the chip if its state may differ from the driver's.
    #[inline(always)]
    pub(crate) fn ready<const N: usize>(
        &mut self,
    ) -> impl Future<Output = Result<(), Error<B::Error>>> {
        let plan = self.repair_if_needed();
        self.carry_out::<N>(plan)
    }
}
