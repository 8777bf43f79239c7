//! Reset values that follow the size of a windowed chip's RAM.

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
