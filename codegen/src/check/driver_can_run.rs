//! The description can be turned into its driver's tables.

use crate::{
    lower::{Lowered, lower},
    model::Board,
    report::{Problem, Report},
};

/// Returns the tables, or reports why there are none.
pub(super) fn check(board: &Board, report: &Report) -> Option<Lowered> {
    let report_all = |problems: Vec<crate::lower::Problem>| {
        for problem in problems {
            report.add(Problem::new(
                report.at(&problem.path),
                problem.message,
                problem.mend,
            ));
        }
    };
    lower(board).map_err(report_all).ok()
}
