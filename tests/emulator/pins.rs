//! The buses, edge by edge. Times are the SPLC501C's at 3.3 V (8.6) unless they say otherwise.

use std::time::Duration;

use embedded_hal::{
    digital::{InputPin, OutputPin},
    i2c::I2c,
    pwm::SetDutyCycle,
    spi::{MODE_1, MODE_3, SpiDevice},
};
use panelkit::{
    boards::{EaDogm128_6, Erm19264, Ks0108_128x64},
    chips::*,
    transports::port::{IoPort, OutputPort},
};
use panelkit_emulator::{BusError, BusKind, Emulator, EventKind, FindingKind::*, Line};

use crate::{SPLC501C_ON, SSD1306_ON, kinds, shown};

/// Sets `line`, then waits.
fn step(lcd: &Emulator, line: Line, high: bool, nanos: u64) {
    lcd.set_line(line, high).unwrap();
    lcd.advance(Duration::from_nanos(nanos));
}

/// One write on an 8080 bus: the data comes `setup` before the end of the pulse.
fn write_8080(lcd: &Emulator, byte: u8, [pulse, setup, gap]: [u64; 3]) {
    step(lcd, Line::Write, false, pulse - setup);
    lcd.port::<8>().write(byte.into()).unwrap();
    lcd.advance(Duration::from_nanos(setup));
    step(lcd, Line::Write, true, gap);
}

fn is(lcd: &Emulator, register: &str) -> bool {
    lcd.register(register).unwrap() == "true"
}

#[test]
fn each_8080_time_is_judged_to_the_nanosecond() {
    for (times, missed) in [
        ([60, 40, 240], None),
        ([240, 40, 60], None),
        ([59, 40, 241], Some("pulse")),
        ([60, 39, 240], Some("setup")),
        ([60, 40, 239], Some("cycle")),
        ([241, 40, 59], Some("gap")),
    ] {
        let lcd = Emulator::of::<Splc501c>();
        write_8080(&lcd, 0xAF, times);
        write_8080(&lcd, 0xA7, times);
        assert_eq!(
            kinds(lcd.findings()),
            Vec::from_iter(missed.map(Timing)),
            "{times:?}"
        );
        assert!(is(&lcd, "display") && is(&lcd, "inverse"));
    }
    let lcd = Emulator::of::<Splc501c>();
    write_8080(&lcd, 0xAF, [60, 40, 14]);
    lcd.set_line(Line::Data(0), false).unwrap();
    assert!(
        lcd.findings()[0]
            .message
            .starts_with("the hold time of the data was 14 ns, and this module needs 15 ns")
    );
}

#[test]
fn a_parallel_read_needs_its_access_time_and_free_lines() {
    let lcd = Emulator::of::<Splc501c>();
    let mut port = lcd.port::<8>();
    port.set_as_input().unwrap();
    step(&lcd, Line::Read, false, 139);
    assert_ne!(port.read(), Ok(0x60));
    lcd.advance(Duration::from_nanos(1));
    assert_eq!(port.read(), Ok(0x60));
    port.set_as_output().unwrap();
    assert_eq!(
        kinds(lcd.findings()),
        [Timing("access"), Protocol("contention")]
    );
}

#[test]
fn select_patterns_and_enables_reach_their_controllers() {
    let switched_on = |lcd: Emulator, selects: &[bool], enable| {
        for (line, high) in (0..).zip(selects) {
            step(&lcd, Line::Select(line), *high, 1000);
        }
        lcd.port::<8>().write(0x3F).unwrap();
        step(&lcd, Line::Enable(enable), true, 1000);
        step(&lcd, Line::Enable(enable), false, 1000);
        assert_eq!(lcd.findings(), []);
        let on = ("display".to_owned(), "true".to_owned());
        Vec::from_iter((0..3).filter(|controller| lcd.registers(*controller).contains(&on)))
    };
    assert_eq!(
        switched_on(Emulator::of::<Ks0108_128x64>(), &[false, true], 0),
        [1]
    );
    assert_eq!(
        switched_on(Emulator::of::<Ks0108_128x64>(), &[true, true], 0),
        [0, 1]
    );
    assert_eq!(
        switched_on(Emulator::of::<Ks0108_128x64>(), &[false, false], 0),
        []
    );
    assert_eq!(
        switched_on(Emulator::of::<Erm19264>(), &[true, true, false], 0),
        [2]
    );
    assert_eq!(switched_on(Emulator::of::<Erm19264>(), &[], 1), [1]);
}

