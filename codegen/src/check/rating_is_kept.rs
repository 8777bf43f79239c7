//! Checks that the LCD voltage stays within the chip's rating, both under the settings and after
//! each step of a sequence.

use super::walk;
use crate::{
    model::{BlankCause, Board, Role, State, Step},
    report::{Problem, Report},
};

/// Checks the voltage that each controller's settings produce.
pub(super) fn by_settings(board: &Board, report: &Report) {
    for (index, controller) in board.controllers.iter().enumerate() {
        let settings = board.settings_of(controller);
        let Some(excess) = excess(board, &settings) else {
            continue;
        };
        let registers = [Role::Contrast, Role::Ratio].map(|role| board.chip.register_for(role));
        let help = match (registers[0], board.highest_safe_contrast(&settings)) {
            (Some(contrast), Some(safe)) => format!(
                "set `{}` to {safe} or less, or lower the gain",
                contrast.name
            ),
            _ => "lower the gain or the reference".to_owned(),
        };
        let index = index.to_string();
        let settings = registers.iter().flatten().filter_map(|register| {
            let own = report.find(&["controllers", &index, "settings", &register.name]);
            own.or(report.find(&["settings", &register.name]))
        });
        let others = ["resistors", "reference", "voltage"]
            .iter()
            .filter_map(|key| report.find(&[key]));
        let mut causes = settings.chain(others);
        let problem = Problem::new(
            causes.next().unwrap_or(&report.root.span),
            format!("the settings give {excess}"),
            help,
        );
        let causes = causes.filter(|span| report.is_own(span));
        let problem = causes.fold(problem, |problem, span| {
            problem.also(Some(span), "this also affects the voltage")
        });
        report_excess(board, &board.settings_of(controller), problem, report);
    }
}

/// Checks the voltage after each step of start-up, and of sleep, standby and shutdown from there.
pub(super) fn by_sequences(board: &Board, report: &Report) {
    let journeys: [&[&str]; 3] = [
        &["sleep", "wake", "configure"],
        &["standby", "wake"],
        &["shutdown"],
    ];
    for controller in &board.controllers {
        let settings = board.settings_of(controller);
        let mut state = board.chip.reset_state();
        let follow = |state: &mut State, name: &&str| follow(board, name, state, &settings, report);
        let first = ["start", "configure"]
            .iter()
            .try_for_each(|name| follow(&mut state, name));
        let later = |journey: &&[&str]| {
            let mut state = state.clone();
            journey.iter().try_for_each(|name| follow(&mut state, name))
        };
        if first
            .and_then(|()| journeys.iter().try_for_each(later))
            .is_none()
        {
            return;
        }
    }
}

/// Applies the sequence `name` to `state`. If a step exceeds the rating, reports it and returns
/// `None`.
fn follow(
    board: &Board,
    name: &str,
    state: &mut State,
    settings: &State,
    report: &Report,
) -> Option<()> {
    let chip = &board.chip;
    for visit in walk::steps(board, name) {
        if *visit.step == Step::Reset {
            *state = chip.reset_state();
        }
        let Some((command, given)) = visit.sends() else {
            continue;
        };
        let values = command
            .fields
            .iter()
            .filter_map(|f| f.value_in(given).or_else(|| f.value_in(settings)));
        chip.apply(state, command, &values.collect::<Vec<_>>());
        let is_off = chip
            .blank
            .iter()
            .any(|b| b.cause == BlankCause::Supply && state.satisfies(&b.when));
        if let Some(excess) = excess(board, state).filter(|_| !is_off) {
            let message = format!("`{}` in `{name}` gives {excess}", command.name);
            let help =
                "lower the value, or send contrast and ratio before the supply is switched on";
            report_excess(
                board,
                state,
                Problem::new(visit.place(report), message, help),
                report,
            );
            return None;
        }
    }
    Some(())
}

/// Reports that `state` exceeds the rating: as a warning up to the chip's `warn_up_to`, and as an
/// error above it.
fn report_excess(board: &Board, state: &State, problem: Problem, report: &Report) {
    let limit = board
        .chip
        .voltage
        .as_ref()
        .map(|voltage| voltage.warn_up_to);
    if board.room_voltage(state) <= limit {
        report.warn(problem);
    } else {
        report.add(problem);
    }
}

/// Describes the voltage of `state` for a message, if it is above the rating.
fn excess(board: &Board, state: &State) -> Option<String> {
    let rated = board.chip.voltage.as_ref()?.rating.max;
    let volts = board.room_voltage(state).filter(|volts| *volts > rated)?;
    Some(format!(
        "an LCD voltage of {volts:.2} V, above the {rated} V that `{}` is rated for",
        board.chip.about.name
    ))
}
