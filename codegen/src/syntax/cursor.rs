//! RON's tokens: comments, words, literals and punctuation.

use std::sync::Arc;

use serde::Deserialize;

use super::{Data, Span};
use crate::{Source, report::Problem};

/// A position in a file. Between calls it never rests on white space or a comment.
#[derive(Clone, Copy)]
pub(super) struct Cursor<'a> {
    file: &'a Arc<Source>,
    rest: &'a str,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(file: &'a Arc<Source>) -> Result<Self, Problem> {
        let mut cursor = Self {
            file,
            rest: &file.text,
        };
        cursor.skip_comments()?;
        Ok(cursor)
    }

    pub(super) fn peek(&self) -> Option<char> {
        self.rest.chars().next()
    }

    /// Returns the span of the next character, or an empty span after the last one at the end of
    /// the file.
    pub(super) fn here(&self) -> Span {
        let Some(next) = self.peek() else {
            let end = self.file.text.trim_end().len();
            return Span {
                file: self.file.clone(),
                range: end..end,
            };
        };
        self.span(next.len_utf8())
    }

    fn span(&self, length: usize) -> Span {
        let start = self.file.text.len() - self.rest.len();
        Span {
            file: self.file.clone(),
            range: start..start + length,
        }
    }

    /// Moves past `length` bytes and any white space and comments after them, and returns the span
    /// of those bytes.
    fn take(&mut self, length: usize) -> Result<Span, Problem> {
        let span = self.span(length);
        self.rest = &self.rest[length..];
        self.skip_comments()?;
        Ok(span)
    }

    fn skip_comments(&mut self) -> Result<(), Problem> {
        loop {
            self.rest = self.rest.trim_start();
            if self.rest.starts_with("//") {
                self.rest = self.rest.split_once('\n').map_or("", |(_, rest)| rest);
            } else if self.rest.starts_with("/*") {
                let unclosed = || {
                    Problem::new(
                        &self.span(2),
                        "this comment never ends",
                        "close it with `*/`",
                    )
                };
                self.rest = after_block_comment(self.rest).ok_or_else(unclosed)?;
            } else {
                return Ok(());
            }
        }
    }

    /// Moves past `mark` if it is the next character, and returns whether it was.
    pub(super) fn eat(&mut self, mark: char) -> Result<bool, Problem> {
        let found = self.peek() == Some(mark);
        if found {
            self.take(1)?;
        }
        Ok(found)
    }

    /// Reads a key or a name, if one is next.
    pub(super) fn word(&mut self) -> Result<Option<(&'a str, Span)>, Problem> {
        if !self
            .rest
            .starts_with(|c: char| c.is_alphabetic() || c == '_')
            || self.is_at_string()
        {
            return Ok(None);
        }
        let word = self.run_of(|c| c.is_alphanumeric() || c == '_');
        Ok(Some((word, self.take(word.len())?)))
    }

    fn run_of(&self, belongs: fn(char) -> bool) -> &'a str {
        &self.rest[..self.rest.find(|c| !belongs(c)).unwrap_or(self.rest.len())]
    }

    fn is_at_string(&self) -> bool {
        ["\"", "r\"", "r#"]
            .iter()
            .any(|start| self.rest.starts_with(start))
    }

    /// Reads a string or a number.
    pub(super) fn literal(&mut self) -> Result<(Data, Span), Problem> {
        if self.is_at_string() {
            return self.string();
        }
        let text = self.run_of(|c| c.is_ascii_alphanumeric() || "_.+-".contains(c));
        if text.is_empty() {
            return Err(self.expected("a value"));
        }
        let number = (ron::from_str(text).map(Data::Integer))
            .or_else(|_| ron::from_str(text).map(Data::Float));
        let help =
            "write a number like `42`, `0x2A` or `4.5`, and put a quantity or a range in quotes";
        let number = number.map_err(|_| {
            Problem::new(
                &self.span(text.len()),
                format!("`{text}` is not a number"),
                help,
            )
        })?;
        Ok((number, self.take(text.len())?))
    }

    /// Reads a plain or raw string. `ron` handles the escapes.
    fn string(&mut self) -> Result<(Data, Span), Problem> {
        let read = || {
            let mut ron = ron::Deserializer::from_str(self.rest)?;
            Ok((
                String::deserialize(&mut ron)?,
                self.rest.len() - ron.remainder().len(),
            ))
        };
        let (message, help) = match read() {
            Ok((text, length)) => return Ok((Data::Text(text), self.take(length)?)),
            Err(ron::Error::InvalidEscape(_) | ron::Error::Utf8Error(_)) => (
                "this string has an unknown escape",
                "write a backslash as `\\\\`",
            ),
            Err(_) => ("this string never ends", "close it with `\"`"),
        };
        Err(Problem::new(&self.here(), message, help))
    }

    /// Returns the problem that the next token is not `wanted`, with help that depends on what is
    /// there.
    pub(super) fn expected(&self, wanted: &str) -> Problem {
        let Some(found) = self.peek() else {
            let message = format!("expected {wanted}, but the file ends");
            return Problem::new(&self.here(), message, "close every bracket");
        };
        let help = match found {
            '\'' | '\u{2018}'..='\u{201E}' => "put text in straight double quotes",
            '\0' => "save the file as text, in UTF-8",
            '=' => "write `key: value`",
            '#' | ';' => "a comment starts with `//`, and entries end in `,`",
            _ => "look for a missing comma, colon, quote or bracket here or just before",
        };
        Problem::new(
            &self.here(),
            format!("expected {wanted}, found `{found}`"),
            help,
        )
    }
}

/// Returns the text after the block comment that `text` starts with, or `None` if it never ends.
/// Comments nest.
fn after_block_comment(text: &str) -> Option<&str> {
    let (mut depth, mut at) = (0_usize, 0);
    loop {
        (depth, at) = match text.as_bytes().get(at..at + 2)? {
            b"/*" => (depth + 1, at + 2),
            b"*/" if depth == 1 => return Some(&text[at + 2..]),
            b"*/" => (depth - 1, at + 2),
            _ => (depth, at + 1),
        };
    }
}
