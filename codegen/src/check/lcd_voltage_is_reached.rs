//! Checks that a board's `lcd_voltage` is within the rating, and that some register values produce
//! it.

use std::{iter::successors, sync::Arc};

use crate::{
    model::{Board, BoardDraft, State},
    report::{Problem, Report},
    syntax::Span,
};

/// The fraction of `lcd_voltage` by which the nearest reachable voltage may differ from it.
const TOLERANCE: f64 = 0.05;

/// Puts the register values that produce `lcd_voltage` into the board's settings.
pub(super) fn aim(draft: &mut BoardDraft, report: &Report) {
    let BoardDraft {
        board,
        own_settings,
        lcd_voltage: Some(volts),
    } = draft
    else {
        return;
    };
    if !report.is_intact(&["settings", "supply", "resistors", "reference"]) {
        return;
    }
    let (volts, place) = (*volts, report.at(&["lcd_voltage"]));
    let fail = |message: String, help: String| report.add(Problem::new(place, message, help));
    let chip = &board.chip.about.name;
    let Some(voltage) = board
        .chip
        .voltage
        .as_ref()
        .filter(|voltage| voltage.formula.is_some())
    else {
        return fail(
            format!("no register of `{chip}` sets a known voltage"),
            "remove `lcd_voltage`".into(),
        );
    };
    if !voltage.rating.contains(volts) {
        let message = format!("{volts} V is outside the rating of `{chip}`");
        let help = format!("use {}", voltage.rating);
        if !(voltage.rating.max..=voltage.warn_up_to).contains(&volts) {
            return fail(message, help);
        }
        report.warn(Problem::new(place, message, help));
    }

    // Settings in the same file as `lcd_voltage` narrow the search. The result overrides a parent's
    // settings, and a child's settings override the result.
    let aimed_at = age(board, place);
    let settings_where = |wanted: fn(&usize, &usize) -> bool| {
        let mut state: State = own_settings.clone();
        state
            .0
            .retain(|name, _| wanted(&age(board, report.at(&["settings", name])), &aimed_at));
        state
    };
    let (fixed, later) = (settings_where(usize::eq), settings_where(usize::lt));
    let aimed = board.aim(&board.settings, &fixed, volts);
    match aimed.and_then(|state| Some((board.room_voltage(&state)?, state))) {
        Some((reached, state)) if (reached - volts).abs() <= TOLERANCE * volts => {
            board.settings = state;
            board.settings.assign(&later);
        }
        Some((reached, _)) => fail(
            format!("{volts} V cannot be reached: the nearest is {reached:.2} V"),
            "use that voltage, leave ratio and contrast out of `settings`, or change `resistors`".into(),
        ),
        None => fail(
            format!("no setting of `{chip}` is known to give a voltage within its rating"),
            "give the `reference` and `resistors` that it needs, and leave ratio and contrast out of `settings`".into(),
        ),
    }
}

/// Returns how many levels of `extends` lie between `board` and the file that holds `span`.
fn age(board: &Board, span: &Span) -> usize {
    successors(Some(board), |board| board.parent.as_deref())
        .take_while(|board| !Arc::ptr_eq(&board.about.file, &span.file))
        .count()
}
