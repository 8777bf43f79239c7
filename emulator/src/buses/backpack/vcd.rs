//! Decodes the captured I2C bus of a backpack, whose expander then drives the module's lines.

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
    /// Passes a byte to the expander, with its position in the write.
    take: Box<dyn FnMut(usize, u8)>,
    described: Option<u8>,
    /// The expander's address: the first plausible address that was acknowledged.
    address: Option<u8>,
    /// The number of bytes so far in the current transfer, or `None` if the transfer is not for the
    /// expander.
    position: Option<usize>,
    /// The bits received so far of a byte and its acknowledge, below a leading 1 that counts them.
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

    /// Handles the change of SCL and SDA from one sample to the next.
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

    /// Handles a byte. Returns the position of the next byte, or `None` if the rest of the transfer
    /// is to be ignored.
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
