//! Why a capture cannot be read.

use std::io;

use panelkit_codegen::wording::printable;

/// Characters of the input that a message quotes.
const QUOTED: usize = 24;

/// Why a capture cannot be read. The message is safe to print.
#[derive(Debug, thiserror::Error)]
#[error("{message}")]
pub struct CaptureError {
    /// Counted from 1; `None` if it concerns the whole file.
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

/// `word` in backticks, cut short if it is long.
pub(super) fn quote(word: &str) -> String {
    match word.char_indices().nth(QUOTED) {
        Some((end, _)) => format!("`{}...`", &word[..end]),
        None => format!("`{word}`"),
    }
}
