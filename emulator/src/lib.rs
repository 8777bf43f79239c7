//! Emulated display controllers and their glass, behind embedded-hal pins and buses.
//!
//! An [`Emulator`] runs from the same description as the driver, on a virtual clock. It shows the
//! picture as a [`Glass`], reports what a driver does wrong as [`Finding`]s, and says
//! [why a glass is blank](Emulator::why_blank).

mod bench;
mod buses;
#[doc(hidden)]
pub mod capture;
#[doc(hidden)]
pub mod conformance;
mod controller;

mod diagnosis;
mod emulator;
mod event;
mod fault;
mod finding;
mod glass;
mod handles;
mod memory;
mod models;
mod module;
mod objection;
mod registers;
#[doc(hidden)]
pub mod rig;
mod supply;
mod wires;

pub use buses::{BusKind, Expander, I2c, SpiBus, SpiDevice};
pub use emulator::Emulator;
pub use event::{Counters, Event, EventKind};
pub use fault::{BusError, Fault};
pub use finding::{Finding, FindingKind};
pub use glass::{Dot, Glass, Sketch};
pub use handles::{Delay, Hal, Pin, Port, Pwm};
pub use wires::{Line, LineChange};
