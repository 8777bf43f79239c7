use core::convert::Infallible;
use std::vec::Vec;

use embassy_futures::block_on;

use super::*;
use crate::{
    TextDisplay,
    board::Board,
    bus::{Interface, Link},
    frame::Buffer,
    spec::{Any, CharacterSpec, Program, Run},
    text::Rom,
};

/// A module of 4 x 2 cells with the HD44780's opcodes, and no sequences.
#[derive(Clone, Copy, Debug)]
struct Module;

const SPEC: CharacterSpec = CharacterSpec {
    columns: 4,
    rows: 2,
    runs: &[Run(0, 4), Run(8, 4)],
    whole_lines: true,
    line_cells: 8,
    controller_cells: 16,
    second_line: 0x40,
    rom: &Rom::new(b'?', &[(' ', b' ', 94)]),
    clear: Instruction(0x01, 0),
    home: Instruction(0x02, 0),
    shift: [Instruction(0x18, 0), Instruction(0x1C, 0)],
    address: Instruction(0x80, 0),
    glyph_address: Instruction(0x40, 0),
    cursor: [
        Instruction(0x0C, 0),
        Instruction(0x0E, 0),
        Instruction(0x0D, 0),
        Instruction(0x0F, 0),
    ],
    ..CharacterSpec::DEFAULT
};

impl Board for Module {
    fn program(self) -> &'static Program {
        &Program::DEFAULT
    }
}

impl Supports<()> for Module {
    type Gate = Any;

    fn interface(self) -> &'static Interface {
        &Interface::DEFAULT
    }
}

impl CharacterBoard for Module {
    type Cells = Buffer<18>;

    fn character(self) -> &'static CharacterSpec {
        &SPEC
    }
}

struct Recorder(Vec<u8>);

impl Bus for Recorder {
    type Error = Infallible;
    type Kind = ();

    async fn write(&mut self, _: impl Link, _: Channel, bytes: &[u8]) -> Result<(), Infallible> {
        self.0.extend(bytes);
        Ok(())
    }
}

struct NoDelay;

impl DelayNs for NoDelay {
    async fn delay_ns(&mut self, _: u32) {}
}

type Lcd = Character<Module, Recorder, NoDelay>;

fn lcd() -> Lcd {
    block_on(Character::new(Module, Recorder(Vec::new()), NoDelay).init()).unwrap()
}

fn sent(lcd: &mut Lcd) -> Vec<u8> {
    core::mem::take(&mut lcd.controller.bus.0)
}

#[test]
fn each_run_of_cells_gets_one_address() {
    let mut lcd = lcd();
    block_on(lcd.write_str("abcde")).unwrap();
    assert_eq!(sent(&mut lcd), b"\x80abcd\xC0e");
}

#[test]
fn a_shift_takes_the_shorter_way_around_the_line() {
    let mut lcd = lcd();
    block_on(lcd.set_shift(2)).unwrap();
    block_on(lcd.set_shift(7)).unwrap();
    assert_eq!(sent(&mut lcd), [0x18, 0x18, 0x1C, 0x1C, 0x1C]);
}

#[test]
fn the_cursor_is_addressed_only_when_the_chip_has_left_its_cell() {
    let mut lcd = lcd();
    block_on(lcd.write_str("a")).unwrap();
    block_on(lcd.set_cursor(true)).unwrap();
    assert_eq!(sent(&mut lcd), b"\x80a\x0E");
    block_on(lcd.define_glyph(1, &[31])).unwrap();
    assert_eq!(sent(&mut lcd), [0x48, 31, 0, 0, 0, 0, 0, 0, 0, 0x81]);
}

#[test]
fn an_interrupted_transfer_makes_the_next_call_send_everything() {
    let mut lcd = lcd();
    block_on(lcd.write_str("a")).unwrap();
    sent(&mut lcd);
    lcd.controller.state.mark(flags::CUT, true);
    block_on(lcd.finish()).unwrap();
    assert_eq!(sent(&mut lcd), b"\x02\x80a       \xC0        ");
}

#[test]
fn a_buffer_bridges_a_gap_of_one_cell_but_not_of_two() {
    let mut text = lcd().buffered();
    block_on(text.flush()).unwrap();
    text.write_str("a b\nc  d");
    block_on(text.flush()).unwrap();
    assert_eq!(
        sent(&mut text.release()),
        b"\x80    \xC0    \x80a b\xC0c\xC3d"
    );
}
