//! Backpacks: port expanders on I2C or SPI that drive a character module's four-bit bus.

mod handle;
mod vcd;
mod wiring;

pub use handle::Expander;
pub(crate) use handle::Latches;
pub(crate) use vcd::{Sniffer, is_on_i2c};
pub(crate) use wiring::transport;

use panelkit_codegen::model::BusName;

/// The module's bus that a backpack drives.
pub(crate) const MODULE_BUS: BusName = BusName::FourBit;

/// The only bus between an MCU and a backpack that can be decoded from a capture.
pub(crate) const CAPTURED_BUS: BusName = BusName::I2c;
