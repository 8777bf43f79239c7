//! The shipped descriptions, by name and alias.

use std::{
    collections::HashMap,
    path::{Path, PathBuf},
    sync::{Arc, OnceLock},
};

use crate::{
    DescriptionKind, Error, Source,
    syntax::{self, Data, Parsed},
    wording::nearest,
};

/// The sources of the shipped descriptions. Each is parsed on first use.
pub(super) struct Shelf {
    entries: Vec<Entry>,
    /// The indexes of the entries by lower-case name. A chip and a board may share a name.
    by_name: HashMap<String, Vec<usize>>,
    by_path: OnceLock<HashMap<PathBuf, usize>>,
}

struct Entry {
    source: Arc<Source>,
    parsed: OnceLock<Result<Parsed, Error>>,
}

impl Shelf {
    pub(super) fn new(sources: impl IntoIterator<Item = Source>) -> Self {
        let mut by_name: HashMap<_, Vec<_>> = HashMap::new();
        let mut entries = Vec::new();
        for source in sources {
            by_name
                .entry(source.stem().to_lowercase())
                .or_default()
                .push(entries.len());
            entries.push(Entry {
                source: Arc::new(source),
                parsed: OnceLock::new(),
            });
        }
        Self {
            entries,
            by_name,
            by_path: OnceLock::new(),
        }
    }

    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        self.entries.iter().map(|entry| entry.source.stem())
    }

    pub(super) fn source(&self, index: usize) -> &Arc<Source> {
        &self.entries[index].source
    }

    pub(super) fn parsed(&self, index: usize) -> &Result<Parsed, Error> {
        let entry = &self.entries[index];
        entry.parsed.get_or_init(|| syntax::parse(&entry.source))
    }

    pub(super) fn holds(&self, source: &Arc<Source>) -> bool {
        self.namesakes(source.stem())
            .any(|index| Arc::ptr_eq(self.source(index), source))
    }

    /// Returns the index of the entry that has the same name, path and text as `source`.
    pub(super) fn position(&self, source: &Source) -> Option<usize> {
        self.namesakes(source.stem())
            .find(|index| **self.source(*index) == *source)
    }

    /// Returns the indexes of the entries called `name`, in any letter case.
    fn namesakes(&self, name: &str) -> impl Iterator<Item = usize> {
        self.by_name
            .get(&name.to_lowercase())
            .into_iter()
            .flatten()
            .copied()
    }

    /// Returns the index of the entry that was read from the canonical `path`.
    pub(super) fn at_path(&self, path: &Path) -> Option<usize> {
        let by_path = self.by_path.get_or_init(|| {
            let canonical = |entry: &Entry| entry.source.path.as_ref()?.canonicalize().ok();
            let entries = self.entries.iter().zip(0..);
            entries
                .filter_map(|(entry, index)| Some((canonical(entry)?, index)))
                .collect()
        });
        by_path.get(path).copied()
    }

    /// Returns the index of the entry with the name or alias `name`. If several have that name,
    /// prefers one of `kind`, and then one that comes after the entry `from`.
    pub(super) fn find(
        &self,
        name: &str,
        kind: Option<DescriptionKind>,
        from: Option<usize>,
    ) -> Result<usize, Error> {
        let wanted = name.trim().to_lowercase();
        let fits = |index: &usize| {
            kind.is_none_or(|kind| {
                self.parsed(*index)
                    .as_ref()
                    .is_ok_and(|p| p.kind() == Ok(kind))
            })
        };
        let named = self
            .namesakes(&wanted)
            .min_by_key(|index| (!fits(index), Some(*index) == from, Some(*index) < from));
        // Only a file that quotes the name can have it as an alias, so the others stay unparsed.
        let quoted = format!("\"{wanted}\"");
        let aliased = || {
            (0..self.entries.len())
                .filter(|index| self.source(*index).text.contains(&quoted))
                .find(|index| self.aliases(*index).any(|alias| alias == wanted))
        };
        named.or_else(aliased).ok_or_else(|| {
            let noun = kind.map_or("chip or board".to_owned(), DescriptionKind::noun);
            let known = (0..self.entries.len()).filter(fits);
            let known =
                known.flat_map(|i| [self.source(i).stem()].into_iter().chain(self.aliases(i)));
            let help = match nearest(&wanted, known) {
                Some(near) => format!("did you mean `{near}`?"),
                None => "give a name from `panelkit list`, or the path of a `.ron` file".to_owned(),
            };
            Error::unavailable(format!("there is no {noun} called `{name}`"), Some(help))
        })
    }

    /// Returns the aliases of an entry, which parses it.
    fn aliases(&self, index: usize) -> impl Iterator<Item = &str> {
        let aliases = self
            .parsed(index)
            .as_ref()
            .ok()
            .and_then(|p| p.root.get("aliases"));
        let aliases = match aliases.map(|node| &node.data) {
            Some(Data::List(aliases)) => aliases.as_slice(),
            _ => &[],
        };
        aliases.iter().filter_map(|alias| alias.text())
    }
}
