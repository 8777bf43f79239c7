//! Checks that `configure` restores every register that matters, without disturbing a running
//! display.

use std::collections::HashSet;

use super::walk::{self, Visit};
use crate::{
    model::{Board, Chip, Command, Register, Role, State, Step},
    report::{Problem, Report},
};

pub(super) fn check(board: &Board, report: &Report) {
    let chip = &board.chip;
    let mut written = HashSet::new();
    for visit in walk::steps(board, "configure") {
        if let Some(harm) = harm(board, &visit) {
            let message =
                format!("`configure` also runs on a working display, and this step {harm} it");
            report.add(Problem::new(
                visit.place(report),
                message,
                "move the step to `start`",
            ));
        }
        written.extend(
            visit
                .sends()
                .into_iter()
                .flat_map(|(command, _)| registers_of(command)),
        );
    }
    for effect in &chip.effects {
        if effect
            .when
            .0
            .keys()
            .any(|register| written.contains(register))
        {
            written.extend(effect.sets.0.keys());
        }
    }
    for register in chip
        .registers
        .iter()
        .filter(|register| !written.contains(&register.name))
    {
        let name = &register.name;
        let real = |command: &&Command| command.action != Some(Role::Test);
        let writer = chip
            .commands
            .iter()
            .filter(real)
            .find(|c| registers_of(c).any(|r| r == name));
        // A register that no command writes is set by a pin, so noise on the bus cannot change it.
        let (Some(writer), Some(reason)) = (writer, reason(board, register, report)) else {
            continue;
        };
        let message = format!("`configure` does not write `{name}`, which has {reason}");
        let help = format!("add `Send(\"{}\")` to `configure`", writer.name);

        let cause = report
            .find(&["settings", name])
            .or(report.find(&["commands", &writer.name]));
        let place = report.find(&["sequences", "configure"]).or(cause);
        let problem = Problem::new(place.unwrap_or(&report.root.span), message, help);
        report.add(problem.also(cause, format!("`{name}`")));
    }
}

fn registers_of(command: &Command) -> impl Iterator<Item = &String> {
    (command.fields.iter().map(|field| &field.register)).chain(command.sets.0.keys())
}

/// Returns a verb for how the step would disturb a running display, if it would.
fn harm(board: &Board, visit: &Visit) -> Option<&'static str> {
    let Some((command, given)) = visit.sends() else {
        return (*visit.step == Step::Reset).then_some("resets");
    };
    let blanks = |state: &State| {
        board.chip.registers.iter().any(|register| {
            state.number(&register.name).is_some_and(|value| {
                register.turns_on(Role::DisplayOff, value)
                    || (register.plays(Role::DisplayOn)
                        && !register.turns_on(Role::DisplayOn, value))
            })
        })
    };
    match command.action {
        Some(Role::Reset) => Some("resets"),
        Some(Role::Clear) => Some("clears"),
        _ => (blanks(given) || blanks(&command.sets)).then_some("blanks"),
    }
}

/// Returns the reason why `configure` has to write `register`, if it has to.
fn reason(board: &Board, register: &Register, report: &Report) -> Option<&'static str> {
    let name = &register.name;
    let names = |state: &State| state.0.contains_key(name);
    // The column scan is exempt: released chips do not write it in `configure`, and files that
    // extend them must still load.
    let mut lasting =
        Role::of_registers().filter(|role| !role.is_transient() && !role.is_column_scan());
    if names(&board.chip.settings)
        || report
            .root
            .get("settings")
            .and_then(|settings| settings.get(name))
            .is_some()
        || board
            .controllers
            .iter()
            .any(|controller| names(&controller.settings))
    {
        Some("a setting")
    } else if lasting.any(|role| register.plays(role)) {
        Some("a role that a repair must restore")
    } else if board.chip.vendor.is_page_register(name) {
        Some("a value that all other commands depend on")
    } else {
        conditions(&board.chip)
            .any(names)
            .then_some("a value that a `when` depends on")
    }
}

/// Returns every `when` of the chip.
fn conditions(chip: &Chip) -> impl Iterator<Item = &State> {
    let references = chip.voltage.iter().flat_map(|voltage| &voltage.references);
    (chip.commands.iter().map(|command| &command.when))
        .chain(chip.scan.iter().map(|rule| &rule.when))
        .chain(chip.blank.iter().map(|blank| &blank.when))
        .chain(chip.effects.iter().map(|effect| &effect.when))
        .chain(chip.ram.icons.iter().map(|icons| &icons.when))
        .chain(references.map(|rule| &rule.when))
}
