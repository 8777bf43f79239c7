//! Checks `Raw` steps against the commands that the chip describes.
//!
//! A maker's start-up is sent as it is, so bytes that the description does not expect cause only a
//! warning.

use std::collections::HashSet;

use super::walk;
use crate::{
    model::{Board, Command, MAKER, Role, Step},
    report::{Problem, Report},
    wording::count,
};

pub(super) fn check(board: &Board, report: &Report) {
    let is_allowed = board.chip.model.properties().sequences.contains(&MAKER);
    // A sequence that another one runs is checked there, where the register page is known.
    let inner: HashSet<&String> = (board.sequences.values().flatten())
        .filter_map(|step| match step {
            Step::Run(name) => Some(name),
            _ => None,
        })
        .collect();
    let mut seen = HashSet::new();
    for name in board.sequences.keys().filter(|name| !inner.contains(name)) {
        for visit in walk::steps(board, name) {
            let Step::Raw(bytes) = visit.step else {
                continue;
            };
            if !seen.insert(std::ptr::from_ref(bytes)) {
                continue;
            }
            let problem = |message: String, help| Problem::new(visit.place(report), message, help);
            match visit.sends() {
                _ if !is_allowed => report.add(problem(
                    format!("a `{:?}` chip cannot be sent raw bytes", board.chip.model),
                    "describe the command, and use `Send`",
                )),
                Some((command, _)) if command.action == Some(Role::Test) => {
                    report.add(problem(
                        format!("`{}` is a factory test", command.name),
                        "remove the step",
                    ));
                }
                Some((command, _)) if report.is_own(visit.place(report)) => {
                    if let Some(message) = misfit(board, command, bytes) {
                        report.warn(problem(
                            message,
                            "check the bytes; they are sent as written",
                        ));
                    }
                }
                _ => {}
            }
        }
    }
    if board.inserts_maker() && runs(board, MAKER, "start") {
        let message = "`maker` is a part of `start`, so it cannot run `start`";
        report.add(Problem::new(
            report.at(&["sequences", MAKER]),
            message,
            "remove that step",
        ));
    }
}

/// Whether the sequence `name` runs the sequence `other`, directly or not.
fn runs(board: &Board, name: &str, other: &str) -> bool {
    let mut steps = board.sequences.get(name).into_iter().flatten();
    steps.any(|step| matches!(step, Step::Run(next) if next == other || runs(board, next, other)))
}

/// Says how `bytes` differ from what `command` takes, if they do.
fn misfit(board: &Board, command: &Command, bytes: &[u8]) -> Option<String> {
    let (name, length) = (&command.name, command.base.len());
    if !(length - command.optional..=length).contains(&bytes.len()) {
        let parameters = count(length - 1, "parameter");
        return Some(format!(
            "`{name}` takes {parameters}, and this step has {}",
            bytes.len() - 1
        ));
    }
    if !command.matches(bytes) {
        return Some(format!(
            "a fixed bit of `{name}` is wrong: its pattern is {}",
            command.bits
        ));
    }
    let values = command.decode(&command.completed(bytes, &board.settings));
    let (field, value) =
        (command.fields.iter().zip(values)).find(|(field, value)| !field.kind.accepts(value))?;
    Some(format!(
        "`{}` of `{name}` does not accept {}",
        field.name,
        field.kind.show(&value)
    ))
}
