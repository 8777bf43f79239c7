//! Checks that the description can be turned into its driver's tables.

use crate::{
    lower::{Lowered, lower},
    model::Board,
    report::{Problem, Report},
};

/// Returns the driver's tables, or reports why they cannot be built.
pub(super) fn check(board: &Board, report: &Report) -> Option<Lowered> {
    let report_all = |problems: Vec<crate::lower::Obstacle>| {
        for problem in problems {
            report.add(Problem::new(
                report.at(&problem.path),
                problem.message,
                problem.help,
            ));
        }
    };
    lower(board).map_err(report_all).ok()
}
