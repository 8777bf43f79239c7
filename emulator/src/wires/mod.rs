//! The decoder from timed line changes to bytes.
//!
//! Pins, emulated peripherals and captured waveforms all come through here, and so are all held to
//! the same times. This file has the lines that every bus shares; each protocol has its own.

mod i2c;
mod limits;
pub(crate) mod line;
mod mcu;
mod nibbles;
mod parallel;
mod raster;
mod serial;
mod waveform;

pub use line::{BusKind, Line};
pub use waveform::LineChange;

use panelkit_codegen::model::{Bus, BusName};
use panelkit_hal::bus::Channel;

use crate::{
    BusError, FindingKind,
    module::{Module, Selection, only},
};
use limits::Limits;
use line::{DATA, FIRST_SELECT, Lines, SELECTS, lines_of};
use waveform::Waveform;

/// When something last happened, if it has.
type Moment = Option<u64>;

/// A module with its lines.
pub(crate) struct Wires {
    pub(crate) module: Module,
    pub(crate) bus: Bus,
    /// Whether the bus was asked for, and not just guessed from the lines in use.
    bus_is_fixed: bool,
    pub(crate) limits: Limits,
    /// The lines that the bus has.
    available: Lines,
    /// Those that have a handle, or have been set.
    used: Lines,
    /// Those that have been set. The others rest at their idle level.
    set: Lines,
    /// The levels on the MCU's side.
    levels: Lines,
    /// The data lines that the MCU is known to drive, and known to leave alone.
    outputs: Lines,
    inputs: Lines,
    /// The lines that the chip drives, their levels, and since when.
    answer: (Lines, Lines, Moment),
    /// For each line, when it last fell and rose.
    edges: [[Moment; 2]; Lines::BITS as usize],
    data_changed: Moment,
    /// When the chip last took data, and the command line.
    data_taken: Moment,
    address_taken: Moment,
    select: Select,
    shifter: serial::Shifter,
    i2c: i2c::Target,
    strobe: parallel::Strobe,
    scan: raster::Scan,
    /// From 0, dark, to 255.
    pub(crate) backlight: Option<u8>,
    pub(crate) waveform: Option<Waveform>,
    pub(crate) mcu: mcu::Mcu,
}

#[derive(Default)]
struct Select {
    controllers: Selection,
    since: Moment,
    /// The last edge that the selected controllers have seen.
    last_edge: Moment,
    /// The controllers that last ended a transfer, and when.
    released: (Selection, Moment),
}

impl Wires {
    pub(crate) fn new(module: Module) -> Self {
        let bus = module.board.buses[0].clone();
        let mut wires = Self {
            limits: Limits::new(&module.board, &bus),
            bus: bus.clone(),
            bus_is_fixed: false,
            available: 0,
            used: 0,
            set: 0,
            levels: 0,
            outputs: 0,
            inputs: 0,
            answer: (0, 0, None),
            edges: [[None; 2]; Lines::BITS as usize],
            data_changed: None,
            data_taken: None,
            address_taken: None,
            select: Select {
                controllers: only(0),
                ..Select::default()
            },
            shifter: Default::default(),
            i2c: Default::default(),
            strobe: Default::default(),
            scan: Default::default(),
            backlight: None,
            waveform: None,
            mcu: Default::default(),
            module,
        };
        wires.rewire(bus);
        wires
    }

    pub(crate) fn fix_bus(&mut self, name: BusName) -> Result<(), BusError> {
        let bus = self.module.board.buses.iter().find(|bus| bus.name == name);
        self.rewire(bus.ok_or(BusError::NoSuchBus(name.into()))?.clone());
        self.bus_is_fixed = true;
        Ok(())
    }

    fn rewire(&mut self, bus: Bus) {
        let high_if = |high: bool, line: Line| if high { line.bit() } else { 0 };
        let idle = [Line::Write, Line::Read, Line::Scl, Line::Sda]
            .map(Line::bit)
            .iter()
            .sum::<Lines>()
            | high_if(!bus.reset_high, Line::Reset)
            | high_if(bus.spi_mode >= 2, Line::Sck)
            | high_if(!self.module.board.backlight_high, Line::Backlight)
            | Lines::from(self.module.board.select.idle) << FIRST_SELECT;
        self.levels = self.levels & self.set | idle & !self.set;
        self.available = lines_of(bus.name);
        self.limits = Limits::new(&self.module.board, &bus);
        self.bus = bus;
        self.follow_reset();
    }

