//! Checks that RAM holds every pixel of the chip's bare glass, in every state.

use crate::{
    model::Chip,
    report::{Problem, Report},
};

pub(super) fn check(chip: &Chip, report: &Report) {
    // A character chip maps RAM to the glass by address, not by position.
    if chip.model.shows_text() {
        return;
    }
    let (columns, lines) = (chip.ram.columns, chip.ram.lines);
    let outside = |path: &[&str], message: String, size: &str| {
        let problem = Problem::new(
            report.at(path),
            message,
            format!("correct this value or `ram.{size}`"),
        );
        problem.also(report.find(&["ram", size]), "the size of RAM")
    };
    let (first, segments) = (chip.ram.first_column, chip.segments);
    if first + segments > columns {
        let message = format!(
            "{segments} segments from column {first} on lie outside the {columns} columns of RAM"
        );
        let problem = outside(&["segments"], message, "columns");
        report.add(problem.also(report.find(&["ram", "first_column"]), "the first column"));
    }
    if chip.commons > lines {
        let message = format!(
            "{} commons lie outside the {lines} lines of RAM",
            chip.commons
        );
        report.add(outside(&["commons"], message, "lines"));
    }
    for (index, rule) in chip.scan.iter().enumerate() {
        let index = index.to_string();
        if let Some(first) = rule.first_column.filter(|first| *first >= columns) {
            let message = format!("column {first} lies outside the {columns} columns of RAM");
            report.add(outside(
                &["scan", &index, "first_column"],
                message,
                "columns",
            ));
        }
        if let Some(scanned) = rule.lines.filter(|scanned| *scanned > lines) {
            let message = format!("{scanned} scanned lines lie outside the {lines} lines of RAM");
            report.add(outside(&["scan", &index, "lines"], message, "lines"));
        }
    }
}
