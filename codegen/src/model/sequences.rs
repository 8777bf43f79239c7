//! What a board's sequences send.

use std::iter::successors;

use super::{BlankCause, Board, Command, Controller, Role, State, Step};

/// The name of the sequence that holds a module maker's start-up.
pub(crate) const MAKER: &str = "maker";

impl Board {
    /// Returns the steps of the sequence `name`, with each `Run` replaced by the steps that it
    /// runs. `start` includes the maker's start-up.
    pub fn flatten(&self, name: &str) -> Vec<&Step> {
        let mut flat = Vec::new();
        for step in self.sequences.get(name).into_iter().flatten() {
            match step {
                Step::Run(other) => flat.extend(self.flatten(other)),
                step => flat.push(step),
            }
        }
        if name == MAKER && self.chip.model.properties().sequences.contains(&MAKER) {
            // The driver switches the display on, once RAM has been cleared.
            let mut commands = self.commands_in(flat.iter().copied()).into_iter();
            flat.retain(|step| {
                let sent = commands
                    .next()
                    .flatten()
                    .filter(|_| matches!(step, Step::Raw(_)));
                !sent.is_some_and(|(_, given)| {
                    given.0.len() == 1 && self.chip.is(&given, Role::DisplayOn)
                })
            });
        }
        if name == "start" && self.inserts_maker() {
            let place = flat.iter().position(|step| self.ends_sleep(step));
            let place = place.unwrap_or(flat.len());
            flat.splice(place..place, self.flatten(MAKER));
        }
        flat
    }

    /// Whether the driver runs the maker's start-up, because no sequence does. It does not if an
    /// ancestor ran that same sequence, since the description has then dropped it on purpose.
    pub(crate) fn inserts_maker(&self) -> bool {
        let Some(own) = self.sequences.get(MAKER) else {
            return false;
        };
        let boards = successors(Some(self), |board| board.parent.as_deref());
        let chips = successors(Some(&*self.chip), |chip| chip.parent.as_deref());
        let mut lineage =
            (boards.map(|board| &board.sequences)).chain(chips.map(|chip| &chip.sequences));
        let runs = |step: &Step| matches!(step, Step::Run(name) if name == MAKER);
        self.chip.model.properties().sequences.contains(&MAKER)
            && !lineage.any(|sequences| {
                sequences.get(MAKER) == Some(own) && sequences.values().flatten().any(runs)
            })
    }

    /// Returns, for each of `steps`, whether a page of vendor commands is selected after it.
    pub fn pages_in(&self, steps: &[&Step]) -> Vec<bool> {
        let mut state = State::default();
        let follow = |sent: Option<(&Command, State)>| {
            if let Some((command, given)) = sent {
                state.0.retain(|register, _| !command.writes(register));
                state.assign(&given);
            }
            self.chip.vendor.is_paged(&state)
        };
        self.commands_in(steps.iter().copied())
            .into_iter()
            .map(follow)
            .collect()
    }

    /// Whether `step` writes a register that decides whether the chip sleeps.
    fn ends_sleep(&self, step: &Step) -> bool {
        let Step::Send(name, _) = step else {
            return false;
        };
        let sleeps = (self.chip.blank.iter()).filter(|blank| blank.cause == BlankCause::PowerSave);
        let mut registers = sleeps.flat_map(|blank| blank.when.0.keys());
        (self.chip.command(name))
            .is_some_and(|command| registers.any(|register| command.writes(register)))
    }

    /// Returns, for each of `steps` that sends a described command, that command and the register
    /// values that the step states. A `Raw` step states all that its command writes.
    pub fn commands_in<'a>(
        &self,
        steps: impl IntoIterator<Item = &'a Step>,
    ) -> Vec<Option<(&Command, State)>> {
        let chip = &*self.chip;
        let mut state = self.settings.clone();
        let resolve = |step: &Step| match step {
            Step::Send(name, given) => {
                let command = chip.command(name)?;
                let values = command.fields.iter().filter_map(|field| {
                    (field.value_in(given)).or_else(|| field.value_in(&self.settings))
                });
                chip.apply(&mut state, command, &values.collect::<Vec<_>>());
                Some((command, given.clone()))
            }
            Step::Raw(bytes) => {
                let command = chip.command_for(&state, bytes[0])?;
                let values = command.decode(&command.completed(bytes, &state));
                chip.apply(&mut state, command, &values);
                let written = (state.0.iter()).filter(|(register, _)| command.writes(register));
                let written = written.map(|(register, value)| (register.clone(), value.clone()));
                Some((command, State(written.collect())))
            }
            Step::Wait(_) | Step::Reset | Step::Run(_) => None,
        };
        steps.into_iter().map(resolve).collect()
    }

    /// Returns the value that the board's start-up leaves in the numeric `register` of
    /// `controller`.
    pub fn started(&self, controller: &Controller, register: &str) -> Option<u32> {
        let steps = ["start", "configure"]
            .into_iter()
            .flat_map(|name| self.flatten(name));
        let mut sent = self.commands_in(steps).into_iter().flatten();
        let last = sent.rfind(|(command, _)| command.writes(register));
        let given = last.and_then(|(_, given)| given.number(register));
        given.or_else(|| self.settings_of(controller).number(register))
    }

    /// Does what [`Self::flatten`] does, but expands no sequence twice. It is safe before the checks
    /// have ruled out sequences that run each other.
    fn reach<'a>(&'a self, name: &'a str, seen: &mut Vec<&'a str>) -> Vec<&'a Step> {
        if seen.contains(&name) {
            return Vec::new();
        }
        seen.push(name);
        let expand = |step: &'a Step| match step {
            Step::Run(other) => self.reach(other, seen),
            _ => vec![step],
        };
        self.sequences
            .get(name)
            .into_iter()
            .flatten()
            .flat_map(expand)
            .collect()
    }

    /// Makes the values in the maker's start-up the settings of the registers that `configure`
    /// writes again, so that it does not undo them. The driver keeps the registers that it owns.
    pub(crate) fn adopt_makers_values(&mut self) {
        if !self.sequences.contains_key(MAKER) {
            return;
        }
        let configure = self.reach("configure", &mut Vec::new());
        let configured: Vec<_> = self
            .commands_in(configure)
            .into_iter()
            .flatten()
            .map(|(command, _)| command)
            .collect();
        let maker = self.reach(MAKER, &mut Vec::new());
        let is_inserted = self.inserts_maker();
        let mut adopted = State::default();
        for (step, sent) in maker.iter().zip(self.commands_in(maker.iter().copied())) {
            // A `Send` in a sequence that the file runs itself is an ordinary step.
            if let Some((_, given)) = sent.filter(|_| matches!(step, Step::Raw(_)) || is_inserted) {
                adopted.assign(&given);
            }
        }
        adopted.0.retain(|name, _| {
            let is_free =
                |role: Role| matches!(role, Role::Contrast | Role::Brightness | Role::ScanUpwards);
            let is_owned = self.chip.register(name).is_some_and(|register| {
                Role::of_registers().any(|role| register.plays(role) && !is_free(role))
            });
            let mut conditions = (self.chip.blank.iter().map(|blank| &blank.when))
                .chain(self.chip.commands.iter().map(|command| &command.when));
            !is_owned
                && !self.chip.vendor.is_page_register(name)
                && !conditions.any(|when| when.0.contains_key(name))
                && configured.iter().any(|command| command.writes(name))
        });
        self.settings.assign(&adopted);
    }
}
