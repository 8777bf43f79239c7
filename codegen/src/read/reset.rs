//! A chip's state after a reset, and the times around reset and power-up.

use super::{Item, bus::by_supply, scope::Scope};
use crate::{
    model::{BySupply, Chip, MemoryModel, PowerUp, Reset, ResetTiming, Role, State, Value},
    report::Report,
};

/// A reset pin of which nothing more is known.
pub(super) fn plain_reset() -> Reset {
    Reset {
        pin: true,
        hardware: State::default(),
        software: State::default(),
        timing: BySupply::default(),
    }
}

pub(super) fn reset(item: Item, scope: &Scope) -> Option<Reset> {
    let timing = |item: Item| {
        item.keys(|keys| {
            Some(ResetTiming {
                pulse: keys.or_default("pulse", Item::time),
                recovery: keys.or_default("recovery", Item::time),
            })
        })
    };
    item.keys(|keys| {
        Some(Reset {
            pin: keys.get("pin", Item::flag).unwrap_or(true),
            hardware: keys.or_default("hardware", |item| scope.reset_state(item)),
            software: keys.or_default("software", |item| scope.reset_state(item)),
            timing: keys.or_default("timing", |item| by_supply(item, timing)),
        })
    })
}

pub(super) fn power_up(item: Item) -> Option<PowerUp> {
    item.keys(|keys| {
        Some(PowerUp {
            first_command: keys.or_default("first_command", Item::time),
            without_reset: keys.or_default("without_reset", Item::time),
            after_switch_on: keys.or_default("after_switch_on", Item::time),
        })
    })
}

/// The values with which a windowed chip's window, scroll area and partial area span its RAM.
fn whole_ram(chip: &Chip) -> [(Role, u32); 4] {
    let dots = chip.ram.pixels.map_or(1, |pixels| pixels.dots_per_column());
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

/// Lets each inherited reset value that spanned the parent's RAM span the chip's own.
pub(super) fn follow_ram(chip: &mut Chip, report: &Report) {
    let Some(parent) = chip
        .parent
        .clone()
        .filter(|_| chip.model == MemoryModel::Windowed)
    else {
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
