//! Decodes the strobes of the 8080 and 6800 buses into bytes.

use panelkit_hal::bus::Channel;

use super::vcd;
use crate::{
    FindingKind, Line,
    buses::Decoder,
    capture::vcd::{Names, Phase},
    module::{Selection, only},
    wires::{
        Wires,
        line::{DATA, ENABLES, FIRST_DATA, Lines, SELECTS},
    },
};

#[derive(Default)]
pub(crate) struct ParallelDecoder {
    /// Whether the last strobe was a read.
    reads: bool,
}

impl Decoder for ParallelDecoder {
    const CHANNEL_NAMES: &[Names] = &[vcd::WRITE, vcd::READ, vcd::ENABLE];

    fn edge(wires: &mut Wires, line: Line, high: bool) {
        if let Some(active) = strobe_is_active(line, high) {
            wires.strobe(line, active);
        }
    }

    fn phase(_: &Wires, line: Line, high: bool, _: Lines) -> Phase {
        match strobe_is_active(line, high) {
            Some(false) => Phase::First,
            Some(true) => Phase::Clock,
            None => Phase::Settle,
        }
    }

    fn deselect(wires: &mut Wires, controllers: Selection) {
        wires.end_parallel(controllers);
    }
}

/// Returns whether `line` is active at this level, or `None` if the line is not a strobe.
fn strobe_is_active(line: Line, high: bool) -> Option<bool> {
    match line {
        Line::Write | Line::Read => Some(!high),
        Line::Enable(_) => Some(high),
        _ => None,
    }
}

impl Wires {
    /// Handles a strobe that has just become `active` or idle.
    fn strobe(&mut self, line: Line, active: bool) {
        let controllers = match line {
            Line::Enable(own) if self.used & SELECTS == 0 => only(own),
            _ => self.select.controllers,
        };
        if controllers == 0 {
            return;
        }
        // An enable is active high, and the 8080's strobes are active low.
        let enables = matches!(line, Line::Enable(_));
        let (began, ended) = (self.edge(line, enables), self.edge(line, !enables));
        let reads = if enables {
            self.is_high(Line::ReadWrite)
        } else {
            line == Line::Read
        };
        let address_changed = self.address_changed();
        self.check_select();
        let (limits, bench) = (&self.limits, &mut self.module.bench);
        if active {
            let after_read = if enables {
                self.decoders.parallel.reads
            } else {
                reads
            };
            self.decoders.parallel.reads = reads;
            if after_read {
                &limits.read_cycle
            } else {
                &limits.cycle
            }
            .check(bench, began);
            limits.gap.check(bench, ended);
            limits.address_setup.check(bench, address_changed);
            if reads {
                let byte = self.read_strobe(controllers, self.channel());
                let lines = self.available & 0xFF << FIRST_DATA;
                self.answer = (
                    lines,
                    Lines::from(byte) << FIRST_DATA,
                    Some(self.module.bench.now),
                );
                self.check_contention();
            }
            return;
        }
        if reads {
            &limits.read_pulse
        } else {
            &limits.pulse
        }
        .check(bench, began);
        if address_changed > began && address_changed < Some(bench.now) && !bench.ignores_timing {
            bench.report(FindingKind::Timing("address_setup"), None, || {
                "the command line or R/W changed during a strobe. Set both before the strobe starts".into()
            });
        }
        self.address_taken = Some(bench.now);
        self.answer.0 = 0;
        if !reads {
            self.latch(controllers);
        }
    }

    /// Completes a write that is still under way when `controllers` are deselected, as the end of
    /// the strobe would have.
    fn end_parallel(&mut self, controllers: Selection) {
        let enabled = self.levels & ENABLES != 0 && !self.is_high(Line::ReadWrite);
        if enabled || !self.is_high(Line::Write) {
            self.select.last_edge = Some(self.module.bench.now);
            self.latch(controllers);
        }
    }

    fn latch(&mut self, controllers: Selection) {
        self.take_data();
        if self.inputs != 0 {
            self.report_protocol("floating", || {
                "the data lines were floating during a write. Make them outputs again after a read"
                    .into()
            });
        }
        let word = (((self.levels | self.inputs) & self.available & DATA) >> FIRST_DATA) as u16;
        let (channel, bytes) = (self.channel(), word.to_be_bytes());
        let controllers = self.write_nibble(controllers, channel, bytes[1]);
        if controllers == 0 {
            return;
        }
        // Commands and their parameters use only the low half of a 16-bit bus.
        let wide = self.bus.name.data_lines() == 16
            && channel == Channel::Data
            && !self.module.awaits_parameter(controllers);
        self.module
            .write(controllers, channel, &bytes[usize::from(!wide)..], 0);
    }
}
