//! Whatever `check` accepts generates code that compiles without warnings.

use std::{fmt::Write, fs, ops::Range, path::Path};

use panelkit_codegen::{
    Library, Source,
    emit::{self, Home},
};

use crate::project::{Project, ROOT};

/// How many accepted mutants are compiled. `PANELKIT_MUTANTS` asks for more.
const MUTANTS: usize = 60;

/// Names that Rust, or the generated code, has a use for.
const NAMES: &[&str] = &[
    "new",
    "release",
    "bits",
    "from_bits",
    "registers",
    "status",
    "tables",
    "chip",
    "hal",
    "port",
    "p",
    "b",
    "d",
    "bus",
    "delay",
    "bytes",
    "write_data",
    "read_status",
    "pulse_reset",
    "u8",
    "bool",
    "option",
    "result",
    "ok",
    "some",
    "self",
    "type",
    "gen",
    "union",
    "drop",
    "clone",
    "copy",
    "default",
    "debug",
    "send",
    "sized",
    "from",
    "try_from",
    "future",
    "core",
    "panelkit",
    "min",
    "value",
    "a1_2",
    "a_1",
    "mod",
    "generated",
];

const DOCS: &[&str] = &[
    r#""```\npanic!()\n```""#,
    r#""    indented\n\n    code""#,
    r###""*/ \"# \"## <b> [broken] https://a.b""###,
    r#""\u{202e} \u{1b}[2J \r""#,
    r##""- a\n1. b __STEPS_0 bytes: r#\"""##,
    r#""""#,
];

const NUMBERS: &[&str] = &["0", "1", "2", "7", "8", "31", "63", "255", "256", "65535"];

/// The places of the strings and the numbers in `text`.
fn tokens(text: &str) -> Vec<Range<usize>> {
    let mut tokens = Vec::new();
    let mut at = 0;
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at + first.len_utf8()..];
        let length = first.len_utf8()
            + match first {
                '/' => rest.find('\n').unwrap_or(0),
                '"' => rest.find('"').map_or(0, |end| end + 1),
                _ if first.is_alphanumeric() => {
                    rest.find(|c: char| !c.is_alphanumeric()).unwrap_or(0)
                }
                _ => 0,
            };
        if first == '"' || first.is_ascii_digit() {
            tokens.push(at..at + length);
        }
        at += length;
    }
    tokens
}

fn mutate(text: &str, random: &mut fastrand::Rng) -> String {
    let Some(place) = random.choice(tokens(text)) else {
        return text.to_owned();
    };
    let token = &text[place.clone()];
    let with = |new: &str| format!("{}{new}{}", &text[..place.start], &text[place.end..]);
    let key = text[..place.start].trim_end();
    if !token.starts_with('"') {
        with(random.choice(NUMBERS).unwrap())
    } else if key.ends_with("doc:") || key.ends_with("title:") || key.ends_with("source:") {
        with(random.choice(DOCS).unwrap())
    } else if key.ends_with("bits:") {
        let mut pattern = token.as_bytes().to_vec();
        let [a, b] = [(); 2].map(|()| random.usize(..pattern.len()));
        pattern.swap(a, b);
        with(&String::from_utf8_lossy(&pattern))
    } else {
        text.replace(token, &format!("\"{}\"", random.choice(NAMES).unwrap()))
    }
}

#[test]
fn accepted_mutants_compile_without_warnings() {
    let folders = ["chips/data", "boards/data"].map(|folder| Path::new(ROOT).join(folder));
    let on_disk = Library::from_folders(folders).unwrap();
    let sources: Vec<Source> = (on_disk.load_all().map(Result::unwrap))
        .map(|description| Source {
            path: None,
            ..Source::clone(&description.files()[0])
        })
        .collect();
    let library = Library::new(sources.clone());
    let wanted = std::env::var("PANELKIT_MUTANTS").map_or(MUTANTS, |count| count.parse().unwrap());

    let project = Project::with_features("mutants", &["macros", "all-chips"]);
    // Users store generated code in crates of any edition, and our own crates cover the latest.
    let manifest = fs::read_to_string(project.folder.join("Cargo.toml")).unwrap();
    project.write("Cargo.toml", &manifest.replace("'2024'", "'2021'"));
    let mut root = "//! Mutants.\n#![no_std]\n#![deny(warnings, missing_docs)]\n".to_owned();
    let mut random = fastrand::Rng::with_seed(501);
    for index in 0..wanted {
        // The longer of two, so that whole chips are chosen more often than their variants.
        let original = [(); 2]
            .map(|()| random.choice(&sources).unwrap())
            .into_iter()
            .max_by_key(|s| s.text.len())
            .unwrap();
        let mut accepted = (
            original.text.clone(),
            library.load(original.clone()).unwrap(),
        );
        for _ in 0..25 {
            let text = mutate(&accepted.0, &mut random);
            let source = Source {
                name: "mutant.ron".into(),
                path: Some("absent/mutant.ron".into()),
                text: text.clone(),
            };
            if let Ok(description) = library.load(source) {
                accepted = (text, description);
            }
        }
        let home = if index % 4 == 0 {
            Home::Standalone
        } else {
            Home::User
        };
        project.write(
            &format!("src/mutant{index}.rs"),
            &emit::module(&accepted.1, home),
        );
        writeln!(root, "pub mod mutant{index};").unwrap();
    }
    project.write("src/lib.rs", &root);
    let (passed, messages) = project.check(&[]);
    assert!(passed && messages.is_empty(), "{messages}");
}
