//! How a rig builds the character driver.

use panelkit_codegen::lower::Loaded;
use panelkit_hal::driver::{Character, Uninit};

use crate::{
    Delay,
    rig::{AnyBus, Rig},
};

/// The character driver, with tables that were loaded at run time.
pub type Text = Character<Loaded, AnyBus, Delay>;

impl Rig {
    /// Creates a character driver on a new transport, as after a restart of the MCU. Use it for the
    /// boards for which [`visit`](Self::visit) calls [`Visitor::text`](crate::rig::Visitor::text).
    pub fn text(&self) -> Uninit<Text> {
        Character::new(self.loaded(), self.bus(), self.delay())
    }
}
