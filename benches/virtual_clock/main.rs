//! Measures how long drivers keep a bus busy, on the emulator's clock. `cargo xtask bench` runs
//! this program and reads its output, in which each line has a driver, a measure and a count.

mod peer;

use embassy_futures::block_on;
use embedded_graphics::{pixelcolor::BinaryColor, prelude::*};
use hd44780_driver::{HD44780, bus::DataBus};
use panelkit::boards::{Lcd1602, Pcf8574};
use panelkit::chips::Splc501c;
use panelkit::hal::{board::Supports, bus::Bus};
use panelkit::prelude::*;
use panelkit::transports::{Expander, Parallel4, Parallel6800, Parallel8080};
use panelkit_emulator::{Emulator, Glass, Line};

use peer::Old;

/// Two screens that differ in every cell, and one that differs from the second in a single cell.
const FIRST: [&str; 2] = ["abcdefghijklmnop", "qrstuvwxyzabcdef"];
const SECOND: [&str; 2] = ["Temp 21.5 C  ON ", "Pressure 1.4 BAR"];
const THIRD: [&str; 2] = ["Temp 21.6 C  ON ", "Pressure 1.4 BAR"];

/// An SPLC780C instruction takes 38 us at 270 kHz, and its oscillator may be as slow as 190 kHz.
const SLOWEST_INSTRUCTION_US: u64 = 38 * 270 / 190;
/// The SPLC501C's system cycle at 2.7 to 4.5 V, on either parallel bus.
const CYCLE_NS: u64 = 300;

fn main() {
    // Rewriting a 16x2 takes at least two address instructions and 32 characters.
    println!("floor\tgpio us\t{}", 34 * SLOWEST_INSTRUCTION_US);
    for bus in ["8080", "6800"] {
        println!("floor\t{bus} us\t{}", (132 * 8 * CYCLE_NS).div_ceil(1000));
    }

    let lcd = slow_lcd();
    let (rs, enable) = (lcd.pin(Line::Command), lcd.pin(Line::Enable(0)));
    let cost = our_text(
        &lcd,
        Parallel4::new(lcd.port::<4>(), rs, enable, [], lcd.delay()),
    );
    report("panelkit", "gpio", &cost);

    let lcd = slow_lcd();
    let i2c = lcd.backpack(Pcf8574::PINS).unwrap().with_clock_hz(100_000);
    report(
        "panelkit",
        "backpack",
        &our_text(
            &lcd,
            Expander::new(i2c, Pcf8574::PINS).with_clock_hz(100_000),
        ),
    );

    let lcd = lenient_lcd();
    let lines = [
        Line::Command,
        Line::Enable(0),
        Line::Data(4),
        Line::Data(5),
        Line::Data(6),
        Line::Data(7),
    ];
    let [rs, enable, d4, d5, d6, d7] = lines.map(|line| Old(lcd.pin(line)));
    let driver = HD44780::new_4bit(rs, enable, d4, d5, d6, d7, &mut Old(lcd.delay()));
    report("hd44780-driver", "gpio", &their_text(&lcd, driver.unwrap()));

    let lcd = lenient_lcd();
    let i2c = Old(lcd.backpack(Pcf8574::PINS).unwrap().with_clock_hz(100_000));
    let driver = HD44780::new_i2c(i2c, 0x27, &mut Old(lcd.delay()));
    report(
        "hd44780-driver",
        "backpack",
        &their_text(&lcd, driver.unwrap()),
    );

    let lcd = Emulator::of::<Splc501c>();
    let [dc, write, select] =
        [Line::Command, Line::Write, Line::Select(0)].map(|line| lcd.pin(line));
    let bus = Parallel8080::new(lcd.port::<8>(), dc, write, [select], lcd.delay());
    println!("panelkit\t8080 us\t{}", frame(&lcd, bus).micros);

    let lcd = Emulator::of::<Splc501c>();
    let [dc, enable, select] =
        [Line::Command, Line::Enable(0), Line::Select(0)].map(|line| lcd.pin(line));
    let bus = Parallel6800::new(lcd.port::<8>(), dc, enable, [select], lcd.delay());
    println!("panelkit\t6800 us\t{}", frame(&lcd, bus).micros);
}

