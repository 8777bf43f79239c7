//! The emulated chips, fed with the literal bytes of other drivers.

use std::time::Duration;

use panelkit::{
    boards::{Ssd1322_256x64, Ssd1327_128x128},
    chips::{Ssd1327, St7735, St7789},
    hal::board::Described,
};
use panelkit_emulator::{Dot, Emulator, FindingKind};

use crate::common::kinds;

/// Sends each command with its parameters as data.
fn send(module: &Emulator, commands: &[&[u8]]) {
    for command in commands {
        module.command(&command[..1]);
        module.data(&command[1..]);
    }
}

/// A TFT that is awake and on.
fn running<B: Described>() -> Emulator {
    let module = Emulator::of::<B>();
    module.command(&[0x11]);
    module.advance(Duration::from_millis(120));
    module.command(&[0x29]);
    module
}

fn dots<const N: usize>(module: &Emulator, places: [(usize, usize); N]) -> [Dot; N] {
    let glass = module.glass();
    places.map(|(x, y)| glass.dot(x, y).unwrap())
}

const RED: Dot = Dot::Color([255, 0, 0]);
const BLUE: Dot = Dot::Color([0, 0, 255]);

fn greys<const N: usize>(levels: [u8; N]) -> [Dot; N] {
    levels.map(|level| Dot::Grey(level * 17))
}

#[test]
fn twelve_bits_make_two_dots_of_three_bytes() {
    let module = running::<St7735>();
    send(&module, &[&[0x3A, 0x03], &[0x2C, 0xF8, 0x01, 0x2C]]);
    assert_eq!(
        dots(&module, [(0, 0), (1, 0)]),
        [[0xFF, 0x88, 0x00], [0x11, 0x22, 0xCC]].map(Dot::Color)
    );
    assert_eq!(kinds(&module), []);
}

#[test]
fn an_st7789_can_take_the_low_byte_first() {
    let module = running::<St7789>();
    send(
        &module,
        &[&[0x3A, 0x55], &[0xB0, 0x00, 0xF8], &[0x2C, 0x00, 0xF8]],
    );
    assert_eq!(dots(&module, [(0, 0)]), [RED]);
}

#[test]
fn a_new_opcode_ends_a_command_and_half_a_pixel() {
    let module = running::<St7789>();
    send(
        &module,
        &[
            &[0x3A, 0x55],
            &[0x2A, 0x00, 0x05],
            &[0x2C, 0xF8, 0x00, 0xFF],
            &[0x3C, 0x00, 0x1F],
        ],
    );
    assert_eq!(dots(&module, [(5, 0), (6, 0)]), [RED, BLUE]);
    assert_eq!(module.register("column_end").unwrap(), "239");
    assert_eq!(kinds(&module), [FindingKind::UnfinishedCommand(0x2A)]);
}

#[test]
fn pixels_need_a_memory_write() {
    let module = running::<St7789>();
    let before = module.glass();
    send(&module, &[&[0x2A, 0, 0, 0, 9, 0xFC, 0xFC, 0xFC]]);
    assert!(module.glass() == before);
    assert_eq!(kinds(&module), [FindingKind::Protocol("stray data")]);
}

#[test]
fn idle_mode_has_eight_colours_and_partial_mode_fewer_lines() {
    let module = running::<St7789>();
    send(
        &module,
        &[
            &[0x2A, 0, 0, 0, 0],
            &[0x2C, 0x80, 0x7C, 0x00, 0x00, 0x00, 0xFC],
            &[0x39],
        ],
    );
    assert_eq!(dots(&module, [(0, 0), (0, 1)]), [RED, BLUE]);
    send(&module, &[&[0x30, 0, 1, 0, 9], &[0x12]]);
    assert_eq!(dots(&module, [(0, 0), (0, 1)]), [Dot::Color([0; 3]), BLUE]);
}

/// u8g2 sends the same pixels under 51h and, to turn the picture, under 42h.
#[test]
fn an_ssd1327_turns_as_u8g2_turns_it() {
    for (remap, places) in [
        (0x51, [(2, 3), (3, 3), (2, 4)]),
        (0x42, [(125, 124), (124, 124), (125, 123)]),
    ] {
        let module = Emulator::of::<Ssd1327_128x128>();
        module.command(&[0xA0, remap, 0xAF, 0x75, 3, 4, 0x15, 1, 1]);
        module.data(&[0xF5, 0x90]);
        assert_eq!(dots(&module, places), greys([15, 5, 9]));
        assert_eq!(kinds(&module), []);
    }
}

#[test]
fn an_ssd1327_starts_with_the_low_nibble_and_can_fill_downwards() {
    let module = Emulator::of::<Ssd1327>();
    module.command(&[0xA0, 0x04, 0xAF, 0x75, 0, 1, 0x15, 0, 1]);
    module.data(&[0x21, 0x43, 0x65]);
    assert_eq!(
        dots(&module, [(0, 0), (1, 0), (0, 1), (2, 0)]),
        greys([1, 2, 3, 5])
    );
}

/// u8g2 has 06h upright and 14h turned, both from column 1Ch on.
#[test]
fn an_ssd1322_turns_as_u8g2_turns_it() {
    for (remap, places) in [
        (0x06, [(0, 0), (1, 0), (3, 0)]),
        (0x14, [(255, 63), (254, 63), (252, 63)]),
    ] {
        let module = Emulator::of::<Ssd1322_256x64>();
        send(&module, &[&[0xCA, 0x3F], &[0xA0, remap, 0x11], &[0xAF]]);
        send(
            &module,
            &[&[0x75, 0, 7], &[0x15, 0x1C, 0x1D], &[0x5C, 0x12, 0x34]],
        );
        assert_eq!(dots(&module, places), greys([1, 2, 4]));
        assert_eq!(kinds(&module), []);
    }
}
