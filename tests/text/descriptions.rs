//! Mistakes in the descriptions of ROMs, backpacks and character boards.

use panelkit_codegen::Source;

use crate::common::LIBRARY;

#[test]
fn each_mistake_is_named() {
    for (kind, parent, keys, message) in [
        (
            "Board",
            "lcd1602",
            "height: 3",
            "2 rows are wired, but `height` is 3",
        ),
        (
            "Board",
            "lcd1602",
            "width: 20",
            "row 0 has 16 addresses, but `width` is 20",
        ),
        (
            "Board",
            "lcd0802",
            r#"rows: ["0-7", "0x24-0x2B"]"#,
            "the address 0x28, which RAM lacks",
        ),
        (
            "Board",
            "lcd0802",
            r#"rows: ["0-7", "7-14"]"#,
            "like a row above it",
        ),
        ("Board", "lcd0802", r#"segments: "0-7""#, "wired by `rows`"),
        (
            "Board",
            "lcd0802",
            r#"rom: "a01""#,
            "there is no rom called `a01`",
        ),
        (
            "Board",
            "lcd0802",
            r#"rom: "pcf8574""#,
            "is a backpack, not a rom",
        ),
        (
            "Board",
            "lcd0802",
            r#"settings: { "increment": false }"#,
            "needs `increment` to be true",
        ),
        (
            "Board",
            "nokia-5110",
            r#"rows: ["0-7"]"#,
            "only a character module has `rows`",
        ),
        (
            "Board",
            "nokia-5110",
            r#"rom: "a00""#,
            "only a character chip has a `rom`",
        ),
        ("Chip", "splc780c", "rom: None", "needs a `rom`"),
        ("Chip", "splc780c", "ram: (columns: 70)", "text RAM"),
        (
            "Chip",
            "splc780c",
            r#"commands: { "shift": None }"#,
            "`Shift`",
        ),
        (
            "Chip",
            "splc780c",
            r#"sequences: { "synchronise": [Send("set_function")] }"#,
            "into step",
        ),
        (
            "Rom",
            "a00",
            r#"fallback: "é""#,
            "not a character of this ROM",
        ),
        (
            "Rom",
            "a00",
            r#"codes: { "5c": () }"#,
            "not a character code",
        ),
        ("Rom", "a00", r#"codes: { "07": () }"#, "shows glyph RAM"),
        (
            "Rom",
            "a00",
            r#"codes: { "80": (text: "A") }"#,
            "'A' has two codes, 41 and 80",
        ),
        (
            "Rom",
            "a00",
            r#"codes: { "80": (text: "\u{1B}") }"#,
            "control character",
        ),
        (
            "Rom",
            "a00",
            r#"codes: { "80": (dots: "20") }"#,
            "not a row of five dots",
        ),
        (
            "Backpack",
            "pcf8574",
            "backlight: 2",
            "pin 2 is already used by `enable`",
        ),
        ("Backpack", "pcf8574", "rs: 8", "8 is out of range"),
        (
            "Backpack",
            "pcf8574",
            "data: [4, 5, 6]",
            "`data` has 3 pins",
        ),
        ("Backpack", "pcf8574", "address: 0x9E", "7-bit address"),
        ("Backpack", "pcf8574", "expander: Hc595", "no I2C address"),
    ] {
        let text = format!("{kind}(name: \"mine\", extends: \"{parent}\", {keys})");
        let error = LIBRARY
            .load(Source::from_bytes("mine.ron", text.as_bytes()))
            .expect_err(&text);
        assert!(error.to_string().contains(message), "{text}\n{error}");
    }
}

#[test]
fn rows_default_to_the_usual_wiring() {
    for (width, height, shipped) in [(16, 2, "lcd1602"), (16, 4, "lcd1604"), (20, 4, "lcd2004")] {
        let text =
            format!(r#"Board(name: "mine", chip: "hd44780", width: {width}, height: {height})"#);
        assert_eq!(
            crate::common::board(&text).text_rows(),
            crate::common::board(shipped).text_rows()
        );
    }
}
