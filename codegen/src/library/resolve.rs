//! Loads one description: follows its references, merges it with its parent, and reads and checks
//! it.

use std::{
    cell::RefCell,
    path::Path,
    sync::{Arc, PoisonError},
};

use super::{Identity, Library, describe::read_and_check};
use crate::{
    Description, DescriptionKind, Error, Source, limits, names,
    read::{Item, References},
    report::{Problem, Report},
    source::stem,
    syntax::{self, Node, Parsed},
};

/// A valid description, and the merged tree that its children inherit from.
pub(super) struct Resolved {
    pub(super) description: Description,
    tree: Node,
    ancestors: usize,
    /// The total size of its own file and the files of its ancestors.
    bytes: usize,
}

/// A source that is about to be loaded.
#[derive(Clone)]
pub(super) struct Candidate {
    source: Arc<Source>,
    /// The cache key. It is `None` for text in memory, which no other file can refer to.
    identity: Option<Identity>,
}

/// Resolves the references of the description that is being loaded.
struct Links<'a> {
    library: &'a Library,
    /// The descriptions that are being loaded, outermost first, each with its kind. The last is the
    /// one whose references are resolved.
    chain: &'a [(Candidate, DescriptionKind)],
    /// The problems found in the files that the description refers to.
    foreign: RefCell<Vec<Problem>>,
}

impl Library {
    pub(super) fn shipped(&self, index: usize) -> Candidate {
        Candidate {
            source: self.shelf.source(index).clone(),
            identity: Some(Identity::Shipped(index)),
        }
    }

    /// Finds out whether `source` is a shipped description, another file, or text in memory.
    pub(super) fn identify(&self, source: Source) -> Candidate {
        if let Some(index) = self.shelf.position(&source) {
            return self.shipped(index);
        }
        let path = source
            .path
            .as_ref()
            .and_then(|path| path.canonicalize().ok());
        match path.as_ref().and_then(|path| self.shelf.at_path(path)) {
            Some(index) if self.shelf.source(index).text == source.text => self.shipped(index),
            _ => Candidate {
                source: Arc::new(source),
                identity: path.map(Identity::File),
            },
        }
    }

    /// Returns the description of `candidate` from the cache, or else loads it.
    pub(super) fn resolve(
        &self,
        candidate: &Candidate,
        chain: &[(Candidate, DescriptionKind)],
    ) -> Result<Arc<Resolved>, Error> {
        match self.cached(candidate) {
            Some(loaded) => Ok(loaded),
            None => self.build(candidate, self.parse(candidate)?, chain),
        }
    }

    /// Returns the cached description of `candidate`, unless its text has changed since.
    fn cached(&self, candidate: &Candidate) -> Option<Arc<Resolved>> {
        let cache = self.loaded.lock().unwrap_or_else(PoisonError::into_inner);
        let loaded = cache.get(candidate.identity.as_ref()?)?;
        (loaded.description.about().file.text == candidate.source.text).then(|| loaded.clone())
    }

    fn parse(&self, candidate: &Candidate) -> Result<Parsed, Error> {
        match candidate.identity {
            Some(Identity::Shipped(index)) => self.shelf.parsed(index).clone(),
            _ => syntax::parse(&candidate.source),
        }
    }

    /// Merges a parsed file with its parent, reads and checks the result, and caches it.
    fn build(
        &self,
        candidate: &Candidate,
        parsed: Parsed,
        chain: &[(Candidate, DescriptionKind)],
    ) -> Result<Arc<Resolved>, Error> {
        let kind = parsed.kind()?;
        let chain = [chain, &[(candidate.clone(), kind)]].concat();
        let links = Links {
            library: self,
            chain: &chain,
            foreign: RefCell::default(),
        };
        let Parsed { root, problems } = parsed;
        let parent = match root.get("extends") {
            Some(_) => {
                let report = Report::new(&root, problems.clone());
                let Some(parent) = links.parent(Item::root(&report), kind) else {
                    return report.finish(None, links.foreign.take());
                };
                Some(parent)
            }
            None => None,
        };
        let tree = match &parent {
            Some(parent) => syntax::extend(&parent.tree, root),
            None => root,
        };
        let report = Report::new(&tree, problems);
        let inherited = parent.as_ref().map(|parent| &parent.description);
        let description = read_and_check(kind, &report, inherited, &links);
        let loaded = Arc::new(Resolved {
            description: report.finish(description, links.foreign.take())?,
            tree,
            ancestors: parent.as_ref().map_or(0, |parent| parent.ancestors + 1),
            bytes: candidate.source.text.len() + parent.map_or(0, |parent| parent.bytes),
        });
        let Some(identity) = &candidate.identity else {
            return Ok(loaded);
        };
        // If another thread cached the description first, use that copy: descriptions are compared
        // by address, so there must be only one of each.
        let mut cache = self.loaded.lock().unwrap_or_else(PoisonError::into_inner);
        let slot = cache
            .entry(identity.clone())
            .or_insert_with(|| loaded.clone());
        if slot.description.about().file.text != candidate.source.text {
            *slot = loaded;
        }
        Ok(slot.clone())
    }
}

