//! Tests the defaults of a board's wiring, and the settings that its `lcd_voltage` produces.

use crate::{MADE_UP, board, folder};

#[test]
fn the_glass_follows_its_runs_or_else_the_chip() {
    let bare = board(r#"chip: "tiny""#);
    assert_eq!((bare.width, bare.height, bare.supply), (16, 16, 3.3));
    let wired = board(r#"chip: "tiny", segments: "5-3", commons: "0-1""#);
    assert_eq!((wired.width, wired.height), (3, 2));
    assert_eq!(wired.controllers[0].segments, [5, 4, 3]);
}

#[test]
fn controllers_share_the_width_and_get_a_line_each() {
    let board = board(r#"chip: "tiny", width: 31, controllers: [(), (segments: "0-5"), ()]"#);
    let controllers = board
        .controllers
        .iter()
        .map(|c| (c.segments.len(), c.select));
    assert_eq!(
        Vec::from_iter(controllers),
        [(13, 0b110), (6, 0b101), (12, 0b011)]
    );
    assert_eq!((board.select.lines, board.select.idle), (3, 0b111));
}

// With ratio 1, `tiny` gives 14 V x (63 + volume) / 126.
#[test]
fn lcd_voltage_overrides_the_settings_of_a_parent() {
    let board = board(r#"extends: "tiny-board", lcd_voltage: "11 V""#);
    assert_eq!(board.settings.number("volume"), Some(36));
}

#[test]
fn the_settings_of_a_child_override_lcd_voltage() {
    let folder = folder(&[
        (
            "aimed.ron",
            r#"Board(name: "aimed", chip: "tiny", lcd_voltage: "6 V")"#,
        ),
        (
            "darker.ron",
            r#"Board(name: "darker", extends: "aimed", settings: { "volume": 60 })"#,
        ),
    ]);
    let settings = &MADE_UP
        .load_board(folder.path().join("darker.ron"))
        .unwrap()
        .settings;
    assert_eq!(
        (settings.number("ratio"), settings.number("volume")),
        (Some(0), Some(60))
    );
}

#[test]
fn a_voltage_right_at_the_rating_is_allowed() {
    let board = board(r#"chip: "tiny", settings: { "volume": 45 }"#);
    assert!((board.room_voltage(&board.settings).unwrap() - 12.0).abs() < 1e-9);
}
