//! Reads traces. `docs/cli.md` defines the format.

use std::{
    io::{BufRead, Read},
    time::Duration,
};

use panelkit_codegen::TextReader;

use super::{CaptureError, error::quote};

/// The maximum length of a line in bytes.
const MAX_LINE: u64 = 64 << 20;
/// The maximum length of a wait.
const MAX_WAIT: Duration = Duration::from_secs(24 * 60 * 60);

/// One line of a trace.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TraceStep {
    /// A hardware reset.
    Reset,
    /// Time passes.
    Wait(Duration),
    /// The controllers that are addressed from here on.
    Select(Vec<u8>),
    /// Bytes sent as commands.
    Command(Vec<u8>),
    /// Bytes sent as data.
    Data(Vec<u8>),
}

/// An iterator over the steps of a trace, each with its line number. It ends after the first error.
pub struct TraceReader<R> {
    input: TextReader<R>,
    text: String,
    line: u64,
    failed: bool,
}

impl<R: Read> TraceReader<R> {
    /// Creates a reader. The input may be UTF-8, UTF-16 or Windows-1252, with any line endings.
    pub fn new(input: R) -> Self {
        Self {
            input: TextReader::new(input),
            text: String::new(),
            line: 0,
            failed: false,
        }
    }

    fn step(&mut self) -> Result<Option<(u64, TraceStep)>, CaptureError> {
        loop {
            self.text.clear();
            self.line += 1;
            let length = (&mut self.input)
                .take(MAX_LINE + 1)
                .read_line(&mut self.text)?;
            if length as u64 > MAX_LINE {
                let message = format!("a line may have at most {} MiB", MAX_LINE >> 20);
                return Err(CaptureError::new(self.line, message));
            }
            if length == 0 {
                return Ok(None);
            }
            let step = parse_line(&self.text).map_err(|why| CaptureError::new(self.line, why))?;
            if let Some(step) = step {
                return Ok(Some((self.line, step)));
            }
        }
    }
}

impl<R: Read> Iterator for TraceReader<R> {
    type Item = Result<(u64, TraceStep), CaptureError>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.failed {
            return None;
        }
        let step = self.step();
        self.failed = step.is_err();
        step.transpose()
    }
}

/// Whether `c` separates words. That includes the byte-order mark that concatenated files keep at
/// the seam, and the Ctrl-Z with which DOS ends a file.
fn is_separator(c: char) -> bool {
    c.is_whitespace() || matches!(c, ',' | ';' | '\u{FEFF}' | '\u{1A}')
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(is_separator).filter(|word| !word.is_empty())
}

fn parse_line(line: &str) -> Result<Option<TraceStep>, String> {
    let line = line
        .split_once('#')
        .map_or(line, |(code, _)| code)
        .trim_matches(is_separator);
    let (letter, rest) = line.split_once(is_separator).unwrap_or((line, ""));
    let rest = rest.trim_start_matches(is_separator);
    Ok(Some(match letter {
        "" => return Ok(None),
        "C" | "c" => TraceStep::Command(hex(rest)?),
        "D" | "d" => TraceStep::Data(hex(rest)?),
        "W" | "w" => TraceStep::Wait(wait(rest)?),
        "S" | "s" => TraceStep::Select(controllers(rest)?),
        "R" | "r" if rest.is_empty() => TraceStep::Reset,
        "R" | "r" => {
            return Err(format!(
                "`R` must stand alone, but {} follows it",
                quote(rest)
            ));
        }
        _ => {
            return Err(format!(
                "{} cannot start a line of a trace. Start with `C` (commands), `D` (data), `W` (wait), \
                 `R` (reset), `S` (select) or `#`, and then a space",
                quote(letter)
            ));
        }
    }))
}

/// Parses bytes in hex, as in `AE a2`, `0xAE, 0xA2` or `AEh A2h`.
///
/// # Errors
///
/// Returns a [`CaptureError`] that quotes the first word that is not a byte.
pub fn parse_bytes(text: &str) -> Result<Vec<u8>, CaptureError> {
    hex(text).map_err(|why| CaptureError::new(None, why))
}

fn hex(text: &str) -> Result<Vec<u8>, String> {
    let byte = |word: &str| {
        let digit = |digit: &u8| char::from(*digit).to_digit(16);
        let value = match word.as_bytes() {
            [b'0', b'x' | b'X', digits @ ..] | [digits @ .., b'h' | b'H'] | digits => {
                match digits {
                    [low] => digit(low),
                    [high, low] => digit(high)
                        .zip(digit(low))
                        .map(|(high, low)| high << 4 | low),
                    _ => None,
                }
            }
        };
        value.map(|value| value as u8).ok_or_else(|| {
            format!(
                "{} is not a byte. Write each as two hex digits, such as `AE` or `0xAE`",
                quote(word)
            )
        })
    };
    words(text).map(byte).collect()
}

