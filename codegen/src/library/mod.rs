//! Finds descriptions by name or path, and loads each once.

mod describe;
mod embedded;
mod resolve;
mod shelf;

use std::{
    collections::HashMap,
    fs,
    path::{Path, PathBuf},
    sync::{Arc, Mutex},
};

use resolve::Loaded;
use shelf::Shelf;

use crate::{
    Description, Error, Source,
    model::{About, Board, Chip},
};

/// The shipped descriptions, and a loader for files that build on them.
///
/// Nothing is parsed until it is needed, and nothing twice.
pub struct Library {
    shelf: Shelf,
    /// For each embedded file on the shelf, the places of those that it refers to.
    needs: Vec<Vec<usize>>,
    loaded: Mutex<HashMap<Identity, Arc<Loaded>>>,
}

/// What makes two sources the same description.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Identity {
    Shipped(usize),
    File(PathBuf),
}

impl Library {
    /// A library of the `shipped` descriptions, each in a source called `NAME.ron`.
    pub fn new(shipped: impl IntoIterator<Item = Source>) -> Self {
        Self {
            shelf: Shelf::new(shipped),
            needs: Vec::new(),
            loaded: Mutex::default(),
        }
    }

    /// A library of the `.ron` files in `folders`.
    ///
    /// # Errors
    ///
    /// If a folder or one of its files cannot be read.
    pub fn from_folders(folders: impl IntoIterator<Item: AsRef<Path>>) -> Result<Self, Error> {
        let mut sources = Vec::new();
        for folder in folders {
            let folder = folder.as_ref();
            let mut paths: Vec<PathBuf> = fs::read_dir(folder)
                .and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect())
                .map_err(|cause| Error::unreadable(&folder.display().to_string(), cause))?;
            paths.retain(|path| path.extension().is_some_and(|ending| ending == "ron"));
            paths.sort_by(|a, b| a.file_stem().cmp(&b.file_stem()));
            for path in paths {
                sources.push(Source::read(path)?);
            }
        }
        Ok(Self::new(sources))
    }

    /// Loads and checks `source`.
    ///
    /// # Errors
    ///
    /// With every problem in it, or in what it refers to.
    pub fn load(&self, source: Source) -> Result<Description, Error> {
        Ok(self
            .resolve(&self.identify(source), &[])?
            .description
            .clone())
    }

    /// Loads and checks the file at `path`.
    ///
    /// # Errors
    ///
    /// As [`Source::read`] and [`Self::load`].
    pub fn load_file(&self, path: impl AsRef<Path>) -> Result<Description, Error> {
        self.load(Source::read(path)?)
    }

    /// Loads a shipped description by its name or an alias, in any letter case.
    ///
    /// # Errors
    ///
    /// If there is none, with a suggestion for a near miss.
    pub fn load_name(&self, name: &str) -> Result<Description, Error> {
        self.load_shipped(self.shelf.find(name, None, None)?)
    }

    /// The names of the shipped descriptions, in the order given and without aliases.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.shelf.names()
    }

    /// Every shipped description, in the order of [`Self::names`].
    #[doc(hidden)]
    pub fn load_all(&self) -> impl Iterator<Item = Result<Description, Error>> {
        (0..self.names().count()).map(|index| self.load_shipped(index))
    }

    /// Loads a file if `target` looks like a path, and a shipped description otherwise.
    #[doc(hidden)]
    pub fn load_target(&self, target: impl AsRef<Path>) -> Result<Description, Error> {
        let path = target.as_ref();
        match path
            .to_str()
            .filter(|name| !name.contains(['/', '\\', '.']))
        {
            Some(name) if self.shelf.find(name, None, None).is_ok() || !path.is_file() => {
                self.load_name(name)
            }
            _ => self.load_file(path),
        }
    }

    /// The board that [`Self::load_target`] finds, or the chip on its bare glass.
    #[doc(hidden)]
    pub fn load_board(&self, target: impl AsRef<Path>) -> Result<Arc<Board>, Error> {
        let description = self.load_target(target)?;
        description.board().ok_or_else(|| no_display(&description))
    }

    /// The chip that [`Self::load_target`] finds, or the board's chip.
    #[doc(hidden)]
    pub fn load_chip(&self, target: impl AsRef<Path>) -> Result<Arc<Chip>, Error> {
        let description = self.load_target(target)?;
        description.chip().ok_or_else(|| no_display(&description))
    }

    /// Whether `about` belongs to a shipped description, and not to a file of the same name.
    #[doc(hidden)]
    pub fn ships(&self, about: &About) -> bool {
        self.shelf.holds(&about.file)
    }

    fn load_shipped(&self, index: usize) -> Result<Description, Error> {
        Ok(self.resolve(&self.shipped(index), &[])?.description.clone())
    }
}

fn no_display(description: &Description) -> Error {
    let (name, noun) = (description.name(), description.kind().noun());
    Error::unavailable(
        format!("`{name}` is a {noun}"),
        Some("name a chip or a board".to_owned()),
    )
}
