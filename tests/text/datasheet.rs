//! The SPLC780C data sheet's instructions and worked examples, as literal bytes.

use std::time::Duration;

use embedded_hal::digital::OutputPin;
use panelkit::{
    chips::Splc780c,
    transports::{block_on, port::OutputPort},
};
use panelkit_emulator::{Emulator, FindingKind, Line};

use crate::{assert_shows, common, on_gpio};

const ONE_LINE: &str = r#"Board(name: "one", chip: "splc780c", width: 8, height: 1, settings: { "two_lines": false })"#;

enum Step {
    Command(u8),
    Text(&'static str),
}
use Step::{Command, Text};

/// A step, the rows after it, and the cursor's column and row.
type Example = [(Step, &'static [&'static str], Option<(usize, usize)>)];

fn untimed(board: &str) -> Emulator {
    let module = Emulator::from_board(common::board(board));
    module.judge_timing(false);
    module
}

fn follow(module: &Emulator, example: &Example, mut send: impl FnMut(bool, u8)) {
    for (index, (step, rows, cursor)) in example.iter().enumerate() {
        match step {
            Command(byte) => send(false, *byte),
            Text(text) => text.bytes().for_each(|byte| send(true, byte)),
        }
        assert_shows(module, rows);
        assert_eq!(
            module.glass().cursors(),
            cursor.as_slice(),
            "row {index} of the example"
        );
    }
}

fn follow_in_bytes(board: &str, example: &Example) {
    let module = untimed(board);
    follow(&module, example, |data, byte| {
        if data {
            module.data(&[byte])
        } else {
            module.command(&[byte])
        }
    });
}

/// The sheet's pictures for steps 17 to 19 still have the M that step 16 overwrites.
#[test]
fn section_5_4_one_line_on_eight_bits() {
    follow_in_bytes(
        ONE_LINE,
        &[
            (Command(0b0011_0000), &[""], None),
            (Command(0b0000_1110), &[""], Some((0, 0))),
            (Command(0b0000_0110), &[""], Some((0, 0))),
            (Text("W"), &["W"], Some((1, 0))),
            (Text("E"), &["WE"], Some((2, 0))),
            (Text("LCOME"), &["WELCOME"], Some((7, 0))),
            (Command(0b0000_0111), &["WELCOME"], Some((7, 0))),
            (Text(" "), &["ELCOME"], Some((7, 0))),
            (Text("C"), &["LCOME C"], Some((7, 0))),
            (Text("OMPAMY"), &["COMPAMY"], Some((7, 0))),
            (Command(0b0001_0000), &["COMPAMY"], Some((6, 0))),
            (Command(0b0001_0000), &["COMPAMY"], Some((5, 0))),
            (Text("N"), &["OMPANY"], Some((5, 0))),
            (Command(0b0001_1100), &["COMPANY"], Some((6, 0))),
            (Command(0b0001_0100), &["COMPANY"], Some((7, 0))),
            (Text(" "), &["OMPANY"], Some((7, 0))),
            (Command(0b0000_0010), &["WELCOME"], Some((0, 0))),
        ],
    );
}

#[test]
fn section_5_5_one_line_on_four_bits() {
    let module = Emulator::from_board(common::board(ONE_LINE));
    let [mut rs, mut enable] = [Line::Command, Line::Enable(0)].map(|line| module.pin(line));
    let mut port = module.port::<4>();
    module.set_pin_time(Duration::from_micros(20));
    let mut nibble = |data: bool, nibble: u8| {
        rs.set_state(data.into()).unwrap();
        port.write(nibble.into()).unwrap();
        enable.set_high().unwrap();
        enable.set_low().unwrap();
    };
    nibble(false, 0b0010);
    assert_eq!(module.register("eight_bit").unwrap(), "false");
    let example: &Example = &[
        (Command(0b0010_0000), &[""], None),
        (Command(0b0000_1110), &[""], Some((0, 0))),
        (Command(0b0000_0110), &[""], Some((0, 0))),
        (Text("W"), &["W"], Some((1, 0))),
    ];
    follow(&module, example, |data, byte| {
        nibble(data, byte >> 4);
        nibble(data, byte & 0x0F);
    });
}

