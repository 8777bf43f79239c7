//! `replay` of traces.

use std::fs::File;

use crate::shell::{BLACK, Run, Shell};

/// Starts an SPLC501C, and writes 0Dh to column 3 of page 0.
const TRACE: &str = "# Größe: 132 x 64\nR\nC A2 24 81\nC 28 2F AF B0 10 03\nW 1.5\nD 0D\n";

fn replay(shell: &Shell, target: &str, trace: impl AsRef<[u8]>) -> Run {
    shell.write("bus.trace", trace);
    shell.run(&format!("replay {target} bus.trace -o glass.pbm"))
}

#[test]
fn it_reads_a_trace_however_it_was_saved() {
    let shell = Shell::new();
    replay(&shell, "splc501c", TRACE).exits(0);
    let glass = shell.image("glass.pbm");
    assert_eq!(
        (0..5).map(|y| glass[(3, y)] == BLACK).collect::<Vec<_>>(),
        [true, false, true, true, false]
    );
    let windows = format!(
        "\u{FEFF}{}",
        TRACE
            .trim_end()
            .replace('\n', "\r\n\r\n")
            .replace(' ', "\t")
    );
    for saved in [
        windows.clone().into_bytes(),
        windows.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        TRACE.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        TRACE
            .replace("1.5", "1.5 µs")
            .chars()
            .map(|c| c as u8)
            .collect(),
        b"r\nc 0xa2, 0x24, 0x81, 0x28, 0x2f, 0xaf, 0xb0, 0x10, 0x3,\nd 0xd".to_vec(),
    ] {
        replay(&shell, "splc501c", &saved).exits(0);
        assert!(shell.image("glass.pbm") == glass, "{saved:02X?}");
    }
    Run::of(
        shell
            .command("replay splc501c - -o piped.pbm")
            .stdin(File::open(shell.path("bus.trace")).unwrap()),
    )
    .exits(0);
    assert!(shell.image("piped.pbm") == glass);
}

#[test]
fn a_finding_has_its_place_and_the_picture_is_still_written() {
    let shell = Shell::new();
    replay(&shell, "splc501c", format!("{TRACE}C 8D\nC 8D\n"))
        .exits(1)
        .says("line 7, at 1.5 us: 8Dh is not a command")
        .says("(2 times)")
        .says("ssd1306");
    assert!(shell.image("glass.pbm")[(3, 0)] == BLACK);
    replay(&shell, "splc501c", format!("{TRACE}C 27 81 3F"))
        .exits(1)
        .says("13.44 V");
    replay(&shell, "splc501c", format!("{TRACE}S 1"))
        .exits(1)
        .says("controller 1 is addressed");
}

#[test]
fn timing_is_judged_only_where_there_are_waits() {
    let shell = Shell::new();
    let hasty = "C 38\nC 0C\nC 01\nD 41\n";
    replay(&shell, "lcd1602", hasty).exits(0).prints("│A ");
    replay(&shell, "lcd1602", format!("{hasty}W 1"))
        .exits(1)
        .says("was lost");
    replay(
        &shell,
        "lcd1602",
        format!("W 100000\n{}", hasty.replace('\n', "\nW 3000\n")),
    )
    .exits(0)
    .prints("│A ");
}

#[test]
fn a_blank_glass_gets_its_cause_in_plain_words() {
    let shell = Shell::new();
    for (target, trace, cause) in [
        ("splc501c", String::new(), "no byte reached"),
        ("splc501c", TRACE.replace(" AF", ""), "the display is off"),
        ("splc501c", format!("{TRACE}C AE A5"), "power save"),
        (
            "splc501c",
            TRACE.replace(" 2F", ""),
            "supply for the glass is not running",
        ),
        ("splc501c", format!("{TRACE}C 20 81 00"), "voltage is only"),
        ("splc501c", TRACE.replace("D 0D", ""), "no data reached RAM"),
        ("s1d15705", TRACE.to_owned(), "oscillator is not running"),
        ("s1d15600", "R\nC AF".to_owned(), "no commons"),
        (
            "nhd-c12832a1z",
            "R\nC A2 21 81 20 2F AF B6 10 08\nD FF".to_owned(),
            "the glass does not show",
        ),
    ] {
        replay(&shell, target, trace)
            .exits(0)
            .says("cause: ")
            .says(cause);
    }
}

#[test]
fn the_listing_names_a_command_that_spans_lines() {
    let shell = Shell::new();
    shell.write("bus.trace", format!("{TRACE}D 01 02 03 04 05 06 07"));
    let listing = shell.ok("replay splc501c bus.trace --list -q").out;
    let lines: Vec<_> = listing
        .lines()
        .map(|line| line.split_whitespace().collect::<Vec<_>>().join(" "))
        .collect();
    assert_eq!(lines[0], "0 ns R hardware reset");
    assert_eq!(lines[3], "0 ns C 81 28 set_volume volume=40");
    assert_eq!(lines[9..], ["1.5 us D 0D 01 02 03 04 .. 8 bytes of data"]);
}

#[test]
fn a_malformed_or_oversized_trace_is_refused_and_nothing_is_written() {
    let shell = Shell::new();
    replay(&shell, "splc501c", format!("{TRACE}D \x1b]0;title\x07"))
        .exits(2)
        .says("bus.trace:7: ")
        .says("is not a byte");
    File::create(shell.path("bus.trace"))
        .unwrap()
        .set_len((2 << 30) + 1)
        .unwrap();
    shell
        .run("replay splc501c bus.trace -o glass.pbm")
        .exits(2)
        .says("bus.trace")
        .says("at most 2 GiB");
    shell
        .run("replay splc501c absent.trace")
        .exits(2)
        .says("cannot read absent.trace");
    shell
        .run("replay splc501c .")
        .exits(2)
        .says("cannot read .");
    assert_eq!(shell.files(), ["bus.trace"]);
}
