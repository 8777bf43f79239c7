//! Checks that a board asks only for what its chip has.

use crate::{
    model::{Board, Chip},
    report::{Problem, Report},
};

pub(super) fn check(board: &Board, report: &Report) {
    let chip = &board.chip;
    let name = &chip.about.name;
    let fail = |path: &[&str], message: String, help: &str| {
        let new_chip = report
            .find(&["chip"])
            .filter(|_| !report.is_own(report.at(path)));
        report.add(Problem::new(report.at(path), message, help).also(new_chip, "the chip"));
    };
    let chips = board.controllers.iter().map(|controller| &controller.chip);
    if let Some(chip) = [chip]
        .into_iter()
        .chain(chips)
        .find(|chip| !chip.supply.contains(board.supply))
    {
        let message = format!("`{}` does not run on {} V", chip.about.name, board.supply);
        fail(&["supply"], message, &format!("use {}", chip.supply));
    }
    if board.buses.is_empty() && report.is_intact(&["buses"]) {
        fail(
            &["buses"],
            "the board has no bus".into(),
            "name at least one bus, or leave `buses` out to get all of the chip's",
        );
    }
    if board.icons && chip.ram.icons.is_none() {
        fail(
            &["icons"],
            format!("`{name}` has no icon row"),
            "remove `icons`",
        );
    }
    let has_formula = chip
        .voltage
        .as_ref()
        .is_some_and(|voltage| voltage.formula.is_some());
    for (key, given) in [
        ("resistors", board.resistors.is_some()),
        ("reference", board.reference.is_some()),
    ] {
        if given && !has_formula {
            fail(
                &[key],
                format!("`{name}` has no voltage formula that uses `{key}`"),
                "remove it",
            );
        }
    }
    for (index, controller) in board.controllers.iter().enumerate() {
        if !takes_same_commands(chip, &controller.chip) {
            let message = format!(
                "`{}` does not have the commands and RAM of `{name}`",
                controller.chip.about.name
            );
            fail(
                &["controllers", &index.to_string(), "chip"],
                message,
                "name another order code of the board's chip",
            );
        }
    }
}

/// Whether two chips have the same memory model, size of RAM and command patterns.
fn takes_same_commands(a: &Chip, b: &Chip) -> bool {
    let has_all = |a: &Chip, b: &Chip| {
        (a.commands.iter()).all(|ours| {
            b.command(&ours.name)
                .is_some_and(|theirs| theirs.bits == ours.bits)
        })
    };
    let ram = |chip: &Chip| (chip.model, chip.ram.columns, chip.ram.lines);
    std::ptr::eq(a, b) || (ram(a) == ram(b) && has_all(a, b) && has_all(b, a))
}
