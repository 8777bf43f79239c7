//! Collects the problems of one description, and finds the place to show for each.

use std::{cell::RefCell, collections::HashSet, sync::Arc};

use crate::{
    Error,
    error::Warnings,
    limits,
    model::Chip,
    syntax::{Node, Span},
};

/// One mistake in a description: a message that says what is wrong, and help that says how to fix
/// it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Problem {
    pub(crate) message: String,
    pub(crate) help: String,
    /// The place of the mistake, followed by related places. Each has a label, which may be empty.
    pub(crate) places: Vec<(Span, String)>,
}

impl Problem {
    pub(crate) fn new(span: &Span, message: impl Into<String>, help: impl Into<String>) -> Self {
        Self {
            message: message.into(),
            help: help.into(),
            places: vec![(span.clone(), String::new())],
        }
    }

    /// Adds `span` as a related place, unless it is `None` or already shown.
    pub(crate) fn also(mut self, span: Option<&Span>, label: impl Into<String>) -> Self {
        let span = span.filter(|span| self.places.iter().all(|(shown, _)| shown != *span));
        self.places
            .extend(span.map(|span| (span.clone(), label.into())));
        self
    }
}

/// The problems found so far in one description. Its parent, if it has one, is valid.
pub(crate) struct Report<'a> {
    /// The description, with all that it inherits.
    pub(crate) root: &'a Node,
    problems: RefCell<Vec<Problem>>,
    warnings: RefCell<Vec<Problem>>,
    /// The top-level keys that could not be read completely. The model holds placeholders for them.
    damaged: RefCell<HashSet<String>>,
}

impl<'a> Report<'a> {
    pub(crate) fn new(root: &'a Node, problems: Vec<Problem>) -> Self {
        Self {
            root,
            problems: RefCell::new(problems),
            warnings: RefCell::default(),
            damaged: RefCell::default(),
        }
    }

    pub(crate) fn add(&self, problem: Problem) {
        if !self.is_full() && !self.problems.borrow().contains(&problem) {
            self.problems.borrow_mut().push(problem);
        }
    }

    /// Adds a warning. Use this instead of an error for a mistake that a released version accepted,
    /// since such files must still load.
    pub(crate) fn warn(&self, problem: Problem) {
        let mut warnings = self.warnings.borrow_mut();
        if warnings.len() < limits::PROBLEMS && !warnings.contains(&problem) {
            warnings.push(problem);
        }
    }

    pub(crate) fn warnings(&self) -> Warnings {
        Warnings(self.warnings.take())
    }

    /// Marks the top-level `key` as not read completely.
    pub(crate) fn damage(&self, key: &str) {
        self.damaged.borrow_mut().insert(key.to_owned());
    }

    /// Whether the model holds what the file says under each of the top-level `keys`.
    pub(crate) fn is_intact(&self, keys: &[&str]) -> bool {
        !self.is_full() && keys.iter().all(|key| !self.damaged.borrow().contains(*key))
    }

    pub(crate) fn count(&self) -> usize {
        self.problems.borrow().len()
    }

    /// Whether nothing is wrong so far, here or in a file that this one refers to.
    pub(crate) fn is_clean(&self) -> bool {
        self.count() == 0 && self.damaged.borrow().is_empty()
    }

    pub(crate) fn is_full(&self) -> bool {
        self.count() >= limits::PROBLEMS
    }

    /// Returns where the value at `path` is written or removed.
    pub(crate) fn find(&self, path: &[&str]) -> Option<&'a Span> {
        let (node, depth) = self.root.descend(path);
        (depth == path.len()).then_some(&node.span)
    }

    /// Returns where the value at `path` is written, or else the nearest enclosing value that
    /// exists.
    pub(crate) fn at(&self, path: &[impl AsRef<str>]) -> &'a Span {
        &self.root.descend(path).0.span
    }

    /// Returns where the register `name` is declared: at a command that writes it, or in
    /// `registers`. A place in the description's own file is preferred.
    pub(crate) fn declaration(&self, chip: &Chip, name: &str) -> &'a Span {
        let writers = chip.commands.iter().filter(|command| command.writes(name));
        let mut places: Vec<_> = writers.map(|c| self.at(&["commands", &c.name])).collect();
        places.extend(self.find(&["registers", name]));
        let own = places.iter().find(|span| self.is_own(span));
        own.or(places.first()).copied().unwrap_or(&self.root.span)
    }

    /// Whether `span` is in the description's own file rather than inherited.
    pub(crate) fn is_own(&self, span: &Span) -> bool {
        Arc::ptr_eq(&span.file, &self.root.span.file)
    }

    /// Makes `problem` point first at the description's own file, at `extends` if need be. The
    /// parent is valid, so the cause must be in this file.
    pub(crate) fn blame(&self, mut problem: Problem) -> Problem {
        match problem
            .places
            .iter()
            .position(|(span, _)| self.is_own(span))
        {
            Some(own) => problem.places[..=own].rotate_right(1),
            None => {
                let label = "a value inherited from here conflicts with this file".to_owned();
                problem
                    .places
                    .insert(0, (self.at(&["extends"]).clone(), label));
            }
        }
        problem
    }

    /// Returns `value` if there is no problem. Otherwise returns the description's own problems in
    /// file order, followed by the `foreign` ones from the files that it refers to.
    pub(crate) fn finish<T>(self, value: Option<T>, foreign: Vec<Problem>) -> Result<T, Error> {
        let mut own: Vec<_> = (self.problems.take().into_iter())
            .map(|p| self.blame(p))
            .collect();
        own.sort_by_key(|problem| problem.places[0].0.range.start);
        own.extend(foreign);
        own.truncate(limits::PROBLEMS);
        value
            .filter(|_| own.is_empty())
            .ok_or_else(|| Error::invalid(own))
    }
}
