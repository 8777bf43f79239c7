//! Parses text into a tree, in one pass.
//!
//! The `ron` crate reads the literals. Brackets are parsed here, because serde reports neither a
//! value's position nor the name before its bracket, unless each level is parsed again.

use std::sync::Arc;

use super::{Data, Entries, Node, Parsed, START, Span, cursor::Cursor};
use crate::{
    Error, Source, limits,
    report::Problem,
    source::refuse_oversize,
    wording::{is_unprintable, one_line},
};

pub(crate) fn parse(file: &Arc<Source>) -> Result<Parsed, Error> {
    refuse_oversize(&file.name, file.text.chars().count())?;
    let mut parser = Parser {
        cursor: Cursor::new(file)?,
        depth: 0,
        values: 0,
        problems: Vec::new(),
    };
    match parser.file() {
        Ok(root) => Ok(Parsed {
            root,
            problems: parser.problems,
        }),
        Err(problem) => Err(Error::invalid([parser.problems, vec![problem]].concat())),
    }
}

struct Parser<'a> {
    cursor: Cursor<'a>,
    depth: usize,
    values: usize,
    /// The problems that do not stop parsing.
    problems: Vec<Problem>,
}

impl Parser<'_> {
    /// Parses the one top-level value of the file.
    fn file(&mut self) -> Result<Node, Problem> {
        if self.cursor.peek().is_none() {
            return Err(Problem::new(
                &self.cursor.here(),
                "the file is empty",
                START,
            ));
        }
        let root = self.value()?;
        if self.cursor.peek().is_some() && matches!(root.data, Data::Struct(..)) {
            let help = "a file holds one description: look for a `)` too many";
            return Err(Problem::new(
                &self.cursor.here(),
                "this comes after the description's end",
                help,
            ));
        }
        Ok(root)
    }

    /// Records a problem that does not stop parsing, and leaves room in the report for one that
    /// does.
    fn note(&mut self, problem: Problem) {
        if self.problems.len() < limits::PROBLEMS - 1 {
            self.problems.push(problem);
        }
    }

    fn value(&mut self) -> Result<Node, Problem> {
        self.values += 1;
        if self.values > limits::VALUES {
            let message = format!("the file has more than {} values", limits::VALUES);
            return Err(Problem::new(
                &self.cursor.here(),
                message,
                "remove some values",
            ));
        }
        let word = self.cursor.word()?;
        let opening = self.cursor.here();
        let (data, span) = match (word, self.cursor.peek()) {
            (Some((name, span)), Some('(')) => (self.round_brackets(name)?, span),
            (Some(("None", span)), _) => (Data::Nothing, span),
            (Some((flag @ ("true" | "false"), span)), _) => (Data::Flag(flag == "true"), span),
            (Some((word, span)), _) => (Data::Word(word.to_owned()), span),
            (None, Some('(')) => (self.round_brackets("")?, opening),
            (None, Some('[')) => (Data::List(self.items(['[', ']'], Self::value)?), opening),
            (None, Some('{')) => (Data::Map(self.entries(['{', '}'], Self::map_key)?), opening),
            (None, _) => self.literal()?,
        };
        unwrap_markers(Node {
            data,
            key: span.clone(),
            span,
            inferred: None,
            replaces: false,
        })
    }

    /// Parses a string or a number, and reports a control character in a string.
    fn literal(&mut self) -> Result<(Data, Span), Problem> {
        let (data, span) = self.cursor.literal()?;
        if let Data::Text(text) = &data
            && let Some(c) = text
                .chars()
                .find(|c| is_unprintable(*c) && !matches!(c, '\n' | '\t'))
        {
            let message = format!(
                "this text holds the control character U+{:04X}",
                u32::from(c)
            );
            self.note(Problem::new(&span, message, "remove it"));
        }
        Ok((data, span))
    }

    /// Parses a struct or a tuple, whichever follows `name`.
    fn round_brackets(&mut self, name: &str) -> Result<Data, Problem> {
        let mut ahead = self.cursor;
        ahead.eat('(')?;
        let has_keys =
            ahead.eat(')')? || (ahead.word()?.is_some() && matches!(ahead.peek(), Some(':' | '=')));
        Ok(if has_keys {
            Data::Struct(name.to_owned(), self.entries(['(', ')'], Self::struct_key)?)
        } else {
            Data::Tuple(name.to_owned(), self.items(['(', ')'], Self::value)?)
        })
    }

    /// Parses the comma-separated items between `open` and `close`.
    fn items<T>(
        &mut self,
        [open, close]: [char; 2],
        mut item: impl FnMut(&mut Self) -> Result<T, Problem>,
    ) -> Result<Vec<T>, Problem> {
        let opening = self.cursor.here();
        if self.depth == limits::NESTING {
            let message = format!("brackets are nested more than {} deep", limits::NESTING);
            return Err(Problem::new(
                &opening,
                message,
                "look for a missing closing bracket: no key needs this much nesting",
            ));
        }
        self.depth += 1;
        self.cursor.eat(open)?;
        let mut items = Vec::new();
        while !self.cursor.eat(close)? {
            if items.len() == limits::ENTRIES {
                let message = format!("this has more than {} entries", limits::ENTRIES);
                return Err(Problem::new(&opening, message, "remove some entries"));
            }
            items.push(item(self)?);
            if !self.cursor.eat(',')? && self.cursor.peek() != Some(close) {
                return Err(self.cursor.expected(&format!("`,` or `{close}`")));
            }
        }
        self.depth -= 1;
        Ok(items)
    }

    /// Parses the `key: value` entries of a struct or a map, and reports a repeated key.
    fn entries(
        &mut self,
        brackets: [char; 2],
        key: fn(&mut Self) -> Result<(String, Span), Problem>,
    ) -> Result<Entries, Problem> {
        let mut entries = Entries::new();
        self.items(brackets, |this| {
            let (key, span) = key(this)?;
            refuse_long(&key, &span)?;
            if !this.cursor.eat(':')? {
                return Err(this.cursor.expected("`:`"));
            }
            let mut value = this.value()?;
            if matches!(
                value.data,
                Data::Nothing | Data::List(_) | Data::Map(_) | Data::Struct(..)
            ) {
                value.span = span.clone();
            }
            value.key = span;
            match entries.get(&key) {
                Some(first) => {
                    let problem = Problem::new(
                        &value.key,
                        format!("`{key}` is given twice"),
                        "keep one of them",
                    );
                    this.note(problem.also(Some(&first.key), "first given here"));
                }
                None => drop(entries.insert(key, value)),
            }
            Ok(())
        })?;
        Ok(entries)
    }

    fn struct_key(&mut self) -> Result<(String, Span), Problem> {
        if self.cursor.peek() == Some('"') {
            let help = "remove the quotes; only the keys in `{...}` have them";
            return Err(Problem::new(
                &self.cursor.here(),
                "a key in `(...)` must not be in quotes",
                help,
            ));
        }
        let (key, span) = self
            .cursor
            .word()?
            .ok_or_else(|| self.cursor.expected("a key or `)`"))?;
        Ok((key.to_owned(), span))
    }

    /// Parses a key of a map. A key without quotes is reported, and then used as written.
    fn map_key(&mut self) -> Result<(String, Span), Problem> {
        let Node { data, span, .. } = self.value()?;
        if let Data::Text(key) = data {
            return Ok((key, span));
        }
        let written = span.file.text[span.range.clone()].to_owned();
        let help = format!("write `\"{written}\"`; only the keys in `(...)` go without quotes");
        self.note(Problem::new(
            &span,
            "a key in `{...}` must be in quotes",
            help,
        ));
        Ok((written, span))
    }
}

