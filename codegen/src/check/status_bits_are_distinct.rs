//! Checks that no two entries of `status` share a bit, and that only `Pointer` is wider than one
//! bit.

use crate::{
    model::{Chip, Shows, StatusBit},
    report::{Problem, Report},
};

pub(super) fn check(chip: &Chip, report: &Report) {
    let at = |bit: &StatusBit, key| report.at(&["status", &bit.name, key]);
    for (index, bit) in chip.status.iter().enumerate() {
        let overlaps = |other: &&StatusBit| {
            other.bit < bit.bit + bit.width && bit.bit < other.bit + other.width
        };
        if let Some(other) = chip.status[..index].iter().find(overlaps) {
            let message = format!(
                "`{}` and `{}` share a bit of the status",
                other.name, bit.name
            );
            let problem = Problem::new(at(bit, "bit"), message, "correct `bit` or `width`");
            report.add(problem.also(Some(at(other, "bit")), "the other"));
        }
        if bit.width > 1 && bit.shows != Shows::Pointer {
            report.add(Problem::new(
                at(bit, "width"),
                "only `Pointer` can be wider than one bit",
                "remove `width`",
            ));
        }
    }
}
