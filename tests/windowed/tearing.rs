//! The TE pin, and the emulator's scan.

use std::{
    pin::pin,
    task::{Context, Waker},
    time::Duration,
};

use embedded_graphics::{pixelcolor::Rgb565, prelude::*, primitives::Rectangle};
use embedded_hal::digital::InputPin;
use panelkit::{
    Error,
    boards::{Ssd1351_128x128, St7789_135x240},
    hal::frame::Buffered,
    prelude::*,
    transports::{Spi, block_on},
};
use panelkit_emulator::{Emulator, Fault, Line};

macro_rules! start {
    ($board:ident, $hz:expr, $pin:expr) => {{
        let module = Emulator::of::<$board>();
        let spi = module.spi_bus().with_clock_hz($hz).device(0);
        let bus = Spi::new(spi, module.pin(Line::Command)).with_tearing_pin(module.pin($pin));
        // The pin stays usable behind other wrappers.
        let bus = bus
            .with_reset(module.pin(Line::Reset))
            .with_chunk_limit(4096);
        let display = block_on($board::new(bus, module.delay()).init()).unwrap();
        (module, display)
    }};
}

/// Flushes four frames, each at another point of the scan, and returns how many tore.
fn torn_frames(hz: u32, rotation: Rotation, waits: bool) -> usize {
    let (module, display) = start!(St7789_135x240, hz, Line::Tearing);
    let mut frame = Buffered::new(display, vec![0; St7789_135x240::BUFFERED_BYTES]).unwrap();
    block_on(frame.set_rotation(rotation)).unwrap();
    let colors = [Rgb565::RED, Rgb565::GREEN, Rgb565::BLUE, Rgb565::WHITE];
    let tears = |&(quarter, color): &(u32, Rgb565)| {
        block_on(frame.display_mut().vertical_blank()).unwrap();
        module.advance(Duration::from_micros(4167) * quarter);
        let Ok(()) = frame.clear(color);
        module.watch_tearing();
        block_on(async {
            if waits {
                frame.flush_at_blank().await
            } else {
                frame.flush().await
            }
        })
        .unwrap();
        module.has_torn()
    };
    let torn = (0..).zip(colors).filter(tears).count();
    assert_eq!(module.findings(), []);
    torn
}

/// At 62.5 MHz, 240 lines are written in 8.3 ms, and scanned in 11.6 ms. A write that starts at the
/// blank stays ahead of the scan, and one that starts shortly behind the scan overtakes it.
#[test]
fn a_frame_tears_where_the_scan_crosses_the_write() {
    assert_eq!(torn_frames(62_500_000, Rotation::Deg0, true), 0);
    assert_ne!(torn_frames(62_500_000, Rotation::Deg0, false), 0);
    // A sideways frame reaches every line from its first pixel to its last.
    assert_eq!(torn_frames(62_500_000, Rotation::Deg90, true), 4);
    // This write takes longer than two scans.
    assert_eq!(torn_frames(10_000_000, Rotation::Deg0, true), 4);
}

#[test]
fn the_output_is_high_during_the_blank_and_only_after_teon() {
    let (module, mut display) = start!(St7789_135x240, 10_000_000, Line::Tearing);
    let mut pin = module.pin(Line::Tearing);
    let mut high_samples = || {
        let is_high = |_: &u32| {
            module.advance(Duration::from_micros(100));
            pin.is_high().unwrap()
        };
        (0..166).filter(is_high).count()
    };
    assert_eq!(high_samples(), 0);
    block_on(display.vertical_blank()).unwrap();
    // The datasheet's minimum is 1,000 us.
    assert!((10..16).contains(&high_samples()));
}

#[test]
fn a_wait_without_pulses_times_out_and_does_no_harm() {
    let (module, mut display) = start!(St7789_135x240, 10_000_000, Line::Backlight);
    let before = module.now();
    assert_eq!(block_on(display.vertical_blank()), Err(Error::Timeout));
    assert_eq!((module.now() - before).as_millis(), 200);

    let (module, mut display) = start!(St7789_135x240, 10_000_000, Line::Tearing);
    block_on(display.sleep()).unwrap();
    assert_eq!(block_on(display.vertical_blank()), Err(Error::Timeout));
    assert_eq!(module.register("awake").unwrap(), "false");
    block_on(display.wake()).unwrap();
    block_on(
        display
            .strips()
            .render_at_blank(|canvas| canvas.clear(Rgb565::RED)),
    )
    .unwrap();
    assert!(!module.glass().is_blank());
    assert_eq!(module.findings(), []);
}

#[test]
fn a_chip_without_the_output_says_so() {
    let (_, mut display) = start!(Ssd1351_128x128, 1_000_000, Line::Tearing);
    assert_eq!(block_on(display.vertical_blank()), Err(Error::Unsupported));
}

#[test]
fn a_wait_may_be_dropped_anywhere() {
    let (module, mut display) = start!(St7789_135x240, 10_000_000, Line::Tearing);
    let dot = Rectangle::new(Point::zero(), Size::new(1, 1));
    for polls in 1.. {
        module.inject(Fault::Pend { every_bytes: 1 });
        let is_done = {
            let (mut wait, mut context) = (
                pin!(display.vertical_blank()),
                Context::from_waker(Waker::noop()),
            );
            (0..polls).any(|_| wait.as_mut().poll(&mut context).is_ready())
        };
        module.clear_faults();
        let color = Rgb565::new(polls, 0, 0);
        block_on(display.fill(&dot, color)).unwrap();
        assert_eq!(module.glass().dot(0, 0), Some(color.into()));
        if is_done {
            return assert!(polls > 4);
        }
    }
}
