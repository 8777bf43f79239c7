//! Checks that sequences send no factory test, and that every field that they send has a valid
//! value.

use crate::{
    model::{Board, Role, Step},
    report::{Problem, Report},
};

pub(super) fn check(board: &Board, report: &Report) {
    let settings: Vec<_> = board
        .controllers
        .iter()
        .map(|c| board.settings_of(c))
        .collect();
    for (sequence, steps) in &board.sequences {
        for (index, step) in steps.iter().enumerate().take_while(|_| !report.is_full()) {
            let Step::Send(name, given) = step else {
                continue;
            };
            let Some(command) = board.chip.command(name) else {
                continue;
            };
            let place = || report.at(&["sequences", sequence, &index.to_string()]);
            if command.action == Some(Role::Test) {
                report.add(Problem::new(
                    place(),
                    format!("`{name}` is a factory test"),
                    "remove the step",
                ));
            }
            for field in &command.fields {
                let mut values = (settings.iter())
                    .filter_map(|s| field.value_in(given).or_else(|| field.value_in(s)));
                if let Some(value) = values.find(|value| !field.kind.accepts(value)) {
                    let (register, value) = (&field.register, field.kind.show(&value));
                    let message = format!(
                        "`{name}` would send `{}` as {value}, which the field does not accept",
                        field.name
                    );
                    let help = format!("give `{register}` a value in this step or in `settings`");
                    report.add(
                        Problem::new(place(), message, help)
                            .also(report.find(&["settings", register]), "the setting"),
                    );
                }
            }
        }
    }
}
