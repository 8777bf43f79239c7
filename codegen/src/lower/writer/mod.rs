//! Turns sequences into the steps of a table.

mod command;

pub(crate) use command::move_bit;

use std::time::Duration;

use panelkit_hal::{
    Stage,
    spec::{Step, Variable, flags},
};

use super::Problem;
use crate::model::{self, Board, Command, Register, Role, State};

pub(crate) const BLANKING: &[Role] = &[Role::DisplayOn, Role::DisplayOff];

/// The roles whose values a driver keeps, and where.
#[derive(Clone, Copy)]
pub(crate) struct Live {
    /// Each with the number of its bit.
    pub(crate) flags: &'static [(Role, Variable, u32)],
    pub(crate) numbers: &'static [(Role, Variable)],
}

/// A role that follows one of [`flags`].
pub(crate) const fn flag(role: Role, mask: u8) -> (Role, Variable, u32) {
    (role, Variable::Flags, mask.trailing_zeros())
}

/// One table in the making.
pub(crate) struct Writer<'a> {
    pub(crate) board: &'a Board,
    live: Live,
    pub(crate) problems: &'a mut Vec<Problem>,
    steps: Vec<Step>,
    /// The condition of the steps being written, and the one last put into the table.
    wanted: Step,
    written: Option<Step>,
    /// The registers as the steps so far leave them, to know which instruction table is in force.
    state: State,
    selected: Option<usize>,
}

impl<'a> Writer<'a> {
    pub(crate) fn new(board: &'a Board, live: Live, problems: &'a mut Vec<Problem>) -> Self {
        Self {
            board,
            live,
            problems,
            steps: Vec::new(),
            wanted: Step::When(Stage::Command, 0, 0),
            written: None,
            state: board.settings.clone(),
            selected: None,
        }
    }

