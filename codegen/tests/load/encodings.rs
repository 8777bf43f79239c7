//! Tests that a file gives the same result in every encoding and with any line ends.

use std::io::{self, Read};

use panelkit_codegen::TextReader;

use crate::{TINY, load, report};

/// Returns `text` in each encoding, with each kind of line end.
fn as_saved(text: &str) -> Vec<Vec<u8>> {
    let mut files = Vec::new();
    for text in ["\n", "\r\n", "\r"].map(|end| text.replace('\n', end)) {
        files.push(encoding_rs::WINDOWS_1252.encode(&text).0.into_owned());
        for text in [format!("\u{FEFF}{text}"), text] {
            files.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
            files.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
            files.push(text.into_bytes());
        }
    }
    files
}

fn decode(input: impl Read) -> String {
    io::read_to_string(TextReader::new(input)).unwrap()
}

#[test]
fn a_description_is_the_same_in_any_encoding_and_layout() {
    let expected = load(TINY).unwrap().chip().unwrap();
    let layouts = [
        TINY.replace("    ", "\t"),
        TINY.replace('\n', "  \n\n"),
        TINY.trim_end().to_owned(),
        format!("{TINY}// The end"),
        TINY.replace(": ", " /* a /* nested */ one */ : // why\n")
            .replace("tests /* a /* nested */ one */ : // why\n", ""),
        TINY.replace("\"tiny\"", "r#\"tiny\"#")
            .replace("Flag(", "Flag ("),
    ];
    for bytes in as_saved(TINY)
        .into_iter()
        .chain(layouts.map(String::into_bytes))
    {
        let chip = load(bytes).unwrap().chip().unwrap();
        assert_eq!(chip.about.doc, "A made-up chip at 25 °C.");
        assert_eq!(chip.command("reset").unwrap().time.as_nanos(), 1500);
        assert_eq!(
            (&chip.commands, &chip.buses),
            (&expected.commands, &expected.buses)
        );
    }
}

#[test]
fn a_problem_has_the_same_place_in_any_encoding() {
    for bytes in as_saved("Chip(\n\tname: \"mine\",\n\tdoc: \"µ°\", extends: \"none\",\n)") {
        assert!(
            report(&bytes).contains("mine.ron:3:22"),
            "{}",
            report(&bytes)
        );
    }
}

#[test]
fn a_long_stream_is_whole_wherever_its_chunks_end() {
    for shift in 0..7 {
        let text = "#".repeat(shift + 1) + &"µ€\n".repeat(6000);
        for bytes in as_saved(&text) {
            assert!(decode(&bytes[..]) == text, "shifted by {shift}");
        }
    }
}

#[test]
fn a_stream_is_not_read_ahead() {
    let mut start = [0; 4];
    TextReader::new(io::repeat(b'\r'))
        .read_exact(&mut start)
        .unwrap();
    assert_eq!(&start, b"\n\n\n\n");
}

#[test]
fn a_last_byte_that_could_start_a_character_is_kept() {
    assert_eq!(decode(&b"caf\xE9"[..]), "café");
}
