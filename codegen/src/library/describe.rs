//! The last stages of loading: a merged tree is read, checked and lowered.

use std::sync::Arc;

use crate::{
    Description, DescriptionKind, check,
    read::{self, Item, References},
    report::Report,
};

/// Turns the tree in `report` into a description. The result is valid only if no problem was added
/// to `report`.
pub(super) fn read_and_check(
    kind: DescriptionKind,
    report: &Report,
    parent: Option<&Description>,
    references: &dyn References,
) -> Option<Description> {
    let root = Item::root(report);
    Some(match kind {
        DescriptionKind::Chip => {
            let parent = parent.and_then(Description::chip);
            let mut chip = Arc::new(read::chip(root, parent, references)?);
            let lowered = check::chip(&chip, report);
            let about = &mut Arc::make_mut(&mut chip).about;
            (about.warnings, about.lowered) = (report.warnings(), lowered);
            Description::Chip(chip)
        }
        DescriptionKind::Board => {
            let mut draft = read::board(root, parent.and_then(Description::board), references)?;
            let lowered = check::board(&mut draft, report);
            let about = &mut draft.board.about;
            (about.warnings, about.lowered) = (report.warnings(), lowered);
            Description::Board(Arc::new(draft.board))
        }
        DescriptionKind::Rom => {
            let rom = read::rom(root, parent)?;
            check::part(&rom.about, report);
            Description::Rom(Arc::new(rom))
        }
        DescriptionKind::Backpack => {
            let backpack = read::backpack(root, parent)?;
            check::part(&backpack.about, report);
            Description::Backpack(Arc::new(backpack))
        }
    })
}
