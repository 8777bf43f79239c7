//! The calls of a character module, for random sequences.

use fastrand::Rng;
use panelkit_emulator::rig::{Rig, Text};
use panelkit_hal::{
    TextDisplay,
    text::{Direction, LATIN, Overflow},
};
use panelkit_transports::block_on;

use super::{Effect, Player, Raw};
use crate::{
    harness::Done,
    text::{self, Call::*},
};

#[derive(Clone, Debug)]
pub(super) enum Call {
    Uniform(text::Call),
    Position(u16),
    Home,
    Raw(u8),
    Blink(bool),
    Direction(Direction),
    Overflow(Overflow),
    ShiftOnWrite(bool),
    Register(Raw),
}

impl Player for Text {
    type Call = Call;

    const SETTLE: Call = Call::Uniform(Write(""));

    fn start(rig: &Rig) -> Self {
        block_on(rig.text().with_spare_glyphs(LATIN).init()).unwrap()
    }

    fn choose(rng: &mut Rng, command: Option<Raw>) -> (Call, Effect) {
        let directions = [Direction::LeftToRight, Direction::RightToLeft];
        let change = match (rng.u32(..24), command) {
            (0 | 1, Some(command)) => return (Call::Register(command), Effect::Passes),
            (2..=4, _) => return (Call::Uniform(Sleep), Effect::Sleeps),
            (5..=7, _) => return (Call::Uniform(Wake), Effect::Wakes),
            (8, _) => return (Call::Uniform(Refresh), Effect::Passes),
            (9, _) => Call::Uniform(Clear),
            (10, _) => Call::Uniform(Glyph(rng.u8(..32))),
            (11, _) => Call::Uniform(Shift(rng.i16(-2..3))),
            (12, _) => Call::Uniform(Cursor(rng.bool())),
            (13, _) => Call::Uniform(Blank(rng.u32(..3) == 0)),
            (14, _) => Call::Uniform(Contrast(rng.u8(..))),
            (15, _) => Call::Uniform(Brightness(rng.u8(1..))),
            (16, _) => [Call::Position(rng.u16(..2)), Call::Home][rng.usize(..2)].clone(),
            (17, _) => Call::Raw(rng.u8(..)),
            (18, _) => Call::Blink(rng.bool()),
            (19, _) => Call::Direction(directions[rng.usize(..2)]),
            (20, _) => Call::Overflow([Overflow::Wrap, Overflow::Clip][rng.usize(..2)]),
            (21, _) => Call::ShiftOnWrite(rng.bool()),
            _ => Call::Uniform(Write(["a", "é\n", "\0b"][rng.usize(..3)])),
        };
        (change, Effect::Changes)
    }

    async fn call(&mut self, call: Call) -> Done {
        match call {
            Call::Uniform(call) => call.make(self).await,
            Call::Position(column) => self.set_position(column, 0).await,
            Call::Home => self.home().await,
            Call::Raw(code) => self.write_raw(&[code]).await,
            Call::Blink(blink) => self.set_blink(blink).await,
            Call::Direction(direction) => self.set_direction(direction).await,
            Call::Overflow(overflow) => self.set_overflow(overflow).await,
            Call::ShiftOnWrite(shift) => self.set_shift_on_write(shift).await,
            Call::Register(command) => command.send(self.registers()).await,
        }
    }
}
