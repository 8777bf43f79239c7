//! Each finding, each reason for a blank glass, and the log.

use std::time::Duration;

use panelkit::{boards::EaDogm128_6, chips::*};
use panelkit_emulator::{Emulator, EventKind, FindingKind::*};

use crate::{SPLC501C_ON, SSD1306_ON, clear, cleared_splc501c, kinds, shown, started};

#[test]
fn a_good_start_has_nothing_to_report() {
    let lcd = cleared_splc501c();
    assert_eq!((lcd.findings(), lcd.why_blank()), (vec![], vec![]));
}

#[test]
fn bad_commands_are_named_by_opcode_and_repeats_are_counted() {
    let lcd = cleared_splc501c();
    lcd.advance(Duration::from_millis(3));
    lcd.command(&[0x8D, 0xF0, 0xB9, 0xD2, 0x01]);
    lcd.advance(Duration::from_millis(3));
    lcd.command(&[0x8D; 999]);
    let findings = lcd.findings();
    assert_eq!(
        (findings[0].count, findings[0].time),
        (1000, Duration::from_millis(3))
    );
    assert!(
        findings[2]
            .message
            .contains("page=9, which is out of range. Use 0 to 8")
    );
    assert_eq!(
        kinds(findings),
        [
            UndefinedCommand(0x8D),
            FactoryTest(0xF0),
            OutOfRange(0xB9),
            OutOfRange(0xD2)
        ]
    );
    lcd.clear_findings();
    assert_eq!(lcd.findings(), []);
}

#[test]
fn a_parameter_sent_as_data_leaves_its_command_waiting() {
    let lcd = cleared_splc501c();
    lcd.command(&[0x81]);
    assert_eq!(kinds(lcd.findings()), [UnfinishedCommand(0x81)]);
    lcd.data(&[0x20]);
    lcd.command(&[0xA4]);
    assert_eq!(shown(&lcd, 0, [0]), [0x20]);
    assert_eq!(lcd.register("volume").unwrap(), "36");
    assert_eq!(kinds(lcd.findings()), [UnfinishedCommand(0x81)]);
}

#[test]
fn traffic_without_its_waits_can_be_let_off() {
    let lcd = Emulator::of::<Ks0108>();
    lcd.judge_timing(false);
    lcd.command(&[0x3F, 0x40, 0xB8]);
    lcd.data(&[0x11, 0x22]);
    assert_eq!(
        (shown(&lcd, 0, 0..2), lcd.findings()),
        (vec![0x11, 0x22], vec![])
    );
}

/// SPLC501C 5.11.2: V = ratio x 2.1 V x (1 - (63 - volume) / 162), rated at 12 V.
#[test]
fn over_voltage_counts_only_while_the_supply_runs() {
    let lcd = started::<Splc501c>(&[0x27, 0x81, 0x3F]);
    assert_eq!((lcd.lcd_voltage(), lcd.findings()), (None, vec![]));
    lcd.command(&[0x2F, 0x24]);
    assert_eq!(kinds(lcd.findings()), [OverVoltage]);
    assert!((lcd.peak_lcd_voltage().unwrap() - 13.44).abs() < 1e-6);
    assert!((lcd.lcd_voltage().unwrap() - 10.5).abs() < 1e-6);
}

#[test]
fn each_power_state_is_explained() {
    for (commands, causes, blank) in [
        (&[0xAE][..], &[DisplayOff][..], true),
        (&[0xAE, 0xA5], &[DisplayOff, PowerSave], true),
        (&[0x2B], &[SupplyOff], true),
        (&[0x20, 0x81, 0x00], &[UnderVoltage], true),
        (&[0x20], &[UnderVoltage], false),
        (&[0x27, 0x81, 0x3F], &[OverVoltage], false),
        (&[0xA5], &[AllDotsOn], false),
    ] {
        let lcd = cleared_splc501c();
        lcd.data(&[0xFF]);
        lcd.command(commands);
        assert_eq!(kinds(lcd.why_blank()), causes, "{commands:02X?}");
        assert_eq!(lcd.glass().is_blank(), blank, "{commands:02X?}");
    }
}