fn controllers(text: &str) -> Result<Vec<u8>, String> {
    let number = |word: &str| {
        word.parse().map_err(|_| {
            format!(
                "{} is not a controller number. Count controllers from 0, as in `S 0 1`",
                quote(word)
            )
        })
    };
    if text.is_empty() {
        return Err("`S` needs the controllers to address, as in `S 0 1`".into());
    }
    words(text).map(number).collect()
}

fn wait(text: &str) -> Result<Duration, String> {
    if text.contains(',') {
        return Err(format!(
            "the comma in {} could mark decimals or thousands. Write `1.5` or `1500`",
            quote(text)
        ));
    }
    let number = text.trim_end_matches(char::is_alphabetic);
    let nanos_each = match &text[number.len()..] {
        "ns" => Some(1.0),
        "" | "us" | "µs" | "μs" => Some(1e3),
        "ms" => Some(1e6),
        "s" => Some(1e9),
        _ => None,
    };
    let nanos = (number.trim_end().parse::<f64>().ok().zip(nanos_each))
        .map(|(number, each)| number * each)
        .filter(|nanos| *nanos >= 0.0)
        .ok_or_else(|| {
            format!(
                "{} is not a time. Give microseconds, as in `W 1500`",
                quote(text)
            )
        })?;
    Some(Duration::from_nanos(nanos.round() as u64))
        .filter(|time| *time <= MAX_WAIT)
        .ok_or_else(|| format!("{} is too long: a wait may last at most a day", quote(text)))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: impl AsRef<[u8]>) -> Result<Vec<TraceStep>, CaptureError> {
        TraceReader::new(text.as_ref())
            .map(|step| Ok(step?.1))
            .collect()
    }

    #[test]
    fn reads_every_kind_of_line_however_it_is_typed() {
        let expected = [
            TraceStep::Reset,
            TraceStep::Wait(Duration::from_nanos(1_520_500)),
            TraceStep::Select(vec![0, 1]),
            TraceStep::Command(vec![0xAE, 0x05]),
            TraceStep::Data(vec![0xFF]),
        ];
        for text in [
            "# a comment\nR\nW 1520.5\nS 0 1\nC AE 05\nD FF\n",
            "\u{FEFF}r\r\n\r\n\tw\t1.5205 ms\r\ns 0, 1\r\nc 0xae,0X5, # off\r\nd ffh",
            "R;;\rW;1520.5µs;\rS;0;1\rC;AE;5\rD\u{A0}FF\r",
        ] {
            assert_eq!(read(text).unwrap(), expected, "{text:?}");
        }
    }

    #[test]
    fn refuses_what_it_would_have_to_guess() {
        for (line, cause) in [
            ("C AEA2", "`AEA2` is not a byte"),
            ("C 100", "`100` is not a byte"),
            ("C +1", "`+1` is not a byte"),
            ("D 0x", "`0x` is not a byte"),
            ("AE A2", "`AE` cannot start a line"),
            ("W 1,500", "decimals or thousands"),
            ("W 1 500", "is not a time"),
            ("W -1", "is not a time"),
            ("W NaN", "is not a time"),
            ("W", "is not a time"),
            ("W 1e300", "at most a day"),
            ("R 5", "must stand alone"),
            ("S", "needs the controllers"),
            ("S 256", "is not a controller number"),
            ("C \x1b[2J", "`\u{FFFD}[2J`"),
        ] {
            let error = read(format!("R\n\n{line}\n")).unwrap_err();
            assert_eq!(error.line, Some(3), "{line}");
            assert!(error.to_string().contains(cause), "{line}: {error}");
        }
    }

    #[test]
    fn any_bytes_give_steps_or_a_printable_error() {
        let mut rng = fastrand::Rng::with_seed(8);
        let alphabet = b"CDWRS0x19AFh.,# \n\r\xB5\xFF\0\x1b";
        for _ in 0..5000 {
            let text: Vec<u8> = (0..rng.usize(..12))
                .map(|_| alphabet[rng.usize(..alphabet.len())])
                .collect();
            if let Err(error) = read(&text) {
                assert!(!error.to_string().contains(char::is_control), "{text:?}");
            }
        }
    }
}
