//! Chooses the format in which pixels cross each of a board's buses.

use panelkit_hal::spec::Conversion;

use super::Obstacle;
use crate::{
    formats::PACKING_ROLES,
    model::{Board, Bus, Kind, PixelFormat, Pixels, State, Value},
    wording::either,
};

/// Returns the format of the pixels on `bus`, and what the driver does to a frame's pixels to get
/// it. A board without a choice of formats has neither.
pub(super) fn choose(
    board: &Board,
    bus: &Bus,
) -> Result<Option<(PixelFormat, Conversion)>, Obstacle> {
    let Some(Pixels { format: drawn, .. }) = board.pixels else {
        return Ok(None);
    };
    // A 16-bit bus carries a whole pixel at a time, with its high byte on the high lines.
    let fits_lines = |format: PixelFormat| {
        bus.name.data_lines() < 16
            || !format.properties().is_color
            || format.properties().roles.is_empty()
    };
    let is_taken = |format: PixelFormat| {
        (bus.pixels.is_empty() || bus.pixels.contains(&format))
            && fits_lines(format)
            && settings_for(board, format).is_some()
    };
    let mut possible = drawn.conversions();
    possible.retain(|(format, _)| is_taken(*format));
    let chosen = possible
        .iter()
        .find(|(format, _)| bus.chosen_pixels.is_none_or(|chosen| chosen == *format));
    let name = bus.name.as_str();
    chosen
        .copied()
        .map(Some)
        .ok_or_else(|| match bus.chosen_pixels {
            Some(chosen) if !possible.is_empty() => Obstacle::new(
                &["bus_pixels", name],
                format!(
                    "`{drawn:?}` pixels cannot be sent to this chip as `{chosen:?}` on `{name}`"
                ),
                format!(
                    "use {}",
                    either(possible.iter().map(|(format, _)| format!("{format:?}")))
                ),
            ),
            _ => Obstacle::new(
                &["pixels"],
                format!(
                    "this chip takes no format on `{name}` in which `{drawn:?}` pixels can be sent"
                ),
                format!("choose another format, or leave `{name}` out of `buses`"),
            ),
        })
}

/// Returns the board's settings, changed so that the chip takes pixels in `format`, if it can.
///
/// The settings for the chip's own format are left as they are, so that a wrong one is reported.
pub(super) fn settings_for(board: &Board, format: PixelFormat) -> Option<State> {
    let (chip, needed) = (&board.chip, format.properties().roles);
    let mut settings = board.settings.clone();
    if chip.ram.pixels.is_some_and(|own| own.format == format) {
        return Some(settings);
    }
    for register in &chip.registers {
        let roles = || PACKING_ROLES.iter().filter(|role| register.plays(**role));
        let suits = |code: &u32| {
            roles().all(|role| register.turns_on(*role, *code) == needed.contains(role))
        };
        let others = match &register.kind {
            Kind::Choice(variants) => variants.iter().map(|variant| variant.code).collect(),
            _ => vec![0, 1],
        };
        if roles().next().is_some() {
            let code = settings
                .number(&register.name)
                .into_iter()
                .chain(others)
                .find(suits)?;
            settings.set(&register.name, Value::Number(code));
        }
    }
    needed
        .iter()
        .all(|role| chip.is(&settings, *role))
        .then_some(settings)
}
