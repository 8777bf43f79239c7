//! Checks that a command writes each bit of a register at most once.

use crate::{
    model::{Chip, Field},
    report::{Problem, Report},
};

pub(super) fn check(chip: &Chip, report: &Report) {
    for command in &chip.commands {
        let name = &command.name;
        for (index, field) in command.fields.iter().enumerate() {
            let place = report.at(&["commands", name, "fields"]);
            if command.fields[..index]
                .iter()
                .any(|other| clash(field, other))
            {
                let message = format!("`{name}` has two fields for `{}`", field.name);
                let help = "rename one, or use one letter for all the bits of a field";
                report.add(Problem::new(place, message, help));
            }
            if field.partial && chip.register(&field.name).is_some() {
                let message = format!("`{}` names both a register and a part of one", field.name);
                report.add(Problem::new(
                    place,
                    message,
                    "give the part a name of its own",
                ));
            }
            if command.sets.0.contains_key(&field.register) {
                let message = format!(
                    "`{name}` sets `{}`, which its field writes too",
                    field.register
                );
                let place = report.at(&["commands", name, "sets", &field.register]);
                report.add(Problem::new(place, message, "remove it from `sets`"));
            }
        }
    }
}

/// Whether two fields have the same name, or write the same bits of a register.
fn clash(a: &Field, b: &Field) -> bool {
    let apart = a.partial && b.partial && a.register_mask() & b.register_mask() == 0;
    a.name == b.name || (a.register == b.register && !apart)
}
