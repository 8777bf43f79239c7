//! Plays what the RP2040 put on its pins into our emulator, edge by edge and on time.

use std::collections::VecDeque;
use std::time::Duration;

use anyhow::Result;
use panelkit_emulator::{Emulator, Line};

use crate::cross::rp2040::{Action, Recording};

/// Which GPIO goes to which line of the module. SPI and I2C need no entries.
pub(super) type Wiring = [(u8, Line)];

/// A change of a line's level, with its time in nanoseconds.
type Edge = (u64, Line, bool);

/// A module, and the edges that it has yet to see.
pub(super) struct Playback {
    pub(super) module: Emulator,
    edges: VecDeque<Edge>,
}

impl Playback {
    pub(super) fn new(module: Emulator, recording: &Recording, wiring: &Wiring) -> Result<Self> {
        let mut edges = Vec::new();
        let mut i2c_hertz = 1;
        for event in &recording.events {
            // Converts tenths of a bit, counted from the start of the event, to a time.
            let at =
                |tenths: u64, hertz: u32| event.nanos + tenths * 100_000_000 / u64::from(hertz);
            match event.action {
                Action::Pin { pin, high } => {
                    let lines = wiring.iter().filter(|(gpio, _)| *gpio == pin);
                    edges.extend(lines.map(|&(_, line)| (event.nanos, line, high)));
                }
                Action::Spi { byte, hertz, mode } => {
                    // The peripheral brings its clock to rest long before the first byte.
                    module.preset_line(Line::Sck, mode >= 2)?;
                    spi_byte(&mut edges, byte, mode, |tenths| at(tenths, hertz));
                }
                Action::I2cStart { address, hertz } => {
                    i2c_hertz = hertz;
                    // The start condition took the bit before the event.
                    let half_bit = at(5, hertz) - event.nanos;
                    edges.push((event.nanos - half_bit, Line::Sda, false));
                    edges.push((event.nanos, Line::Scl, false));
                    i2c_byte(&mut edges, address << 1, |tenths| at(tenths, hertz));
                }
                Action::I2cByte { byte } => {
                    i2c_byte(&mut edges, byte, |tenths| at(tenths, i2c_hertz))
                }
                Action::I2cStop => edges.extend([
                    (at(3, i2c_hertz), Line::Sda, false),
                    (at(6, i2c_hertz), Line::Scl, true),
                    (at(10, i2c_hertz), Line::Sda, true),
                ]),
                _ => {}
            }
        }
        for (nanos, pin, high) in recording.pio_edges() {
            if let Some(&(_, line)) = wiring.iter().find(|(gpio, _)| *gpio == pin) {
                edges.push((nanos, line, high));
            }
        }
        // A pin may change in the middle of a byte, and the module must see the change at that point.
        edges.sort_by_key(|&(nanos, ..)| nanos);
        Ok(Self {
            module,
            edges: edges.into(),
        })
    }

    /// Plays the edges up to `time` after power-up.
    pub(super) fn until(&mut self, time: Duration) -> Result<&Emulator> {
        while let Some(&(nanos, line, high)) = self.edges.front()
            && Duration::from_nanos(nanos) <= time
        {
            self.advance_to(Duration::from_nanos(nanos));
            self.module.set_line(line, high)?;
            self.edges.pop_front();
        }
        self.advance_to(time);
        Ok(&self.module)
    }

    fn advance_to(&self, time: Duration) {
        self.module.advance(time.saturating_sub(self.module.now()));
    }
}

fn bits(byte: u8) -> impl Iterator<Item = bool> {
    (0..8).rev().map(move |bit| byte >> bit & 1 == 1)
}

fn spi_byte(edges: &mut Vec<Edge>, byte: u8, mode: u8, at: impl Fn(u64) -> u64) {
    let idle = mode >= 2;
    // Data always changes half a bit before the edge that takes it.
    let leading = if mode & 1 == 1 { 0 } else { 5 };
    for (start, level) in (0..).step_by(10).zip(bits(byte)) {
        edges.extend([
            (at(start), Line::Mosi, level),
            (at(start + leading), Line::Sck, !idle),
            (at(start + leading + 5), Line::Sck, idle),
        ]);
    }
}

/// Adds eight bits and the acknowledge bit. embassy-rp holds the clock low for 3/5 of each bit.
fn i2c_byte(edges: &mut Vec<Edge>, byte: u8, at: impl Fn(u64) -> u64) {
    for (start, level) in (0..).step_by(10).zip(bits(byte).chain([true])) {
        edges.extend([
            (at(start + 3), Line::Sda, level),
            (at(start + 6), Line::Scl, true),
            (at(start + 10), Line::Scl, false),
        ]);
    }
}
