//! Checks that a chip has a bus, and timing for every supply voltage that it runs on.

use crate::{
    model::{BySupply, Chip, Volts},
    report::{Problem, Report},
};

pub(super) fn by_buses(chip: &Chip, report: &Report) {
    if chip.buses.is_empty() {
        let help = "add one, like `\"spi\": ()`";
        report.add(Problem::new(
            report.at(&["buses"]),
            "the chip has no bus",
            help,
        ));
    }
    for bus in &chip.buses {
        let name = bus.name.as_str();
        covers(
            chip,
            &bus.timing,
            &["buses", name, "timing"],
            &format!("`{name}`"),
            report,
        );
    }
}

pub(super) fn by_reset(chip: &Chip, report: &Report) {
    covers(
        chip,
        &chip.reset.timing,
        &["reset", "timing"],
        "the reset",
        report,
    );
}

/// Reports the first part of the chip's supply range that `timing`, written at `path`, does not
/// cover.
fn covers<T>(chip: &Chip, timing: &BySupply<T>, path: &[&str], subject: &str, report: &Report) {
    // Timing that is left out altogether means that none is known, which is allowed.
    let (node, depth) = report.root.descend(path);
    if depth < path.len() || node.is_none() {
        return;
    }
    if let Some(gap) = first_gap(chip.supply, timing) {
        let message = format!("the timing of {subject} has a gap at {gap}");
        let help = format!("add times for \"{gap}\", or narrow `supply`");
        report.add(
            Problem::new(&node.span, message, help)
                .also(report.find(&["supply"]), "the range to cover"),
        );
    }
}

/// Returns the lowest part of `supply` that no range of `timing` covers.
fn first_gap<T>(supply: Volts, timing: &BySupply<T>) -> Option<Volts> {
    let mut min = supply.min;
    for (range, _) in timing.0.iter().filter(|(range, _)| range.max >= supply.min) {
        if range.min > min {
            return Some(Volts {
                min,
                max: range.min.min(supply.max),
            });
        }
        if range.max >= supply.max {
            return None;
        }
        min = range.max;
    }
    Some(Volts {
        min,
        max: supply.max,
    })
}
