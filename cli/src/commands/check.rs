//! `panelkit check`.

use std::{collections::HashSet, path::PathBuf};

use crate::{
    Done,
    catalogue::LIBRARY,
    terminal::{self, Outcome},
};

/// Report every problem in RON files, each with its position and how to fix it
#[derive(clap::Args)]
#[command(after_help = "Example:\n  panelkit check my-chip.ron my-board.ron")]
pub(crate) struct Args {
    /// Descriptions, which may refer to each other and to those that are built in
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
}

impl Args {
    pub(super) fn run(self) -> Done {
        let mut outcome = Outcome::Clean;
        let mut reported = HashSet::new();
        for file in &self.files {
            match LIBRARY.load_file(file) {
                Ok(description) => {
                    terminal::warn(&description);
                    let (noun, name) = (description.kind().noun(), description.name());
                    terminal::say(format!("{}: the {noun} {name} is valid", file.display()));
                }
                // Files that extend the same invalid file all get its report, which is printed
                // once.
                Err(error) if !reported.insert(error.to_string()) => {}
                Err(error) => outcome = outcome.max(terminal::fail(&error.into())),
            }
        }
        Ok(outcome)
    }
}
