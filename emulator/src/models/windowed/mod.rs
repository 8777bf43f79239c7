//! The windowed model: grey or colour pixels fill a rectangle of RAM, and wrap around at its end.

mod core;
mod format;
mod pointer;
mod rig;

use fastrand::Rng;
use panelkit_codegen::model::Board;

use super::Model;
use crate::{
    conformance::{Outcome, graphic, offset},
    memory::Core,
    rig::{Rig, Visitor},
};

pub(super) struct WindowedModel;

impl Model for WindowedModel {
    fn core(board: &Board, index: u8, noise: &mut Rng) -> Box<dyn Core> {
        let chip = &board.controllers[usize::from(index)].chip;
        Box::new(core::WindowedCore::new(board, chip, noise))
    }

    fn visit<V: Visitor>(rig: &Rig, visitor: V) -> V::Output {
        format::visit(rig, visitor)
    }

    fn check(rig: &Rig) -> Outcome {
        graphic::check(rig, &[])?;
        // A window can start on any line, so the picture always moves vertically.
        offset::check(rig, true)
    }

    fn check_briefly(rig: &Rig) -> Outcome {
        graphic::check_briefly(rig)
    }
}
