//! Writes a waveform as a VCD file.

use std::{collections::BTreeMap, io, mem::discriminant, time::Duration};

use vcd::{IdCode, SimulationCommand, TimescaleUnit, Writer};

use super::names;
use crate::{Line, LineChange, bench::nanos};

/// The idle time at the end of the file in nanoseconds. Without it, a decoder would miss the last
/// edge.
const REST: u64 = 1_000;

/// Builds a VCD file in memory, with a time step of 1 ns.
#[derive(Default)]
pub struct VcdWriter {
    /// The code and first level of each line.
    lines: BTreeMap<Line, (IdCode, bool)>,
    body: Vec<u8>,
    now: u64,
}

impl VcdWriter {
    /// Adds the next `changes`.
    ///
    /// # Errors
    ///
    /// Passes on the `io::Error` of the VCD encoder, which does not fail when it writes to memory.
    pub fn add(&mut self, changes: &[LineChange]) -> io::Result<()> {
        let mut body = Writer::new(&mut self.body);
        for change in changes {
            let (time, unused) = (nanos(change.time), IdCode::from(self.lines.len() as u32));
            let (code, first) = self
                .lines
                .entry(change.line)
                .or_insert((unused, change.high));
            if *code == unused || time == 0 {
                *first = change.high;
                continue;
            }
            if std::mem::replace(&mut self.now, time) != time {
                body.timestamp(time)?;
            }
            body.change_scalar(*code, change.high)?;
        }
        Ok(())
    }

    /// Returns the file. It lasts until `end`, and has its lines in a scope called `name`.
    ///
    /// # Errors
    ///
    /// Passes on the `io::Error` of the VCD encoder, which does not fail when it writes to memory.
    pub fn finish(mut self, name: &str, end: Duration) -> io::Result<Vec<u8>> {
        let mut header = Vec::new();
        let mut file = Writer::new(&mut header);
        file.version("panelkit")?;
        file.timescale(1, TimescaleUnit::NS)?;
        file.add_module(name)?;
        for (line, (code, _)) in &self.lines {
            let alike = self
                .lines
                .keys()
                .filter(|other| discriminant(*other) == discriminant(line));
            file.var_def(
                vcd::VarType::Wire,
                1,
                *code,
                &names::written(*line, alike.count() > 1),
                None,
            )?;
        }
        file.upscope()?;
        file.enddefinitions()?;
        file.timestamp(0)?;
        file.begin(SimulationCommand::Dumpvars)?;
        for (code, first) in self.lines.values() {
            file.change_scalar(*code, *first)?;
        }
        file.end()?;
        Writer::new(&mut self.body).timestamp(nanos(end).max(self.now) + REST)?;
        self.body.splice(..0, header);
        Ok(self.body)
    }
}
