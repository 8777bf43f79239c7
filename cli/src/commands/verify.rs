//! `panelkit verify`.

use std::path::PathBuf;

use panelkit_emulator::{conformance, rig::Wiring};

use crate::{
    Done,
    catalogue::LIBRARY,
    terminal::{self, Outcome},
};

const EXAMPLES: &str = "\
It draws in every rotation and buffer mode, changes each setting, sleeps and wakes, on each bus.
The driver and the emulator read the same file, so a wrong opcode in that file still passes.

Example:
  panelkit verify my-board.ron";

/// Run the conformance suite on descriptions
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// Boards, chips or RON files
    #[arg(required = true, value_name = "TARGET")]
    targets: Vec<PathBuf>,
}

impl Args {
    pub(super) fn run(self) -> Done {
        let outcomes = self
            .targets
            .iter()
            .map(|target| verify(target).unwrap_or_else(|error| terminal::fail(&error)));
        Ok(outcomes.fold(Outcome::Clean, Outcome::max))
    }
}

fn verify(target: &PathBuf) -> Done {
    let board = LIBRARY.load_board(target)?;
    let (name, wirings) = (&board.about.name, Wiring::of(&board));
    let mut outcome = Outcome::of(wirings.is_empty());
    if wirings.is_empty() {
        terminal::finding(format!(
            "no transport can drive {name} on the buses that it has"
        ));
    }
    for wiring in wirings {
        match conformance::check_on(&board, wiring) {
            Ok(()) => terminal::say(format!("{name} on {wiring}: passed")),
            Err(failure) => {
                terminal::finding(failure);
                outcome = Outcome::Findings;
            }
        }
    }
    Ok(outcome)
}
