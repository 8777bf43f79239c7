//! Tests that a randomly changed file either loads or gets a report, and that code can be generated
//! from whatever loads.

use std::panic::catch_unwind;

use panelkit_codegen::{
    Source,
    emit::{Home, module},
};

use crate::SHIPPED;

const SEED: u64 = 0x501C;

const VALUES: &[&str] = &[
    "0",
    "1",
    "2",
    "7",
    "8",
    "31",
    "32",
    "255",
    "256",
    "4096",
    "65535",
    "4294967295",
    "-1",
    "0.5",
    "NaN",
    "true",
    "false",
    "None",
    "Test",
    "Contrast",
    "Lines",
    "Invert",
    "Windowed",
    "Raster",
    "Number",
    "Flag",
    "()",
    "[]",
    "{}",
    "\"\"",
    "\"self\"",
    "\"60 s\"",
    "\"0 ns\"",
    "\"0-4095\"",
    "\"start\"",
    "\"é\"",
];

/// Splits `text` into strings, words and single other characters.
fn tokens(mut text: &str) -> Vec<&str> {
    let mut tokens = Vec::new();
    while let Some(first) = text.chars().next() {
        let is_word = |c: char| c.is_alphanumeric() || c == '_';
        let length = match first {
            '"' => text[1..].find(['"', '\n']).map(|end| end + 2),
            _ if is_word(first) => text.find(|c| !is_word(c)),
            _ => Some(first.len_utf8()),
        };
        let (token, rest) = text.split_at(length.unwrap_or(text.len()));
        tokens.push(token);
        text = rest;
    }
    tokens
}

/// Removes one random line of `text`, or replaces one random token.
fn mutate(text: &str, random: &mut fastrand::Rng) -> String {
    if random.u8(..5) == 0 {
        let mut lines: Vec<&str> = text.lines().collect();
        lines.remove(random.usize(..lines.len()));
        return lines.join("\n");
    }
    let mut tokens = tokens(text);
    // Usually replace a value with another of the same sort. Otherwise few mutants would get past
    // the parser.
    let sort = |token: &str| {
        token
            .chars()
            .next()
            .map(|c| (c == '"', c.is_numeric(), c.is_uppercase()))
    };
    let anywhere = random.u8(..8) == 0;
    let places = (0..tokens.len()).filter(|at| anywhere || sort(tokens[*at]) != sort(" "));
    let at = random.choice(Vec::from_iter(places)).unwrap();
    let pool = if random.bool() { VALUES } else { &tokens[..] };
    let alike = pool
        .iter()
        .filter(|other| anywhere || sort(other) == sort(tokens[at]));
    tokens[at] = random.choice(Vec::from_iter(alike)).unwrap();
    tokens.concat()
}

#[test]
fn no_mutant_of_a_shipped_file_panics() {
    let rounds = 120;
    let files: Vec<_> = SHIPPED
        .load_all()
        .map(|loaded| loaded.unwrap().about().file.clone())
        .collect();
    let mut random = fastrand::Rng::with_seed(SEED);
    let mut modules = Vec::new();
    for _ in 0..rounds {
        let original = &random.choice(&files).unwrap().text;
        let text =
            (0..random.u8(1..3)).fold(original.clone(), |text, _| mutate(&text, &mut random));
        let outcome =
            catch_unwind(
                || match SHIPPED.load(Source::from_bytes("mutant.ron", &text)) {
                    Ok(description) => Ok(module(&description, Home::Standalone)),
                    Err(error) => Err(error.to_string()),
                },
            );
        match outcome.unwrap_or_else(|_| panic!("this panicked:\n{text}")) {
            Ok(code) => modules.push(code),
            Err(report) => assert!(report.contains("--> mutant.ron:"), "{report}\n{text}"),
        }
    }
    let count = modules.len();
    assert!(
        (rounds / 10..rounds * 9 / 10).contains(&count),
        "{count} were accepted"
    );
}
