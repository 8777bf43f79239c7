//! Failures on demand.

use std::{
    pin::pin,
    task::{Context, Waker},
    time::Duration,
};

use embassy_futures::block_on;
use embedded_hal::digital::{InputPin, OutputPin};
use embedded_hal_async::{delay::DelayNs, i2c::I2c, spi::SpiDevice};
use panelkit::chips::{Ks0108, Ssd1306};
use panelkit_emulator::{BusError, Emulator, Fault, Line};

/// Polls `future` the given number of times and drops it. Returns whether it had finished.
fn finishes(polls: usize, future: impl Future) -> bool {
    let (mut future, mut context) = (pin!(future), Context::from_waker(Waker::noop()));
    (0..polls).any(|_| future.as_mut().poll(&mut context).is_ready())
}

#[test]
fn the_chosen_call_fails_after_some_of_its_bytes() {
    let oled = Emulator::of::<Ssd1306>();
    let mut spi = oled.spi();
    oled.inject(Fault::FailCall {
        after_calls: 1,
        after_bytes: 3,
    });
    oled.pin(Line::Command).set_high().unwrap();
    assert_eq!(block_on(spi.write(&[0; 8])), Err(BusError::Injected));
    assert_eq!(oled.counters().data_bytes, 3);
    assert_eq!(block_on(spi.write(&[0; 8])), Ok(()));
    assert_eq!(
        (oled.counters().bus_calls, oled.counters().pin_calls),
        (2, 1)
    );
    assert_eq!(oled.pin(Line::Select(0)).is_high(), Ok(true));
}

#[test]
fn a_pin_that_fails_may_have_changed() {
    for after_bytes in [0, 1] {
        let oled = Emulator::of::<Ssd1306>();
        oled.inject(Fault::FailCall {
            after_calls: 0,
            after_bytes,
        });
        assert_eq!(oled.pin(Line::Command).set_high(), Err(BusError::Injected));
        assert_eq!(oled.pin(Line::Command).is_high(), Ok(after_bytes == 1));
    }
}

#[test]
fn a_dropped_transfer_leaves_the_chip_selected() {
    for (polls, bytes, selected) in [(1, 0, false), (2, 2, true), (4, 5, true), (5, 5, false)] {
        let oled = Emulator::of::<Ssd1306>();
        oled.inject(Fault::Pend { every_bytes: 2 });
        assert_eq!(finishes(polls, oled.spi().write(&[0xE3; 5])), polls == 5);
        assert_eq!(oled.counters().bus_bytes, bytes);
        assert_eq!(oled.pin(Line::Select(0)).is_low(), Ok(selected));
    }
}

#[test]
fn i2c_starts_afresh_after_a_dropped_transfer_on_a_hal_that_ends_it() {
    let oled = crate::warm::<Ssd1306>();
    oled.imitate(panelkit_emulator::Hal::EspHal);
    oled.inject(Fault::Pend { every_bytes: 2 });
    assert!(!finishes(2, oled.i2c().write(0x3C, &[0x40, 1, 2, 3])));
    block_on(oled.i2c().write(0x3C, &[0x00, 0xAF])).unwrap();
    assert_eq!(
        ["column", "display"].map(|name| oled.register(name).unwrap()),
        ["1", "true"]
    );
    assert_eq!(oled.findings(), []);
}

#[test]
fn a_dropped_delay_has_not_waited() {
    let oled = Emulator::of::<Ssd1306>();
    oled.inject(Fault::Pend { every_bytes: 1 });
    assert!(!finishes(1, oled.delay().delay_ms(5)));
    assert!(finishes(2, oled.delay().delay_ms(u32::MAX)));
    assert_eq!(oled.now(), Duration::from_millis(u32::MAX.into()));
}

#[test]
fn a_chip_can_be_absent_or_stuck() {
    let oled = Emulator::of::<Ssd1306>();
    oled.inject(Fault::Absent);
    assert_eq!(
        block_on(oled.i2c().write(0x3C, &[0])),
        Err(BusError::NoAcknowledge(0x3C))
    );

    let lcd = Emulator::of::<Ks0108>();
    lcd.inject(Fault::StuckBusy);
    lcd.advance(Duration::from_secs(1));
    assert_eq!(lcd.read_status() & 0x80, 0x80);
    lcd.clear_faults();
    assert_eq!(lcd.read_status() & 0x80, 0x00);
}
