//! What a file describes.

use std::sync::Arc;

use crate::{
    Source,
    model::{About, Backpack, Board, Chip, Rom},
};

/// A description that has passed every check, with all that it inherits.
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

/// The word that a file starts with.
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

    /// The word in a sentence: "chip".
    pub fn noun(self) -> String {
        format!("{self:?}").to_lowercase()
    }
}

impl Description {
    /// The value of its `name` key.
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

    /// The chip, or a board's chip.
    #[doc(hidden)]
    pub fn chip(&self) -> Option<Arc<Chip>> {
        match self {
            Self::Chip(chip) => Some(chip.clone()),
            Self::Board(board) => Some(board.chip.clone()),
            Self::Rom(_) | Self::Backpack(_) => None,
        }
    }

    /// The board, or a chip on its bare glass.
    #[doc(hidden)]
    pub fn board(&self) -> Option<Arc<Board>> {
        match self {
            Self::Chip(chip) => Some(Arc::new(Board::bare(chip.clone()))),
            Self::Board(board) => Some(board.clone()),
            Self::Rom(_) | Self::Backpack(_) => None,
        }
    }

    /// Its own file, then each other file that it is made from, once.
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

    /// The descriptions that it refers to itself, each once.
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
