//! Tests that `docs/ron.md` has the same keys and words as the readers ask for.

use std::{cell::RefCell, collections::BTreeSet, path::Path};

use crate::{Library, model::Role};

thread_local! {
    static KEYS: RefCell<BTreeSet<String>> = RefCell::default();
    static WORDS: RefCell<BTreeSet<String>> = RefCell::default();
}

pub(super) fn note_keys(keys: &[&str]) {
    KEYS.with_borrow_mut(|all| all.extend(keys.iter().map(ToString::to_string)));
}

pub(super) fn note_words<'a>(words: impl Iterator<Item = &'a str>) {
    WORDS.with_borrow_mut(|all| all.extend(words.map(str::to_owned)));
}

const REFERENCE: &str = include_str!("../../../docs/ron.md");

/// Loads all shipped descriptions, and returns the keys and the words that the readers asked for.
fn vocabulary() -> (BTreeSet<String>, BTreeSet<String>) {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let folders = ["chips/data", "boards/data"].map(|folder| root.join(folder));
    Library::from_folders(folders)
        .unwrap()
        .load_all()
        .for_each(drop);
    (KEYS.take(), WORDS.take())
}

/// Returns the words between backticks in `text`.
fn code_words(text: &str) -> impl Iterator<Item = &str> {
    let code = text.split('`').skip(1).step_by(2);
    code.flat_map(|code| code.split(|c: char| !c.is_alphanumeric() && c != '_'))
}

/// Returns the words in the column headed `heading`, from every table of the reference that has
/// one.
fn column(heading: &str) -> BTreeSet<&'static str> {
    let cells = |row: &'static str| row.split('|').map(str::trim);
    let mut words = BTreeSet::new();
    for table in REFERENCE
        .lines()
        .collect::<Vec<_>>()
        .split(|line| !line.starts_with('|'))
    {
        let index = table
            .first()
            .and_then(|head| cells(head).position(|cell| cell == heading));
        let entries = table.iter().filter_map(|row| cells(row).nth(index?));
        words.extend(entries.flat_map(code_words));
    }
    words
}

#[test]
fn the_reference_and_the_readers_know_the_same() {
    let (keys, words) = vocabulary();
    let documented: BTreeSet<&str> = code_words(REFERENCE).collect();
    let missing = keys
        .iter()
        .chain(&words)
        .filter(|word| !documented.contains(word.as_str()));
    assert_eq!(Vec::from_iter(missing), [""; 0], "add these to docs/ron.md");

    let unknown = column("Key").into_iter().filter(|key| !keys.contains(*key));
    assert_eq!(
        Vec::from_iter(unknown),
        [""; 0],
        "no reader knows these keys"
    );
    assert_eq!(
        column("Role"),
        Role::WORDS.iter().map(|(word, _)| *word).collect()
    );
}
