//! How a rig builds the character driver.

use panelkit_codegen::lower::Loaded;
use panelkit_hal::driver::{Character, Uninit};

use crate::{
    Delay,
    rig::{AnyBus, Rig},
};

/// The driver of a character module, fed at run time.
pub type Text = Character<Loaded, AnyBus, Delay>;

impl Rig {
    /// A new character driver on a new transport, as after a restart of the MCU. It suits the
    /// boards for which [`visit`](Self::visit) calls [`Visitor::text`](crate::rig::Visitor::text).
    pub fn text(&self) -> Uninit<Text> {
        Character::new(self.loaded(), self.bus(), self.delay())
    }
}