    /// Ends the table, and begins the next.
    pub(crate) fn finish(&mut self) -> &'static [Step] {
        self.written = None;
        self.selected = None;
        self.state = self.board.settings.clone();
        std::mem::take(&mut self.steps).leak()
    }

    /// What follows runs only if `flags & mask == value`.
    pub(crate) fn when(&mut self, stage: Stage, mask: u8, value: u8) {
        self.wanted = Step::When(stage, mask, value);
        self.selected = None;
    }

    fn guard(&mut self) {
        if self.written != Some(self.wanted) {
            self.steps.push(self.wanted);
            self.written = Some(self.wanted);
        }
    }

    pub(crate) fn push(&mut self, step: Step) {
        self.guard();
        self.steps.push(step);
    }

    pub(crate) fn wait(&mut self, time: Duration) {
        let mut microseconds = time.as_nanos().div_ceil(1000);
        while microseconds > 0 {
            let part = u16::try_from(microseconds).unwrap_or(u16::MAX);
            self.push(Step::Wait(part));
            microseconds -= u128::from(part);
        }
    }

    /// The steps that `write` gives, `rounds` times, with [`Variable::Round`] counting from 0.
    pub(crate) fn repeat(&mut self, rounds: u8, write: impl FnOnce(&mut Self)) {
        self.guard();
        let start = self.steps.len();
        write(self);
        if rounds > 1 {
            let steps = u8::try_from(self.steps.len() - start).unwrap_or(0);
            self.push(Step::Again(steps, rounds - 1));
        }
    }

    /// Writes what `write` gives once for each controller, with that controller's settings.
    pub(crate) fn for_each_controller(&mut self, mut write: impl FnMut(&mut Self, &State)) {
        let board = self.board;
        let before = self.state.clone();
        for (index, controller) in (0..).zip(&board.controllers) {
            if board.controllers.len() > 1 && self.selected != Some(index.into()) {
                self.push(Step::Select(index));
                self.selected = Some(index.into());
            }
            self.state.clone_from(&before);
            write(self, &board.settings_of(controller));
        }
    }

    /// Writes `steps` of the sequence `name`. The controllers share waits and the reset pin.
    pub(crate) fn sequence(&mut self, name: &str, steps: &[&model::Step]) {
        let sends = |step: &model::Step| matches!(step, model::Step::Send(..));
        for run in steps.chunk_by(|a, b| sends(a) && sends(b)) {
            match run[0] {
                model::Step::Wait(time) => self.wait(*time),
                model::Step::Reset => self.reset(),
                _ => self.for_each_controller(|this, settings| {
                    for step in run {
                        if let model::Step::Send(command, given) = step {
                            this.send_in(name, command, given, settings);
                        }
                    }
                }),
            }
        }
    }

    fn send_in(&mut self, sequence: &str, command: &str, given: &State, settings: &State) {
        let Some(command) = self.board.chip.command(command) else {
            return;
        };
        if !self.state.satisfies(&command.when) {
            self.problems.push(Problem::new(
                &["sequences", sequence],
                format!("`{}` is sent while its `when` does not hold", command.name),
                "send the command that switches the instruction table first",
            ));
        }
        let outer = self.wanted;
        if let Step::When(stage, mask, value) = outer
            && sequence == "configure"
            && command.only_while_off
        {
            self.wanted = Step::When(stage, mask | flags::COLD, value | flags::COLD);
        }
        self.send(command, given, settings);
        self.wanted = outer;
    }

    /// Writes the part of a repair that sends the settings. A command that needs the display off
    /// goes out only at start-up, since nothing else may blank the display.
    pub(crate) fn configure(&mut self) {
        let board = self.board;
        let steps = board.flatten("configure");
        let needs_darkness = |step: &&model::Step| match step {
            model::Step::Send(name, _) => {
                board.chip.command(name).is_some_and(|c| c.only_while_off)
            }
            _ => false,
        };
        if steps.iter().any(needs_darkness) {
            // Without a reset pin, the display may still be on from before the MCU restarted.
            self.when(Stage::Configure, flags::COLD, flags::COLD);
            self.send_roles(BLANKING);
        }
        self.when(Stage::Configure, flags::STALE, flags::STALE);
        self.sequence("configure", &steps);
    }

    /// Writes the end of a start-up.
    pub(crate) fn switch_on(&mut self) {
        self.push(Step::SwitchOn);
        self.send_roles(BLANKING);
        self.wait(self.board.chip.power_up.after_switch_on);
    }

    pub(crate) fn reset(&mut self) {
        let chip = &self.board.chip;
        if !chip.reset.pin {
            return;
        }
        let Step::When(stage, mask, value) = self.wanted else {
            return;
        };
        let timing = chip.reset.timing.at(self.board.supply);
        self.wanted = Step::When(Stage::Reset, mask, value);
        self.push(Step::Reset(true));
        self.wait(timing.pulse.max(Duration::from_micros(1)));
        self.push(Step::Reset(false));
        self.wait(timing.recovery);
        self.wanted = Step::When(stage, mask, value);
        self.state = chip.reset_state();
    }

    /// Sends whatever carries `roles`, switching instruction tables there and back if need be.
    pub(crate) fn send_roles(&mut self, roles: &[Role]) {
        let chip = &*self.board.chip;
        let mut commands: Vec<&Command> = Vec::new();
        for register in &chip.registers {
            if roles.iter().any(|role| register.plays(*role)) {
                for command in self.writers_of(register) {
                    if !commands.contains(&command) {
                        commands.push(command);
                    }
                }
            }
        }
        if commands.is_empty() {
            return;
        }
        self.for_each_controller(|this, settings| {
            let mut back = State::default();
            for command in &commands {
                for register in command.when.0.keys() {
                    back.set(register, settings.0[register].clone());
                }
                this.switch_to(&command.when, settings);
                this.send(command, &State::default(), settings);
            }
            this.switch_to(&back, settings);
        });
    }

    fn switch_to(&mut self, wanted: &State, settings: &State) {
        let chip = &*self.board.chip;
        for (register, value) in &wanted.0 {
            if self.state.0.get(register) == Some(value) {
                continue;
            }
            let by_field =
                |command: &Command| command.fields.iter().any(|f| f.register == *register);
            let switch = chip.commands.iter().find(|command| {
                self.state.satisfies(&command.when)
                    && (by_field(command) || command.sets.0.get(register) == Some(value))
            });
            match switch {
                Some(switch) => self.send(switch, wanted, settings),
                None => self.problems.push(Problem::new(
                    &["commands"],
                    format!("no command brings `{register}` to the value that a `when` needs"),
                    "add the command that switches the instruction table",
                )),
            }
        }
    }

    /// The commands that together write all of `register`, those of `configure` for choice.
    pub(crate) fn writers_of(&mut self, register: &Register) -> Vec<&'a Command> {
        let configure = self.board.flatten("configure");
        let configures = |command: &Command| {
            (configure.iter())
                .any(|step| matches!(step, model::Step::Send(name, _) if *name == command.name))
        };
        let mut candidates: Vec<&Command> = self.board.chip.commands.iter().collect();
        candidates.sort_by_key(|command| !configures(command));
        let mut covered = 0;
        candidates.retain(|command| {
            let fields = command
                .fields
                .iter()
                .filter(|field| field.register == register.name);
            let bits = fields.fold(0, |bits, f| {
                bits | if f.partial {
                    f.register_mask()
                } else {
                    u32::MAX
                }
            });
            let adds = bits & !covered != 0;
            covered |= bits;
            adds
        });
        if candidates.is_empty() {
            self.problems.push(Problem::new(
                &["registers", &register.name],
                format!("`{}` has a role that the driver sets, but is no command's field", register.name),
                "make one command of the opcodes that set it, with a field for the bits that differ",
            ));
        }
        candidates
    }
}
