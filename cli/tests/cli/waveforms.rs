//! `replay` of a logic analyser's captures.

use crate::{
    analyser::{Analyser, START},
    shell::{BLACK, Shell, for_each},
};

/// Page 0, column 3, and a byte for it whose bit order shows.
const POINT: &[u8] = &[0xB0, 0x10, 0x03];
const DOTS: u8 = 0b0000_1101;

fn spi(names: &str, period: u64) -> Analyser {
    let mut analyser = Analyser::new(names, 0b1000);
    analyser.spi(false, START, period);
    analyser.spi(false, POINT, period);
    analyser.spi(true, &[DOTS], period);
    analyser
}

#[track_caller]
fn assert_dots(shell: &Shell, arguments: &str) {
    let glass = shell.glass(arguments);
    let column = (0..8).fold(0, |byte, y| byte | u8::from(glass[(3, y)] == BLACK) << y);
    assert_eq!(column, DOTS, "{arguments}");
}

#[test]
fn channels_are_guessed_from_their_usual_names() {
    let shell = Shell::new();
    for names in [
        "SCK,MOSI,DC,CS",
        "scl,si,a0,/CS1",
        "LCD CLK,LCD DIN,D/C,CS#",
        "SCL,SDA,RS,nCS",
        "D0,D1,DC,CS",
    ] {
        shell.write("bus.vcd", spi(names, 1000).export(24));
        assert_dots(&shell, "replay splc501c bus.vcd");
    }
}

#[test]
fn other_names_take_a_mapping() {
    let shell = Shell::new();
    shell.write("bus.vcd", spi("D3,D2,D1,Channel 0", 1000).export(24));
    shell
        .run("replay splc501c bus.vcd")
        .exits(2)
        .says("--map clock=CHANNEL,data=CHANNEL,dc=CHANNEL")
        .says("D3 (160 edges)");
    shell
        .run("replay splc501c bus.vcd --map clock=D9")
        .exits(2)
        .says("no channel `D9`");
    shell
        .run("replay splc501c bus.vcd --map tick=D3")
        .exits(2)
        .says("LINE=CHANNEL");
    assert_dots(
        &shell,
        "replay splc501c bus.vcd --map clock=D3,data=d2,dc=D1 --map cs=Channel_0",
    );
}

#[test]
fn a_time_is_violated_only_beyond_the_doubt_of_sampling() {
    let shell = Shell::new();
    // The SPLC501C takes 4 MHz at 3.3 V. At 10 MHz a period of 250 ns is sampled as 200 or 300.
    let coarse = spi("SCK,MOSI,DC,CS", 250).export(10);
    shell.write("coarse.vcd", &coarse);
    assert_dots(&shell, "replay splc501c coarse.vcd");
    shell.write("exact.vcd", coarse.replace("at 10 MHz", "at 1 GHz"));
    shell
        .run("replay splc501c exact.vcd")
        .exits(1)
        .says("took 200 ns");
    shell.write("fast.vcd", spi("SCK,MOSI,DC,CS", 100).export(100));
    shell
        .run("replay splc501c fast.vcd")
        .exits(1)
        .says("at 102.15 us: a cycle of the clock or strobe took 100 ns");
}

#[test]
fn data_that_changes_in_the_strobes_last_sample_is_not_taken() {
    let (shell, mut analyser) = (
        Shell::new(),
        Analyser::new("DB0,DB1,DB2,DB3,DB4,DB5,DB6,DB7,A0,/WR", 1 << 9),
    );
    analyser.parallel(false, &[START, POINT].concat());
    analyser.parallel(true, &[DOTS]);
    shell.write("bus.vcd", analyser.export(4));
    assert_dots(&shell, "replay splc501c bus.vcd");
}

#[test]
fn i2c_is_listed_and_its_faults_are_named() {
    let shell = Shell::new();
    let replay = |address, acknowledged| {
        let mut analyser = Analyser::new("SCL,SDA", 0b11);
        analyser.i2c(0x68, &[0x12], true);
        analyser.i2c(address, &[0x00, 0x8D, 0x14, 0x81, 0xCF, 0xAF], acknowledged);
        shell.write("bus.vcd", analyser.export(1));
        shell.run("replay ssd1306-128x64 bus.vcd --list")
    };
    replay(0x3C, true)
        .exits(0)
        .prints("i2c bus")
        .prints("us  C 81 CF")
        .prints("contrast=207");
    replay(0x3C, false).exits(1).says("did not acknowledge");
    replay(0x3D, true).says("went to the address 3Dh");
}

