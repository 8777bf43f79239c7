//! An I2C peripheral.

use embassy_futures::block_on;
use embedded_hal::i2c::{self, Operation};

use super::{
    LINES,
    transaction::{Target, transact},
};
use crate::{
    BusError, Emulator, Line,
    handles::{passes_timing, period_of},
    wires::Wires,
};

/// The clock period in nanoseconds for a board without a known limit: 400 kHz, or fast mode.
const USUAL_PERIOD: u64 = 2_500;

/// An I2C peripheral with the module on its bus. It implements the blocking and async `I2c`.
/// [`Emulator::i2c`] creates it.
///
/// ```
/// # use panelkit_emulator::*;
/// # use embedded_hal::i2c::I2c as _;
/// # let module = Emulator::of::<panelkit_boards::Ssd1306_128x64>();
/// # module.advance(std::time::Duration::from_millis(100));
/// // The control byte 00h says that commands follow.
/// module.i2c().with_clock_hz(100_000).write(0x3C, &[0x00, 0xAF]).unwrap();
/// assert_eq!(module.register("display").unwrap(), "true");
/// ```
#[derive(Clone, Debug)]
pub struct I2c {
    emulator: Emulator,
    /// The clock period in nanoseconds, or `None` for the board's fastest clock.
    period: Option<u64>,
}

/// # I2C
impl Emulator {
    /// Returns an I2C peripheral that uses the board's maximum clock. [`I2c`] has an example.
    pub fn i2c(&self) -> I2c {
        I2c {
            emulator: self.with_lines(LINES),
            period: None,
        }
    }
}

impl I2c {
    /// Runs the clock at `hz`.
    #[must_use]
    pub fn with_clock_hz(mut self, hz: u32) -> Self {
        self.period = Some(period_of(hz));
        self
    }

    fn clock(&self) -> Clock {
        let limits = &self.emulator.lock().limits;
        let [cycle, pulse, gap, ..] = limits.usual;
        let period = self.period.unwrap_or(match cycle.max(pulse + gap) {
            0 => USUAL_PERIOD,
            limit => limit,
        });
        // Fast mode needs the clock low for longer than it is high.
        let low = (period / 2)
            .max(limits.gap.nanos)
            .min(period.saturating_sub(limits.pulse.nanos).max(period / 2));
        Clock {
            low,
            high: period - low,
            skips_edges: false,
        }
    }

    async fn run(
        &self,
        address: u8,
        operations: &mut [Operation<'_>],
        is_async: bool,
    ) -> Result<(), BusError> {
        let call = self.emulator.bus_call(LINES, is_async).await?;
        transact(&self.emulator, self.clock(), call, address, operations).await
    }
}

/// Converts bytes to edges. Times are in nanoseconds, and the clock is low between bits.
#[derive(Clone, Copy)]
struct Clock {
    low: u64,
    high: u64,
    /// Whether the address byte passed the timing checks, so that later bytes can skip their edges.
    skips_edges: bool,
}

impl Clock {
    /// Sends the first half of a bit: the data changes while the clock is low, and then the clock
    /// rises.
    fn rise(self, wires: &mut Wires, level: bool) {
        wires.module.bench.advance(self.low / 2);
        wires.set_line(Line::Sda, level);
        wires.module.bench.advance(self.low - self.low / 2);
        wires.set_line(Line::Scl, true);
        wires.module.bench.advance(self.high);
    }

    /// Sends a STOP condition if `stop` is set, and otherwise a START or repeated START.
    fn condition(self, wires: &mut Wires, stop: bool) {
        self.rise(wires, !stop);
        wires.set_line(Line::Sda, stop);
        wires.module.bench.advance(self.high);
        wires.set_line(Line::Scl, stop);
    }

    /// Sends one bit, and returns the level that the line had.
    fn bit(self, wires: &mut Wires, level: bool) -> bool {
        self.rise(wires, level);
        let seen = wires.sample(Line::Sda.bit()) != 0;
        wires.set_line(Line::Scl, false);
        seen
    }

    /// Sends a byte, and returns whether it was acknowledged.
    fn send(self, wires: &mut Wires, byte: u8) -> bool {
        for bit in (0..8).rev() {
            self.bit(wires, byte >> bit & 1 == 1);
        }
        !self.bit(wires, true)
    }
}

impl Target for Clock {
    fn byte_time(self) -> u64 {
        9 * (self.low + self.high)
    }

    fn start(&mut self, wires: &mut Wires, address: u8, reads: bool) -> bool {
        let mut answered = false;
        self.skips_edges = passes_timing(wires, |wires| {
            self.condition(wires, false);
            answered = self.send(wires, address << 1 | u8::from(reads));
        });
        answered
    }

    fn write(self, wires: &mut Wires, bytes: &[u8]) {
        if self.skips_edges {
            return wires.i2c_take_bytes(bytes, self.byte_time());
        }
        for byte in bytes {
            self.send(wires, *byte);
        }
    }

    fn read(self, wires: &mut Wires, last: bool) -> u8 {
        let byte = (0..8).fold(0, |byte, _| byte << 1 | u8::from(self.bit(wires, true)));
        self.bit(wires, last);
        byte
    }

    fn stop(self, wires: &mut Wires) {
        self.condition(wires, true);
    }
}

impl i2c::ErrorType for I2c {
    type Error = BusError;
}

impl i2c::I2c for I2c {
    fn transaction(
        &mut self,
        address: u8,
        operations: &mut [Operation<'_>],
    ) -> Result<(), BusError> {
        block_on(self.run(address, operations, false))
    }
}

impl embedded_hal_async::i2c::I2c for I2c {
    async fn transaction(
        &mut self,
        address: u8,
        operations: &mut [Operation<'_>],
    ) -> Result<(), BusError> {
        self.run(address, operations, true).await
    }
}
