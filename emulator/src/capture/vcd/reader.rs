//! Reads a VCD file as a stream of samples.

use std::{
    collections::HashMap,
    io::{self, BufRead, Chain, Cursor, Read, Take},
    time::Duration,
};

use panelkit_codegen::{TextReader, wording::printable};
use vcd::{Command, IdCode, ParseError, Parser, ReferenceIndex, Value};

use crate::capture::CaptureError;

/// The maximum size in bytes of the header, and of any one entry after it.
const MAX_ENTRY: u64 = 1 << 20;
/// The maximum number of channels in a file. Each bit of a vector is a channel.
const MAX_CHANNELS: usize = 4096;
/// The number of samples that a [`Survey`] reads.
const SURVEYED: usize = 100_000;
const FEMTOS_PER_NANO: u128 = 1_000_000;

/// Returns whether `input` starts like a VCD file. Any other input is taken to be a trace.
///
/// # Errors
///
/// Returns a [`CaptureError`] if the input cannot be read, or is a ZIP archive.
pub fn is_vcd(input: impl Read) -> Result<bool, CaptureError> {
    let mut input = TextReader::new(input);
    let start = input.fill_buf()?.trim_ascii_start();
    if start.starts_with(b"PK\x03\x04") {
        let message = "this is an archive, such as a PulseView session. Export the capture as Value Change Dump";
        return Err(CaptureError::new(None, message));
    }
    Ok(start.starts_with(b"$") || start.starts_with(b"META "))
}

/// A one-bit signal in a VCD file.
#[derive(Clone, Debug)]
pub(super) struct Channel {
    pub(super) name: String,
    /// How often the channel changes in the part of the file that was surveyed.
    pub(super) edges: u64,
}

/// The channels and the time resolution of a VCD file, read from its start.
#[derive(Clone, Debug)]
pub struct Survey {
    pub(super) channels: Vec<Channel>,
    /// The maximum error of a time between two edges. This is the sample period if the file states
    /// it. Otherwise it is the shortest step in the file, which the period cannot exceed.
    pub resolution: Duration,
}

impl Survey {
    /// Reads the header and the first samples.
    ///
    /// # Errors
    ///
    /// Returns a [`CaptureError`] if the header or those samples are unreadable, malformed or too
    /// large.
    pub fn of(input: impl Read) -> Result<Self, CaptureError> {
        let mut samples = Samples::new(input)?;
        let mut channels: Vec<_> = (samples.names.drain(..))
            .map(|name| Channel { name, edges: 0 })
            .collect();
        let mut levels = vec![None; channels.len()];
        let (mut last, mut shortest, mut changes) = (None, None::<u64>, Vec::new());
        for _ in 0..SURVEYED {
            let Some(time) = samples.next(&mut changes)? else {
                break;
            };
            for &(channel, high) in &changes {
                channels[channel].edges += u64::from(levels[channel].replace(high) == Some(!high));
            }
            let step = last
                .replace(time)
                .map(|last| time - last)
                .filter(|step| *step > 0);
            shortest = shortest.into_iter().chain(step).min();
        }
        let resolution = Duration::from_nanos(samples.period.or(shortest).unwrap_or(0));
        Ok(Self {
            channels,
            resolution,
        })
    }
}

/// The tidied header, the rest of the file, and a line end in case it has none.
type Input<R> = Take<Chain<Chain<Cursor<String>, TextReader<R>>, &'static [u8]>>;

pub(super) struct Samples<R> {
    parser: Parser<Input<R>>,
    names: Vec<String>,
    /// For each identifier code, the channel of the lowest bit and the width of each variable that
    /// has the code.
    variables: HashMap<IdCode, Vec<(usize, usize)>>,
    femtos_per_tick: u128,
    /// The sample period in nanoseconds, where a comment states it.
    period: Option<u64>,
    /// The tick of the next sample, or `None` at the end of the file.
    tick: Option<u64>,
}

impl<R: Read> Samples<R> {
    pub(super) fn new(input: R) -> Result<Self, CaptureError> {
        let mut input = TextReader::new(input);
        let header = Cursor::new(tidy_header(&mut input)?);
        let mut samples = Self {
            parser: Parser::new(header.chain(input).chain(&b"\n"[..]).take(0)),
            names: Vec::new(),
            variables: HashMap::new(),
            femtos_per_tick: 0,
            period: None,
            tick: Some(0),
        };
        loop {
            match samples.command()? {
                Some(Command::Enddefinitions) => break,
                Some(Command::Timescale(count, unit)) => {
                    samples.femtos_per_tick =
                        u128::from(count) * 1_000_000_000_000_000 / u128::from(unit.divisor());
                }
                Some(Command::Comment(text)) => {
                    samples.period = sample_period(&text).or(samples.period)
                }
                Some(Command::VarDef(_, width, code, name, index)) => {
                    samples.declare(width as usize, code, &name, index)?
                }
                Some(_) => {}
                None => return Err(samples.error("the file ends before `$enddefinitions`")),
            }
        }
        if samples.femtos_per_tick == 0 {
            return Err(samples.error("the header has no `$timescale`, so its times mean nothing"));
        }
        Ok(samples)
    }

