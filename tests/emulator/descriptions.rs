//! The emulator runs from any description, and survives any traffic.

use std::{path::Path, time::Duration};

use embedded_hal::i2c::I2c;
use panelkit::{
    chips::{Splc501c, Ssd1306},
    hal::board::{Described, Description},
};
use panelkit_codegen::{Library, model::MemoryModel};
use panelkit_emulator::{Emulator, FindingKind, Line};

use crate::kinds;

/// A user's board, on a chip that adapts the shipped one of the same name.
struct Adapted;

impl Described for Adapted {
    const DESCRIPTION: &'static Description = &Description {
        file: "mine.ron",
        bytes: br#"Board(name: "mine", chip: "../chips/splc501c.ron")"#,
        needs: &[&Description {
            file: "splc501c.ron",
            bytes: br#"Chip(name: "splc501c", extends: "splc501c", commons: 48)"#,
            needs: &[Splc501c::DESCRIPTION],
        }],
    };
}

#[test]
fn embedded_files_may_refer_to_each_other_by_path_or_by_their_own_name() {
    let glass = Emulator::of::<Adapted>().glass();
    assert_eq!((glass.width(), glass.height()), (132, 48));
}

/// A chip that is read over I2C, and takes its parameters as data.
struct Imagined;

impl Described for Imagined {
    const DESCRIPTION: &'static Description = &Description {
        file: "imagined.ron",
        bytes: br#"Chip(name: "imagined", extends: "ssd1306", parameters: Data, buses: { "i2c": (readable: true) })"#,
        needs: &[Ssd1306::DESCRIPTION],
    };
}

#[test]
fn i2c_reads_follow_the_last_control_byte() {
    let oled = crate::warm::<Imagined>();
    let (mut i2c, mut status, mut data) = (oled.i2c(), [0], [0; 3]);
    i2c.write(0x3C, &[0x40, 0x12, 0xC5]).unwrap();
    i2c.write_read(0x3C, &[0x00, 0x00], &mut status).unwrap();
    i2c.write_read(0x3C, &[0x40], &mut data).unwrap();
    assert_eq!((status, &data[1..]), ([0x40], &[0x12, 0xC5][..]));
    assert_eq!(oled.findings(), []);
}

#[test]
fn a_new_opcode_cuts_short_parameters_that_are_sent_as_data() {
    let oled = Emulator::of::<Imagined>();
    oled.command(&[0x21]);
    oled.data(&[5]);
    oled.command(&[0xAF]);
    let registers =
        ["column_start", "column_end", "display"].map(|name| oled.register(name).unwrap());
    assert_eq!(registers, ["5", "127", "true"]);
    assert_eq!(
        kinds(oled.findings()),
        [FindingKind::UnfinishedCommand(0x21)]
    );
}

#[test]
fn random_traffic_gives_a_bounded_list_of_findings() {
    use Line::*;
    let lines = [
        Reset,
        Command,
        Select(0),
        Select(1),
        Sck,
        Sck,
        Mosi,
        Scl,
        Scl,
        Sda,
        Write,
        Read,
        Enable(0),
        Enable(1),
        ReadWrite,
    ];
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let library =
        Library::from_folders(["chips/data", "boards/data"].map(|data| root.join(data))).unwrap();
    let mut rng = fastrand::Rng::with_seed(1);
    let boards = library
        .load_all()
        .filter_map(|description| description.unwrap().board());
    for board in boards.filter(|board| board.chip.model == MemoryModel::Paged) {
        for bus in &board.buses {
            let module = Emulator::from_board(board.clone());
            module.set_bus(bus.name.into()).unwrap();
            module.scramble(rng.u64(..));
            for _ in 0..400 {
                let (line, byte) = (lines[rng.usize(..lines.len())], rng.u8(..));
                // Most of these lines belong to other buses.
                let _ = (
                    module.set_line(line, rng.bool()),
                    module.set_line(Data(byte % 8), rng.bool()),
                );
                module.advance(Duration::from_nanos(rng.u64(..30_000)));
                module.command(&[byte]);
                module.data(&[module.read_data(); 3]);
            }
            let reported = [module.findings(), module.why_blank()].concat();
            assert!((1..400).contains(&reported.len()), "{}", board.about.name);
            assert_eq!(module.glass().width(), usize::from(board.width));
        }
    }
}
