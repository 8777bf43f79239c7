//! I2C, on which a control byte stands in for the command line.

use panelkit_hal::bus::Channel;

use super::{Line, Wires};
use crate::module::only;

/// In a control byte: another one follows the next byte (Co).
const CONTINUES: u8 = 0x80;
/// In a control byte: the level of the command line (D/C).
const DATA: u8 = 0x40;

/// The chip as an I2C target.
#[derive(Default)]
pub(super) struct Target {
    expects: Expects,
    /// The last control byte.
    control: u8,
    /// How many of a byte's nine clocks have risen.
    clocks: u8,
    byte: u8,
    /// The byte on its way out, the next bit highest.
    outgoing: Option<u8>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Expects {
    /// The traffic, if any, is for somebody else.
    #[default]
    Start,
    Address,
    Control,
    Payload,
    Read,
}

impl Wires {
    pub(super) fn i2c_data(&mut self, high: bool) {
        if !self.is_high(Line::Scl) {
            return self.change_data();
        }
        self.i2c = Target {
            expects: if high {
                Expects::Start
            } else {
                Expects::Address
            },
            control: self.i2c.control,
            ..Target::default()
        };
        self.answer.0 = 0;
    }

    pub(super) fn i2c_clock(&mut self, high: bool) {
        if self.i2c.expects == Expects::Start {
            self.answer.0 = 0;
            return;
        }
        self.check_clock(Line::Scl, high, high);
        if high {
            self.i2c.clocks += 1;
            if self.i2c.clocks <= 8 {
                self.take_data();
                self.i2c.byte = self.i2c.byte << 1 | u8::from(self.is_high(Line::Sda));
            } else if self.i2c.outgoing.is_some() && self.is_high(Line::Sda) {
                self.i2c.expects = Expects::Start;
            }
            return;
        }
        if self.i2c.clocks == 9 {
            self.i2c.clocks = 0;
            if self.i2c.expects == Expects::Read {
                let byte = self.fetch(only(0), self.i2c_channel());
                self.i2c.outgoing = Some(self.in_bus_order(byte));
            }
        }
        let pulls_low = match (self.i2c.outgoing, self.i2c.clocks) {
            (None, 8) => self.i2c_take(self.i2c.byte),
            (Some(byte), sent @ 0..8) => byte << sent & 0x80 == 0,
            _ => false,
        };
        self.answer = (if pulls_low { Line::Sda.bit() } else { 0 }, 0, None);
    }

    /// Whether this is the clock in which the chip acknowledges a byte.
    pub(crate) fn acknowledges(&self) -> bool {
        self.i2c.clocks == 9 && self.answer.0 != 0
    }

    fn i2c_channel(&self) -> Channel {
        self.channel_for(self.i2c.control & DATA != 0)
    }

    /// Takes a whole byte, and says whether it is acknowledged.
    fn i2c_take(&mut self, byte: u8) -> bool {
        self.i2c.expects = match self.i2c.expects {
            Expects::Address => self.i2c_address(byte >> 1, byte & 1 == 1),
            Expects::Control => {
                self.module.bench.counters.bus_bytes += 1;
                self.i2c.control = byte;
                if byte & !(CONTINUES | DATA) != 0 {
                    self.object("control byte", || {
                        format!("{byte:02X}h came where a control byte belongs. Send 00h before commands and 40h before data")
                    });
                }
                Expects::Payload
            }
            Expects::Payload => {
                let byte = self.in_bus_order(byte);
                self.module.write(only(0), self.i2c_channel(), &[byte], 0);
                if self.i2c.control & CONTINUES != 0 {
                    Expects::Control
                } else {
                    Expects::Payload
                }
            }
            Expects::Start | Expects::Read => Expects::Start,
        };
        self.i2c.expects != Expects::Start
    }

    fn i2c_address(&mut self, address: u8, reads: bool) -> Expects {
        let bench = &mut self.module.bench;
        bench.counters.bus_bytes += 1;
        if Some(address) != self.bus.address {
            bench.stray_address = Some(address);
            return Expects::Start;
        }
        match (bench.faults.absent, reads) {
            (false, false) => Expects::Control,
            (false, true) if self.bus.readable => Expects::Read,
            _ => Expects::Start,
        }
    }

    /// Takes `bytes` between two acknowledged bytes of a write, without judging any time. Each
    /// takes `pace` nanoseconds.
    pub(crate) fn i2c_take_bytes(&mut self, mut bytes: &[u8], pace: u64) {
        while let [byte, rest @ ..] = bytes {
            let streams = self.i2c.control & CONTINUES == 0 && !self.bus.lsb_first;
            if self.i2c.expects == Expects::Payload && streams {
                return self.module.write(only(0), self.i2c_channel(), bytes, pace);
            }
            self.module.bench.advance(pace);
            self.i2c_take(*byte);
            bytes = rest;
        }
    }
}
