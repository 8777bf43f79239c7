//! The modules that the drivers are measured on.

use panelkit::transports::{BusExt, Spi, WithReset};
use st7565::DisplaySpecs;
use st7565::types::{BoosterRatio, PowerControlMode};

use crate::stubs;

/// Returns panelkit's SPI transport on the stub hardware.
#[inline]
pub fn bus() -> WithReset<Spi<stubs::Spi, stubs::DataCommand>, stubs::Reset> {
    Spi::new(stubs::Spi, stubs::DataCommand).with_reset(stubs::Reset)
}

/// The EA DOGM128-6 for the `st7565` crate, which has no preset for it.
pub struct Dogm128;

impl DisplaySpecs<128, 64, 8> for Dogm128 {
    const FLIP_ROWS: bool = false;
    const FLIP_COLUMNS: bool = true;
    const INVERTED: bool = false;
    const BIAS_MODE_1: bool = false;
    const POWER_CONTROL: PowerControlMode = PowerControlMode {
        booster_circuit: true,
        voltage_regulator_circuit: true,
        voltage_follower_circuit: true,
    };
    const VOLTAGE_REGULATOR_RESISTOR_RATIO: u8 = 7;
    const ELECTRONIC_VOLUME: u8 = 22;
    const BOOSTER_RATIO: BoosterRatio = BoosterRatio::StepUp2x3x4x;
    const COLUMN_OFFSET: u8 = 0;
}