#[test]
fn the_reset_line_needs_its_pulse_and_its_recovery() {
    let lcd = Emulator::of::<Splc501c>();
    lcd.command(&[0xAF]);
    step(&lcd, Line::Reset, false, 999);
    assert_eq!(
        (kinds(lcd.why_blank()), lcd.read_status() & 0x10),
        (vec![HeldInReset], 0x10)
    );
    step(&lcd, Line::Reset, true, 999);
    lcd.command(&[0xA7]);
    assert_eq!(kinds(lcd.findings()), [Timing("reset"), WriteInReset]);
    assert!(!is(&lcd, "display") && !is(&lcd, "inverse"));
}

#[test]
fn the_s1d15200_rests_its_reset_line_low_on_the_8080_bus() {
    for (bus, held) in [
        (BusKind::Parallel6800, false),
        (BusKind::Parallel8080, true),
    ] {
        let lcd = Emulator::of::<S1d15200>();
        lcd.set_bus(bus).unwrap();
        lcd.pin(Line::Reset).set_high().unwrap();
        assert_eq!(lcd.why_blank()[0].kind == HeldInReset, held);
    }
}

#[test]
fn the_spi_clock_and_mode_are_judged() {
    let findings = |configure: fn(panelkit_emulator::SpiBus) -> panelkit_emulator::SpiBus| {
        let lcd = Emulator::of::<Splc501c>();
        configure(lcd.spi_bus())
            .device(0)
            .write(SPLC501C_ON)
            .unwrap();
        (kinds(lcd.findings()), is(&lcd, "display"))
    };
    assert_eq!(findings(|bus| bus), (vec![], true));
    assert_eq!(
        findings(|bus| bus.with_clock_hz(4_000_000).with_mode(MODE_3)),
        (vec![], true)
    );
    assert_eq!(
        findings(|bus| bus.with_clock_hz(4_100_000)),
        (vec![Timing("cycle")], true)
    );
    assert!(
        findings(|bus| bus.with_mode(MODE_1))
            .0
            .contains(&Timing("hold"))
    );
    assert!(!findings(|bus| bus.with_lsb_first()).1);
}

#[test]
fn serial_select_and_command_times_are_judged() {
    let findings = |[lead, before_last, trail]: [u64; 3], bits| {
        let lcd = Emulator::of::<Splc501c>();
        step(&lcd, Line::Select(0), false, lead);
        for bit in 1..=bits {
            step(&lcd, Line::Sck, true, if bit == bits { trail } else { 500 });
            step(
                &lcd,
                Line::Sck,
                false,
                if bit == bits { 0 } else { 500 - before_last },
            );
            step(
                &lcd,
                Line::Command,
                bit == 7,
                if bit == bits { 0 } else { before_last },
            );
        }
        step(&lcd, Line::Select(0), true, 0);
        kinds(lcd.findings())
    };
    assert_eq!(findings([150, 150, 150], 8), []);
    assert_eq!(findings([149, 150, 150], 8), [Timing("select_setup")]);
    assert_eq!(findings([150, 149, 150], 8), [Timing("address_setup")]);
    assert_eq!(
        findings([150, 150, 149], 8),
        [Timing("address_hold"), Timing("select_hold")]
    );
    assert_eq!(findings([150, 150, 150], 5), [Protocol("partial byte")]);
}

#[test]
fn the_s4544a_is_written_and_read_lowest_bit_first_and_has_no_reset_pin() {
    let lcd = Emulator::of::<S4544a>();
    lcd.spi().write(&[0xAF_u8.reverse_bits()]).unwrap();
    lcd.pin(Line::Reset).set_low().unwrap();
    let mut spi = lcd.spi_bus().with_lsb_first().device(0);
    spi.write(&[0xA7]).unwrap();
    lcd.pin(Line::ReadWrite).set_high().unwrap();
    let mut status = [0];
    spi.read(&mut status).unwrap();
    assert_eq!((status, lcd.findings()), ([0x42], vec![]));
}

#[test]
fn a_write_only_bus_cannot_be_read() {
    let lcd = Emulator::of::<Splc501c>();
    lcd.pin(Line::ReadWrite).set_high().unwrap();
    lcd.spi().read(&mut [0]).unwrap();
    assert_eq!(kinds(lcd.findings()), [Protocol("read")]);
}

