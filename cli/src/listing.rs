//! The annotated listing: one line for each command, run of data or reset.

use panelkit_codegen::{model::Board, wording::count};
use panelkit_emulator::{Event, EventKind, capture::show_time};

use crate::words::hex;

/// The maximum number of an event's bytes that are printed.
const SHOWN: usize = 6;

/// Formats the line for `event`. The line starts with the time if the traffic is `timed`.
pub(crate) fn line(board: &Board, event: &Event, timed: bool) -> String {
    let bytes = || count(event.bytes.len(), "byte");
    let (letter, plain) = match event.kind {
        EventKind::Reset => ('R', "hardware reset".to_owned()),
        EventKind::Command => ('C', String::new()),
        EventKind::Data => ('D', format!("{} of data", bytes())),
        EventKind::StatusRead => ('<', "status read".to_owned()),
        _ => ('<', format!("{} read", bytes())),
    };
    let time = if timed {
        format!("{:>10}  ", show_time(event.time))
    } else {
        String::new()
    };
    let controller = if board.controllers.len() > 1 {
        format!("#{}  ", event.controller)
    } else {
        String::new()
    };
    let shown = match event.bytes.get(..=SHOWN) {
        Some(_) => format!("{} ..", hex(&event.bytes[..SHOWN - 1])),
        None => hex(&event.bytes),
    };
    let text = event.text.as_ref().unwrap_or(&plain);
    format!(
        "{time}{controller}{letter} {shown:width$} {text}",
        width = SHOWN * 3
    )
}
