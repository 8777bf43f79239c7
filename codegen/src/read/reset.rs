//! Reads a chip's state after a reset, and the times around reset and power-up.

use super::{Item, bus::by_supply, scope::Scope};
use crate::model::{BySupply, PowerUp, Reset, ResetTiming, State};

/// Returns the default for a chip without a `reset` key: it has a reset pin, and no known state or
/// timing.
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
                settle: keys.or_default("settle", Item::time),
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
