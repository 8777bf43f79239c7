//! A backpack: a port expander between an I2C or SPI peripheral and a character module's lines.

use std::marker::PhantomData;

use embassy_futures::block_on;
use embedded_hal::{i2c, spi};
use panelkit_hal::bus::backpack::{Backpack, Hc595, Mcp23008, Pcf8574, Pins};
use scopeguard::ScopeGuard;

use super::MODULE_BUS;
use crate::{
    BusError, Emulator, Line,
    buses::i2c::transaction::{Target, transact},
    handles::period_of,
    wires::{Wires, line::Lines},
};

/// The addresses of the MCP23008's registers. `SEQOP` is the bit of IOCON that stops the register
/// pointer from incrementing.
const IODIR: usize = 0x00;
const IOCON: usize = 0x05;
const GPIO: usize = 0x09;
const OLAT: usize = 0x0A;
const SEQOP: u8 = 0x20;

/// An MCU peripheral with the port expander `E` on its bus. [`Emulator::backpack`] creates it.
///
/// It implements `I2c` for the PCF8574 and the MCP23008, and `SpiDevice` for the 74HC595, both
/// blocking and async. [`Counters::bus_bytes`](crate::Counters::bus_bytes) counts the bytes on that
/// bus, while a waveform shows the module's own lines. Nothing can be read back from the module.
///
/// ```
/// # use panelkit_emulator::*;
/// # use embedded_hal::i2c::I2c as _;
/// # let module = Emulator::of::<panelkit_boards::Lcd1602>();
/// let map = panelkit_boards::Pcf8574::PINS.with_address(0x27);
/// let mut i2c = module.backpack(map).unwrap();
/// i2c.write(0x27, &[0x08]).unwrap(); // P3 switches the backlight.
/// assert_eq!(module.backlight(), Some(255));
/// ```
#[derive(Debug)]
pub struct Expander<E> {
    emulator: Emulator,
    pins: Pins,
    /// The clock period in nanoseconds, or `None` for the expander's usual clock.
    period: Option<u64>,
    expander: PhantomData<E>,
}

/// The state of an expander.
pub(crate) struct Latches {
    /// The MCP23008's registers. The other expanders have only a latch or a shift register, which
    /// is stored at `OLAT`.
    registers: [u8; OLAT + 1],
    /// The MCP23008's register pointer, or `None` until the first byte of a write sets it.
    register: Option<usize>,
}

impl Default for Latches {
    fn default() -> Self {
        let mut registers = [0; OLAT + 1];
        registers[IODIR] = 0xFF;
        Self {
            registers,
            register: Some(0),
        }
    }
}

impl Latches {
    fn next_register(&mut self) -> Option<&mut u8> {
        let at = self.register?;
        if self.registers[IOCON] & SEQOP == 0 {
            self.register = Some((at + 1) % self.registers.len());
        }
        self.registers.get_mut(if at == GPIO { OLAT } else { at })
    }
}

impl Emulator {
    /// Puts the module behind a backpack that is wired as `map` says, and returns the bus to the
    /// backpack. [`Expander`] has an example.
    ///
    /// # Errors
    ///
    /// Returns [`BusError::NoSuchBus`] if the board has no four-bit bus. The module's wiring is
    /// then unchanged.
    pub fn backpack<E>(&self, map: Backpack<E>) -> Result<Expander<E>, BusError> {
        self.set_bus(MODULE_BUS.into())?;
        let mut pins = map.pins;
        if self.board().controllers.len() > 1 {
            pins.read_write &= !pins.enables[1];
        } else {
            pins.enables[1] = 0;
        }
        let lines = wiring(&pins).fold(0, |lines, (line, _)| lines | line.bit());
        Ok(Expander {
            emulator: self.with_lines(lines),
            pins,
            period: None,
            expander: PhantomData,
        })
    }
}

