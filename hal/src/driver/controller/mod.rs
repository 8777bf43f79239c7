//! What the drivers of all memory models share: the bus, the settings, and their repair.
//!
//! The driver's copy of each setting changes before anything is sent, and [`flags::CUT`] and
//! [`flags::STALE`] are set until the transfer has succeeded. If a transfer fails or is dropped,
//! the next call finds those flags set and runs the program's `repair`.

mod link;
mod power;
mod run;
mod settings;
mod state;
mod transfer;

pub(crate) use link::BoardLink;
pub(crate) use run::Plan;
pub(crate) use state::notes;

use embedded_hal_async::delay::DelayNs;

use self::state::State;
use super::BATCH;
use crate::{Capabilities, Error, board::Supports, bus::Bus, spec::flags};

/// A board on its bus: the [`Port`](crate::registers::Port) of the typed register API.
///
/// ```
/// # mod setup { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/doc/setup.rs")); }
/// # use setup::*; block_on(async { let (module, bus, delay) = oled_parts();
/// # module.advance(core::time::Duration::from_secs(1));
/// let mut chip = Ssd1306_128x64::registers(bus, delay);
/// chip.set_contrast(40).await.unwrap();
/// let (bus, delay) = chip.release().release();
/// assert_eq!(module.register("contrast").unwrap(), "40");
/// # });
/// ```
#[derive(Debug)]
pub struct Controller<S, B, D> {
    pub(crate) state: State,
    pub(crate) board: S,
    pub(crate) bus: B,
    pub(crate) delay: D,
}

impl<S, B, D> Controller<S, B, D> {
    /// Returns the bus and the delay.
    pub fn release(self) -> (B, D) {
        (self.bus, self.delay)
    }
}

impl<S: Supports<B::Kind>, B: Bus, D: DelayNs> Controller<S, B, D> {
    #[doc(hidden)]
    pub fn new(board: S, bus: B, delay: D) -> Self {
        let flags = if bus.sends_nibbles() {
            flags::FOUR_BIT
        } else {
            0
        };
        Self {
            state: State::new(flags, board.program_on_bus().contrast.typical),
            board,
            bus,
            delay,
        }
    }

    #[inline(always)]
    pub(crate) fn link(&self) -> BoardLink<S, B::Kind> {
        BoardLink::new(self.board)
    }

    pub(crate) fn can_read(&self) -> bool {
        self.bus.can_read() && self.board.interface().readable
    }

    /// Fills in the capabilities that depend on the board's program and on the bus.
    pub(crate) fn capabilities(&self, mut capabilities: Capabilities) -> Capabilities {
        let program = self.board.program_on_bus();
        capabilities.read = self.can_read();
        capabilities.blanking = !program.set_blanking.is_empty();
        capabilities.contrast = !program.set_contrast.is_empty();
        capabilities.brightness = self.bus.has_backlight() || !program.set_brightness.is_empty();
        capabilities.invert = !program.set_inverted.is_empty();
        capabilities.sleep = !program.sleep.is_empty();
        capabilities.standby = !program.standby.is_empty();
        capabilities
    }

    /// Makes the next repair a full start-up if `cold`, and otherwise has it send only the
    /// settings.
    #[inline(always)]
    pub(crate) fn begin(&mut self, cold: bool) -> Result<(), Error<B::Error>> {
        let (state, program) = (&mut self.state, self.board.program_on_bus());
        state.note(notes::DRIVEN | notes::RECOVERED, true);
        state.mark(flags::CUT | flags::STALE, true);
        state.mark(flags::COLD, cold);
        // An earlier driver may have been dropped in the middle of a sequence.
        let wait = if cold {
            program.start_wait
        } else {
            program.attach_wait
        };
        state.owed = self.bus.drain_time(BATCH).saturating_add(wait);
        if self.bus.can_select(self.link()) {
            Ok(())
        } else {
            Err(Error::TooFewSelects)
        }
    }
}