impl References for Links<'_> {
    fn load(&self, item: Item, kind: DescriptionKind) -> Option<Description> {
        Some(self.follow(item, kind)?.description.clone())
    }
}

impl Links<'_> {
    /// Loads the description that `extends` names, and enforces the limits on depth and total size.
    fn parent(&self, root: Item, kind: DescriptionKind) -> Option<Arc<Resolved>> {
        let item = root.peek("extends")?;
        let too_deep = || {
            let message = format!("`extends` goes more than {} deep", limits::EXTENDS);
            item.fail(message, "extend an earlier ancestor")
        };
        if self
            .chain
            .iter()
            .filter(|(_, other)| *other == kind)
            .count()
            > limits::EXTENDS
        {
            return too_deep();
        }
        let parent = self.follow(item, kind)?;
        if parent.ancestors >= limits::EXTENDS {
            return too_deep();
        }
        let own = root.report.root;
        let excess = if parent.tree.size() + own.size() > limits::VALUES {
            format!("{} values", limits::VALUES)
        } else if parent.bytes + own.span.file.text.len() > limits::FILE_BYTES {
            format!("{} MiB", limits::FILE_BYTES >> 20)
        } else {
            return Some(parent);
        };
        item.fail(
            format!("with what it inherits, this file has more than {excess}"),
            "make this file or its ancestors smaller",
        )
    }

    /// Loads the description of `kind` that `item` refers to, or reports why that fails.
    fn follow(&self, item: Item, kind: DescriptionKind) -> Option<Arc<Resolved>> {
        let reference = item.text()?;
        let candidate = match self.locate(reference, &item.span().file, kind) {
            Ok(candidate) => candidate,
            Err(error) => {
                error
                    .into_problems(item.span())
                    .into_iter()
                    .for_each(|p| item.report(p));
                return None;
            }
        };
        let of_kind = |found: DescriptionKind| {
            if found == kind {
                return Some(());
            }
            let message = format!("`{reference}` is a {}, not a {}", found.noun(), kind.noun());
            item.fail(message, format!("name a {} here", kind.noun()))
        };
        if let Some(loaded) = self.library.cached(&candidate) {
            return of_kind(loaded.description.kind()).map(|()| loaded);
        }
        let parsed = self.noting(item, self.library.parse(&candidate))?;
        of_kind(self.noting(item, parsed.kind().map_err(Error::from))?)?;
        if let Some(start) = self
            .chain
            .iter()
            .position(|(c, _)| c.identity == candidate.identity)
        {
            let cycle = self.chain[start..]
                .iter()
                .map(|(c, _)| c)
                .chain([&candidate]);
            let cycle: Vec<&str> = cycle.map(|c| c.source.stem()).collect();
            let message = format!("`extends` forms a cycle: {}", cycle.join(" -> "));
            return item.fail(message, "remove or change `extends` in one of these files");
        }
        self.noting(item, self.library.build(&candidate, parsed, self.chain))
    }

    /// Returns the value of `result`, or records its error as problems of the file that `item`
    /// refers to.
    fn noting<T>(&self, item: Item, result: Result<T, Error>) -> Option<T> {
        let note = |error: Error| {
            let mut foreign = self.foreign.borrow_mut();
            let mut problems = error.into_problems(item.span());
            problems.retain(|problem| !foreign.contains(problem));
            foreign.extend(problems);
            item.damage();
        };
        result.map_err(note).ok()
    }

    /// Finds the source that `reference` means in the file `from`.
    fn locate(
        &self,
        reference: &str,
        from: &Arc<Source>,
        kind: DescriptionKind,
    ) -> Result<Candidate, Error> {
        let library = self.library;
        if let Some(index) = library.needed_by(from, reference) {
            return Ok(library.shipped(index));
        }
        let folder = from.path.as_deref().and_then(Path::parent);
        let read = |path: &Path| Ok(library.identify(Source::read(path)?));
        let shipped = |name| {
            let index = library
                .shelf
                .find(name, Some(kind), library.shelf.position(from))?;
            Ok(library.shipped(index))
        };
        let name = reference.to_lowercase();
        if name.ends_with(".ron") {
            // A file that is built into a program has no folder, so only the file name of the path
            // counts.
            let Some(folder) = folder else {
                return shipped(stem(&name));
            };
            let path = folder.join(reference.replace('\\', "/"));
            // Opening a pipe could wait for ever.
            if path.exists() && !path.is_file() {
                return Err(Error::unreadable(reference, "it is not a regular file"));
            }
            return read(&path);
        }
        let beside = (folder.filter(|_| names::is_name(&name) && !library.shelf.holds(from)))
            .map(|folder| folder.join(format!("{name}.ron")))
            .filter(|path| path.is_file());
        let Some(beside) = beside else {
            return shipped(reference);
        };
        // A file may extend the shipped description that has its own name.
        let own = from.path.as_ref().and_then(|path| path.canonicalize().ok());
        if beside.canonicalize().ok() == own {
            return shipped(reference).or_else(|_: Error| read(&beside));
        }
        read(&beside)
    }
}
