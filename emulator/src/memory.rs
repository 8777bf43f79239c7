//! The interface between a controller and the core that emulates its RAM.

use fastrand::Rng;
use panelkit_codegen::model::{self, Board, Chip, Command, Role, Value};

use crate::{Dot, FindingKind, Glass, bench::Bench, registers::Registers};

/// What depends on the memory model. Decoding, registers, reset, busy time, status and power are
/// the controller's business.
pub(crate) trait Core: Send {
    /// Follows a command whose `values` are already in the registers.
    fn execute(&mut self, context: &mut Context<'_>, command: &Command, values: &[Value]);

    /// Follows a hardware reset, after the registers have.
    fn reset(&mut self);

    /// Takes data that is no command's parameter.
    fn write(&mut self, context: &mut Context<'_>, bytes: &[u8]);

    /// Gives one byte of data.
    fn read(&mut self, context: &mut Context<'_>) -> u8;

    /// Takes the first `dots` of a line from a raster scan.
    fn store_line(&mut self, _line: usize, _dots: &[bool]) {}

    /// The pointer, for a status that shows it.
    fn pointer(&self, registers: &Registers) -> u32 {
        registers.number(Role::Column).unwrap_or(0)
    }

    /// Corrupts RAM, and whatever else the core keeps outside the registers.
    fn scramble(&mut self, chip: &Chip, rng: &mut Rng);

    /// The whole of `board`'s glass while it shows nothing.
    fn blank_glass(&self, board: &Board) -> Glass {
        Glass::of(board, board.width, board.height, Dot::Mono(false))
    }

    /// Paints this controller's part of the glass. Not called while that is blank.
    fn paint(&self, view: &Viewport<'_>, glass: &mut Glass);

    /// How what was written and what is shown overlap, if the core keeps track.
    fn usage(&self, _view: &Viewport<'_>) -> Option<Usage> {
        None
    }
}

/// The rest of a controller, while its core works.
pub(crate) struct Context<'a> {
    pub(crate) chip: &'a Chip,
    pub(crate) registers: &'a mut Registers,
    pub(crate) bench: &'a mut Bench,
    pub(crate) controller: u8,
}

impl Context<'_> {
    pub(crate) fn report(&mut self, kind: FindingKind, message: impl FnOnce() -> String) {
        self.bench.report(kind, Some(self.controller), message);
    }
}

/// A controller's place on the glass.
pub(crate) struct Viewport<'a> {
    pub(crate) board: &'a Board,
    /// Its chip, and the outputs wired to its columns and rows.
    pub(crate) wiring: &'a model::Controller,
    pub(crate) registers: &'a Registers,
    /// How many of the board's columns lie to its left.
    pub(crate) left: usize,
}

/// Counts of dots in RAM. A dot is lit if it was written, and not as zero.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Usage {
    pub(crate) written: usize,
    pub(crate) lit: usize,
    pub(crate) shown: usize,
    pub(crate) shown_written: usize,
    pub(crate) shown_lit: usize,
}
