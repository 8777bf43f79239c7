//! Reports what the emulator found.

use std::cmp::Reverse;

use panelkit_codegen::model::{Board, Chip, Command, Role};
use panelkit_emulator::{
    Emulator, Finding, FindingKind,
    capture::{CapturePosition, show_time},
};

use crate::{
    catalogue,
    terminal::{self, Outcome},
};

/// Prints the findings, and then why the glass is blank or wrong.
///
/// Only findings set the exit status, because a correct capture may end with the display off.
pub(crate) fn report(emulator: &Emulator, findings: &[(CapturePosition, Finding)]) -> Outcome {
    let board = emulator.board();
    for (place, finding) in findings {
        let line = place.line.map(|line| format!("line {line}"));
        let time = place
            .timed
            .then(|| format!("at {}", show_time(finding.time)));
        terminal::finding(placed(&board, [line, time], finding));
        name_other_chips(&board.chip, finding);
    }
    if emulator.counters().bus_bytes == 0 {
        terminal::cause(
            "no byte reached the module. Check that the capture covers the start-up, and which channels are the clock and chip select",
        );
    }
    for cause in emulator.why_blank() {
        terminal::cause(placed(&board, [None, None], &cause));
    }
    Outcome::of(!findings.is_empty())
}

fn placed(board: &Board, place: [Option<String>; 2], finding: &Finding) -> String {
    let controller = finding.controller.filter(|_| board.controllers.len() > 1);
    let controller = controller.map(|index| format!("controller {index}"));
    let place: Vec<String> = place.into_iter().chain([controller]).flatten().collect();
    if place.is_empty() {
        finding.to_string()
    } else {
        format!("{}: {finding}", place.join(", "))
    }
}

/// If `finding` is about an opcode that the chip `own` lacks, names the shipped chips that have the
/// opcode. The chips most like `own` come first.
pub(crate) fn name_other_chips(own: &Chip, finding: &Finding) {
    use FindingKind::{FactoryTest, OutOfRange, UndefinedCommand};
    let (UndefinedCommand(opcode) | FactoryTest(opcode) | OutOfRange(opcode)) = finding.kind else {
        return;
    };
    let meaning = |chip: &Chip| {
        let mut commands = chip
            .commands
            .iter()
            .filter(|command| command.action != Some(Role::Test));
        Some(
            commands
                .find(|command| command.accepts(opcode))?
                .name
                .clone(),
        )
    };
    if meaning(own).is_some() {
        return;
    }
    let mut chips: Vec<_> = catalogue::chips()
        .filter(|chip| !catalogue::is_variant(chip))
        .collect();
    chips.sort_by_cached_key(|chip| {
        let is_shared = |command: &&Command| {
            own.command(&command.name)
                .is_some_and(|own| own.base == command.base)
        };
        Reverse(chip.commands.iter().filter(is_shared).count())
    });
    let mut meanings: Vec<(String, Vec<&str>)> = Vec::new();
    for (command, chip) in chips
        .iter()
        .filter_map(|chip| Some((meaning(chip)?, &chip.about.name)))
    {
        match meanings.iter_mut().find(|(known, _)| *known == command) {
            Some((_, names)) => names.push(chip),
            None => meanings.push((command, vec![chip])),
        }
    }
    let meanings: Vec<_> = meanings
        .iter()
        .map(|(command, chips)| format!("{command} on {}", chips.join(", ")))
        .collect();
    if !meanings.is_empty() {
        terminal::note(format!("{opcode:02X}h is {}", meanings.join("; ")));
    }
}
