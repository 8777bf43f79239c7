//! A quad SPI peripheral.

use panelkit_transports::{Lanes, QuadDevice, QuadRead};

use super::{DATA, LINES};
use crate::{
    BusError, Emulator, Line,
    fault::Call,
    handles::{passes_timing, period_of},
    wires::{
        Wires,
        line::{FIRST_DATA, Lines},
    },
};

const SELECT: Line = Line::Select(0);

/// A quad SPI peripheral that drives chip select itself. It implements [`QuadDevice`] and
/// [`QuadRead`], and [`Emulator::qspi`] creates it.
///
/// If the future of a write is dropped, the peripheral sends as much more as the
/// [imitated](Emulator::imitate) HAL's SPI would, and then deselects the chip.
///
/// ```
/// # use panelkit_emulator::*;
/// use panelkit_transports::{Lanes, QuadDevice};
/// # let module = Emulator::of::<panelkit_boards::Rm67162_240x536>();
/// # module.advance(std::time::Duration::from_secs(1));
/// # embassy_futures::block_on(async {
///
/// module.qspi().write(0x02, 0x00_51_00, Lanes::One, &[200]).await.unwrap();
/// assert_eq!(module.register("brightness").unwrap(), "200");
/// # });
/// ```
#[derive(Clone, Debug)]
pub struct QuadSpi {
    emulator: Emulator,
    /// The clock period in nanoseconds, or `None` for the board's fastest clock.
    period: Option<u64>,
}

/// # Quad SPI
impl Emulator {
    /// Returns a quad SPI peripheral. It uses the board's SPI mode, and its maximum clocks for writes
    /// and for reads. [`QuadSpi`] has an example.
    pub fn qspi(&self) -> QuadSpi {
        QuadSpi {
            emulator: self.with_lines(LINES | SELECT.bit()),
            period: None,
        }
    }
}

/// Turns bytes into edges.
#[derive(Clone, Copy)]
struct Clock {
    /// In nanoseconds.
    period: u64,
    idle: bool,
    takes_on_rise: bool,
}

impl Clock {
    /// Makes one clock pulse with `levels` on the data lines, and returns the level of D0 before
    /// the edge that takes them.
    fn pulse(self, wires: &mut Wires, levels: Option<u8>) -> bool {
        wires.set_line(Line::Sck, !self.takes_on_rise);
        if let Some(levels) = levels {
            wires.set_group(DATA, Lines::from(levels) << FIRST_DATA);
        }
        wires.module.bench.advance(self.period / 2);
        let level = levels.is_none() && wires.sample(Line::Data(0).bit()) != 0;
        wires.set_line(Line::Sck, self.takes_on_rise);
        wires.module.bench.advance(self.period - self.period / 2);
        level
    }

    fn byte(self, wires: &mut Wires, byte: u8, lanes: u32) {
        for shift in (0..8).step_by(lanes as usize).rev() {
            self.pulse(wires, Some(byte >> shift & !(!0 << lanes)));
        }
    }

    fn time_of_byte(self, lanes: u32) -> u64 {
        self.period * u64::from(8 / lanes)
    }

    /// Sends `bytes`. If the first passes the timing checks, those in the middle skip the lines.
    fn send(self, wires: &mut Wires, mut bytes: &[u8], lanes: u32) {
        if let [first, middle @ .., _] = bytes {
            bytes = &bytes[1..];
            if passes_timing(wires, |wires| self.byte(wires, *first, lanes))
                && wires.awaits_quad_data(lanes)
            {
                wires.quad_bytes(middle, self.time_of_byte(lanes));
                bytes = &bytes[middle.len()..];
            }
        }
        for byte in bytes {
            self.byte(wires, *byte, lanes);
        }
    }

    fn deselect(self, wires: &mut Wires) {
        wires.set_line(Line::Sck, self.idle);
        let time = self.period.max(wires.limits.select_hold.nanos);
        wires.module.bench.advance(time);
        wires.set_line(SELECT, true);
    }
}

impl QuadSpi {
    /// Runs the clock at `hz`.
    #[must_use]
    pub fn with_clock_hz(mut self, hz: u32) -> Self {
        self.period = Some(period_of(hz));
        self
    }

    /// Selects the chip and sends a header.
    async fn begin(
        &self,
        instruction: u8,
        address: u32,
        reads: bool,
    ) -> Result<(Call, Clock), BusError> {
        let call = self.emulator.bus_call(LINES | SELECT.bit(), true).await?;
        let wires = &mut *self.emulator.lock();
        wires.finish_backlog();
        let limits = &wires.limits;
        let at_least = if reads {
            (limits.read_cycle.nanos).max(2 * limits.read_pulse.nanos.max(limits.access.nanos))
        } else {
            0
        };
        let clock = Clock {
            period: self.period.unwrap_or(limits.usual_period(at_least)),
            idle: wires.bus.spi_mode >= 2,
            takes_on_rise: wires.takes_on_rise(),
        };
        wires.pass(wires.limits.select_gap.nanos.max(clock.period));
        wires.set_line(SELECT, false);
        wires.pass(wires.limits.select_setup.nanos.max(clock.period / 2));
        for byte in (u32::from(instruction) << 24 | address & 0xFF_FFFF).to_be_bytes() {
            clock.byte(wires, byte, 1);
        }
        Ok((call, clock))
    }
}

impl QuadDevice for QuadSpi {
    type Error = BusError;

    async fn write(
        &mut self,
        instruction: u8,
        address: u32,
        lanes: Lanes,
        data: &[u8],
    ) -> Result<(), BusError> {
        let (mut call, clock) = self.begin(instruction, address, false).await?;
        let (emulator, lanes) = (&self.emulator, if lanes == Lanes::One { 1 } else { 4 });
        emulator.lock().check_write_length(data.len());
        let send = |part| clock.send(&mut emulator.lock(), &data[part], lanes);
        let abandon = |sent: usize| {
            let mcu = &mut emulator.lock().mcu;
            for &byte in data[sent..].iter().take(mcu.hal.spi_overrun()) {
                mcu.later(clock.time_of_byte(lanes), move |wires| {
                    clock.byte(wires, byte, lanes)
                });
            }
            mcu.later(clock.period, move |wires| clock.deselect(wires));
        };
        let sent = call.transfer(data.len(), send, abandon).await;
        clock.deselect(&mut emulator.lock());
        sent.and(call.ends())
    }
}

impl QuadRead for QuadSpi {
    async fn read(
        &mut self,
        instruction: u8,
        address: u32,
        data: &mut [u8],
    ) -> Result<(), BusError> {
        let (mut call, clock) = self.begin(instruction, address, true).await?;
        let (emulator, length) = (&self.emulator, data.len());
        let receive = |part: std::ops::Range<usize>| {
            let wires = &mut *emulator.lock();
            for byte in &mut data[part] {
                *byte = (0..8).fold(0, |bits, _| bits << 1 | u8::from(clock.pulse(wires, None)));
            }
        };
        let read = call
            .transfer(length, receive, |_| clock.deselect(&mut emulator.lock()))
            .await;
        clock.deselect(&mut emulator.lock());
        read.and(call.ends())
    }
}
