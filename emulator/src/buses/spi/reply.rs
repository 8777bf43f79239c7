//! Shifts the answer to a read command out on a serial bus.

use panelkit_hal::bus::Channel;

use crate::{Line, wires::Wires};

/// An answer in progress.
#[derive(Clone, Copy)]
pub(crate) struct Reply {
    dummy_clocks: u8,
    /// The rest of the current byte with the next bit on top, and the number of those bits.
    byte: u8,
    bits: u8,
    /// Whether the MCU has sampled a bit. The clock before that bit still belongs to the command.
    is_running: bool,
}

impl Reply {
    pub(crate) fn without_dummy_clocks(self) -> Self {
        Self {
            dummy_clocks: 0,
            ..self
        }
    }
}

impl Wires {
    /// Starts the answer to the command that has just arrived, if it has one on this bus.
    pub(crate) fn start_reply(&mut self) -> Option<Reply> {
        let module = &mut self.module;
        let index = self.select.controllers.trailing_zeros() as usize;
        let controller = module
            .controllers
            .get_mut(index)
            .filter(|_| self.bus.readable)?;
        Some(Reply {
            dummy_clocks: controller.start_serial_answer(&mut module.bench)?,
            byte: 0,
            bits: 0,
            is_running: false,
        })
    }

    /// Handles a clock edge during `reply`, which the chip sends on `line`.
    pub(crate) fn clock_reply(&mut self, mut reply: Reply, line: Line, high: bool) -> Reply {
        let (same, opposite) = (self.edge(Line::Sck, high), self.edge(Line::Sck, !high));
        if reply.is_running {
            self.limits
                .read_pulse
                .check(&mut self.module.bench, opposite);
        }
        if high == self.takes_on_rise() {
            if std::mem::replace(&mut reply.is_running, true) {
                self.limits.read_cycle.check(&mut self.module.bench, same);
            }
            self.check_select();
            return reply;
        }
        let mut is_high = true;
        if reply.dummy_clocks != 0 {
            reply.dummy_clocks -= 1;
        } else {
            if reply.bits == 0 {
                (reply.byte, reply.bits) =
                    (self.module.read(self.select.controllers, Channel::Data), 8);
            }
            is_high = reply.byte & 0x80 != 0;
            (reply.byte, reply.bits) = (reply.byte << 1, reply.bits - 1);
        }
        self.answer = (
            line.bit(),
            if is_high { !0 } else { 0 },
            Some(self.module.bench.now),
        );
        reply
    }
}
