//! Tests what a description inherits, and how its references are found.

use std::{fs, sync::Arc};

use panelkit_codegen::{Library, Source, model::Kind};

use crate::{MADE_UP, TINY, child, chip, folder, load};

#[test]
fn structs_and_maps_merge_and_keep_their_order() {
    let chip = chip(r#"commands: { "set_page": (doc: "New.", fields: { "p": Number(max: 3) }) }"#);
    let command = &chip.commands[1];
    assert_eq!(
        (&*command.name, &*command.doc, command.base[0]),
        ("set_page", "New.", 0xB0)
    );
    assert_eq!(command.fields[0].kind, Kind::Number { min: 0, max: 3 });
    assert_eq!(chip.commands.len(), 8);
}

#[test]
fn lists_tables_and_other_variants_replace() {
    let chip = chip(
        r#"blank: [], settings: { "ratio": 0 }, buses: Replace({ "6800": () }),
        commands: {
            "set_bias": (fields: { "b": Choice(values: { "1/9": 1 }) }),
            "set_power": (fields: { "p": Flag(name: "power", active_low: true) }),
            "set_ratio": (fields: { "r": Choice(name: "ratio", values: { "low": 0, "high": 1 }) }),
        }"#,
    );
    assert!(chip.blank.is_empty());
    assert_eq!(chip.buses.len(), 1);
    assert!(
        matches!(&chip.register("bias").unwrap().kind, Kind::Choice(values) if values.len() == 1)
    );
    assert!(matches!(
        chip.register("ratio").unwrap().kind,
        Kind::Choice(_)
    ));
}

#[test]
fn a_bias_table_stands_for_the_values_of_its_field() {
    let chip = chip(r#"bias: { "1/6": 0, "1/5": 1 }, reset: (software: { "bias": "1/5" })"#);
    assert_eq!(chip.reset_state().number("bias"), Some(1));
}

#[test]
fn a_removal_holds_for_grandchildren() {
    let chip = load(r#"Chip(name: "mine", extends: "tiny-plain")"#)
        .unwrap()
        .chip()
        .unwrap();
    assert!(chip.command("reset").is_none() && chip.ram.icons.is_none());
}

#[test]
fn only_its_names_and_doc_are_a_files_own() {
    let about = &chip("").about;
    assert!(about.aliases.is_empty() && about.doc.is_empty());
    assert_eq!(about.sources, ["None"]);
}

#[test]
fn an_inferred_mark_stays_with_the_value_that_it_is_on() {
    let marks = |keys| {
        Vec::from_iter(
            chip(keys)
                .about
                .inferred
                .iter()
                .map(|mark| mark.path.join(".")),
        )
    };
    assert_eq!(marks(""), ["settings.volume"]);
    assert!(marks(r#"settings: { "volume": 21 }"#).is_empty());
    assert_eq!(
        marks(r#"settings: Inferred({ "ratio": 0 }, "why")"#),
        ["settings.ratio", "settings.volume"]
    );
}

#[test]
fn names_are_found_in_any_case_and_by_alias() {
    assert_eq!(MADE_UP.load_name("SMALL").unwrap().name(), "tiny");
    let error = MADE_UP.load_name("Tiny-Bord").unwrap_err();
    assert!(!error.is_invalid());
    assert!(error.to_string().contains("did you mean `tiny-board`?"));
}

#[test]
fn only_what_is_needed_is_parsed_and_only_once() {
    let library = Library::new([
        Source::from_bytes("broken.ron", "("),
        Source::from_bytes("tiny.ron", TINY),
    ]);
    let [first, second] =
        ["tiny", "small"].map(|name| library.load_name(name).unwrap().chip().unwrap());
    assert!(Arc::ptr_eq(&first, &second));
    assert!(library.load_name("broken").unwrap_err().is_invalid());
}

#[test]
fn a_file_beside_comes_before_a_shipped_one() {
    let folder = folder(&[
        (
            "tiny.ron",
            r#"Chip(name: "tiny", extends: "tiny", commons: 8)"#,
        ),
        ("chip.ron", r#"Chip(name: "chip", extends: "Tiny")"#),
        (
            "sub/board.ron",
            r#"Board(name: "board", chip: "..\\chip.ron")"#,
        ),
    ]);
    let board = MADE_UP
        .load_file(folder.path().join("sub/board.ron"))
        .unwrap();
    assert_eq!(board.board().unwrap().height, 8);
    let on_disk = board
        .files()
        .iter()
        .map(|file| file.path.is_some())
        .collect::<Vec<_>>();
    assert_eq!(on_disk, [true, true, true, false]);
}

#[test]
fn built_in_files_find_each_other_without_their_folders() {
    let library = Library::new([
        Source::from_bytes(
            "board.ron",
            r#"Board(name: "board", chip: "../chips/tiny.ron")"#,
        ),
        Source::from_bytes(
            "tiny.ron",
            r#"Chip(name: "tiny", extends: "tiny", commons: 8)"#,
        ),
        Source::from_bytes("tiny.ron", TINY),
    ]);
    assert_eq!(library.load_board("board").unwrap().height, 8);
}

#[test]
fn a_changed_file_is_read_anew() {
    let folder = folder(&[("mine.ron", child("commons: 8"))]);
    let path = folder.path().join("mine.ron");
    assert_eq!(MADE_UP.load_chip(&path).unwrap().commons, 8);
    fs::write(&path, child("commons: 4")).unwrap();
    assert_eq!(MADE_UP.load_chip(&path).unwrap().commons, 4);
}

#[test]
fn a_bad_reference_makes_the_file_invalid() {
    let extending = |parent: &str| format!("Chip(name: \"mine\", extends: \"{parent}\")");
    let folder = folder(&[
        ("a.ron", extending("b")),
        ("b.ron", extending("./a.ron")),
        ("own.ron", extending("own")),
        ("lost.ron", extending("gone.ron")),
        ("odd.ron", extending("sub.ron")),
        ("steered.ron", extending("sub.ron/good")),
        ("sub.ron/good.ron", child("")),
        ("heir.ron", extending("bad")),
        ("bad.ron", child("zebra: 1")),
    ]);
    for (file, message) in [
        ("a.ron", "cycle: a -> b -> a"),
        ("own.ron", "cycle: own -> own"),
        ("lost.ron", "cannot read"),
        ("odd.ron", "not a regular file"),
        ("steered.ron", "there is no chip called"),
        ("heir.ron", "bad.ron:1:37"),
    ] {
        let error = MADE_UP.load_file(folder.path().join(file)).unwrap_err();
        assert!(
            error.is_invalid() && error.to_string().contains(message),
            "{error}"
        );
    }
    assert!(
        !MADE_UP
            .load_file(folder.path().join("gone.ron"))
            .unwrap_err()
            .is_invalid()
    );
}
