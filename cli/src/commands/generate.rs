//! `panelkit gen`.

use std::path::PathBuf;

use panelkit_codegen::emit::{self, Home};

use crate::{
    Done,
    catalogue::LIBRARY,
    terminal::{self, Outcome},
};

/// Generate the Rust module for a description
#[derive(clap::Args)]
#[command(after_help = "Example:\n  panelkit gen my-board.ron -o src/my_board.rs")]
pub(crate) struct Args {
    /// A RON file, or the name of a chip or board that is built in
    file: PathBuf,
    /// Write the code to this file instead of printing it
    #[arg(short, long, value_name = "OUT.rs")]
    output: Option<PathBuf>,
    /// Generate code that needs only the crate panelkit-hal, not panelkit
    #[arg(long)]
    standalone: bool,
}

impl Args {
    pub(super) fn run(self) -> Done {
        let description = LIBRARY.load_target(&self.file)?;
        terminal::warn(&description);
        let code = emit::module(
            &description,
            if self.standalone {
                Home::Standalone
            } else {
                Home::User
            },
        );
        match &self.output {
            Some(path) => {
                let files = description.files();
                terminal::spare(path, files.iter().filter_map(|file| file.path.as_deref()))?;
                terminal::save(path, code)?;
            }
            None => terminal::print(code),
        }
        Ok(Outcome::Clean)
    }
}
