//! The error for a capture that cannot be read.

use std::io;

use panelkit_codegen::wording::printable;

/// The maximum number of characters of the input that a message quotes.
const QUOTED: usize = 24;

/// Why a capture cannot be read. The message is safe to print.
#[derive(Debug, thiserror::Error)]
#[error("{message}")]
pub struct CaptureError {
    /// The line of the file, counted from 1, or `None` if the error concerns the whole file.
    pub line: Option<u64>,
    message: String,
}

impl CaptureError {
    pub(crate) fn new(line: impl Into<Option<u64>>, message: impl AsRef<str>) -> Self {
        Self {
            line: line.into(),
            message: printable(message.as_ref()),
        }
    }
}

impl From<io::Error> for CaptureError {
    fn from(error: io::Error) -> Self {
        Self::new(None, error.to_string())
    }
}

/// Returns `word` in backticks, truncated if it is long.
pub(super) fn quote(word: &str) -> String {
    match word.char_indices().nth(QUOTED) {
        Some((end, _)) => format!("`{}...`", &word[..end]),
        None => format!("`{word}`"),
    }
}
