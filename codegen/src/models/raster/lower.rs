//! The table of a raster board: a chain of column drivers, and the rate at which they are scanned.

use panelkit_hal::spec::{Program, RasterSpec};

use crate::{
    lower::Obstacle,
    model::{Board, Signalling},
};

pub(super) fn lower(board: &Board, problems: &mut Vec<Obstacle>) -> Option<(Program, RasterSpec)> {
    let spec = spec(board).map_err(|problem| problems.push(problem)).ok()?;
    Some((Program::DEFAULT, spec))
}

/// Builds the driver's table, if the board is wired in shift order and has a frame rate.
fn spec(board: &Board) -> Result<RasterSpec, Obstacle> {
    let columns = board.chip.ram.columns;
    let last = board.controllers.len() - 1;
    let counts_up = |outputs: &[u16]| {
        outputs
            .iter()
            .copied()
            .eq((0..=u16::MAX).take(outputs.len()))
    };
    for (index, controller) in board.controllers.iter().enumerate() {
        let full = index == last || controller.segments.len() == usize::from(columns);
        if !(full && counts_up(&controller.segments) && counts_up(&controller.commons)) {
            return Err(Obstacle::new(
                &["controllers"],
                "the glass does not show the pixels in the order in which they are shifted in",
                "count segments and commons up from 0 in that order, with all segments of each chip but the last",
            ));
        }
    }
    if !columns.is_multiple_of(8)
        || board
            .buses
            .iter()
            .any(|bus| bus.name.signalling() != Signalling::Scanned)
    {
        return Err(Obstacle::new(
            &["model"],
            "the raster driver sends lines of whole bytes over the `raster` bus",
            "give `ram` a multiple of 8 `columns`, and the chip no other bus",
        ));
    }
    let Some(hertz) = board.frame_rate_hz else {
        let help = "add it, as in `frame_rate: \"70 Hz\"`";
        return Err(Obstacle::new(
            &["model"],
            "a raster chip needs a `frame_rate`",
            help,
        ));
    };
    let lines_a_second = u64::from(hertz) * u64::from(board.height);
    Ok(RasterSpec {
        width: board.width,
        height: board.height,
        line_bytes: (columns / 8).saturating_mul(last as u16 + 1),
        line_time: (1_000_000_000 / lines_a_second.max(1)) as u32,
    })
}
