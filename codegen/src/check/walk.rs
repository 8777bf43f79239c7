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
}

impl<'a> Visit<'a> {
    pub(super) fn place<'r>(&self, report: &Report<'r>) -> &'r Span {
        report.at(&["sequences", self.sequence, &self.index.to_string()])
    }

    /// Returns the command that the step sends and the values that the step states, if it is a
    /// `Send`.
    pub(super) fn sends(&self, board: &'a Board) -> Option<(&'a Command, &'a State)> {
        match self.step {
            Step::Send(name, given) => Some((board.chip.command(name)?, given)),
            _ => None,
        }
    }
}

/// Returns the steps of the sequence `name`, with each `Run` replaced by the steps that it runs.
pub(super) fn steps<'a>(board: &'a Board, name: &'a str) -> Vec<Visit<'a>> {
    let written = board.sequences.get(name).into_iter().flatten().enumerate();
    let expand = |(index, step): (usize, &'a Step)| match step {
        Step::Run(other) => steps(board, other),
        _ => vec![Visit {
            step,
            sequence: name,
            index,
        }],
    };
    written.flat_map(expand).collect()
}
