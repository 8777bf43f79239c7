//! The tables of a character ROM and of a backpack.

use std::collections::BTreeMap;

use panelkit_hal::{bus::backpack, spec::PinState, text};

use crate::model::{Backpack, Rom};

/// Returns the characters of `rom` as runs in which both character and code count up, sorted by
/// character. A run is `(first character, its code, number of further characters)`.
pub fn rom_runs(rom: &Rom) -> Vec<(char, u8, u8)> {
    let codes: BTreeMap<char, u8> = (rom.codes.iter())
        .flat_map(|(code, entry)| entry.text.chars().map(|character| (character, *code)))
        .collect();
    let mut runs: Vec<(char, u8, u8)> = Vec::new();
    for (character, code) in codes {
        match runs.last_mut() {
            Some((first, start, more))
                if u32::from(character) == u32::from(*first) + u32::from(*more) + 1
                    && code.checked_sub(*start) == Some(*more + 1) =>
            {
                *more += 1;
            }
            _ => runs.push((character, code, 0)),
        }
    }
    runs
}

pub(crate) fn rom_map(rom: &Rom) -> text::Rom {
    text::Rom::new(rom.fallback, rom_runs(rom).leak())
}

/// Returns the pin map of `backpack` for its transport. The caller must choose `E` to match
/// `backpack.expander`.
pub fn pin_map<E>(backpack: &Backpack) -> backpack::Backpack<E> {
    const NONE: u8 = u8::MAX;
    let map = backpack::Backpack::new(backpack.rs, backpack.enable, backpack.data);
    let address = backpack.address.unwrap_or(map.pins.address);
    let lit = PinState::from(backpack.backlight_high);
    map.with_address(address)
        .with_read_write(backpack.read_write.unwrap_or(NONE))
        .with_second_enable(backpack.second_enable.unwrap_or(NONE))
        .with_backlight(backpack.backlight.unwrap_or(NONE), lit)
}
