//! Descriptions that `check` accepts, at the edges of what the drivers can do.

use panelkit_emulator::{
    conformance,
    rig::{Graphic, Rig},
};
use panelkit_hal::{Error, Rotation};
use panelkit_transports::block_on;

use crate::common;

#[track_caller]
fn conforms(text: &str) {
    let failures = conformance::check(&[common::board(text)]);
    let failures: Vec<_> = failures.iter().map(ToString::to_string).collect();
    assert_eq!(failures, [""; 0]);
}

#[test]
fn ram_of_exactly_256_columns_works() {
    conforms(
        r#"Chip(name: "wide", extends: "sh1106", segments: 256, ram: (columns: 256), buses: { "i2c": None, "spi3": None },
            commands: { "set_column_high": (fields: { "c": Number(max: 15) }) })"#,
    );
}

#[test]
fn the_scroll_area_follows_the_ram() {
    for lines in [240, 480] {
        let text = format!(
            r#"Chip(name: "tall", extends: "mipi-dcs", segments: 8, commons: {lines}, ram: (columns: 8, lines: {lines}))"#
        );
        assert_eq!(
            common::board(&text).settings.number("scrolled_lines"),
            Some(lines)
        );
        conforms(&text);
    }
}

#[test]
fn a_narrow_start_line_scrolls_as_far_as_it_reaches() {
    fn scroll<D: Graphic>(rig: &Rig) {
        let mut display = common::start::<D>(rig);
        assert_eq!(block_on(display.set_scroll(31)), Ok(()));
        assert_eq!(block_on(display.set_scroll(32)), Err(Error::OutOfRange));
        // Common n shows line `start + n`, so glass on a lower common needs a higher start line.
        assert_eq!(block_on(display.set_offset(0, -1)), Err(Error::OutOfRange));
        block_on(display.refresh()).unwrap();
        assert_eq!(rig.emulator().register("start_line").unwrap(), "31");
    }
    let text = r#"Chip(name: "narrow", extends: "ssd1306", commands: { "set_start_line": (bits: "010l_llll") })"#;
    conforms(text);
    common::visit!(common::rig(text, "spi"), scroll);
}

#[test]
fn a_narrow_start_line_refuses_an_offset_that_another_rotation_cannot_reach() {
    fn offset<D: Graphic>(rig: &Rig) {
        let mut display = common::start::<D>(rig);
        // Upright this is start line 1. With the commons mirrored it is line 63, beyond five bits.
        assert_eq!(block_on(display.set_offset(0, -1)), Err(Error::OutOfRange));
        block_on(display.set_rotation(Rotation::Deg180)).unwrap();
        assert_eq!(rig.emulator().register("start_line").unwrap(), "0");
        assert_eq!(block_on(display.set_offset(0, 1)), Err(Error::OutOfRange));
    }
    let text = r#"Chip(name: "narrow", extends: "ssd1306", commands: { "set_start_line": (bits: "010l_llll") })"#;
    common::visit!(common::rig(text, "spi"), offset);
}

#[test]
fn a_narrow_start_line_keeps_an_offset_that_the_scroll_position_needs() {
    fn offset<D: Graphic>(rig: &Rig) {
        let mut display = common::start::<D>(rig);
        // Half of RAM is line 32 in either direction, and 48 lines further on is line 16.
        block_on(display.set_offset(0, 32)).unwrap();
        block_on(display.set_scroll(48)).unwrap();
        assert_eq!(block_on(display.set_offset(0, 0)), Err(Error::OutOfRange));
        assert_eq!(rig.emulator().register("start_line").unwrap(), "16");
    }
    let text = r#"Chip(name: "narrow", extends: "ssd1306", commands: { "set_start_line": (fields: { "l": Number(max: 47) }) })"#;
    common::visit!(common::rig(text, "spi"), offset);
}

#[test]
fn i2c_can_send_the_lowest_bit_first() {
    fn first_command<D: Graphic>(rig: &Rig) {
        let mut display = common::start::<D>(rig);
        rig.emulator().record_waveform();
        block_on(display.set_inverted(true)).unwrap();
        // The levels of SDA as SCL rises: the address, the control byte and A7h, each with its acknowledge.
        let (mut sda, mut bits) = (true, String::new());
        for change in rig.emulator().take_waveform().iter().skip(2) {
            match change.line {
                panelkit_emulator::Line::Sda => sda = change.high,
                panelkit_emulator::Line::Scl if change.high => {
                    bits.push(if sda { '1' } else { '0' })
                }
                _ => {}
            }
        }
        assert!(
            bits.contains(concat!("011110000", "000000000", "111001010")),
            "{bits}"
        );
    }
    let text = r#"Chip(name: "reversed", extends: "ssd1306", buses: { "i2c": (bit_order: Lsb) })"#;
    conforms(text);
    common::visit!(common::rig(text, "i2c"), first_command);
}

/// The release knew no column scan, and loaded a board that reaches beyond it.
#[test]
fn an_sh1107_board_with_more_columns_than_it_scans_still_loads() {
    let board = common::board(r#"Board(name: "half", chip: "sh1107", settings: { "lines": 64 })"#);
    assert_eq!(board.width, 128);
}

/// Its glass is described as it looks under its own start-up, so the release's file keeps its colours.
#[test]
fn an_st7789_board_with_its_own_module_control_keeps_its_colours() {
    conforms(
        r#"Board(name: "own", chip: "st7789", width: 8, height: 8, buses: ["spi"], color_order: Bgr,
            sequences: { "configure": [
                Send("set_ram_control"), Send("set_module_control", { "module_control": 0x0C }), Run("modes"), Send("set_display"),
            ] })"#,
    );
}
