//! The segment model: RAM is one page of four-bit cells, and a data byte holds two cells.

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

pub(super) struct SegmentModel;

impl Model for SegmentModel {
    fn core(board: &Board, index: u8, noise: &mut Rng) -> Box<dyn Core> {
        let chip = &board.controllers[usize::from(index)].chip;
        Box::new(core::SegmentCore::new(chip, noise))
    }

    fn visit<V: Visitor>(rig: &Rig, visitor: V) -> V::Output {
        visitor.graphic::<rig::SegmentDriver>(rig)
    }

    fn check(rig: &Rig) -> Outcome {
        graphic::check(rig, &[])
    }

    fn check_briefly(rig: &Rig) -> Outcome {
        graphic::check_briefly(rig)
    }
}
