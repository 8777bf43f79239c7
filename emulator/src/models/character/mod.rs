//! The character model: RAM holds character codes, and a ROM or glyph RAM supplies their pixels.

mod core;
mod rig;
mod scenes;

pub use rig::Text;

use fastrand::Rng;
use panelkit_codegen::model::Board;

use super::Model;
use crate::{
    conformance::Outcome,
    memory::Core,
    rig::{Rig, Visitor},
};

pub(super) struct CharacterModel;

impl Model for CharacterModel {
    fn core(board: &Board, index: u8, noise: &mut Rng) -> Box<dyn Core> {
        Box::new(core::CharacterCore::new(board, index, noise))
    }

    fn visit<V: Visitor>(rig: &Rig, visitor: V) -> V::Output {
        visitor.text(rig)
    }

    fn check(rig: &Rig) -> Outcome {
        scenes::check(rig)
    }

    fn check_briefly(rig: &Rig) -> Outcome {
        scenes::check_briefly(rig)
    }
}
