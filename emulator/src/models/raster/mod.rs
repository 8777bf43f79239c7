//! The raster model: the chip has no commands, and the MCU scans the glass line by line.

mod core;
mod rig;

use fastrand::Rng;
use panelkit_codegen::model::Board;

use super::Model;
use crate::{
    conformance::{Outcome, graphic},
    memory::Core,
    rig::{Rig, Visitor},
};

pub(super) struct RasterModel;

impl Model for RasterModel {
    fn core(board: &Board, index: u8, noise: &mut Rng) -> Box<dyn Core> {
        let chip = &board.controllers[usize::from(index)].chip;
        Box::new(core::RasterCore::new(chip, noise))
    }

    fn visit<V: Visitor>(rig: &Rig, visitor: V) -> V::Output {
        visitor.graphic::<rig::ScannedDisplay>(rig)
    }

    fn check(rig: &Rig) -> Outcome {
        graphic::check(rig, &[])
    }

    fn check_briefly(rig: &Rig) -> Outcome {
        graphic::check_briefly(rig)
    }
}
