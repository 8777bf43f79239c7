//! Checks that a paged chip's addresses reach all of its RAM, and that the icon row has its own
//! page.

use crate::{
    model::{Chip, Kind, Role},
    report::{Problem, Report},
};

pub(super) fn check(chip: &Chip, report: &Report) {
    let pages = chip.ram.lines.div_ceil(8);
    reaches(
        chip,
        Role::Column,
        chip.ram.columns - 1,
        &["ram", "columns"],
        report,
    );
    reaches(chip, Role::Page, pages - 1, &["ram", "lines"], report);
    let Some(icons) = &chip.ram.icons else { return };
    let path = ["ram", "icons", "page"];
    if u16::from(icons.page) < pages {
        let message = format!(
            "page {} holds pixels of the picture, not the icon row",
            icons.page
        );
        let problem = Problem::new(
            report.at(&path),
            message,
            format!("use page {pages} or a later one"),
        );
        report.add(problem.also(report.find(&["ram", "lines"]), "without the icon row"));
    } else {
        reaches(chip, Role::Page, icons.page.into(), &path, report);
    }
}

/// Reports a register with `role` that cannot hold every address from 0 to `last`. `path` leads to
/// the value that `last` comes from.
fn reaches(chip: &Chip, role: Role, last: u16, path: &[&str], report: &Report) {
    let Some(register) = chip.register_for(role) else {
        return;
    };
    let name = &register.name;
    let field = report.declaration(chip, name);
    match register.kind {
        Kind::Number { min: 0, max } if max >= last.into() => {}
        Kind::Number { min, max } => {
            let message = format!("`{name}` goes from {min} to {max}, but RAM needs 0 to {last}");
            let problem = Problem::new(
                report.at(path),
                message,
                "correct the size of RAM, or the field",
            );
            report.add(problem.also(Some(field), "the field"));
        }
        _ => report.add(Problem::new(
            field,
            format!("`{name}` is an address, so it must be a number"),
            "make it a `Number`",
        )),
    }
}
