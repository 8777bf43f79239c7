//! Reads numbers with units, as datasheets print them.

use std::time::Duration;

use super::{
    Item,
    item::{Mistake, mistake},
};
use crate::{limits, model::Volts};

/// What a quantity measures.
struct Dimension {
    noun: &'static str,
    example: &'static str,
    /// The spellings of the unit, in lower case.
    units: &'static [&'static str],
    /// The prefixes that the unit accepts, each with its power of ten.
    prefixes: &'static [(&'static str, i32)],
}

const SMALL: &[(&str, i32)] = &[("", 0), ("m", -3), ("u", -6), ("n", -9)];
const LARGE: &[(&str, i32)] = &[("", 0), ("k", 3), ("K", 3), ("M", 6)];

const TIME: Dimension = Dimension {
    noun: "time",
    example: "1.52 ms",
    units: &["s", "sec"],
    prefixes: SMALL,
};
const FREQUENCY: Dimension = Dimension {
    noun: "frequency",
    example: "4 MHz",
    units: &["hz"],
    prefixes: LARGE,
};
const VOLTAGE: Dimension = Dimension {
    noun: "voltage",
    example: "3.3 V",
    units: &["v"],
    prefixes: SMALL,
};
const CURRENT: Dimension = Dimension {
    noun: "current",
    example: "6.5 uA",
    units: &["a"],
    prefixes: SMALL,
};
const RESISTANCE: Dimension = Dimension {
    noun: "resistance",
    example: "462 kohm",
    units: &["ohm", "ohms", "\u{3C9}"],
    prefixes: LARGE,
};
const DRIFT: Dimension = Dimension {
    noun: "drift",
    example: "-0.05 %/C",
    units: &["%/c", "%/k"],
    prefixes: &[("", -2)],
};
const CURRENT_DRIFT: Dimension = Dimension {
    noun: "drift",
    example: "0.052 uA/C",
    units: &["a/c", "a/k"],
    prefixes: SMALL,
};

const RANGE_EXAMPLE: &str = "2.7-4.5 V";
/// The maximum magnitude in the base unit. No real figure comes near it, and it keeps calculations
/// finite.
const LARGEST: f64 = 4e9;

/// Replaces typographic micro signs, dashes and Celsius signs with ASCII, and removes degree signs.
fn normalise(text: &str) -> String {
    let mut plain = String::new();
    for c in text.trim().chars() {
        match c {
            '\u{B5}' | '\u{3BC}' => plain.push('u'),
            '\u{2010}'..='\u{2014}' | '\u{2212}' => plain.push('-'),
            '\u{2103}' => plain.push('C'),
            '\u{B0}' | '\u{BA}' => {}
            c => plain.push(c),
        }
    }
    plain
}

/// Splits `text` into its leading number and its unit, with spaces removed from the unit.
fn split(text: &str) -> (&str, String) {
    let text = text.trim();
    let digits = text.trim_start_matches(['-', '+']);
    let unit = digits.trim_start_matches(|c: char| c.is_ascii_digit() || ".,".contains(c));
    (
        &text[..text.len() - unit.len()],
        unit.split_whitespace().collect(),
    )
}

impl Dimension {
    /// Parses `text` into units of 10 to the power of `scale`. The scaling is done in decimal, so
    /// the value is rounded only once.
    fn parse(&self, text: &str, scale: i32) -> Result<f64, Mistake> {
        let plain = normalise(text);
        let (number, unit) = split(&plain);
        let like = format!("write it like \"{}\"", self.example);
        if number.contains(',') {
            let message = format!("the comma in \"{text}\" may mark decimals or thousands");
            return mistake(
                message,
                "use a point for decimals, and nothing for thousands",
            );
        }
        let is_unit = |rest: &str| self.units.contains(&rest.to_lowercase().as_str());
        let prefix = (self.prefixes.iter())
            .find(|(prefix, _)| unit.strip_prefix(prefix).is_some_and(is_unit));
        let value = |power: i32| format!("{number}e{}", power - scale).parse::<f64>();
        match prefix.map(|(_, power)| (value(*power), value(power + scale))) {
            Some((Ok(value), Ok(whole))) if whole.abs() <= LARGEST => Ok(value),
            Some((Ok(_), _)) => mistake(format!("\"{text}\" is too large"), like),
            None if unit.is_empty() && !number.is_empty() => {
                mistake(format!("\"{text}\" has no unit"), like)
            }
            None if unit.strip_prefix(['m', 'M']).is_some_and(is_unit) => mistake(
                format!("\"{text}\" may mean milli (`m`) or mega (`M`)"),
                like,
            ),
            _ => mistake(format!("\"{text}\" is not a {}", self.noun), like),
        }
    }

    /// Parses `text` as [`Self::parse`] does, and rejects a negative value.
    fn magnitude(&self, text: &str, scale: i32) -> Result<f64, Mistake> {
        let value = self.parse(text, scale)?;
        if value.is_sign_negative() {
            return mistake(
                format!("\"{text}\" is negative"),
                "give its magnitude, without the sign",
            );
        }
        Ok(value)
    }

    /// Parses `text` into the base unit, and rejects zero and negative values.
    fn positive(&self, text: &str) -> Result<f64, Mistake> {
        match self.magnitude(text, 0)? {
            value if value >= 1e-12 => Ok(value),
            _ => mistake(
                format!("this {} cannot be zero", self.noun),
                format!("write it like \"{}\"", self.example),
            ),
        }
    }
}

