//! Buses and their timing.

use std::time::Duration;

use super::BySupply;

/// One way to reach a chip.
#[derive(Clone, Debug, PartialEq)]
pub struct Bus {
    pub name: BusName,
    pub readable: bool,
    pub spi_mode: u8,
    pub lsb_first: bool,
    pub command_high: bool,
    pub reset_high: bool,
    pub address: Option<u8>,
    pub timing: BySupply<Timing>,
    /// Only a board's bus has one.
    pub field_clock: Option<FieldClock>,
}

/// A clock above the datasheet's at which a module is commonly run.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FieldClock {
    pub hz: u32,
    /// Who runs it that fast.
    pub source: String,
}

impl Bus {
    /// The highest clock that the chip's times allow at `supply`; `u32::MAX` if they set no limit.
    pub fn highest_clock_hz(&self, supply: f64) -> u32 {
        let times = self.timing.at(supply);
        // An SPI peripheral's clock is high half the time, and its data changes on the other edge.
        let half = match self.name {
            BusName::Spi | BusName::Spi3 => {
                times.pulse.max(times.gap).max(times.setup).max(times.hold)
            }
            _ => Duration::ZERO,
        };
        let hz = 1_000_000_000_u128.checked_div(times.cycle.max(half * 2).as_nanos());
        hz.map_or(u32::MAX, |hz| hz as u32)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum BusName {
    Spi,
    Spi3,
    I2c,
    Parallel8080,
    Parallel6800,
    Parallel16,
    FourBit,
    Raster,
}

impl BusName {
    pub const ALL: [Self; 8] = [
        Self::Spi,
        Self::Spi3,
        Self::I2c,
        Self::Parallel8080,
        Self::Parallel6800,
        Self::Parallel16,
        Self::FourBit,
        Self::Raster,
    ];

    /// Whether it has a clock line, and carries one bit at a time.
    pub fn is_serial(self) -> bool {
        matches!(self, Self::Spi | Self::Spi3 | Self::I2c)
    }

    /// The name in RON and on the command line.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Spi => "spi",
            Self::Spi3 => "spi3",
            Self::I2c => "i2c",
            Self::Parallel8080 => "8080",
            Self::Parallel6800 => "6800",
            Self::Parallel16 => "8080-16",
            Self::FourBit => "4bit",
            Self::Raster => "raster",
        }
    }
}

/// A bus's times in one supply range. Zero means that the datasheet sets no limit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Timing {
    pub cycle: Duration,
    pub read_cycle: Duration,
    pub pulse: Duration,
    pub read_pulse: Duration,
    pub gap: Duration,
    pub setup: Duration,
    pub hold: Duration,
    pub address_setup: Duration,
    pub address_hold: Duration,
    pub select_setup: Duration,
    pub select_hold: Duration,
    pub select_gap: Duration,
    pub access: Duration,
    pub latch_pulse: Duration,
    pub latch_gap: Duration,
    pub clock_to_latch: Duration,
    pub latch_to_clock: Duration,
    pub frame_setup: Duration,
    pub frame_hold: Duration,
    pub polarity_skew: Duration,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ResetTiming {
    pub pulse: Duration,
    pub recovery: Duration,
}