    /// Takes `lines` into use, moving to the first of the board's buses that has them if need be.
    pub(crate) fn connect(&mut self, lines: Lines) -> Result<(), BusError> {
        if self.used & self.available & lines == lines {
            return Ok(());
        }
        if self.available & lines != lines {
            let mut buses = self
                .module
                .board
                .buses
                .iter()
                .filter(|_| !self.bus_is_fixed);
            let bus = buses.find(|bus| lines_of(bus.name) & lines == lines);
            self.rewire(bus.ok_or(BusError::NotWired)?.clone());
        }
        self.used |= lines;
        if lines & SELECTS != 0 {
            self.follow_select();
        }
        self.record();
        Ok(())
    }

    /// Gives `lines` their levels as if they had always had them, so without an edge.
    pub(crate) fn preset(&mut self, lines: Lines, levels: Lines) {
        self.levels = self.levels & !lines | levels & lines;
        self.set |= lines;
        self.follow_reset();
        if lines & SELECTS != 0 {
            self.select.controllers = self.decode_select();
        }
        self.record();
    }

    /// Sets a line that has been [connected](Self::connect).
    pub(crate) fn set_line(&mut self, line: Line, high: bool) {
        let (bit, now) = (line.bit(), Some(self.module.bench.now));
        if bit & (DATA | SELECTS) != 0 {
            return self.set_group(bit, if high { bit } else { 0 });
        }
        self.set |= bit;
        if bit == Line::Backlight.bit() {
            self.backlight = Some(if high == self.module.board.backlight_high {
                255
            } else {
                0
            });
        }
        if (self.levels & bit != 0) == high {
            return;
        }
        self.levels ^= bit;
        match line {
            Line::Reset => self.follow_reset(),
            Line::Command | Line::ReadWrite => {
                self.limits
                    .address_hold
                    .check(&mut self.module.bench, self.address_taken);
            }
            Line::Sck => self.serial_clock(high),
            Line::Mosi => self.change_data(),
            Line::Scl => self.i2c_clock(high),
            Line::Sda => self.i2c_data(high),
            Line::Write | Line::Read => self.strobe(line, !high),
            Line::Enable(_) => self.strobe(line, high),
            Line::ShiftClock
            | Line::LinePulse
            | Line::FramePulse
            | Line::Polarity
            | Line::DisplayOn => self.raster_edge(line, high),
            Line::Miso | Line::Backlight | Line::Data(_) | Line::Select(_) => {}
        }
        self.edges[line.slot() as usize][usize::from(high)] = now;
        self.record();
    }

    /// Sets some data or select lines at the same moment.
    pub(crate) fn set_group(&mut self, lines: Lines, levels: Lines) {
        let changed = (self.levels ^ levels) & lines;
        self.set |= lines;
        self.levels ^= changed;
        if changed & DATA != 0 {
            self.change_data();
        }
        if changed & SELECTS != 0 {
            self.follow_select();
        }
        self.record();
    }

    /// Makes the MCU drive `lines`, or leave them alone.
    pub(crate) fn set_direction(&mut self, lines: Lines, output: bool) {
        let lines = lines & DATA;
        if output {
            if self.inputs & lines != 0 {
                self.data_changed = Some(self.module.bench.now);
            }
            (self.outputs, self.inputs) = (self.outputs | lines, self.inputs & !lines);
        } else {
            (self.outputs, self.inputs) = (self.outputs & !lines, self.inputs | lines);
        }
        self.check_contention();
    }

    /// Notes that the MCU writes to `lines`, which drives those that it has not made inputs.
    pub(crate) fn drive(&mut self, lines: Lines) {
        self.outputs |= lines & DATA & !self.inputs;
    }

    /// The levels that the MCU reads on `lines`. An answer that is not valid yet reads wrong.
    pub(crate) fn sample(&mut self, lines: Lines) -> Lines {
        let (driven, _, since) = self.answer;
        let early = driven & lines != 0 && !self.limits.access.check(&mut self.module.bench, since);
        (self.observed() ^ if early { driven } else { 0 }) & lines
    }

    fn observed(&self) -> Lines {
        let (driven, levels, _) = self.answer;
        self.levels & !driven | levels & driven
    }

    pub(crate) fn record(&mut self) {
        if self.waveform.is_some() {
            let (lines, levels) = (self.used & self.available, self.observed());
            let waveform = self.waveform.get_or_insert_default();
            waveform.record(self.module.bench.now, lines, levels);
        }
    }

    fn is_high(&self, line: Line) -> bool {
        self.levels & line.bit() != 0
    }

    /// When `line` last went to that level, not counting the edge that is being handled.
    fn edge(&self, line: Line, high: bool) -> Moment {
        self.edges[line.slot() as usize][usize::from(high)]
    }

