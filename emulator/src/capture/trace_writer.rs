//! Writes what the controllers received as a trace.

use std::{fmt::Write, time::Duration};

use panelkit_codegen::model::{Board, Bus, BusName};

use crate::{Event, EventKind, buses};

const BYTES_PER_LINE: usize = 32;
/// The maximum time that a transfer adds to its payload, in bytes: an I2C address, a control byte
/// and a pause.
const FRAMING_BYTES: usize = 3;

/// Returns the trace of `events`, which reached `board` over `bus`.
///
/// The bytes of a trace take no time. If the chip can be busy, all the time between two events is
/// therefore written as a wait. Otherwise a wait is written only for a pause that is longer than
/// the bus needs for the bytes.
pub fn write_trace(board: &Board, bus: BusName, events: &[Event]) -> String {
    let chip = &board.chip;
    let can_be_busy = !chip.ram.write_time.is_zero()
        || chip.commands.iter().any(|command| !command.time.is_zero());
    let wired = board.buses.iter().find(|wired| wired.name == bus);
    let byte_time = wired.map(|bus| byte_time(board, bus)).unwrap_or_default();
    let mut text = format!("# {} on the {} bus\n", board.about.name, bus.as_str());
    let (mut now, mut on_the_bus, mut selected) = (Duration::ZERO, Duration::ZERO, 0);
    for event in events {
        let letter = match event.kind {
            EventKind::Reset if event.controller == 0 => 'R',
            EventKind::Command => 'C',
            EventKind::Data => 'D',
            _ => continue,
        };
        let pause = event.time.saturating_sub(now);
        if pause > on_the_bus {
            let _ = writeln!(text, "W {}", pause.as_nanos() as f64 / 1e3);
        }
        (now, on_the_bus) = (event.time, Duration::ZERO);
        if event.kind == EventKind::Reset {
            text.push_str("R\n");
            continue;
        }
        if !can_be_busy {
            on_the_bus = byte_time.mul_f64((event.bytes.len() + FRAMING_BYTES) as f64);
        }
        if event.controller != selected {
            selected = event.controller;
            let _ = writeln!(text, "S {selected}");
        }
        for line in event.bytes.chunks(BYTES_PER_LINE) {
            text.push(letter);
            for byte in line {
                let _ = write!(text, " {byte:02X}");
            }
            text.push('\n');
        }
    }
    text
}

/// Estimates the maximum time that a byte takes at the bus's top speed.
fn byte_time(board: &Board, bus: &Bus) -> Duration {
    let timing = bus.timing.at(board.supply);
    let slowest = board
        .max_clock_hz
        .map(|hertz| Duration::from_secs(1) / hertz.max(1));
    let cycle = timing
        .cycle
        .max(timing.pulse + timing.gap)
        .max(slowest.unwrap_or_default());
    cycle * buses::row(bus.name).cycles_per_byte
}
