//! The waits of the modules on sale today. Each figure is written here from its datasheet, or from
//! u8g2, and is held against both the driver and the emulator.

use std::time::Duration;

use embedded_hal::{digital::OutputPin, spi::SpiDevice};
use panelkit_emulator::{
    Emulator, Event, EventKind, FindingKind, Line,
    rig::{Graphic, Rig},
};
use panelkit_transports::block_on;

use crate::common;

fn ms(milliseconds: u64) -> Duration {
    Duration::from_millis(milliseconds)
}

/// What the chip receives in `init`, a refresh, sleep, waking and a shutdown.
fn life(board: &str) -> Vec<Event> {
    fn live<D: Graphic>(rig: &Rig) -> Vec<Event> {
        rig.emulator().record_events();
        let mut display = common::start::<D>(rig);
        block_on(async {
            display.clear().await.unwrap();
            display.refresh().await.unwrap();
            display.sleep().await.unwrap();
            display.wake().await.unwrap();
            display.shutdown().await.unwrap();
        });
        assert_eq!(rig.emulator().findings(), []);
        rig.emulator().take_events()
    }
    let rig = common::rig(board, "spi").without_reset_pin();
    common::visit!(rig, live -> Vec<Event>)
}

/// The time from each command with `opcode` to whatever comes next.
fn pauses_after(events: &[Event], opcode: u8) -> Vec<Duration> {
    let is_wanted =
        |pair: &&[Event]| pair[0].kind == EventKind::Command && pair[0].bytes[0] == opcode;
    events
        .windows(2)
        .filter(is_wanted)
        .map(|pair| pair[1].time - pair[0].time)
        .collect()
}

/// The findings of commands that are each sent after their wait.
fn findings(module: &Emulator, steps: &[(u64, &[u8])]) -> Vec<FindingKind> {
    for (wait, bytes) in steps {
        module.advance(ms(*wait));
        module.spi().write(bytes).unwrap();
    }
    module
        .findings()
        .iter()
        .map(|finding| finding.kind)
        .collect()
}

fn module(board: &str) -> Emulator {
    Emulator::from_board(common::board(board))
}

const POWER_UP: [(&str, u64); 6] = [
    ("ssd1306-128x64", 100),
    ("ssd1309-128x64", 100),
    ("sh1106-128x64", 100),
    ("sh1107-64x128", 100),
    ("ssd1322-256x64", 300),
    ("ssd1327-128x128", 300),
];

#[test]
fn oleds_get_their_time_after_power_up() {
    for (board, wait) in POWER_UP {
        assert!(life(board)[0].time >= ms(wait), "{board}");
        assert_eq!(findings(&module(board), &[(wait, &[0xAE])]), [], "{board}");
        let early = findings(&module(board), &[(wait - 1, &[0xAE])]);
        assert_eq!(early, [FindingKind::Timing("power_up")], "{board}");
    }
}

#[test]
fn a_reset_pulse_ends_that_time_only_where_the_datasheet_says_so() {
    for (board, is_ready) in [("ssd1306-128x64", true), ("ssd1327-128x128", false)] {
        let module = module(board);
        let mut reset = module.pin(Line::Reset);
        reset.set_low().unwrap();
        module.advance(ms(1));
        reset.set_high().unwrap();
        assert_eq!(
            findings(&module, &[(10, &[0xAE])]).is_empty(),
            is_ready,
            "{board}"
        );
    }
}

#[test]
fn the_sh110x_gets_its_converter_command_once_and_its_pauses() {
    for (board, after_converter, after_display_on) in
        [("sh1106-128x64", 100, 150), ("sh1107-128x128", 0, 100)]
    {
        let events = life(board);
        let [pause] = pauses_after(&events, 0xAD)[..] else {
            panic!("{board}: ADh is for the start-up alone");
        };
        assert!(pause >= ms(after_converter), "{board}");
        assert!(
            pauses_after(&events, 0xAF)[0] >= ms(after_display_on),
            "{board}"
        );

        let while_lit = findings(&module(board), &[(100, &[0xAF]), (0, &[0xAD, 0x8B])]);
        assert_eq!(
            while_lit,
            [FindingKind::Protocol("only while off")],
            "{board}"
        );

        let module = module(board);
        assert_eq!(findings(&module, &[(100, &[0xAF])]), []);
        module.pin(Line::Command).set_high().unwrap();
        let early = findings(&module, &[(after_display_on - 1, &[0])]);
        assert_eq!(early, [FindingKind::Timing("after_switch_on")], "{board}");
    }
}

#[test]
fn the_st7735_gets_120_ms_after_each_sleep_out() {
    let pauses = pauses_after(&life("st7735-128x160"), 0x11);
    assert!(
        pauses.len() >= 3 && pauses.iter().all(|pause| *pause >= ms(120)),
        "{pauses:?}"
    );
    let early = findings(&module("st7735"), &[(0, &[0x11]), (119, &[0x29])]);
    assert_eq!(early, [FindingKind::Timing("settle")]);
}

#[test]
fn sleep_in_and_sleep_out_are_120_ms_apart() {
    for (wait, kinds) in [(119, &[FindingKind::Timing("dwell")][..]), (120, &[])] {
        assert_eq!(
            findings(&module("st7789"), &[(0, &[0x11]), (wait, &[0x10])]),
            kinds
        );
        assert_eq!(
            findings(&module("st7789"), &[(0, &[0x01]), (wait, &[0x11])]),
            kinds
        );
    }
}