#[test]
fn section_5_6_two_lines_on_eight_bits() {
    follow_in_bytes(
        "splc780c",
        &[
            (Command(0b0011_1000), &["", ""], None),
            (Command(0b0000_1110), &["", ""], Some((0, 0))),
            (Command(0b0000_0110), &["", ""], Some((0, 0))),
            (Text("W"), &["W", ""], Some((1, 0))),
            (Text("ELCOME"), &["WELCOME", ""], Some((7, 0))),
            (Command(0b1100_0000), &["WELCOME", ""], Some((0, 1))),
            (Text("T"), &["WELCOME", "T"], Some((1, 1))),
            (Text("O PART"), &["WELCOME", "TO PART"], Some((7, 1))),
            (Command(0b0000_0111), &["WELCOME", "TO PART"], Some((7, 1))),
            (Text("Y"), &["ELCOME", "O PARTY"], Some((7, 1))),
            (Command(0b0000_0010), &["WELCOME", "TO PARTY"], Some((0, 0))),
        ],
    );
}

/// Each row of the cell at `column`.
fn dots(module: &Emulator, column: usize) -> Vec<u8> {
    let glass = module.glass();
    let row = |y| {
        (0..5).fold(0, |row, x| {
            row << 1 | u8::from(glass.is_on(column * 5 + x, y))
        })
    };
    (0..glass.height()).map(row).collect()
}

#[test]
fn section_5_12_glyphs_of_both_sizes() {
    const T: [u8; 8] = [0x1F, 4, 4, 4, 4, 4, 4, 0];
    let module = untimed(ONE_LINE);
    module.command(&[0x30, 0x0C, 0x40]);
    module.data(&T.map(|row| row | 0xE0));
    module.command(&[0x80]);
    module.data(&[0x00, 0x08]);
    assert_eq!([dots(&module, 0), dots(&module, 1)], [T; 2]);

    const U: [u8; 11] = [
        0x11, 0x11, 0x11, 0x11, 0x11, 0x11, 0x11, 0x11, 0x11, 0x1F, 0,
    ];
    let module = untimed(&ONE_LINE.replace("false", r#"false, "tall_font": true"#));
    module.command(&[0x34, 0x0C, 0x40]);
    module.data(&U);
    module.command(&[0x80]);
    module.data(&[0x00, 0x01, 0x08, 0x09]);
    assert_eq!([0, 1, 2, 3].map(|column| dots(&module, column)), [U; 4]);
    // The cursor takes the eleventh row.
    module.command(&[0x0E]);
    assert_eq!(dots(&module, 4), [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0x1F]);
}

#[test]
fn the_pointer_goes_from_the_end_of_one_line_to_the_start_of_the_other() {
    let module = untimed("splc780c");
    for (setup, after) in [
        ([0x38, 0x06, 0x80 | 0x27], 0x40),
        ([0x38, 0x06, 0x80 | 0x67], 0x00),
        ([0x38, 0x04, 0x80 | 0x40], 0x27),
        ([0x30, 0x06, 0x80 | 0x27], 0x28),
        ([0x30, 0x06, 0x80 | 0x4F], 0x00),
    ] {
        module.command(&setup);
        module.data(b"x");
        assert_eq!(module.read_status(), after, "{setup:02X?}");
    }
    assert_eq!(module.findings(), []);
    // A recording of a real module writes its second row at 28h.
    module.command(&[0x38, 0x80 | 0x28]);
    assert_eq!(module.read_status(), 0x40);
    module.command(&[0x80 | 0x30]);
    module.data(b"x");
    assert_eq!(module.findings()[0].kind, FindingKind::PastEndOfRam);
}

#[test]
fn the_busy_flag_lasts_the_instructions_time() {
    for (slowest, opcode, microseconds) in [
        (false, 0x01, 1520),
        (false, 0x85, 38),
        (true, 0x02, 2160),
        (true, 0x85, 54),
    ] {
        let module = Emulator::of::<Splc780c>();
        module.use_slowest_oscillator(slowest);
        module.command(&[opcode]);
        module.advance(Duration::from_micros(microseconds - 1));
        assert_eq!(module.read_status() & 0x80, 0x80);
        module.advance(Duration::from_micros(1));
        assert_eq!(module.read_status(), if opcode == 0x85 { 5 } else { 0 });
    }
}

#[test]
fn the_register_api_reads_the_address_and_ram_in_nibbles() {
    use panelkit::{TextDisplay, chips::splc780c::Address};

    let (module, bus) = on_gpio::<Splc780c>();
    let bus = bus.with_read(module.pin(Line::ReadWrite));
    let mut lcd = block_on(Splc780c::new(bus, module.delay()).init()).unwrap();
    block_on(lcd.write_str("\nWELCOME")).unwrap();
    let (mut chip, mut text) = (lcd.registers(), [0; 4]);
    block_on(chip.set_address(Address::of::<0x43>())).unwrap();
    block_on(chip.read_data(&mut text)).unwrap();
    assert_eq!(&text, b"COME");
    let status = block_on(chip.read_status()).unwrap();
    assert_eq!((status.busy(), status.address()), (false, 0x47));
    assert_shows(&module, &["", "WELCOME"]);
}