/// Parses a time. Times are minimums, so a fraction of a nanosecond rounds up.
fn parse_time(text: &str) -> Result<Duration, Mistake> {
    let time = Duration::from_nanos(TIME.magnitude(text, -9)?.ceil() as u64);
    if time > limits::TIME {
        let help = format!(
            "check the unit: a time is at most {} s",
            limits::TIME.as_secs()
        );
        return mistake(format!("\"{text}\" is too long"), help);
    }
    Ok(time)
}

/// Parses a range of voltages, such as `2.7-4.5 V` or `2.7 V to 4.5 V`.
pub(super) fn parse_range(text: &str) -> Result<Volts, Mistake> {
    let plain = normalise(text);
    let like = format!("write it like \"{RANGE_EXAMPLE}\"");
    if plain.starts_with('-') {
        return mistake(
            format!("\"{text}\" is negative"),
            "give magnitudes, the smaller one first",
        );
    }
    let ends = ["to", "...", "..", "~", "\u{2026}", "\u{FF5E}", "-"]
        .iter()
        .find_map(|mark| plain.split_once(mark));
    let Some((low, high)) = ends else {
        return mistake(format!("\"{text}\" is not a range"), like);
    };
    let (low, high) = (low.trim(), high.trim());
    let max = VOLTAGE.magnitude(high, 0)?;
    let unit = if split(low).1.is_empty() {
        split(high).1
    } else {
        String::new()
    };
    let min = VOLTAGE.magnitude(&format!("{low}{unit}"), 0)?;
    if min > max {
        return mistake(
            format!("\"{text}\" runs backwards"),
            "put the lower voltage first",
        );
    }
    Ok(Volts { min, max })
}

impl Item<'_> {
    pub(crate) fn time(self) -> Option<Duration> {
        self.parsed(TIME.example, parse_time)
    }

    pub(super) fn hertz(self) -> Option<u32> {
        self.parsed(FREQUENCY.example, |text| {
            Ok(FREQUENCY.positive(text)?.ceil() as u32)
        })
    }

    pub(super) fn volts(self) -> Option<f64> {
        self.parsed(VOLTAGE.example, |text| VOLTAGE.positive(text))
    }

    pub(super) fn volt_range(self) -> Option<Volts> {
        self.parsed(RANGE_EXAMPLE, parse_range)
    }

    pub(super) fn amperes(self) -> Option<f64> {
        self.parsed(CURRENT.example, |text| CURRENT.positive(text))
    }

    pub(super) fn ohms(self) -> Option<f64> {
        self.parsed(RESISTANCE.example, |text| RESISTANCE.positive(text))
    }

    /// Reads a relative change per degree.
    pub(super) fn drift(self) -> Option<f64> {
        self.parsed(DRIFT.example, |text| DRIFT.parse(text, 0))
    }

    /// Reads a change of current, in amperes per degree.
    pub(super) fn current_drift(self) -> Option<f64> {
        self.parsed(CURRENT_DRIFT.example, |text| CURRENT_DRIFT.parse(text, 0))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn times_are_exact_in_every_spelling() {
        for text in [
            "1.52 ms",
            "1.52ms",
            "1520 us",
            "1520 µs",
            "1520 μs",
            "1520\u{A0}uS",
            " 1.52 msec ",
            "0.00152 s",
        ] {
            assert_eq!(parse_time(text), Ok(Duration::from_micros(1520)), "{text}");
        }
        assert_eq!(parse_time("62.5 ns"), Ok(Duration::from_nanos(63)));
    }

    #[test]
    fn other_units_are_read_as_printed() {
        for (dimension, text, value) in [
            (FREQUENCY, "270 KHz", 270e3),
            (FREQUENCY, "4MHZ", 4e6),
            (VOLTAGE, "60 mV", 0.06),
            (CURRENT, "6.5 µA", 6.5e-6),
            (RESISTANCE, "462 k\u{3A9}", 462e3),
            (RESISTANCE, "1.2 M\u{2126}", 1.2e6),
            (DRIFT, "\u{2212}0.05 %/°C", -0.0005),
            (DRIFT, "-0.2 % / \u{2103}", -0.002),
            (CURRENT_DRIFT, "+0.052 uA/C", 0.052e-6),
        ] {
            assert_eq!(dimension.parse(text, 0), Ok(value), "{text}");
        }
    }

    #[test]
    fn ranges_take_any_dash() {
        for text in [
            "2.7-4.5 V",
            "2.7 V \u{2013} 4.5 V",
            "2.7 to 4.5V",
            "2.7~4.5 V",
            "2.7..4.5 V",
            "2700-4500 mV",
        ] {
            assert_eq!(
                parse_range(text),
                Ok(Volts { min: 2.7, max: 4.5 }),
                "{text}"
            );
        }
    }

    #[test]
    fn what_is_doubtful_is_refused() {
        for text in [
            "", "ms", "5", "1,5 ms", "1 500 us", "5 Ms", "1e3 us", "--1 us", "-1 us", "1.2.3 s",
            "inf s", "61 s",
        ] {
            assert!(parse_time(text).is_err(), "{text}");
        }
    }
}