/// Returns each of the module's lines that the expander drives, with the bit mask of its pin.
fn wiring(pins: &Pins) -> impl Iterator<Item = (Line, u8)> {
    let control = [
        (Line::Command, pins.rs),
        (Line::ReadWrite, pins.read_write),
        (Line::Enable(0), pins.enables[0]),
        (Line::Enable(1), pins.enables[1]),
    ];
    let data = (4..).map(Line::Data).zip(pins.data);
    control.into_iter().chain(data).filter(|(_, pin)| *pin != 0)
}

impl<E> Expander<E> {
    /// Runs the clock at `hz`, instead of 100 kHz for I2C and 8 MHz for SPI.
    #[must_use]
    pub fn with_clock_hz(mut self, hz: u32) -> Self {
        self.period = Some(period_of(hz));
        self
    }

    fn device(&self, has_registers: bool, usual_hz: u32) -> Device {
        Device {
            pins: self.pins,
            period: self.period.unwrap_or(period_of(usual_hz)),
            has_registers,
        }
    }
}

/// The bus to the expander uses none of the module's own lines.
const NO_LINES: Lines = 0;
const I2C_HZ: u32 = 100_000;
const SPI_HZ: u32 = 8_000_000;

/// An expander as its bus sees it.
#[derive(Clone, Copy)]
struct Device {
    pins: Pins,
    /// The clock period in nanoseconds.
    period: u64,
    /// Whether the expander is an MCP23008.
    has_registers: bool,
}

impl Device {
    /// Advances the clock by one byte of `clocks` clock periods, and counts the byte.
    fn clock_byte(self, wires: &mut Wires, clocks: u64) {
        wires.module.bench.advance(clocks * self.period);
        wires.module.bench.counters.bus_bytes += 1;
    }

    /// Changes all outputs at once, so a line that changes together with E has no set-up or hold
    /// time.
    fn show(self, wires: &mut Wires, levels: u8) {
        let counted = wires.module.bench.counters.bus_bytes;
        let mut changes: Vec<_> = wiring(&self.pins)
            .map(|(line, pin)| (line, levels & pin != 0))
            .collect();
        changes.sort_by_key(|(line, high)| match line {
            Line::Enable(_) => 2 * u8::from(*high),
            _ => 1,
        });
        for (line, high) in changes {
            wires.set_line(line, high);
        }
        if self.pins.backlight != 0 {
            let lit = (levels & self.pins.backlight != 0) == self.pins.backlight_high;
            wires.backlight = Some(if lit { u8::MAX } else { 0 });
        }
        wires.module.bench.counters.bus_bytes = counted;
    }

    /// Receives one byte of an I2C write.
    fn take(self, wires: &mut Wires, byte: u8) {
        let latches = &mut wires.mcu.expander;
        if !self.has_registers {
            (latches.registers[IODIR], latches.registers[OLAT]) = (0, byte);
        } else if latches.register.is_none() {
            latches.register = Some(byte.into());
            return;
        } else if let Some(register) = latches.next_register() {
            *register = byte;
        }
        let levels = latches.registers[OLAT] & !latches.registers[IODIR];
        self.show(wires, levels);
    }

    /// Shifts a byte into a 74HC595.
    fn shift(self, wires: &mut Wires, byte: u8) {
        self.clock_byte(wires, 8);
        wires.mcu.expander.registers[OLAT] = byte;
    }

    /// Copies a 74HC595's shift register to its outputs, as the rising edge of chip select does.
    fn latch(self, wires: &mut Wires) {
        self.show(wires, wires.mcu.expander.registers[OLAT]);
    }
}

impl Target for Device {
    fn byte_time(self) -> u64 {
        9 * self.period
    }

    fn start(&mut self, wires: &mut Wires, address: u8, reads: bool) -> bool {
        // The START and the STOP take about one clock period each.
        self.clock_byte(wires, 11);
        wires.mcu.expander.register.take_if(|_| !reads);
        address == self.pins.address && !wires.module.bench.faults.absent
    }

    fn write(self, wires: &mut Wires, bytes: &[u8]) {
        for byte in bytes {
            self.clock_byte(wires, 9);
            self.take(wires, *byte);
        }
    }