/// Fails if a key or a reason is too long. The limit bounds memory, since the model repeats them
/// for each value under them.
fn refuse_long(text: &str, span: &Span) -> Result<(), Problem> {
    if text.len() > limits::KEY_BYTES {
        let message = format!("this is longer than {} bytes", limits::KEY_BYTES);
        return Err(Problem::new(span, message, "shorten it"));
    }
    Ok(())
}

/// Turns `Inferred(value, "why")` and `Replace(value)` into marks on the value.
fn unwrap_markers(mut node: Node) -> Result<Node, Problem> {
    let misused = |name: &str, form: &str| {
        Err(Problem::new(
            &node.span,
            format!("`{name}` has the wrong arguments"),
            format!("write `{form}`"),
        ))
    };
    match &mut node.data {
        Data::Tuple(name, items) if name == "Inferred" && items.len() == 2 => {
            let reason = items[1]
                .text()
                .map(one_line)
                .filter(|reason| !reason.is_empty());
            match &reason {
                Some(reason) => refuse_long(reason, &items[1].span)?,
                None => return misused(name, INFERRED),
            }
            Ok(Node {
                inferred: reason,
                ..items.swap_remove(0)
            })
        }
        Data::Tuple(name, items) if name == "Replace" && items.len() == 1 => Ok(Node {
            replaces: true,
            ..items.swap_remove(0)
        }),
        Data::Struct(name, _) if name == "Replace" => {
            name.clear();
            Ok(Node {
                replaces: true,
                ..node
            })
        }
        Data::Tuple(name, _) | Data::Struct(name, _) if name == "Inferred" => {
            misused(name, INFERRED)
        }
        Data::Tuple(name, _) if name == "Replace" => misused(name, "Replace(VALUE)"),
        _ => Ok(node),
    }
}

const INFERRED: &str = "Inferred(VALUE, \"why no source states it\")";
