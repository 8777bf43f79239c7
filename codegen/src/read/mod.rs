//! Reads a merged tree into the model, and reports all that is wrong with single values.
//!
//! A new key is one `keys.get(..)` where its struct is read, and a row in `docs/ron.md`.

mod about;
mod backpack;
mod board;
mod bus;
mod chip;
mod command;
mod field;
mod item;
mod keys;
mod pattern;
mod quantity;
mod registers;
mod reset;
mod rom;
mod runs;
mod scope;
mod segment_names;
#[cfg(test)]
mod vocabulary;
mod voltage;
mod wiring;

use std::sync::Arc;

pub(crate) use board::ReadBoard;
pub(crate) use item::Item;

use crate::{Description, DescriptionKind, check, library::Links, report::Report};

/// Reads and checks the description in `report`. It is sound only if no problem was added.
pub(crate) fn description(
    kind: DescriptionKind,
    report: &Report,
    parent: Option<&Description>,
    links: &Links,
) -> Option<Description> {
    let root = Item::root(report);
    Some(match kind {
        DescriptionKind::Chip => {
            let mut chip = Arc::new(chip::chip(root, parent.and_then(Description::chip), links)?);
            check::chip(&chip, report);
            Arc::make_mut(&mut chip).about.warnings = report.warnings();
            Description::Chip(chip)
        }
        DescriptionKind::Rom => Description::Rom(Arc::new(rom::rom(root, parent)?)),
        DescriptionKind::Backpack => {
            Description::Backpack(Arc::new(backpack::backpack(root, parent)?))
        }
        DescriptionKind::Board => {
            let read = board::board(root, parent.and_then(Description::board), links)?;
            let mut board = check::board(read, report);
            board.about.warnings = report.warnings();
            Description::Board(Arc::new(board))
        }
    })
}
