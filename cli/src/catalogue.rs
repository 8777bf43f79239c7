//! The shipped chips and boards, which are built in.

use std::{
    path::Path,
    sync::{Arc, LazyLock},
};

use panelkit_codegen::{
    Description, Error, Library, Source,
    model::{Backpack, Board, Chip},
};

/// Parses a description only when it is first asked for.
pub(crate) static LIBRARY: LazyLock<Library> = LazyLock::new(|| {
    let shipped = panelkit_chips_data::FILES
        .iter()
        .chain(panelkit_boards_data::FILES);
    Library::new(shipped.map(|(name, text)| Source::from_bytes(*name, text)))
});

/// Every shipped chip, by name.
pub(crate) fn chips() -> impl Iterator<Item = Arc<Chip>> {
    let descriptions = LIBRARY.load_all().take(panelkit_chips_data::FILES.len());
    descriptions.filter_map(|description| match description {
        Ok(Description::Chip(chip)) => Some(chip),
        _ => None,
    })
}

/// The boards' crate also holds the backpacks.
fn modules() -> impl Iterator<Item = Description> {
    let names = LIBRARY.names().skip(panelkit_chips_data::FILES.len());
    names.filter_map(|name| LIBRARY.load_name(name).ok())
}

/// Every shipped board, by name.
pub(crate) fn boards() -> impl Iterator<Item = Arc<Board>> {
    modules().filter_map(|description| match description {
        Description::Board(board) => Some(board),
        _ => None,
    })
}

/// Every shipped backpack, by name.
pub(crate) fn backpacks() -> impl Iterator<Item = Arc<Backpack>> {
    modules().filter_map(as_backpack)
}

/// The backpack that has this name or is in this file, if it is one.
pub(crate) fn backpack(name: &str) -> Result<Option<Arc<Backpack>>, Error> {
    let found = if Path::new(name).extension().is_some() {
        Some(LIBRARY.load_file(name)?)
    } else {
        // A name cannot start with the digits of a logic family, as a part number does.
        LIBRARY
            .load_name(name.trim_start_matches(|c: char| c.is_ascii_digit()))
            .ok()
    };
    Ok(found.and_then(as_backpack))
}

fn as_backpack(description: Description) -> Option<Arc<Backpack>> {
    match description {
        Description::Backpack(backpack) => Some(backpack),
        _ => None,
    }
}

/// Whether `chip` is an order code of another, as `s1d15300-d10` is.
pub(crate) fn is_variant(chip: &Chip) -> bool {
    chip.parent.is_some() && chip.about.name.contains('-')
}
