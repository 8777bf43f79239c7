//! Sleep and shutdown, held to the bytes and times of the datasheets.

use std::time::Duration;

use embassy_futures::{block_on, poll_once};
use panelkit::{
    boards::{Lcd1602, Mcp23008, Ssd1306_128x64, St7789_135x240},
    chips::St7032,
    prelude::*,
    transports::{Expander, I2c, Spi},
};
use panelkit_emulator::{Emulator, Event, EventKind, Fault, Line, Pin, SpiDevice};

const FAIL_AT_ONCE: Fault = Fault::FailCall {
    after_calls: 0,
    after_bytes: 0,
};

fn spi(module: &Emulator) -> Spi<SpiDevice, Pin> {
    Spi::new(module.spi(), module.pin(Line::Command))
}

/// When each command that begins with `opcode` arrived.
fn times_of(events: &[Event], opcode: u8) -> Vec<Duration> {
    let is_wanted = |event: &&Event| event.kind == EventKind::Command && event.bytes[0] == opcode;
    events.iter().filter(is_wanted).map(|e| e.time).collect()
}

macro_rules! sleeping_oled {
    ($module:ident, $oled:ident) => {
        let $module = Emulator::of::<Ssd1306_128x64>();
        let driver = Ssd1306_128x64::new(spi(&$module), $module.delay());
        let mut $oled = block_on(driver.init()).unwrap();
        block_on($oled.sleep()).unwrap();
        $module.record_events();
    };
}

const SSD1306_DISPLAY_ON: u8 = 0xAF;

#[test]
fn a_sleeping_display_stays_dark_through_sleep_and_shutdown() {
    sleeping_oled!(module, oled);
    block_on(oled.sleep()).unwrap();
    assert_eq!(module.take_events(), []);
    block_on(oled.shutdown()).unwrap();
    block_on(oled.shutdown()).unwrap();
    block_on(oled.sleep()).unwrap();
    assert_eq!(times_of(&module.take_events(), SSD1306_DISPLAY_ON), []);
    block_on(oled.wake()).unwrap();
    assert_eq!(module.why_blank().len(), 0, "{:?}", module.why_blank());
}

#[test]
fn a_failed_register_command_leaves_a_sleeping_display_asleep() {
    sleeping_oled!(module, oled);
    module.inject(FAIL_AT_ONCE);
    block_on(oled.registers().set_contrast(9)).unwrap_err();
    block_on(oled.clear()).unwrap();
    assert_eq!(times_of(&module.take_events(), SSD1306_DISPLAY_ON), []);
    assert_eq!(module.register("charge_pump").unwrap(), "false");
}

#[test]
fn blanking_after_shutdown_is_kept_if_it_fails() {
    sleeping_oled!(module, oled);
    block_on(oled.shutdown()).unwrap();
    module.take_events();
    module.inject(FAIL_AT_ONCE);
    block_on(oled.set_blanking(true)).unwrap_err();
    block_on(oled.clear()).unwrap();
    assert_eq!(times_of(&module.take_events(), SSD1306_DISPLAY_ON), []);
}

/// The ST7032's datasheet waits 200 ms from the follower to the display's switch.
#[test]
fn a_setting_during_sleep_does_not_shorten_the_wake() {
    let module = Emulator::of::<St7032>();
    let mut lcd = block_on(St7032::new(I2c::new(module.i2c()), module.delay()).init()).unwrap();
    block_on(lcd.sleep()).unwrap();
    block_on(lcd.set_contrast(100)).unwrap();
    module.record_events();
    block_on(lcd.wake()).unwrap();
    let events = module.take_events();
    let follower_on = events.iter().find(|event| event.bytes[0] & 0xF8 == 0x68);
    let display_on = times_of(&events, 0x0C)[0];
    assert!(display_on - follower_on.unwrap().time >= Duration::from_millis(200));
}

/// The ST7789's datasheet wants 120 ms from Sleep In (10h) to Sleep Out (11h).
#[test]
fn the_repair_of_a_dropped_sleep_waits_before_it_wakes_the_chip() {
    let module = Emulator::of::<St7789_135x240>();
    let mut tft = block_on(St7789_135x240::new(spi(&module), module.delay()).init()).unwrap();
    module.record_events();
    module.inject(Fault::Pend { every_bytes: 1 });
    {
        let mut sleep = std::pin::pin!(tft.sleep());
        while module.register("awake").unwrap() == "true" {
            assert!(poll_once(sleep.as_mut()).is_pending());
        }
    }
    block_on(tft.set_blanking(false)).unwrap();
    let events = module.take_events();
    let pause = times_of(&events, 0x11)[0] - times_of(&events, 0x10)[0];
    assert!(pause >= Duration::from_millis(120), "{pause:?}");
    assert_eq!(module.findings(), []);
}

fn backpack(
    module: &Emulator,
) -> impl panelkit::hal::bus::Bus<Kind = panelkit::hal::bus::kind::FourBit> + use<> {
    Expander::new(module.backpack(Mcp23008::PINS).unwrap(), Mcp23008::PINS)
}

#[test]
fn text_is_restored_after_a_repair_inside_the_register_api() {
    let module = Emulator::of::<Lcd1602>();
    let mut lcd = block_on(Lcd1602::new(backpack(&module), module.delay()).init()).unwrap();
    block_on(lcd.write_str("Boiler")).unwrap();
    // The command gets through, and the bus reports a failure all the same.
    module.inject(Fault::FailCall {
        after_calls: 0,
        after_bytes: 99,
    });
    let mut registers = lcd.registers();
    block_on(registers.clear()).unwrap_err();
    block_on(registers.home()).unwrap();
    block_on(lcd.write_str("!")).unwrap();
    assert_eq!(module.glass().text()[0].trim_end(), "Boiler!");
}

/// An MCP23008 powers up with every pin as an input.
#[test]
fn the_register_api_alone_sets_up_a_backpack() {
    let module = Emulator::of::<Lcd1602>();
    let mut registers = Lcd1602::registers(backpack(&module), module.delay());
    block_on(registers.home()).unwrap();
    assert_ne!(module.counters().instructions, 0);
}

mod slow {
    panelkit::chip!("tests/reliability/modules/ssd1306-slow.ron");
}

#[test]
fn the_register_api_waits_for_longer_than_nanoseconds_can_count() {
    let module = Emulator::of::<slow::Ssd1306Slow>();
    let mut registers = slow::Ssd1306Slow::registers(spi(&module), module.delay());
    module.advance(Duration::from_secs(1));
    block_on(registers.calibrate()).unwrap();
    block_on(registers.nop()).unwrap();
    assert!(module.now() >= Duration::from_secs(7));
    assert_eq!(module.findings(), []);
}

#[test]
fn a_frame_tells_the_flushing_task_that_its_display_is_shut_down() {
    use panelkit::hal::embassy::Flush;
    sleeping_oled!(module, oled);
    let mut frame = oled.diffed();
    assert!(!Flush::is_shut_down(&frame));
    block_on(frame.shutdown()).unwrap();
    assert!(Flush::is_shut_down(&frame));
    block_on(frame.wake()).unwrap();
    assert!(!Flush::is_shut_down(&frame));
}
