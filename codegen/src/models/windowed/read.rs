//! Inherited values that have to follow a windowed chip's own RAM and timing.

use crate::{
    model::{Chip, Role, Value},
    report::Report,
};

/// Returns the values at which a windowed chip's window, scroll area and partial area span its
/// whole RAM.
fn whole_ram(chip: &Chip) -> [(Role, u32); 4] {
    let dots = chip.ram.pixels.map_or(1, |pixels| pixels.dots_per_column);
    let (columns, lines) = (
        u32::from(chip.ram.columns / dots),
        u32::from(chip.ram.lines),
    );
    [
        (Role::ColumnEnd, columns.saturating_sub(1)),
        (Role::RowEnd, lines - 1),
        (Role::PartialEnd, lines - 1),
        (Role::ScrollLines, lines),
    ]
}

/// Adjusts each inherited reset value that spanned the parent's RAM, so that it spans the chip's
/// own.
pub(super) fn follow_ram(chip: &mut Chip, report: &Report) {
    let Some(parent) = chip.parent.clone() else {
        return;
    };
    let theirs = parent.reset_state();
    for ((role, own), (_, inherited)) in whole_ram(chip).into_iter().zip(whole_ram(&parent)) {
        let Some(register) = chip.register_for(role).cloned() else {
            continue;
        };
        let (name, value) = (&register.name, Value::Number(own));
        if theirs.number(name) != Some(inherited) || !register.kind.accepts(&value) {
            continue;
        }
        for (key, state) in [
            ("hardware", &mut chip.reset.hardware),
            ("software", &mut chip.reset.software),
        ] {
            if state.0.contains_key(name) && !report.is_own(report.at(&["reset", key, name])) {
                state.set(name, value.clone());
            }
        }
    }
}

/// Makes a colour chip write-only on each bus that it inherits as readable but gives timing without
/// a read cycle. Reads are much slower than writes, so that timing would be unsafe for them.
pub(super) fn follow_timing(chip: &mut Chip, report: &Report) {
    for bus in chip.buses.iter_mut().filter(|_| !chip.answers.is_empty()) {
        let key = report.find(&["buses", bus.name.as_str(), "readable"]);
        let lacks_reads = (bus.timing.0.iter()).any(|(_, times)| times.read_cycle.is_zero());
        bus.readable &= !lacks_reads || key.is_some_and(|key| report.is_own(key));
    }
}