#[test]
fn a_backpack_is_recognised_from_its_i2c() {
    // The outputs of RS and E, and of D4: on the common backpack, and on the mjkdz.
    for (name, address, rs, enable, shift) in [
        ("pcf8574", 0x3F, 0x01, 0x04, 4),
        ("mjkdz", 0x20, 0x40, 0x10, 0),
    ] {
        let (shell, mut analyser) = (Shell::new(), Analyser::new("SCL,SDA", 0b11));
        analyser.set(0, true, 100_000_000);
        let commands =
            [3, 3, 3, 2, 0x2, 0x8, 0x0, 0xC, 0x0, 0x1, 0x0, 0x6].map(|nibble| nibble << shift);
        let text = [0x4, 0x8, 0x6, 0x9].map(|nibble| nibble << shift | rs);
        for levels in commands.into_iter().chain(text) {
            analyser.i2c(address, &[levels, levels | enable, levels], true);
            analyser.set(0, true, 5_000_000);
        }
        shell.write("bus.vcd", analyser.export(1));
        shell
            .ok("replay lcd1602 bus.vcd")
            .says_nothing()
            .prints(&format!("{name} backpack"))
            .prints("│Hi  ");
        shell
            .ok(&format!("replay lcd2004 bus.vcd --bus {name}"))
            .prints("│Hi  ");
        shell
            .ok("identify bus.vcd")
            .prints("1  hd44780")
            .prints("buses: [\"4bit\"]");
        shell
            .run("replay lcd1602 bus.vcd --bus mcp23008")
            .says("the display is off");
    }
}

#[test]
fn the_wrong_bit_order_is_a_cause() {
    let (shell, mut analyser) = (Shell::new(), Analyser::new("SCK,MOSI,DC,CS", 0b1000));
    let reversed: Vec<u8> = START.iter().map(|byte| byte.reverse_bits()).collect();
    analyser.spi(false, &reversed, 1000);
    shell.write("bus.vcd", analyser.export(24));
    shell.run("replay splc501c bus.vcd").says("bits reversed");
}

#[test]
fn a_vector_is_a_channel_for_each_bit() {
    let shell = Shell::new();
    shell.write(
        "bus.vcd",
        "$timescale 1us $end $var wire 8 ! data [7:0] $end $var wire 1 # wr_n $end $var wire 1 % a0 $end\n\
         $enddefinitions $end #0 bx ! 1# 0% #10 b100100 ! #11 0# #12 1# #13",
    );
    shell
        .ok("replay splc501c bus.vcd --list")
        .prints("12 us  C 24");
}

#[test]
fn a_malformed_file_is_refused_with_its_line() {
    let shell = Shell::new();
    let sound = spi("SCK,MOSI,DC,CS", 1000).export(24);
    let end = format!("bus.vcd:{}: ", sound.lines().count() + 1);
    for (text, place, cause) in [
        (format!("{sound}\n#5 1!"), end.as_str(), "backwards"),
        (format!("{sound}\n1~"), &end, "declares no channel"),
        (format!("{sound}\n\x1b[2J"), &end, "not valid VCD"),
        (
            format!("{sound}\n$comment {}", "x".repeat(1 << 20)),
            &end,
            "at most 1 MiB",
        ),
        (
            sound.replace("$timescale 100 ps $end", ""),
            "bus.vcd:",
            "no `$timescale`",
        ),
        (
            sound.replace("wire 1 !", "wire 99999 !"),
            "bus.vcd:8: ",
            "at most 4096 channels",
        ),
        ("$date today $end".to_owned(), "bus.vcd:", "ends before"),
        ("PK\x03\x04".to_owned(), "bus.vcd: ", "Export"),
    ] {
        shell.write("bus.vcd", text);
        shell
            .run("replay splc501c bus.vcd")
            .exits(2)
            .says(place)
            .says(cause);
    }
}

#[test]
fn what_preview_records_replays_to_the_same_glass() {
    let cases = [
        ("ssd1306-96x16", "spi"),
        ("ssd1306-96x16", "spi3"),
        ("ssd1306-96x16", "i2c"),
        ("s1d15206", "serial"),
        ("s4544a", "spi"),
        ("s1d15100", "spi"),
        ("sed1520-122x32", "8080"),
        ("sed1520-122x32", "6800"),
        ("ks0108-128x64", "6800"),
        ("lcd1602", "6800"),
        ("lcd4004", "4bit"),
        ("st7735-128x160", "spi"),
    ];
    for_each(&cases, |shell, (target, bus)| {
        let glass = shell.glass(&format!(
            "preview {target} --bus {bus} --trace bus.trace --vcd bus.vcd"
        ));
        // A colour frame is too long a waveform for a quick test.
        for capture in ["bus.trace", "bus.vcd"]
            .iter()
            .take(if target.starts_with("st77") { 1 } else { 2 })
        {
            shell
                .ok(&format!("replay {target} {capture} -o replayed.ppm"))
                .says_nothing();
            assert!(
                shell.image("replayed.ppm") == glass,
                "{target} on {bus}: {capture}"
            );
        }
    });
}

#[test]
fn quad_spi_is_recorded_and_replayed_under_its_usual_names() {
    let shell = Shell::new();
    let chip = r#"Chip(name: "small", extends: "rm67162", segments: 24, commons: 16, ram: (columns: 24, lines: 16))"#;
    shell.write("small.ron", chip);
    let glass = shell.glass("preview small.ron --trace bus.trace --vcd bus.vcd");
    let renamed = shell.read("bus.vcd").replace(" D", " LCD_SIO");
    shell.write("renamed.vcd", renamed);
    for capture in ["bus.trace", "bus.vcd", "renamed.vcd"] {
        let run = shell.ok(&format!("replay small.ron {capture} -o replayed.ppm"));
        run.says_nothing();
        assert!(shell.image("replayed.ppm") == glass, "{capture}");
    }
}
