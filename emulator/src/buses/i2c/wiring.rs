//! The rig's transport for I2C.

use panelkit_transports::I2c;

use crate::{
    BusKind, Emulator,
    rig::{AnyBus, Wiring, wiring::has_one_controller},
};

pub(crate) const WIRINGS: &[Wiring] =
    &[Wiring::new("i2c", BusKind::I2c, i2c).only_if(has_one_controller)];

fn i2c(module: &Emulator) -> AnyBus {
    AnyBus::new(I2c::new(module.i2c()))
}
