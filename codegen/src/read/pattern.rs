//! Parses bit patterns such as `1011_pppp`.

use indexmap::IndexMap;

use super::item::{Mistake, mistake};
use crate::{limits, wording::count};

pub(super) struct Pattern {
    /// The pattern as written, with single spaces between bytes.
    pub(super) text: String,
    pub(super) base: Vec<u8>,
    pub(super) mask: Vec<u8>,
    /// The bit positions of each letter, in the order in which the letters first appear.
    pub(super) letters: IndexMap<char, Vec<usize>>,
}

impl Pattern {
    pub(super) const EXAMPLE: &str = "1011_pppp";

    pub(super) fn parse(text: &str) -> Result<Self, Mistake> {
        let bytes: Vec<&str> = text.split_whitespace().collect();
        if !(1..=limits::PATTERN_BYTES).contains(&bytes.len()) {
            let help = format!(
                "give 1 to {} bytes, and any more as a `table`",
                limits::PATTERN_BYTES
            );
            return mistake(
                format!("this pattern has {}", count(bytes.len(), "byte")),
                help,
            );
        }
        let mut pattern = Self {
            text: bytes.join(" "),
            base: vec![0; bytes.len()],
            mask: vec![0; bytes.len()],
            letters: IndexMap::new(),
        };
        for (index, byte) in bytes.iter().enumerate() {
            pattern.read_byte(index, byte)?;
        }
        let wide = |(_, bits): &(&char, &Vec<usize>)| bits.len() > limits::FIELD_BITS as usize;
        if let Some((letter, bits)) = pattern.letters.iter().find(wide) {
            let help = format!("split it into fields of up to {} bits", limits::FIELD_BITS);
            return mistake(
                format!("the field `{letter}` has {} bits", bits.len()),
                help,
            );
        }
        Ok(pattern)
    }

    /// Adds the byte number `index` of the pattern, which is written as `byte`.
    fn read_byte(&mut self, index: usize, byte: &str) -> Result<(), Mistake> {
        let bits: Vec<char> = byte.chars().filter(|c| *c != '_').collect();
        if let Some(c) = bits
            .iter()
            .find(|c| !matches!(c, '0' | '1') && !c.is_ascii_alphabetic())
        {
            let help =
                "write bits, not hex: `0`, `1`, `x` for one that is ignored, or a field's letter";
            return mistake(format!("`{c}` is not allowed in a bit pattern"), help);
        }
        if byte.starts_with("0x") && bits.len() == 4 {
            return mistake(
                format!("`{byte}` is in hex"),
                "write its bits, like \"1010_1110\" for 0xAE",
            );
        }
        if bits.len() != 8 {
            let help =
                "give each byte 8 bits, with spaces only between bytes: \"1000_0001 xxvv_vvvv\"";
            return mistake(format!("`{byte}` has {}", count(bits.len(), "bit")), help);
        }
        for (bit, c) in bits.into_iter().enumerate() {
            match c {
                '0' | '1' => {
                    self.mask[index] |= 0x80 >> bit;
                    self.base[index] |= u8::from(c == '1') << (7 - bit);
                }
                'x' => {}
                letter => self
                    .letters
                    .entry(letter)
                    .or_default()
                    .push(8 * index + bit),
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_field_may_span_bytes() {
        let pattern = Pattern::parse("1010_x1ab\t aa00_0001").unwrap();
        assert_eq!(pattern.base, [0xA4, 0x01]);
        assert_eq!(pattern.mask, [0xF4, 0x3F]);
        assert_eq!(
            Vec::from_iter(pattern.letters),
            [('a', vec![6, 8, 9]), ('b', vec![7])]
        );
    }
}
