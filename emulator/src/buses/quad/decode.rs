//! Decodes the transactions of quad SPI into commands and data.

use panelkit_hal::bus::Channel;

use super::LANE;
use crate::{
    Line,
    buses::{Decoder, spi::reply::Reply},
    capture::vcd::{Names, Phase},
    module::{Selection, only},
    wires::{
        Wires,
        line::{FIRST_DATA, Lines},
    },
};

/// The instructions that start a transaction.
const WRITE: u8 = 0x02;
const READ: u8 = 0x03;
const WRITE_ON_FOUR: u8 = 0x32;
/// Like [`WRITE_ON_FOUR`], with the address on four lines too.
const ALL_ON_FOUR: u8 = 0x12;
/// Returns a chip to this framing from any other. It does nothing else.
const RESET_LANES: u8 = 0xFF;

/// The instruction and the three bytes of the address.
const HEADER: usize = 4;

#[derive(Default)]
pub(crate) struct QuadDecoder {
    /// The bits of the current byte, with the latest in bit 0, and their number.
    bits: u8,
    count: u32,
    header: Vec<u8>,
    /// Whether the chip ignores the rest of the transaction.
    is_lost: bool,
    reply: Option<Reply>,
}

impl QuadDecoder {
    /// Returns how many lines carry the next byte.
    fn lanes(&self) -> u32 {
        match self.header[..] {
            [ALL_ON_FOUR, ..] | [WRITE_ON_FOUR, _, _, _] => 4,
            _ => 1,
        }
    }
}

impl Decoder for QuadDecoder {
    const CHANNEL_NAMES: &[Names] = &[LANE];

    fn edge(wires: &mut Wires, line: Line, high: bool) {
        if line == Line::Sck && wires.is_selected() {
            wires.quad_clock(high);
        }
    }

    fn phase(wires: &Wires, line: Line, _: bool, changed: Lines) -> Phase {
        match line {
            Line::Sck => Phase::Clock,
            // A transaction ends after its last clock edge.
            Line::Select(_) if changed & Line::Sck.bit() != 0 && wires.is_selected() => Phase::Last,
            _ => Phase::Settle,
        }
    }

    fn deselect(wires: &mut Wires, controllers: Selection) {
        let ended = std::mem::take(&mut wires.decoders.quad);
        if !ended.is_lost && (ended.count != 0 || (1..HEADER).contains(&ended.header.len())) {
            wires.report_protocol("partial byte", || {
                "chip select ended inside a byte or inside the four bytes of a header. Send pixels on \
                 four lines only after the instruction 32h, and keep the chip selected until the end"
                    .into()
            });
        }
        for controller in &mut wires.module.controllers {
            if controllers & only(controller.index) != 0 {
                controller.end_transaction(&mut wires.module.bench);
            }
        }
    }

    fn reset(wires: &mut Wires, _: bool) {
        wires.decoders.quad = Self::default();
    }
}

impl Wires {
    fn quad_clock(&mut self, high: bool) {
        if let Some(reply) = self.decoders.quad.reply {
            self.decoders.quad.reply = Some(self.clock_reply(reply, Line::Data(0), high));
            return;
        }
        let takes = high == self.takes_on_rise();
        self.check_clock(Line::Sck, high, takes);
        if !takes {
            return;
        }
        self.check_select();
        self.take_data();
        let decoder = &mut self.decoders.quad;
        let lanes = decoder.lanes();
        decoder.bits = decoder.bits << lanes | (self.levels >> FIRST_DATA) as u8 & !(!0 << lanes);
        decoder.count = (decoder.count + lanes) % 8;
        if decoder.count == 0 {
            let byte = decoder.bits;
            self.quad_bytes(&[byte], 0);
        }
    }

    /// Whether the chip is between two bytes of a write's data, which `lanes` lines carry.
    pub(super) fn awaits_quad_data(&self, lanes: u32) -> bool {
        let decoder = &self.decoders.quad;
        decoder.header.len() == HEADER
            && decoder.count == 0
            && decoder.lanes() == lanes
            && decoder.reply.is_none()
    }

    /// Receives one byte of the header, or any number of data bytes that each take `pace`
    /// nanoseconds.
    pub(super) fn quad_bytes(&mut self, bytes: &[u8], pace: u64) {
        let (decoder, controllers) = (&mut self.decoders.quad, self.select.controllers);
        if decoder.is_lost {
            return self.module.bench.advance(pace * bytes.len() as u64);
        }
        if decoder.header.len() == HEADER {
            return self.module.write(controllers, Channel::Data, bytes, pace);
        }
        decoder.header.extend(bytes);
        match decoder.header[..] {
            [RESET_LANES] => decoder.is_lost = true,
            [
                instruction @ (WRITE | READ | WRITE_ON_FOUR | ALL_ON_FOUR),
                0,
                opcode,
                0,
            ] => {
                self.module.bench.counters.bus_bytes += HEADER as u64 - 1;
                self.module
                    .write(controllers, Channel::Command, &[opcode], 0);
                if instruction == READ {
                    self.start_quad_reply();
                }
            }
            [_, _, _, _] => {
                decoder.is_lost = true;
                let header = format!("{:02X?}", decoder.header);
                self.report_protocol("header", || {
                    format!(
                        "a transaction began with {header}, and was lost. Begin with 02h for a command or 32h for \
                         pixels, and then 00h, the opcode and 00h"
                    )
                });
            }
            _ => {}
        }
    }

    fn start_quad_reply(&mut self) {
        // This bus has no dummy clocks.
        let reply = self.start_reply().map(Reply::without_dummy_clocks);
        (self.decoders.quad.reply, self.decoders.quad.is_lost) = (reply, reply.is_none());
    }
}
