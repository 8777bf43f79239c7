//! Checks that, in any state, an opcode starts at most one command.

use crate::{
    model::{Chip, Command, Role},
    report::{Problem, Report},
};

pub(super) fn check(chip: &Chip, report: &Report) {
    // Skip a command whose `when` could not be read: that may be what tells it from another
    // command.
    let is_whole = |command: &&Command| {
        let when = report
            .root
            .get("commands")
            .and_then(|all| all.get(&command.name)?.get("when"));
        let written = when.and_then(|when| when.entries()).into_iter().flatten();
        let written = written.filter(|(_, value)| !value.is_none()).count();
        command.when.0.len() == written && when.is_none_or(|when| when.entries().is_some())
    };
    let real = chip
        .commands
        .iter()
        .filter(|command| command.action != Some(Role::Test));
    let mut earlier: Vec<(&Command, Opcodes)> = Vec::new();
    for command in real.filter(is_whole) {
        let opcodes = Opcodes::of(command);
        let clash = earlier.iter().find_map(|(other, theirs)| {
            Some((*other, opcodes.shared_with(theirs)?))
                .filter(|_| !exclude_each_other(command, other))
        });
        if let Some((other, opcode)) = clash {
            let bits = |command: &Command| report.at(&["commands", &command.name, "bits"]);
            let message = format!(
                "`{}` and `{}` overlap: both accept the opcode {opcode:#04X}",
                other.name, command.name
            );
            let help =
                "correct the bits, narrow a field with `max`, or tell them apart with `when`";
            let problem = Problem::new(bits(command), message, help);
            let mut problem = problem.also(Some(bits(other)), format!("`{}`", other.name));
            for changed in [command, other].map(|command| report.at(&["commands", &command.name])) {
                if report.is_own(changed)
                    && !problem.places.iter().any(|(span, _)| report.is_own(span))
                {
                    problem = problem.also(Some(changed), "changed here");
                }
            }
            report.add(problem);
        }
        earlier.push((command, opcodes));
    }
}

/// Whether the `when` conditions of two commands can never hold together.
fn exclude_each_other(a: &Command, b: &Command) -> bool {
    (a.when.0.iter())
        .any(|(register, value)| b.when.0.get(register).is_some_and(|other| other != value))
}

/// A set of opcodes, with one bit for each of the 256.
struct Opcodes([u128; 2]);

impl Opcodes {
    /// Returns the opcodes that start `command`.
    fn of(command: &Command) -> Self {
        let mut set = [0; 2];
        for opcode in (0..=u8::MAX).filter(|opcode| opcode & command.mask[0] == command.base[0]) {
            set[usize::from(opcode / 128)] |= u128::from(command.accepts(opcode)) << (opcode % 128);
        }
        Self(set)
    }

    /// Returns the lowest opcode that is in both sets.
    fn shared_with(&self, other: &Self) -> Option<u32> {
        match [self.0[0] & other.0[0], self.0[1] & other.0[1]] {
            [0, 0] => None,
            [0, high] => Some(128 + high.trailing_zeros()),
            [low, _] => Some(low.trailing_zeros()),
        }
    }
}