    /// When the command line or the direction line last changed.
    fn address_changed(&self) -> Moment {
        let last = |line| self.edge(line, true).max(self.edge(line, false));
        last(Line::Command).max(last(Line::ReadWrite))
    }

    fn channel_for(&self, level: bool) -> Channel {
        if level == self.bus.command_high {
            Channel::Command
        } else {
            Channel::Data
        }
    }

    fn channel(&self) -> Channel {
        self.channel_for(self.is_high(Line::Command))
    }

    fn change_data(&mut self) {
        self.limits
            .hold
            .check(&mut self.module.bench, self.data_taken);
        self.data_changed = Some(self.module.bench.now);
    }

    /// The chip takes the data lines now.
    fn take_data(&mut self) {
        self.limits
            .setup
            .check(&mut self.module.bench, self.data_changed);
        self.data_taken = Some(self.module.bench.now);
    }

    /// Judges an edge of a serial clock; `takes` if it is the one that takes data.
    fn check_clock(&mut self, clock: Line, high: bool, takes: bool) {
        let (same, opposite) = (self.edge(clock, high), self.edge(clock, !high));
        let phase = if high {
            &self.limits.gap
        } else {
            &self.limits.pulse
        };
        if takes {
            self.limits.cycle.check(&mut self.module.bench, same);
        }
        phase.check(&mut self.module.bench, opposite);
    }

    /// Reads a byte from `controllers`, if the bus can be read.
    fn fetch(&mut self, controllers: Selection, channel: Channel) -> u8 {
        if self.bus.readable {
            return self.module.read(controllers, channel);
        }
        let bus = self.bus.name.as_str();
        self.object("read", || {
            format!("the chip was read, but it is write-only on its {bus} bus. Tie R/W to write")
        });
        0xFF
    }

    fn object(&mut self, topic: &'static str, message: impl FnOnce() -> String) {
        self.module
            .bench
            .report(FindingKind::Protocol(topic), None, message);
    }

    fn follow_reset(&mut self) {
        let active =
            self.is_high(Line::Reset) == self.bus.reset_high && self.module.board.chip.reset.pin;
        if active == self.module.controllers[0].is_held_in_reset() {
            return;
        }
        if active {
            self.shifter = Default::default();
            self.module.hold_reset();
        } else {
            let since = self.edge(Line::Reset, self.bus.reset_high);
            self.limits.reset_pulse.check(&mut self.module.bench, since);
            self.module.release_reset(self.limits.reset_recovery);
            self.start_serial();
        }
    }

    /// The controllers whose pattern is on the select lines. Failing one, each whose own lines are
    /// active, so that several can be addressed at once.
    fn decode_select(&self) -> Selection {
        let board = &self.module.board;
        let all = ((1_u32 << board.select.lines.min(8)) - 1) as u8;
        let levels = (self.levels >> FIRST_SELECT) as u8;
        let (mut exact, mut among) = (0, 0);
        for (index, controller) in board.controllers.iter().enumerate() {
            let (wrong, own) = (
                levels ^ controller.select,
                board.select.idle ^ controller.select,
            );
            if wrong & all == 0 {
                exact |= only(index as u8);
            } else if own != 0 && wrong & own == 0 {
                among |= only(index as u8);
            }
        }
        if exact != 0 { exact } else { among }
    }

    fn follow_select(&mut self) {
        let (before, after) = (self.select.controllers, self.decode_select());
        if before == after {
            return;
        }
        let now = Some(self.module.bench.now);
        if before & !after != 0 {
            self.end_serial();
            self.end_parallel(before & !after);
            if let Some(edge) = self.select.last_edge.take() {
                self.limits
                    .select_hold
                    .check(&mut self.module.bench, Some(edge));
                self.select.released = (before & !after, now);
            }
        }
        if after & !before != 0 {
            self.select.since = now;
        }
        self.select.controllers = after;
    }

    /// The selected controllers see a clock or a strobe now.
    fn check_select(&mut self) {
        let (select, bench) = (&mut self.select, &mut self.module.bench);
        if select.last_edge.replace(bench.now).is_some() {
            return;
        }
        self.limits.select_setup.check(bench, select.since);
        // Only now is it clear that the selection was more than a step between two patterns.
        if let ((released, Some(at)), Some(since)) = (select.released, select.since)
            && released & select.controllers != 0
        {
            let idle = since.saturating_sub(at);
            self.limits.select_gap.check(bench, Some(bench.now - idle));
        }
    }
}
