//! The sequences that a driver needs are there, and no other is left unused, as a misspelt one is.

use std::collections::HashSet;

use crate::{
    model::{Board, MemoryModel, Step},
    report::{Problem, Report},
    wording::nearest,
};

/// The sequences that the drivers of all memory models run.
const COMMON: [&str; 6] = ["start", "configure", "sleep", "standby", "wake", "shutdown"];

/// Returns the sequences that the driver of `model` runs.
fn run_by(model: MemoryModel) -> impl Iterator<Item = &'static str> {
    COMMON.iter().chain(model.properties().sequences).copied()
}

pub(super) fn check(board: &Board, report: &Report) {
    let sequences = &board.sequences;
    let mut used: HashSet<&str> = run_by(board.chip.model).collect();
    used.extend(sequences.values().flatten().filter_map(|step| match step {
        Step::Run(name) => Some(name.as_str()),
        _ => None,
    }));
    let mut meant = Vec::new();
    for name in sequences
        .keys()
        .filter(|name| !used.contains(name.as_str()))
    {
        // A child may well stop running one of its parent's.
        let Some(place) = report
            .find(&["sequences", name])
            .filter(|span| report.is_own(span))
        else {
            continue;
        };
        let message = format!("nothing runs the sequence `{name}`");
        // Released versions accepted another model's sequence on any chip.
        if let Some(owner) =
            (MemoryModel::ALL.iter()).find(|model| run_by(**model).any(|known| known == name))
        {
            let mend = format!("remove it; it is for a `{owner:?}` chip");
            report.warn(Problem::new(place, message, mend));
            continue;
        }
        let near = nearest(name, run_by(board.chip.model));
        let mend = near.map_or(
            format!("add `Run(\"{name}\")` to another, or remove it"),
            |near| format!("did you mean `{near}`?"),
        );
        report.add(Problem::new(place, message, mend));
        meant.extend(near);
    }

    let has_commands = board.chip.model.properties().has_commands;
    let sleeps = sequences.contains_key("sleep") || sequences.contains_key("standby");
    for (name, needed, purpose) in [
        ("start", has_commands, "follow power-up, if only `[Reset]`"),
        ("configure", has_commands, "write the settings"),
        ("wake", sleeps, "undo `sleep` and `standby`"),
    ] {
        if needed && !sequences.contains_key(name) && !meant.contains(&name) {
            let message = format!("the sequence `{name}` is missing");
            report.add(Problem::new(
                report.at(&["sequences", name]),
                message,
                format!("add it, with the steps that {purpose}"),
            ));
        }
    }
}
