//! The scene for `set_offset`, for the memory models whose driver can move the picture in RAM.

use std::sync::Arc;

use panelkit_codegen::model::Board;
use panelkit_hal::Rotation;

use super::{Outcome, Session, require};
use crate::rig::Rig;

/// Drives a module whose glass is wired a few segments away from where its board file says. If the
/// driver `moves_vertically`, the glass is a few commons away as well.
pub(crate) fn check(rig: &Rig, moves_vertically: bool) -> Outcome {
    let board = rig.emulator().board();
    if board.width < 16 {
        return Ok(());
    }
    let alignment = u16::from(board.chip.ram.alignment.0.max(board.chip.ram.alignment.1));
    let rows = if moves_vertically && board.height > 8 {
        alignment.max(2)
    } else {
        0
    };
    let [described, real] = [false, true]
        .map(|from_start| Arc::new(trimmed(&board, alignment.max(4), rows, from_start)));
    let (from, to) = (&described.controllers[0], &real.controllers[0]);
    let mut scan = from.chip.scan(&board.settings_of(from));
    scan.mirror_y = false;
    let line = |common| scan.line(common).unwrap_or(0) as i16;
    let segments = to.segments[0] as i16 - from.segments[0] as i16;
    let commons = line(to.commons[0]) - line(from.commons[0]);

    let rig = Rig::mismatched(&described, real, rig.wiring()).map_err(|error| error.to_string())?;
    let mut session = Session::start(&rig)?;
    require("set_offset", session.display.set_offset(segments, commons))?;
    for rotation in [Rotation::Deg0, Rotation::Deg90, Rotation::Deg180] {
        session.rotate(rotation)?;
        session.cover()?;
        session.expect(&format!("an offset of ({segments}, {commons})"))?;
    }
    Ok(())
}

/// Returns `board` with `columns` segments and `rows` commons removed from each controller, at
/// their start or their end.
fn trimmed(board: &Board, columns: u16, rows: u16, from_start: bool) -> Board {
    let mut board = board.clone();
    for controller in &mut board.controllers {
        for (outputs, count) in [
            (&mut controller.segments, columns),
            (&mut controller.commons, rows),
        ] {
            if from_start {
                outputs.rotate_left(count.into());
            }
            outputs.truncate(outputs.len() - usize::from(count));
        }
        board.width -= columns;
    }
    board.height -= rows;
    board
}
