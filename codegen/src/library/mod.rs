//! The find stage: finds descriptions by name or path, runs the other stages of loading, and caches
//! the result.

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

use resolve::Resolved;
use shelf::Shelf;

use crate::{
    Description, Error, Source,
    model::{About, Board, Chip},
};

/// A set of shipped descriptions, and a loader for files that build on them.
///
/// A shipped description is parsed only when it is first needed. Loaded descriptions are cached; a
/// file is loaded again if its text has changed.
///
/// # Example
///
/// ```
/// use panelkit_codegen::{Library, Source};
///
/// let library = Library::from_folders(["../chips/data", "../boards/data"])?;
/// let text = r#"Board(name: "mine", extends: "nokia-5110", backlight: Low)"#;
///
/// assert_eq!(library.load(Source::from_bytes("mine.ron", text))?.name(), "mine");
/// # Ok::<(), panelkit_codegen::Error>(())
/// ```
pub struct Library {
    shelf: Shelf,
    /// For each embedded file on the shelf, the indexes of the files that it refers to.
    needs: Vec<Vec<usize>>,
    loaded: Mutex<HashMap<Identity, Arc<Resolved>>>,
}

/// The key under which a loaded description is cached.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Identity {
    Shipped(usize),
    File(PathBuf),
}

impl Library {
    /// Creates a library of the `shipped` descriptions. Each source must be called `NAME.ron`,
    /// after the description that it holds.
    ///
    /// # Example
    ///
    /// ```
    /// use panelkit_codegen::{Library, Source};
    ///
    /// let text = r#"Rom(name: "tiny", fallback: "?", codes: { "3F": (text: "?") })"#;
    /// let library = Library::new([Source::from_bytes("tiny.ron", text)]);
    ///
    /// assert_eq!(library.load_name("tiny")?.name(), "tiny");
    /// # Ok::<(), panelkit_codegen::Error>(())
    /// ```
    pub fn new(shipped: impl IntoIterator<Item = Source>) -> Self {
        Self {
            shelf: Shelf::new(shipped),
            needs: Vec::new(),
            loaded: Mutex::default(),
        }
    }

    /// Creates a library of the `.ron` files in `folders`. Subfolders are not searched.
    ///
    /// # Errors
    ///
    /// Fails if a folder cannot be listed, or if one of its `.ron` files cannot be read or is
    /// larger than 1 MiB. Mistakes inside a file are reported only when that file is loaded.
    ///
    /// # Example
    ///
    /// ```
    /// use panelkit_codegen::Library;
    ///
    /// let library = Library::from_folders(["../chips/data"])?;
    ///
    /// assert!(library.names().any(|name| name == "ssd1306"));
    /// # Ok::<(), panelkit_codegen::Error>(())
    /// ```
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

    /// Loads and checks `source`, with the descriptions that it refers to.
    ///
    /// # Errors
    ///
    /// Fails if `source` or a file that it refers to has mistakes, or if a reference cannot be
    /// found or read. The error lists the problems, and [`Error::is_invalid`] is true. Also fails
    /// if the text is longer than 1,048,576 characters. The library stays usable.
    ///
    /// # Example
    ///
    /// ```
    /// # use panelkit_codegen::{Library, Source};
    /// # let library = Library::from_folders(["../chips/data", "../boards/data"])?;
    /// let source = Source::from_bytes("mine.ron", r#"Board(name: "mine", chip: "pcd8544")"#);
    ///
    /// assert_eq!(library.load(source)?.name(), "mine");
    /// # Ok::<(), panelkit_codegen::Error>(())
    /// ```
    pub fn load(&self, source: Source) -> Result<Description, Error> {
        Ok(self
            .resolve(&self.identify(source), &[])?
            .description
            .clone())
    }

    /// Loads and checks the file at `path`. A name in the file refers to `NAME.ron` in the same
    /// folder if that exists, and to a shipped description otherwise.
    ///
    /// # Errors
    ///
    /// Fails if the file cannot be read or is larger than 1 MiB; [`Error::is_invalid`] is then
    /// false. Otherwise fails on mistakes in the description, as [`Self::load`] does.
    ///
    /// # Example
    ///
    /// ```
    /// # use panelkit_codegen::{Library, Source};
    /// # let library = Library::from_folders(["../chips/data", "../boards/data"])?;
    /// let description = library.load_file("../boards/data/nokia-5110.ron")?;
    ///
    /// assert_eq!(description.name(), "nokia-5110");
    /// # Ok::<(), panelkit_codegen::Error>(())
    /// ```
    pub fn load_file(&self, path: impl AsRef<Path>) -> Result<Description, Error> {
        self.load(Source::read(path)?)
    }

    /// Loads a shipped description by its name or an alias, in any letter case.
    ///
    /// # Errors
    ///
    /// Fails if no description has that name or alias. [`Error::is_invalid`] is then false, and the
    /// report suggests a similar name if there is one. Otherwise fails on mistakes in the
    /// description, as [`Self::load`] does.
    ///
    /// # Example
    ///
    /// ```
    /// # use panelkit_codegen::{Library, Source};
    /// # let library = Library::from_folders(["../chips/data", "../boards/data"])?;
    /// assert_eq!(library.load_name("PCD8544")?.name(), "pcd8544");
    /// assert!(library.load_name("pcd8545").is_err());
    /// # Ok::<(), panelkit_codegen::Error>(())
    /// ```
    pub fn load_name(&self, name: &str) -> Result<Description, Error> {
        self.load_shipped(self.shelf.find(name, None, None)?)
    }

    /// Returns the names of the shipped descriptions, in the order in which they were given and
    /// without aliases.
    ///
    /// # Example
    ///
    /// ```
    /// use panelkit_codegen::{Library, Source};
    ///
    /// let library = Library::new(["b.ron", "a.ron"].map(|name| Source::from_bytes(name, "")));
    ///
    /// assert!(library.names().eq(["b", "a"]));
    /// ```
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.shelf.names()
    }

    /// Loads every shipped description, in the order of [`Self::names`].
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

    /// Returns the board that [`Self::load_target`] finds. A chip is returned on its bare glass.
    #[doc(hidden)]
    pub fn load_board(&self, target: impl AsRef<Path>) -> Result<Arc<Board>, Error> {
        let description = self.load_target(target)?;
        description.board().ok_or_else(|| no_display(&description))
    }

    /// Returns the chip that [`Self::load_target`] finds, or the chip of the board that it finds.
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

/// Returns the error for a ROM or backpack that was named where a chip or board is needed.
fn no_display(description: &Description) -> Error {
    let (name, noun) = (description.name(), description.kind().noun());
    Error::unavailable(
        format!("`{name}` is a {noun}"),
        Some("name a chip or a board".to_owned()),
    )
}
