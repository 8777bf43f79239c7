//! The paged model: a byte of RAM holds eight pixels of one column, with the lowest bit on top.

mod core;
mod rig;
mod scenes;

pub(super) use self::core::PagedCore;

use fastrand::Rng;
use panelkit_codegen::model::{Board, Role};
use panelkit_hal::board::Board as _;

use super::Model;
use crate::{
    conformance::{Outcome, graphic, offset},
    memory::Core,
    rig::{Rig, Visitor},
};

pub(super) struct PagedModel;

impl Model for PagedModel {
    fn core(board: &Board, index: u8, noise: &mut Rng) -> Box<dyn Core> {
        let chip = &board.controllers[usize::from(index)].chip;
        Box::new(PagedCore::new(chip, noise))
    }

    fn visit<V: Visitor>(rig: &Rig, visitor: V) -> V::Output {
        visitor.graphic::<rig::PagedDriver>(rig)
    }

    fn check(rig: &Rig) -> Outcome {
        graphic::check(rig, &[scenes::read_modify_write, scenes::icons])?;
        // Only a start line that reaches every line of RAM can move the picture vertically.
        let chip = &rig.emulator().board().chip;
        let moves_vertically = chip.register_for(Role::StartLine).is_some()
            && rig.loaded().program().last_start_line >= chip.ram.lines - 1;
        offset::check(rig, moves_vertically)
    }

    fn check_briefly(rig: &Rig) -> Outcome {
        graphic::check_briefly(rig)
    }
}
