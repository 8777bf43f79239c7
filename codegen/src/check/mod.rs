//! The check stage: checks that span several values. Each file is named for the rule that it
//! enforces.
//!
//! A check runs only if the keys that it looks at were read without error, so that one mistake is
//! reported once. The checks that follow sequences or build tables run only if nothing else is
//! wrong.

mod board_suits_chip;
mod clocks_take_effect;
mod configure_is_complete;
mod controllers_are_addressable;
mod driver_can_run;
mod fields_are_distinct;
mod formula_fits_registers;
mod glass_fits_ram;
mod glass_is_wired;
mod lcd_voltage_is_reached;
mod names_suit_rust;
mod opcodes_are_distinct;
mod rating_is_kept;
mod raw_bytes_fit;
mod roles_are_played_once;
mod sent_values_fit;
mod sequences_are_run;
mod sequences_end;
mod status_bits_are_distinct;
mod supply_is_covered;
mod walk;

use std::sync::Arc;

use crate::{
    lower::Lowered,
    model::{Board, BoardDraft, Chip},
    report::Report,
};

/// The top-level keys that a check needs intact, and the check itself.
type Check<T> = (&'static [&'static str], fn(&T, &Report));

const CHIP: &[Check<Chip>] = &[
    (&[], names_suit_rust::chip),
    (&[], opcodes_are_distinct::check),
    (&[], fields_are_distinct::check),
    (&[], roles_are_played_once::at_most),
    (
        &["model", "commands", "registers"],
        roles_are_played_once::at_least,
    ),
    (
        &["model", "ram", "commands", "registers"],
        |chip, report| chip.model.check(chip, report),
    ),
    (
        &["model", "ram", "segments", "commons", "scan"],
        glass_fits_ram::check,
    ),
    (&["supply", "buses"], supply_is_covered::by_buses),
    (&["supply", "reset"], supply_is_covered::by_reset),
    (&["status"], status_bits_are_distinct::check),
    (
        &["commands", "registers", "voltage"],
        formula_fits_registers::check,
    ),
];

const BOARD: &[Check<Board>] = &[
    (&[], board_suits_chip::check),
    (&["buses", "supply"], clocks_take_effect::check),
    (
        &["controllers", "select"],
        controllers_are_addressable::check,
    ),
    (
        &[
            "width",
            "height",
            "segments",
            "commons",
            "controllers",
            "settings",
        ],
        glass_is_wired::check,
    ),
    (
        &[
            "settings",
            "supply",
            "resistors",
            "reference",
            "controllers",
            "lcd_voltage",
        ],
        rating_is_kept::by_settings,
    ),
];

/// The checks of sequences, which apply to boards and to chips on their bare glass.
const SEQUENCES: &[Check<Board>] = &[
    (&[], sequences_end::check),
    (&["model", "sequences"], sequences_are_run::check),
];

/// The checks that follow the steps of sequences. Each runs only if all earlier checks passed.
const RUNNING: &[fn(&Board, &Report)] = &[
    |board, report| {
        configure_is_complete::check(board, report);
        sent_values_fit::check(board, report);
        raw_bytes_fit::check(board, report);
    },
    rating_is_kept::by_sequences,
];

/// Checks a chip. If it is valid, returns the driver's tables for its bare glass.
pub(crate) fn chip(chip: &Arc<Chip>, report: &Report) -> Option<Lowered> {
    run(CHIP, chip, report);
    let board = Board::bare(chip.clone());
    if report.is_intact(&[
        "commands",
        "registers",
        "voltage",
        "settings",
        "reset",
        "supply",
    ]) {
        rating_is_kept::by_settings(&board, report);
    }
    running(&board, report)
}

/// Checks a board, and sets the registers that give its `lcd_voltage`. If the board is valid,
/// returns the driver's tables.
pub(crate) fn board(draft: &mut BoardDraft, report: &Report) -> Option<Lowered> {
    lcd_voltage_is_reached::aim(draft, report);
    run(BOARD, &draft.board, report);
    running(&draft.board, report)
}

/// Checks a ROM or a backpack. Their values are checked as they are read, so only the names remain.
pub(crate) fn part(about: &crate::model::About, report: &Report) {
    names_suit_rust::description(about, report);
}

/// Runs the checks that chips and boards share, and returns the driver's tables if all pass.
fn running(board: &Board, report: &Report) -> Option<Lowered> {
    names_suit_rust::description(&board.about, report);
    run(SEQUENCES, board, report);
    for check in RUNNING {
        if report.is_clean() {
            check(board, report);
        }
    }
    report
        .is_clean()
        .then(|| driver_can_run::check(board, report))?
}

fn run<T>(checks: &[Check<T>], subject: &T, report: &Report) {
    for (_, check) in checks.iter().filter(|(keys, _)| report.is_intact(keys)) {
        check(subject, report);
    }
}