    fn declare(
        &mut self,
        width: usize,
        code: IdCode,
        name: &str,
        index: Option<ReferenceIndex>,
    ) -> Result<(), CaptureError> {
        if width > MAX_CHANNELS - self.names.len() {
            return Err(self.error(format!(
                "a capture may have at most {MAX_CHANNELS} channels"
            )));
        }
        self.variables
            .entry(code)
            .or_default()
            .push((self.names.len(), width));
        let name = printable(name);
        let (lowest, step) = match index {
            None if width == 1 => {
                self.names.push(name);
                return Ok(());
            }
            None => (0, 1),
            Some(ReferenceIndex::BitSelect(bit)) => (bit, 1),
            Some(ReferenceIndex::Range(left, right)) => (right, if left < right { -1 } else { 1 }),
        };
        self.names.extend(
            (0..width as i64).map(|bit| format!("{name}{}", i64::from(lowest) + bit * step)),
        );
        Ok(())
    }

    fn error(&self, message: impl AsRef<str>) -> CaptureError {
        CaptureError::new(self.parser.line(), message)
    }

    fn command(&mut self) -> Result<Option<Command>, CaptureError> {
        self.parser.reader().set_limit(MAX_ENTRY);
        let command = self.parser.next().transpose();
        if self.parser.reader().limit() == 0 {
            return Err(self.error(format!("an entry may have at most {} MiB", MAX_ENTRY >> 20)));
        }
        command.map_err(|error: io::Error| {
            match error
                .get_ref()
                .and_then(|inner| inner.downcast_ref::<ParseError>())
            {
                Some(malformed) => {
                    self.error(format!("this is not valid VCD: {}", malformed.kind()))
                }
                None => self.error(error.to_string()),
            }
        })
    }

    /// Reads the next sample into `changes`, as channels and levels. Returns its time in
    /// nanoseconds, or `None` at the end of the file.
    pub(super) fn next(
        &mut self,
        changes: &mut Vec<(usize, bool)>,
    ) -> Result<Option<u64>, CaptureError> {
        changes.clear();
        let Some(tick) = self.tick.take() else {
            return Ok(None);
        };
        while let Some(command) = self.command()? {
            match command {
                Command::Timestamp(next) if next < tick => {
                    return Err(self.error("time runs backwards here"));
                }
                Command::Timestamp(next) if next > tick => self.tick = Some(next),
                Command::ChangeScalar(code, value) => self.change(code, &[value], changes)?,
                Command::ChangeVector(code, values) => {
                    self.change(code, &Vec::from(values), changes)?
                }
                _ => {}
            }
            // A very long sample is returned in parts, which bounds the memory that it uses.
            if changes.len() > MAX_CHANNELS {
                self.tick.get_or_insert(tick);
            }
            if self.tick.is_some() {
                break;
            }
        }
        let femtos = u128::from(tick).saturating_mul(self.femtos_per_tick);
        let nanos = u64::try_from(femtos.saturating_add(FEMTOS_PER_NANO / 2) / FEMTOS_PER_NANO);
        nanos
            .map(Some)
            .map_err(|_| self.error("this timestamp is too large: it is centuries after the start"))
    }

    /// Appends a variable's new levels to `changes`. `values` has the highest bit first, and may
    /// omit leading zeros.
    fn change(
        &self,
        code: IdCode,
        values: &[Value],
        changes: &mut Vec<(usize, bool)>,
    ) -> Result<(), CaptureError> {
        let variables = self.variables.get(&code);
        let variables = variables
            .ok_or_else(|| self.error(format!("the header declares no channel `{code}`")))?;
        let padding = values
            .first()
            .copied()
            .filter(|first| *first != Value::V1)
            .unwrap_or(Value::V0);
        for &(first, width) in variables {
            let bits = values
                .iter()
                .rev()
                .copied()
                .chain(std::iter::repeat(padding));
            // An undriven line (Z) is pulled up. An unknown line (X) keeps its level.
            let known = (first..first + width)
                .zip(bits)
                .filter(|(_, value)| *value != Value::X);
            changes.extend(known.map(|(channel, value)| (channel, value != Value::V0)));
        }
        Ok(())
    }
}

/// Reads the header, and fixes two things that sigrok writes against the standard: a `META` line at
/// the start, and spaces in channel names. Line numbers are preserved.
fn tidy_header(input: &mut impl BufRead) -> Result<String, CaptureError> {
    let (mut header, mut line) = (String::new(), String::new());
    let mut input = input.take(MAX_ENTRY);
    while !line.contains("$enddefinitions") {
        line.clear();
        if input.read_line(&mut line)? == 0 {
            break;
        }
        match line.split_whitespace().collect::<Vec<_>>().as_slice() {
            ["META", ..] => header.push('\n'),
            ["$var", kind, width, code, name @ .., "$end"] if !name.contains(&"$end") => {
                let name = name.join("_").replace("_[", "[").replacen('[', " [", 1);
                header += &format!("$var {kind} {width} {code} {name} $end\n");
            }
            _ => header += &line,
        }
    }
    if input.limit() == 0 && !line.contains("$enddefinitions") {
        return Err(CaptureError::new(
            None,
            format!("the header may have at most {} MiB", MAX_ENTRY >> 20),
        ));
    }
    Ok(header)
}

/// Parses the sample period in nanoseconds from sigrok's "Acquisition with 4/8 channels at 24 MHz".
fn sample_period(comment: &str) -> Option<u64> {
    let (number, unit) = comment
        .split_once("channels at ")?
        .1
        .trim()
        .split_once(' ')?;
    let exponent = ["Hz", "kHz", "MHz", "GHz"]
        .iter()
        .position(|known| *known == unit)?;
    let hertz = number.parse::<f64>().ok()? * 1000_f64.powi(exponent as i32);
    (hertz >= 1.0).then(|| (1e9 / hertz).ceil() as u64)
}
