//! Expands a sequence into its steps for other checks. `sequences_end` must have passed first.

use crate::{
    model::{Board, Command, State, Step},
    report::Report,
    syntax::Span,
};

/// A step other than `Run`, and where it is written.
pub(super) struct Visit<'a> {
    pub(super) step: &'a Step,
    sequence: &'a str,
    index: usize,
    sends: Option<(&'a Command, State)>,
}

impl<'a> Visit<'a> {
    pub(super) fn place<'r>(&self, report: &Report<'r>) -> &'r Span {
        report.at(&["sequences", self.sequence, &self.index.to_string()])
    }

    /// Returns the described command that the step sends, and the values that the step states.
    pub(super) fn sends(&self) -> Option<(&'a Command, &State)> {
        self.sends
            .as_ref()
            .map(|(command, given)| (*command, given))
    }
}

/// Returns the steps of the sequence `name`, with each `Run` replaced by the steps that it runs.
pub(super) fn steps<'a>(board: &'a Board, name: &'a str) -> Vec<Visit<'a>> {
    let mut visits = expand(board, name);
    let commands = board.commands_in(visits.iter().map(|visit| visit.step));
    for (visit, sends) in visits.iter_mut().zip(commands) {
        visit.sends = sends;
    }
    visits
}

fn expand<'a>(board: &'a Board, sequence: &'a str) -> Vec<Visit<'a>> {
    let written = board
        .sequences
        .get(sequence)
        .into_iter()
        .flatten()
        .enumerate();
    let visit = |(index, step): (usize, &'a Step)| match step {
        Step::Run(other) => expand(board, other),
        _ => vec![Visit {
            step,
            sequence,
            index,
            sends: None,
        }],
    };
    written.flat_map(visit).collect()
}
