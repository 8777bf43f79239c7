//! The calls of a display with dots, for random sequences.

use fastrand::Rng;
use panelkit_emulator::rig::{Graphic, Rig};
use panelkit_hal::{Error, Rotation, frame::mode};

use super::{Effect, Player, Raw};
use crate::{
    graphic::{self, Call::*},
    harness::{Done, Subject},
};

pub(super) struct Framed<D: Graphic>(graphic::Framed<D, mode::Double>);

#[derive(Clone, Debug)]
pub(super) enum Call {
    Uniform(graphic::Call),
    /// Draws a picture, and flushes it.
    Show(u16),
    Register(Raw),
}

impl<D: Graphic> Player for Framed<D> {
    type Call = Call;

    const SETTLE: Call = Call::Uniform(Flush);

    fn start(rig: &Rig) -> Self {
        Self(graphic::Framed::on(rig.clone()))
    }

    fn choose(rng: &mut Rng, command: Option<Raw>) -> (Call, Effect) {
        let (call, effect) = match (rng.u32(..22), command) {
            (0 | 1, Some(command)) => return (Call::Register(command), Effect::Passes),
            (2 | 3, _) => return (Call::Show(rng.u16(..)), Effect::Changes),
            (4, _) => (Contrast(rng.u8(..)), Effect::Changes),
            (5, _) => (Brightness(rng.u8(1..)), Effect::Changes),
            (6, _) => (Blanking(rng.u32(..3) == 0), Effect::Changes),
            (7, _) => (Invert(rng.bool()), Effect::Changes),
            (8, _) => (Scroll(rng.u16(..4)), Effect::Changes),
            (9, _) => (Icon(rng.bool()), Effect::Changes),
            (10, _) => (Turn(Rotation::ALL[rng.usize(..4)]), Effect::Changes),
            (11, _) => (Offset(rng.i16(0..2)), Effect::Changes),
            (12, _) => (Refresh, Effect::Passes),
            (13, _) => ([Render(1), Patch, Toggle][rng.usize(..3)], Effect::Passes),
            (14..=16, _) => (Sleep, Effect::Sleeps),
            (17, _) => (Standby, Effect::Sleeps),
            (18, _) => (Shutdown, Effect::ShutsDown),
            _ => (Wake, Effect::Wakes),
        };
        (Call::Uniform(call), effect)
    }

    async fn call(&mut self, call: Call) -> Done {
        match call {
            Call::Uniform(call) => self.0.call(call).await,
            Call::Show(seed) => {
                self.0.call(Draw(seed)).await?;
                self.0.call(Flush).await
            }
            Call::Register(command) => {
                let port = self.0.frame.display_mut().port();
                command.send(port.ok_or(Error::Unsupported)?).await
            }
        }
    }
}