#[test]
fn nine_bit_words_carry_the_command_line_packed_or_not() {
    let oled = crate::warm::<Ssd1306>();
    let mut spi = oled.spi_bus().with_nine_bit_words().unwrap().device(0);
    spi.write(&[0x08D, 0x014, 0x0DA, 0x002, 0x0AF, 0x15A])
        .unwrap();
    // 1C3h and 181h, and six bits of padding.
    oled.spi()
        .write(&[0b1110_0001, 0b1110_0000, 0b0100_0000])
        .unwrap();
    assert_eq!(
        (shown(&oled, 0, 0..3), oled.findings()),
        (vec![0x5A, 0xC3, 0x81], vec![])
    );
}

#[test]
fn i2c_follows_control_bytes_and_ignores_other_addresses() {
    let oled = crate::warm::<Ssd1306>();
    let mut i2c = oled.i2c();
    assert_eq!(
        i2c.write(0x3D, &[0x00, 0xAF]),
        Err(BusError::NoAcknowledge(0x3D))
    );
    assert_eq!(kinds(oled.why_blank()), [WrongAddress(0x3D)]);
    i2c.write(0x3C, &[&[0x00], SSD1306_ON].concat()).unwrap();
    i2c.write(
        0x3C,
        &[0x80, 0x03, 0xC0, 0x11, 0x80, 0x05, 0x40, 0x80, 0x00],
    )
    .unwrap();
    assert_eq!(
        (shown(&oled, 0, [3, 5, 6]), oled.findings()),
        (vec![0x11, 0x80, 0x00], vec![])
    );
    assert_eq!(oled.counters().bus_bytes, 1 + 7 + 10);
    oled.i2c()
        .with_clock_hz(1_000_000)
        .write(0x3C, &[0xAE])
        .unwrap();
    assert_eq!(
        kinds(oled.findings()),
        [Timing("cycle"), Protocol("control byte")]
    );
}

/// Transfers skip their edges unless those are recorded, and both must come to the same.
#[test]
fn a_recorded_waveform_replays_to_the_same_traffic_at_the_same_times() {
    let sends: [fn(&Emulator); 2] = [
        |oled| {
            oled.spi().write(SSD1306_ON).unwrap();
            oled.pin(Line::Command).set_high().unwrap();
            oled.spi().write(&[1, 2, 3, 4, 5]).unwrap();
        },
        |oled| {
            oled.i2c()
                .write(0x3C, &[&[0x00], SSD1306_ON].concat())
                .unwrap();
            oled.i2c().write(0x3C, &[0x40, 1, 2, 3, 4, 5]).unwrap();
        },
    ];
    for send in sends {
        let [quick, recorded, replayed] = [(); 3].map(|()| crate::warm::<Ssd1306>());
        for oled in [&quick, &recorded, &replayed] {
            oled.record_events();
        }
        recorded.record_waveform();
        send(&quick);
        send(&recorded);
        for change in recorded.take_waveform() {
            replayed.advance(change.time - replayed.now());
            replayed.set_line(change.line, change.high).unwrap();
        }
        let events = recorded.take_events();
        assert_eq!(
            events.last().map(|e| (e.kind, &e.bytes[..])),
            Some((EventKind::Data, &[1, 2, 3, 4, 5][..]))
        );
        assert_eq!(
            (replayed.take_events(), replayed.findings()),
            (events, vec![])
        );
        assert_eq!(
            (quick.glass(), quick.now()),
            (recorded.glass(), recorded.now())
        );
        assert_eq!(quick.counters(), recorded.counters());
    }
}

#[test]
fn what_the_module_lacks_is_an_error() {
    let lcd = Emulator::of::<EaDogm128_6>();
    assert_eq!(
        lcd.set_bus(BusKind::I2c),
        Err(BusError::NoSuchBus(BusKind::I2c))
    );
    assert_eq!(lcd.i2c().write(0x3C, &[0]), Err(BusError::NotWired));
    assert_eq!(lcd.pin(Line::Data(200)).is_high(), Err(BusError::NotWired));
    assert_eq!(
        lcd.spi_bus().device(1).write(&[0xAF]),
        Err(BusError::NotWired)
    );
}

#[test]
fn the_backlight_follows_a_pin_or_pwm() {
    let lcd = Emulator::of::<EaDogm128_6>();
    assert_eq!(lcd.backlight(), None);
    lcd.pin(Line::Backlight).set_high().unwrap();
    assert_eq!(lcd.backlight(), Some(255));
    lcd.backlight_pwm()
        .set_duty_cycle_fraction(64, 255)
        .unwrap();
    assert_eq!(lcd.backlight(), Some(64));
}
