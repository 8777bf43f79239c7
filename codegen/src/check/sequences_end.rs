//! Checks that no sequence runs itself, and that none exceeds the limits on steps and nesting
//! through the sequences that it runs.

use std::collections::HashMap;

use crate::{
    limits,
    model::{Board, Step},
    report::{Problem, Report},
};

pub(super) fn check(board: &Board, report: &Report) {
    let mut measure = Measure {
        board,
        report,
        running: Vec::new(),
        lengths: HashMap::new(),
    };
    for name in board.sequences.keys() {
        measure.length(name);
    }
}

/// A depth-first walk that counts the steps of each sequence.
struct Measure<'a> {
    board: &'a Board,
    report: &'a Report<'a>,
    /// The sequences that are being counted, outermost first.
    running: Vec<&'a str>,
    /// The length of each counted sequence, or `None` if a problem with it has been reported.
    lengths: HashMap<&'a str, Option<usize>>,
}

impl<'a> Measure<'a> {
    /// Returns the number of steps in `name`, including the sequences that it runs. A `Run` counts
    /// as a step too, or else nested runs of empty sequences could multiply without limit.
    fn length(&mut self, name: &'a str) -> Option<usize> {
        if let Some(length) = self.lengths.get(name) {
            return *length;
        }
        if let Some(start) = self.running.iter().position(|other| *other == name) {
            let cycle = [&self.running[start..], &[name]].concat().join(" -> ");
            return self.fail(
                &self.running[start..],
                format!("`{name}` never ends: {cycle}"),
                "remove one `Run`",
            );
        }
        if self.running.len() > limits::NESTING {
            let message = format!("`Run` goes more than {} deep", limits::NESTING);
            return self.fail(
                &self.running,
                message,
                "replace a `Run` with the steps that it runs",
            );
        }
        self.running.push(name);
        let mut steps = self.board.sequences.get(name).into_iter().flatten();
        let length = steps.try_fold(0, |length, step| match step {
            Step::Run(other) => Some(length + 1 + self.length(other)?),
            _ => Some(length + 1),
        });
        self.running.pop();
        let length = match length {
            Some(length) if length > limits::STEPS => {
                let message =
                    format!("`{name}` has {length} steps, including the sequences that it runs");
                self.fail(
                    &[name],
                    message,
                    &format!("use at most {} steps", limits::STEPS),
                )
            }
            length => length,
        };
        self.lengths.insert(name, length);
        length
    }

    /// Reports a problem at one of the `involved` sequences, preferring one in the description's
    /// own file.
    fn fail(&self, involved: &[&str], message: String, help: &str) -> Option<usize> {
        let places = involved
            .iter()
            .filter_map(|name| self.report.find(&["sequences", name]));
        let place = places.min_by_key(|span| !self.report.is_own(span));
        self.report.add(Problem::new(
            place.unwrap_or(self.report.at(&["sequences"])),
            message,
            help,
        ));
        None
    }
}