    fn read(self, wires: &mut Wires, _: bool) -> u8 {
        self.clock_byte(wires, 9);
        let latches = &mut wires.mcu.expander;
        if self.has_registers {
            latches.next_register().map_or(0, |register| *register)
        } else {
            // A PCF8574's pins are high until they are first written.
            latches.registers[OLAT] | latches.registers[IODIR]
        }
    }

    fn stop(self, _: &mut Wires) {}
}

impl Expander<Hc595> {
    async fn spi(
        &mut self,
        operations: &mut [spi::Operation<'_, u8>],
        is_async: bool,
    ) -> Result<(), BusError> {
        let (emulator, device) = (&self.emulator, self.device(false, SPI_HZ));
        let mut call = emulator.bus_call(NO_LINES, is_async).await?;
        let on_drop = scopeguard::guard(emulator, |emulator| {
            let wires = &mut *emulator.lock();
            if wires.mcu.deselects_on_drop {
                device.latch(wires);
            }
        });
        let mut result = Ok(());
        for operation in operations {
            result = match operation {
                spi::Operation::Write(bytes) => {
                    let shift = |part: std::ops::Range<usize>| {
                        let wires = &mut *emulator.lock();
                        wires.finish_backlog();
                        bytes[part]
                            .iter()
                            .for_each(|byte| device.shift(wires, *byte));
                    };
                    let abandon = |sent: usize| {
                        let mcu = &mut emulator.lock().mcu;
                        for &byte in bytes[sent..].iter().take(mcu.hal.spi_overrun()) {
                            mcu.later(8 * device.period, move |wires| device.shift(wires, byte));
                        }
                    };
                    call.transfer(bytes.len(), shift, abandon).await
                }
                spi::Operation::DelayNs(time) => {
                    emulator.lock().pass((*time).into());
                    Ok(())
                }
                _ => Err(BusError::NotWired),
            };
            if result.is_err() {
                break;
            }
        }
        device.latch(&mut ScopeGuard::into_inner(on_drop).lock());
        result.and(call.ends())
    }
}

macro_rules! i2c_traits {
    ($($expander:ty: $has_registers:literal),*) => {$(
        impl Expander<$expander> {
            /// Receives the byte at `position` of a captured write.
            pub(crate) fn take(&self, position: usize, byte: u8) {
                let wires = &mut *self.emulator.lock();
                wires.mcu.expander.register.take_if(|_| position == 0);
                self.device($has_registers, I2C_HZ).take(wires, byte);
            }

            async fn i2c(&self, address: u8, operations: &mut [i2c::Operation<'_>], is_async: bool) -> Result<(), BusError> {
                let call = self.emulator.bus_call(NO_LINES, is_async).await?;
                transact(&self.emulator, self.device($has_registers, I2C_HZ), call, address, operations).await
            }
        }

        impl i2c::ErrorType for Expander<$expander> {
            type Error = BusError;
        }

        impl i2c::I2c for Expander<$expander> {
            fn transaction(&mut self, address: u8, operations: &mut [i2c::Operation<'_>]) -> Result<(), BusError> {
                block_on(self.i2c(address, operations, false))
            }
        }

        impl embedded_hal_async::i2c::I2c for Expander<$expander> {
            async fn transaction(&mut self, address: u8, operations: &mut [i2c::Operation<'_>]) -> Result<(), BusError> {
                self.i2c(address, operations, true).await
            }
        }
    )*};
}

i2c_traits!(Pcf8574: false, Mcp23008: true);

impl spi::ErrorType for Expander<Hc595> {
    type Error = BusError;
}

impl spi::SpiDevice for Expander<Hc595> {
    fn transaction(&mut self, operations: &mut [spi::Operation<'_, u8>]) -> Result<(), BusError> {
        block_on(self.spi(operations, false))
    }
}

impl embedded_hal_async::spi::SpiDevice for Expander<Hc595> {
    async fn transaction(
        &mut self,
        operations: &mut [spi::Operation<'_, u8>],
    ) -> Result<(), BusError> {
        self.spi(operations, true).await
    }
}
