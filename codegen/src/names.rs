//! The rules for names in a description, and the Rust identifiers that they become.

use crate::limits;

/// Words that Rust has taken or reserved, in any edition.
const KEYWORDS: &[&str] = &[
    "abstract", "as", "async", "await", "become", "box", "break", "const", "continue", "crate",
    "do", "dyn", "else", "enum", "extern", "false", "final", "fn", "for", "gen", "if", "impl",
    "in", "let", "loop", "macro", "match", "mod", "move", "mut", "override", "priv", "pub", "ref",
    "return", "self", "Self", "static", "struct", "super", "trait", "true", "try", "type",
    "typeof", "unsafe", "unsized", "use", "virtual", "where", "while", "yield",
];

/// Whether `name` may name a description, as `ea-dogm128-6` does. Such a name is also safe as a
/// file name.
pub fn is_name(name: &str) -> bool {
    is_words(name, '-')
}

/// Whether `name` may name a command, field, register, status bit or sequence: `set_page`.
pub fn is_identifier(name: &str) -> bool {
    is_words(name, '_')
}

/// Whether `name` is lower-case words joined by `separator`, starts with a letter and is not too
/// long.
fn is_words(name: &str, separator: char) -> bool {
    let is_word = |word: &str| {
        !word.is_empty()
            && word
                .chars()
                .all(|c| c.is_ascii_lowercase() || c.is_ascii_digit())
    };
    name.len() <= limits::NAME
        && name.starts_with(|c: char| c.is_ascii_lowercase())
        && name.split(separator).all(is_word)
}

/// Whether `name` may name a value of a choice: `1/9`, `fast-blink`, `-0.05%`.
pub fn is_value(name: &str) -> bool {
    name.len() <= limits::NAME
        && name.contains(|c: char| c.is_ascii_alphanumeric())
        && name
            .chars()
            .all(|c| c.is_ascii_alphanumeric() || "-_./+%:".contains(c))
}

pub fn is_keyword(word: &str) -> bool {
    KEYWORDS.contains(&word)
}

/// Returns the type name for a description or field, such as `EaDogm128_6`, `Splc501c` or
/// `StartLine`.
pub fn type_name(name: &str) -> String {
    let mut rust = String::new();
    for word in name.split(|c: char| !c.is_ascii_alphanumeric()) {
        let mut letters = word.chars();
        let Some(first) = letters.next() else {
            continue;
        };
        if first.is_ascii_digit() && rust.ends_with(|c: char| c.is_ascii_digit()) {
            rust.push('_');
        }
        rust.push(first.to_ascii_uppercase());
        rust.extend(letters.map(|c| c.to_ascii_lowercase()));
    }
    rust
}

/// Returns the name for a module, method or argument, such as `ea_dogm128_6` or `set_page`.
pub fn snake_name(name: &str) -> String {
    name.replace('-', "_")
}

/// Returns the name for a constant, such as `EA_DOGM128_6` or `SET_PAGE`.
pub fn constant_name(name: &str) -> String {
    snake_name(name).to_ascii_uppercase()
}

/// Returns the variant name for a value of a choice, such as `FastBlink`, `OneOver9`, `Frames25`,
/// `X4` or `Minus0_05`.
pub fn variant_name(value: &str) -> String {
    let value = value
        .replace('+', "-plus-")
        .replace('%', "-percent-")
        .replace('/', "-over-");
    let value = match value.strip_prefix('-') {
        Some(rest) if rest.starts_with(|c: char| c.is_ascii_digit()) => format!("minus-{rest}"),
        _ => value,
    };
    let value = value.trim_start_matches(|c: char| !c.is_ascii_alphanumeric());
    let digits = value.find(|c: char| !c.is_ascii_digit() && c != '.');
    let (number, rest) = value.split_at(digits.unwrap_or(value.len()));
    let is_unit =
        rest.contains(char::is_alphabetic) && !rest.contains(|c: char| c.is_ascii_digit());
    type_name(&match number {
        "" => value.to_owned(),
        "1" if rest.starts_with("-over-") => format!("one{rest}"),
        // An identifier cannot start with a digit, so the unit goes first.
        _ if is_unit => format!("{rest}-{number}"),
        _ => format!("value-{value}"),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn types_keep_numbers_apart() {
        for (name, rust) in [
            ("ea-dogm128-6", "EaDogm128_6"),
            ("splc501c", "Splc501c"),
            ("ks0108-128x64", "Ks0108_128x64"),
            ("s1d15300-d10", "S1d15300D10"),
            ("nokia-5110", "Nokia5110"),
            ("start_line", "StartLine"),
        ] {
            assert_eq!(type_name(name), rust);
        }
    }

    #[test]
    fn variants_start_with_a_letter() {
        for (value, rust) in [
            ("1/9", "OneOver9"),
            ("fast-blink", "FastBlink"),
            ("25-frames", "Frames25"),
            ("4x", "X4"),
            ("7.4V", "V7_4"),
            ("-0.05%", "Minus0_05Percent"),
            ("+5", "Plus5"),
            ("5x8", "Value5x8"),
            ("_.3", "Value3"),
        ] {
            assert_eq!(variant_name(value), rust);
        }
    }

    #[test]
    fn a_name_cannot_be_a_path() {
        for name in [
            "", "..", "a/b", "a\\b", "/a", "c:a", "a.b", "-a", "a-", "a--b", "A", "1a",
        ] {
            assert!(!is_name(name), "{name}");
        }
    }
}
