//! The parse and merge stages: a RON file as a tree in which every value has its position in the
//! file.

mod cursor;
mod merge;
mod parse;

use std::{fmt, ops::Range, sync::Arc};

use indexmap::IndexMap;
pub(crate) use merge::extend;
pub(crate) use parse::parse;

use crate::{DescriptionKind, Source, limits, model::Inferred, report::Problem, wording::suggest};

/// A range of bytes in a file.
#[derive(Clone)]
pub(crate) struct Span {
    pub(crate) file: Arc<Source>,
    pub(crate) range: Range<usize>,
}

impl PartialEq for Span {
    fn eq(&self, other: &Self) -> bool {
        self.range == other.range && self.file.name == other.file.name
    }
}

impl fmt::Debug for Span {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {:?}", self.file.name, self.range)
    }
}

/// A value, without the `Inferred(..)` or `Replace(..)` around it.
#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub(crate) data: Data,
    /// The place to show for the value. For a value with brackets, it is the key or else the
    /// opening.
    pub(crate) span: Span,
    /// The place of the key that the value is under. In a list, it is the same as `span`.
    pub(crate) key: Span,
    inferred: Option<String>,
    replaces: bool,
}

pub(crate) type Entries = IndexMap<String, Node>;

#[derive(Clone, Debug)]
pub(crate) enum Data {
    Flag(bool),
    Integer(i64),
    Float(f64),
    Text(String),
    /// A bare word, such as `Paged`.
    Word(String),
    List(Vec<Node>),
    Map(Entries),
    /// `(key: value)` or `Name(key: value)`.
    Struct(String, Entries),
    /// `(value)` or `Name(value)`.
    Tuple(String, Vec<Node>),
    /// `None`, where it removes nothing.
    Nothing,
    /// `None`, where it removes a key of the parent.
    Removed,
}

impl Node {
    pub(crate) fn entries(&self) -> Option<&Entries> {
        match &self.data {
            Data::Map(entries) | Data::Struct(_, entries) => Some(entries),
            _ => None,
        }
    }

    /// Returns the value under `key`, unless that value is RON's `None`.
    pub(crate) fn get(&self, key: &str) -> Option<&Self> {
        self.entries()?.get(key).filter(|node| !node.is_none())
    }

    pub(crate) fn is_none(&self) -> bool {
        matches!(self.data, Data::Nothing | Data::Removed)
    }

    pub(crate) fn text(&self) -> Option<&str> {
        match &self.data {
            Data::Text(text) => Some(text),
            _ => None,
        }
    }

    /// Follows the keys and list indexes of `path` as far as they exist. Returns the last node, and
    /// how many steps led to it.
    pub(crate) fn descend(&self, path: &[impl AsRef<str>]) -> (&Self, usize) {
        let mut node = self;
        for (depth, step) in path.iter().map(AsRef::as_ref).enumerate() {
            let child = match &node.data {
                Data::List(items) | Data::Tuple(_, items) => {
                    step.parse().ok().and_then(|index: usize| items.get(index))
                }
                _ => node.entries().and_then(|entries| entries.get(step)),
            };
            match child {
                Some(child) => node = child,
                None => return (node, depth),
            }
        }
        (node, path.len())
    }

    /// Returns the number of values in this tree.
    pub(crate) fn size(&self) -> usize {
        1 + match &self.data {
            Data::List(items) | Data::Tuple(_, items) => items.iter().map(Self::size).sum(),
            Data::Map(entries) | Data::Struct(_, entries) => entries.values().map(Self::size).sum(),
            _ => 0,
        }
    }

    /// Returns the path and reason of every `Inferred(..)` in this tree.
    pub(crate) fn inferred(&self) -> Vec<Inferred> {
        let mut found = Vec::new();
        self.collect_inferred(&mut Vec::new(), &mut found);
        found
    }

    fn collect_inferred(&self, path: &mut Vec<String>, found: &mut Vec<Inferred>) {
        found.extend(self.inferred.iter().map(|reason| Inferred {
            path: path.clone(),
            reason: reason.clone(),
        }));
        let mut visit = |step: String, child: &Self| {
            path.push(step);
            child.collect_inferred(path, found);
            path.pop();
        };
        match &self.data {
            Data::List(items) | Data::Tuple(_, items) => {
                (items.iter().enumerate()).for_each(|(index, item)| visit(index.to_string(), item));
            }
            Data::Map(entries) | Data::Struct(_, entries) => {
                entries
                    .iter()
                    .for_each(|(key, value)| visit(key.clone(), value));
            }
            _ => {}
        }
    }
}

/// One file's tree, with the problems that did not keep it from being parsed.
#[derive(Clone)]
pub(crate) struct Parsed {
    pub(crate) root: Node,
    pub(crate) problems: Vec<Problem>,
}

impl Parsed {
    /// Returns the kind of description. Fails on an unknown kind or a newer format, since nothing
    /// else can then be checked.
    pub(crate) fn kind(&self) -> Result<DescriptionKind, Problem> {
        if let Some(format) = self.root.get("format")
            && let Data::Integer(version) = format.data
            && version > limits::FORMAT.into()
        {
            let newest = limits::FORMAT;
            let message =
                format!("this file is in format {version}, and this panelkit reads up to {newest}");
            return Err(Problem::new(&format.span, message, "update panelkit"));
        }
        let words = DescriptionKind::WORDS;
        let known = words.iter().map(|(word, _)| *word);
        let (message, help) = match &self.root.data {
            Data::Struct(name, _) if !name.is_empty() => {
                if let Some((_, kind)) = words.iter().find(|(word, _)| word == name) {
                    return Ok(*kind);
                }
                (
                    format!("`{name}` is not a kind of description"),
                    suggest(name, known),
                )
            }
            _ => ("this is not a description".to_owned(), START.to_owned()),
        };
        Err(Problem::new(&self.root.span, message, help))
    }
}

const START: &str = "start it as `Chip(name: \"...\", ...)` or `Board(name: \"...\", ...)`";
