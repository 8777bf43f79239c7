//! The result of loading a file: a chip, a board, a ROM or a backpack.

use std::sync::Arc;

use crate::{
    Source,
    model::{About, Backpack, Board, Chip, Rom},
};

/// A chip, board, ROM or backpack that has passed every check, with all that it inherits.
///
/// A [`Library`](crate::Library) loads it.
///
/// # Example
///
/// ```
/// # use panelkit_codegen::{Library, Source};
/// # let library = Library::from_folders(["../chips/data", "../boards/data"])?;
/// let description = library.load_name("lcd1602")?;
///
/// assert_eq!(description.name(), "lcd1602");
/// # Ok::<(), panelkit_codegen::Error>(())
/// ```
#[derive(Clone, Debug)]
pub enum Description {
    #[doc(hidden)]
    Chip(Arc<Chip>),
    #[doc(hidden)]
    Board(Arc<Board>),
    #[doc(hidden)]
    Rom(Arc<Rom>),
    #[doc(hidden)]
    Backpack(Arc<Backpack>),
}

/// The kind of a description, which is the word that its file starts with.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DescriptionKind {
    Chip,
    Board,
    Rom,
    Backpack,
}

impl DescriptionKind {
    pub(crate) const WORDS: &[(&str, Self)] = &[
        ("Chip", Self::Chip),
        ("Board", Self::Board),
        ("Rom", Self::Rom),
        ("Backpack", Self::Backpack),
    ];

    /// Returns the kind as a noun for a message, such as "chip".
    pub fn noun(self) -> String {
        format!("{self:?}").to_lowercase()
    }
}

impl Description {
    /// Returns the value of the description's `name` key.
    ///
    /// # Example
    ///
    /// ```
    /// # use panelkit_codegen::{Library, Source};
    /// # let library = Library::from_folders(["../chips/data", "../boards/data"])?;
    /// // An alias leads to the same description, which keeps its own name.
    /// assert_eq!(library.load_name("sed1565")?.name(), "s1d15605");
    /// # Ok::<(), panelkit_codegen::Error>(())
    /// ```
    pub fn name(&self) -> &str {
        &self.about().name
    }

    #[doc(hidden)]
    pub fn kind(&self) -> DescriptionKind {
        match self {
            Self::Chip(_) => DescriptionKind::Chip,
            Self::Board(_) => DescriptionKind::Board,
            Self::Rom(_) => DescriptionKind::Rom,
            Self::Backpack(_) => DescriptionKind::Backpack,
        }
    }

    #[doc(hidden)]
    pub fn about(&self) -> &About {
        match self {
            Self::Chip(chip) => &chip.about,
            Self::Board(board) => &board.about,
            Self::Rom(rom) => &rom.about,
            Self::Backpack(backpack) => &backpack.about,
        }
    }

    /// Returns the chip, or the chip of a board.
    #[doc(hidden)]
    pub fn chip(&self) -> Option<Arc<Chip>> {
        match self {
            Self::Chip(chip) => Some(chip.clone()),
            Self::Board(board) => Some(board.chip.clone()),
            Self::Rom(_) | Self::Backpack(_) => None,
        }
    }

    /// Returns the board, or a board that is the chip on its bare glass.
    #[doc(hidden)]
    pub fn board(&self) -> Option<Arc<Board>> {
        match self {
            Self::Chip(chip) => Some(Arc::new(Board::bare(chip.clone()))),
            Self::Board(board) => Some(board.clone()),
            Self::Rom(_) | Self::Backpack(_) => None,
        }
    }

    /// Returns the description's own file, followed by every file that it refers to directly or
    /// indirectly. Each file is listed once.
    ///
    /// # Example
    ///
    /// ```
    /// # use panelkit_codegen::{Library, Source};
    /// # let library = Library::from_folders(["../chips/data", "../boards/data"])?;
    /// let source = Source::from_bytes("mine.ron", r#"Chip(name: "mine", extends: "pcd8544")"#);
    /// let files = library.load(source)?.files();
    ///
    /// assert_eq!(files.len(), 2);
    /// assert_eq!(files[0].name, "mine.ron");
    /// assert!(files[1].name.ends_with("pcd8544.ron"));
    /// # Ok::<(), panelkit_codegen::Error>(())
    /// ```
    pub fn files(&self) -> Vec<Arc<Source>> {
        let mut files = Vec::new();
        self.collect_files(&mut files);
        files
    }

    fn collect_files(&self, files: &mut Vec<Arc<Source>>) {
        let file = &self.about().file;
        if files.iter().any(|known| Arc::ptr_eq(known, file)) {
            return;
        }
        files.push(file.clone());
        self.needs()
            .iter()
            .for_each(|other| other.collect_files(files));
    }

    /// Returns the descriptions that this one refers to directly, each once.
    #[doc(hidden)]
    pub fn needs(&self) -> Vec<Self> {
        let mut needs: Vec<Self> = match self {
            Self::Chip(chip) => chip.parent.iter().cloned().map(Self::Chip).collect(),
            Self::Board(board) => {
                let chips = board.controllers.iter().map(|controller| &controller.chip);
                let chips = [&board.chip]
                    .into_iter()
                    .chain(chips)
                    .cloned()
                    .map(Self::Chip);
                board
                    .parent
                    .iter()
                    .cloned()
                    .map(Self::Board)
                    .chain(chips)
                    .collect()
            }
            Self::Rom(rom) => rom.parent.iter().cloned().map(Self::Rom).collect(),
            Self::Backpack(backpack) => backpack
                .parent
                .iter()
                .cloned()
                .map(Self::Backpack)
                .collect(),
        };
        needs.extend(
            self.board()
                .and_then(|board| board.rom.clone())
                .map(Self::Rom),
        );
        let mut seen = std::collections::HashSet::new();
        needs.retain(|need| seen.insert(Arc::as_ptr(&need.about().file)));
        needs
    }
}
