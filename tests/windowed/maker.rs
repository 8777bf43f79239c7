//! A module maker's start-up is sent as it is.

use panelkit::{hal::driver::Windowed, hal::format::Rgb565Rows, prelude::*, transports::block_on};
use panelkit_emulator::{Dot, Emulator, FindingKind, conformance, rig::Rig};

use super::{commands, common, last, refusal};

fn board(chip: &str, steps: &str) -> String {
    format!(
        r#"Board(name: "b", chip: "{chip}", width: 16, height: 16, sequences: {{ "maker": [{steps}] }})"#
    )
}

/// Starts and then refreshes the board of `rig`, and returns the commands of each.
fn start_and_refresh(rig: &Rig) -> [Vec<Vec<u8>>; 2] {
    let module = rig.emulator();
    module.record_events();
    let board = rig.loaded().with_format::<Rgb565Rows>();
    let mut display = block_on(Windowed::new(board, rig.bus(), rig.delay()).init()).unwrap();
    let start = commands(module);
    block_on(display.refresh()).unwrap();
    assert_eq!(module.findings(), []);
    [start, commands(module)]
}

#[test]
fn it_runs_once_between_the_reset_and_sleep_out() {
    let steps = r#"Raw("B2 0B 0B 00 33 35"), Raw("0xC2, 0x01"), Raw("D6 A1"), Wait("10 ms")"#;
    let rig = common::rig(&board("st7789", steps), "spi");
    let [start, refresh] = start_and_refresh(&rig);
    let reset = start.iter().position(|command| *command == [0x01]).unwrap();
    let expected: [&[u8]; 4] = [
        &[0xB2, 0x0B, 0x0B, 0x00, 0x33, 0x35],
        &[0xC2, 0x01],
        &[0xD6, 0xA1],
        &[0x11],
    ];
    assert_eq!(start[reset + 1..][..4], expected);
    assert!(refresh.iter().all(|command| command[0] != 0xD6));
    assert_eq!(
        rig.emulator().register("porches").unwrap(),
        "0B 0B 00 33 35"
    );
    assert_eq!(rig.emulator().register("D6h").unwrap(), "A1");
}

#[test]
fn its_values_last_except_those_that_the_driver_owns() {
    let steps = r#"Raw("B0 00 E8"), Raw("36 70"), Raw("3A 06"), Raw("21"), Raw("11"), Wait("120 ms"), Raw("29")"#;
    let rig = common::rig(&board("st7789", steps), "spi");
    for sent in start_and_refresh(&rig) {
        // The colour fill of B0h and the scan direction of 36h stay. The byte order, the rotation and
        // the pixel format do not.
        assert_eq!(last(&sent, 0xB0), [0xB0, 0x00, 0xE0]);
        assert_eq!(last(&sent, 0x36), [0x36, 0x10]);
        assert_eq!(last(&sent, 0x3A), [0x3A, 0x05]);
    }
    assert_eq!(rig.emulator().glass().dot(0, 0), Some(Dot::Color([0; 3])));
    assert_eq!(conformance::check_briefly(&[rig.emulator().board()]), []);
}

#[test]
fn a_page_of_vendor_registers_hides_the_normal_commands() {
    let steps = r#"Raw("FE 01"), Raw("2C 16"), Raw("01 02"), Raw("00 33"), Raw("FE 00")"#;
    let rig = common::rig(&board("rm67162", steps), "qspi");
    start_and_refresh(&rig);
    let values =
        ["2Ch", "01h", "00h"].map(|name| rig.emulator().register(&format!("{name} on page 01h")));
    assert_eq!(values.map(Option::unwrap), ["16", "02", "33"]);
    assert_eq!(conformance::check_briefly(&[rig.emulator().board()]), []);
}

#[test]
fn only_the_boards_own_bytes_are_excused() {
    let module = Emulator::from_board(common::board(&board(
        "st7789",
        r#"Raw("D6 A1"), Raw("BB 19 00")"#,
    )));
    let send = |bytes: &[u8]| {
        module.command(&bytes[..1]);
        module.data(&bytes[1..]);
        module.command(&[0x00]);
    };
    [&[0xD6, 0x00, 0x00][..], &[0xBB, 0x19, 0x00], &[0xC2, 0x01]]
        .into_iter()
        .for_each(send);
    assert_eq!(module.findings(), []);
    [&[0xD7][..], &[0xC2], &[0xBB, 0x20, 0x00]]
        .into_iter()
        .for_each(send);
    let kinds = [
        FindingKind::UndefinedCommand(0xD7),
        FindingKind::UnfinishedCommand(0xC2),
        FindingKind::Protocol("stray data"),
    ];
    assert_eq!(common::kinds(&module), kinds);
}

#[test]
fn odd_bytes_cause_a_warning_and_wrong_ones_an_error() {
    let odd = common::board(&board("st7789", r#"Raw("B2 0C"), Raw("3A 07")"#));
    let warnings = odd.about.warnings.render(false).unwrap();
    assert!(
        warnings.contains("takes 5 parameters, and this step has 1"),
        "{warnings}"
    );
    assert!(
        warnings.contains("`pixel_format` of `set_pixel_format` does not accept 7"),
        "{warnings}"
    );
    let long = format!(r#"Raw("D0{}")"#, " 00".repeat(65));
    for (chip, steps, words) in [
        ("st7789", r#"Raw("B2 0G")"#, r#""0G" is not a byte"#),
        ("st7789", r#"Raw("")"#, "has 0 bytes"),
        ("st7789", r#"Raw("FE")"#, "is a factory test"),
        ("st7789", r#"Run("start")"#, "cannot run `start`"),
        (
            "rm67162",
            r#"Raw("FE 05"), Raw("05 05")"#,
            "returns to the normal page",
        ),
        ("ssd1327", r#"Raw("81")"#, "give all of them"),
        ("rm67162", &long, "at most 64 parameters"),
        ("ssd1306", r#"Raw("AE")"#, "cannot be sent raw bytes"),
    ] {
        let problems = refusal(&board(chip, steps));
        assert!(problems.contains(words), "{problems}");
    }
}

#[test]
fn its_values_also_last_through_run() {
    let nested = r#"Board(name: "b", chip: "st7789", sequences: { "maker": [Run("x")], "x": [Raw("36 10")] })"#;
    // The JD9853's `start` runs `maker` itself.
    for text in [nested, &board("jd9853", r#"Raw("36 10")"#)] {
        let [_, refresh] = start_and_refresh(&common::rig(text, "spi"));
        assert_eq!(last(&refresh, 0x36), [0x36, 0x10]);
    }
}

#[test]
fn its_display_on_waits_until_ram_is_cleared() {
    let rig = common::rig(
        &board("st7789", r#"Raw("11"), Wait("120 ms"), Raw("29")"#),
        "spi",
    );
    let [start, _] = start_and_refresh(&rig);
    let first = |opcode| {
        start
            .iter()
            .position(|command| command[0] == opcode)
            .unwrap()
    };
    assert!(first(0x2C) < first(0x29));
}

#[test]
fn a_child_can_still_stop_running_its_parents_sequence_of_that_name() {
    let child =
        r#"Chip(name: "c", extends: "jd9853", sequences: { "start": [Reset, Wait("120 ms")] })"#;
    assert_eq!(common::board(child).flatten("start").len(), 2);
}