struct Cost {
    micros: u128,
    bytes: u64,
    instructions: u64,
}

fn cost(lcd: &Emulator, work: impl FnOnce()) -> Cost {
    let (start, before) = (lcd.now(), lcd.counters());
    work();
    let after = lcd.counters();
    Cost {
        micros: (lcd.now() - start).as_nanos().div_ceil(1000),
        bytes: after.bus_bytes - before.bus_bytes,
        instructions: after.instructions + after.data_bytes
            - before.instructions
            - before.data_bytes,
    }
}

fn report(driver: &str, bus: &str, [rewrite, character]: &[Cost; 2]) {
    println!("{driver}\t{bus} us\t{}", rewrite.micros);
    match bus {
        "gpio" => println!(
            "{driver}\tcharacter instructions\t{}",
            character.instructions
        ),
        _ => println!("{driver}\t{bus} bytes\t{}", rewrite.bytes),
    }
}

fn slow_lcd() -> Emulator {
    let lcd = Emulator::of::<Lcd1602>();
    lcd.use_slowest_oscillator(true);
    lcd
}

/// Returns a module that does not check timing. `hd44780-driver` relies on a slow MCU and on the
/// quick start of a 5 V chip, so only the text that it shows is checked.
fn lenient_lcd() -> Emulator {
    let lcd = Emulator::of::<Lcd1602>();
    lcd.judge_timing(false);
    lcd
}

/// Returns panelkit's costs for a whole new screen and for one changed character. In both cases the
/// program writes all of the text, and the driver finds what changed.
fn our_text<B: Bus>(lcd: &Emulator, bus: B) -> [Cost; 2]
where
    Lcd1602: Supports<B::Kind>,
{
    let mut driver = block_on(Lcd1602::new(bus, lcd.delay()).init())
        .unwrap()
        .buffered();
    let [_, costs @ ..] = [FIRST, SECOND, THIRD].map(|rows| {
        driver.clear();
        driver.write_str(&rows.concat());
        let cost = cost(lcd, || block_on(driver.flush()).unwrap());
        assert_eq!(lcd.glass().text(), rows);
        cost
    });
    assert_eq!(lcd.findings(), []);
    costs
}

/// Returns the costs of the same two updates with `hd44780-driver`, whose user has to know which
/// character changed.
fn their_text(lcd: &Emulator, mut driver: HD44780<impl DataBus>) -> [Cost; 2] {
    let delay = &mut Old(lcd.delay());
    let mut write = |pieces: &[(u8, &str)], rows: [&str; 2]| {
        let cost = cost(lcd, || {
            for &(address, text) in pieces {
                driver.set_cursor_pos(address, delay).unwrap();
                driver.write_str(text, delay).unwrap();
            }
        });
        assert_eq!(lcd.glass().text(), rows);
        cost
    };
    [
        write(&[(0x00, SECOND[0]), (0x40, SECOND[1])], SECOND),
        write(&[(8, "6")], THIRD),
    ]
}

/// Returns the cost of sending a whole frame in which the data lines change with every byte.
fn frame<B: Bus>(lcd: &Emulator, bus: B) -> Cost
where
    Splc501c: Supports<B::Kind>,
{
    let bus = bus.with_reset(lcd.pin(Line::Reset));
    let mut driver = block_on(Splc501c::new(bus, lcd.delay()).init())
        .unwrap()
        .buffered();
    let area = driver.bounding_box();
    let checks = area
        .points()
        .map(|point| BinaryColor::from((point.x + point.y) % 2 == 0));
    let Ok(()) = driver.fill_contiguous(&area, checks);
    let cost = cost(lcd, || block_on(driver.flush()).unwrap());
    assert_eq!(
        lcd.glass(),
        Glass::from_fn(132, 64, |x, y| (x + y) % 2 == 0)
    );
    assert_eq!(lcd.findings(), []);
    cost
}
