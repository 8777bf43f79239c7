//! Follows the I2C bus of a backpack, whose expander then drives the module's lines.

use panelkit_codegen::{
    lower::pin_map,
    model::{self, Backpack},
};
use panelkit_hal::bus::backpack::{Mcp23008, Pcf8574};

use crate::{BusError, Emulator, Line, buses::i2c::vcd::report_no_acknowledge, wires::line::Lines};

/// The address bits that an expander's jumpers set.
const JUMPERS: u8 = 0x07;
/// The addresses of the PCF8574 and the MCP23008, and of the PCF8574A, with every jumper at 0.
const FAMILIES: [u8; 2] = [0x20, 0x38];

/// Whether the MCU reaches `backpack` over I2C, so that a [`Sniffer`] can decode its traffic.
pub(crate) fn is_on_i2c(backpack: &Backpack) -> bool {
    match backpack.expander {
        model::Expander::Pcf8574 | model::Expander::Mcp23008 => true,
        model::Expander::Hc595 => false,
    }
}

/// Decodes captured I2C traffic, and passes the bytes for the expander on to it.
pub(crate) struct Sniffer {
    emulator: Emulator,
    /// Gives the expander the byte at a position of a write.
    take: Box<dyn FnMut(usize, u8)>,
    described: Option<u8>,
    /// The first address that an expander may have, and that answered.
    address: Option<u8>,
    /// The bytes so far of a transfer that may be for the expander.
    position: Option<usize>,
    /// The bits so far of a byte and its acknowledge, below a leading 1.
    bits: u16,
}

impl Sniffer {
    pub(crate) fn new(emulator: &Emulator, backpack: &Backpack) -> Result<Self, BusError> {
        macro_rules! taker {
            ($expander:ty) => {{
                let expander = emulator.backpack(pin_map::<$expander>(backpack))?;
                Box::new(move |position, byte| expander.take(position, byte))
            }};
        }
        let take: Box<dyn FnMut(usize, u8)> = match backpack.expander {
            model::Expander::Pcf8574 => taker!(Pcf8574),
            model::Expander::Mcp23008 => taker!(Mcp23008),
            model::Expander::Hc595 => return Err(BusError::NotWired),
        };
        Ok(Self {
            emulator: emulator.clone(),
            take,
            described: backpack.address,
            address: None,
            position: None,
            bits: 1,
        })
    }

    /// Follows SCL and SDA from one sample to the next.
    pub(crate) fn follow(&mut self, before: Lines, after: Lines) {
        let i2c = |levels: Lines| [Line::Scl, Line::Sda].map(|line| levels & line.bit() != 0);
        match (i2c(before), i2c(after)) {
            ([true, was], [true, is]) if was != is => {
                (self.position, self.bits) = (was.then_some(0), 1)
            }
            ([false, _], [true, bit]) => self.bits = self.bits << 1 | u16::from(bit),
            _ => {}
        }
        if self.bits >> 9 == 1 {
            let bits = std::mem::replace(&mut self.bits, 1);
            self.position = self
                .position
                .and_then(|position| self.receive(position, (bits >> 1) as u8, bits & 1 == 0));
        }
    }

    /// The position of the next byte, if the transfer goes on being the expander's.
    fn receive(&mut self, position: usize, byte: u8, acknowledged: bool) -> Option<usize> {
        if position == 0 {
            let (address, reads) = (byte >> 1, byte & 1 == 1);
            let may_be =
                Some(address) == self.described || FAMILIES.contains(&(address & !JUMPERS));
            if reads || !self.address.map_or(may_be, |own| own == address) {
                return None;
            }
            self.address = self.address.or(acknowledged.then_some(address));
        }
        if !acknowledged {
            report_no_acknowledge(&mut self.emulator.lock());
            return None;
        }
        self.emulator.lock().module.bench.counters.bus_bytes += 1;
        if let Some(position) = position.checked_sub(1) {
            (self.take)(position, byte);
        }
        Some(position + 1)
    }
}