#[test]
fn the_mend_names_the_command() {
    let lcd = cleared_splc501c();
    lcd.command(&[0x2B]);
    assert_eq!(
        lcd.why_blank()[0].to_string(),
        "the supply for the glass is not running (booster=false). Change that with set_power (0010_1brf)"
    );
}

/// The DOGM128-6 leaves segments 0 to 3 unconnected.
#[test]
fn writes_are_compared_with_what_the_glass_shows() {
    let lcd = started::<EaDogm128_6>(&[0x27, 0x81, 0x16, 0x2F, 0xAF]);
    assert_eq!(kinds(lcd.why_blank()), [RamNeverWritten]);
    lcd.data(&[0xFF; 4]);
    assert_eq!(kinds(lcd.why_blank()), [OutsideWindow]);
    clear(&lcd, 8, 128);
    assert_eq!(kinds(lcd.why_blank()), [RamPartlyWritten]);
    assert!(lcd.why_blank()[0].message.starts_with("256 of 8192 pixels"));
    clear(&lcd, 8, 132);
    lcd.data(&[0xFF; 4]);
    assert_eq!(kinds(lcd.why_blank()), [OutsideWindow]);
    lcd.data(&[0xFF]);
    assert_eq!(lcd.why_blank(), []);
}

#[test]
fn a_reversed_stream_is_recognised() {
    let reversed = |bytes: &[u8]| Vec::from_iter(bytes.iter().map(|byte| byte.reverse_bits()));
    assert_eq!(
        started::<Splc501c>(&reversed(SPLC501C_ON)).why_blank()[0].kind,
        BitOrder
    );
    assert_eq!(
        started::<Ssd1306>(&reversed(SSD1306_ON)).why_blank()[0].kind,
        BitOrder
    );
    let never_switched_on = started::<Splc501c>(&SPLC501C_ON[..5]);
    assert_eq!(never_switched_on.why_blank()[0].kind, DisplayOff);
}

#[test]
fn the_log_has_each_command_with_its_text() {
    let lcd = Emulator::of::<Splc501c>();
    lcd.record_events();
    lcd.reset();
    lcd.command(&[0x81]);
    lcd.command(&[0x20, 0x8D]);
    lcd.data(&[1]);
    lcd.data(&[2]);
    let events = lcd.take_events();
    let events = Vec::from_iter(
        events
            .iter()
            .map(|e| (e.kind, &e.bytes[..], e.text.as_deref())),
    );
    assert_eq!(
        events,
        [
            (EventKind::Reset, &[][..], None),
            (
                EventKind::Command,
                &[0x81, 0x20],
                Some("set_volume volume=32")
            ),
            (EventKind::Command, &[0x8D], Some("undefined")),
            (EventKind::Data, &[1, 2], None),
        ]
    );
    let counters = lcd.counters();
    assert_eq!(
        (
            counters.bus_bytes,
            counters.data_bytes,
            counters.instructions
        ),
        (5, 2, 1)
    );
}

#[test]
fn scrambling_reaches_what_matters_and_repeats_with_its_seed() {
    let scrambled = |seed| {
        let lcd = cleared_splc501c();
        lcd.scramble(seed);
        lcd
    };
    let all = Vec::from_iter((0..12).map(scrambled));
    let varies = |name| {
        all.iter()
            .any(|lcd| lcd.register(name) != all[0].register(name))
    };
    assert!(
        ["column", "booster", "volume", "inverse"]
            .into_iter()
            .all(varies)
    );
    assert!(!varies("driving_mode"));
    assert!(
        all.iter()
            .any(|lcd| matches!(kinds(lcd.findings())[..], [UnfinishedCommand(_)]))
    );
    assert_eq!(all[3].registers(0), scrambled(3).registers(0));
    all[0].reset();
    all[0].command(SPLC501C_ON);
    assert!(!all[0].glass().is_blank());
}
