//! Checks that a chip has the roles that its driver needs, and that no role is on two registers
//! unless it may be shared.

use crate::{
    model::{Chip, Role},
    report::{Problem, Report},
    wording::either,
};

/// Reports each group of roles that the memory model needs and the chip lacks.
pub(super) fn at_least(chip: &Chip, report: &Report) {
    let plays = |chip: &Chip, role: &Role| {
        chip.register_for(*role).is_some() || chip.action(*role).is_some()
    };
    for group in (chip.model.properties().roles)
        .iter()
        .filter(|group| !group.iter().any(|role| plays(chip, role)))
    {
        let roles = either(group.iter().map(|role| format!("{role:?}")));
        let message = format!(
            "no command has the role {roles}, which a `{:?}` chip needs",
            chip.model
        );
        let help = format!("add `role: {:?}` to the command that does this", group[0]);
        let lost = chip.parent.as_deref().and_then(|parent| {
            let register = group.iter().find_map(|role| parent.register_for(*role))?;
            Some(report.declaration(parent, &register.name))
        });
        report.add(Problem::new(
            lost.unwrap_or(report.at(&["commands"])),
            message,
            help,
        ));
    }
}

/// Reports each role that is on two registers and may not be shared.
pub(super) fn at_most(chip: &Chip, report: &Report) {
    for role in Role::of_registers().filter(|role| !role.is_shared()) {
        let mut players = chip
            .registers
            .iter()
            .filter(|register| register.plays(role));
        if let (Some(first), Some(second)) = (players.next(), players.next()) {
            let message = format!(
                "`{}` and `{}` both have the role `{role:?}`",
                first.name, second.name
            );
            let help = "remove the role from one of them, or join the fields into one register with `part_of`";
            let problem = Problem::new(report.declaration(chip, &second.name), message, help);
            report.add(problem.also(Some(report.declaration(chip, &first.name)), "the other"));
        }
    }
}
