//! The 8080 buses on a peripheral with DMA: their strobes, and their lines after a cut transfer.

use std::{pin::pin, time::Duration};

use embassy_futures::{block_on, poll_once};
use embedded_hal::{delay::DelayNs, digital::OutputPin};
use panelkit::{
    boards::Ssd1306_128x64,
    chips::St7735,
    hal::bus::{Bus, Channel, Interface},
    prelude::*,
    transports::{Dma16, Dma8080, DmaPort},
};
use panelkit_emulator::{
    BusKind, Emulator, Fault, FindingKind, Hal, Line,
    conformance::check_rig_briefly,
    rig::{AnyBus, Graphic, Rig, Wiring},
};

use crate::common;

const LINK: &Interface = &Interface::DEFAULT;

fn warm_oled() -> Emulator {
    let module = Emulator::of::<Ssd1306_128x64>();
    module.advance(Duration::from_secs(1));
    module
}

/// Polls `future` up to `polls` times with a word fetched in each, drops it, and returns whether it
/// was unfinished.
fn drop_after(module: &Emulator, polls: usize, future: impl Future) -> bool {
    module.inject(Fault::Pend { every_bytes: 1 });
    let mut future = pin!(future);
    let was_cut = (0..polls).all(|_| poll_once(future.as_mut()).is_pending());
    module.clear_faults();
    was_cut
}

/// Returns the level of the command line and the word on the data lines as each strobe ends.
fn latched(module: &Emulator) -> Vec<(bool, u16)> {
    let (mut dc, mut word, mut is_strobing, mut words) = (false, 0_u16, false, Vec::new());
    for change in module.take_waveform() {
        match change.line {
            Line::Command => dc = change.high,
            Line::Data(bit) => word = word & !(1 << bit) | u16::from(change.high) << bit,
            Line::Write => {
                words.extend(is_strobing.then_some((dc, word)));
                is_strobing = !change.high;
            }
            _ => {}
        }
    }
    words
}

#[test]
fn sixteen_lines_carry_a_parameter_byte_or_a_whole_pixel_in_each_strobe() {
    let module = Emulator::of::<St7735>();
    let (port, dc) = (module.dma::<16>(), module.pin(Line::Command));
    // An odd limit must not split a pixel, and the command buffer must not turn it into bytes.
    let bus = Dma16::new(port, dc, [], module.delay());
    let mut bus = bus.with_chunk_limit(3).with_command_buffer();
    module.record_waveform();
    block_on(async {
        bus.write(LINK, Channel::Command, &[0x2A]).await?;
        bus.write(LINK, Channel::Data, &[0x01, 0x3F]).await?;
        bus.write_pixels(LINK, &[0xF8, 0x01, 0x07, 0xE0]).await
    })
    .unwrap();
    let data = [0x01, 0x3F, 0xF801, 0x07E0].map(|word| (true, word));
    assert_eq!(latched(&module), [&[(false, 0x2A)], &data[..]].concat());
}

#[test]
fn a_run_of_pixels_takes_one_period_for_each_strobe() {
    // While a waveform is recorded, the peripheral cannot skip any edges.
    for records in [false, true] {
        let module = Emulator::of::<St7735>();
        let (port, dc) = (module.dma::<16>(), module.pin(Line::Command));
        let mut bus = Dma16::new(port.with_strobe_hz(8_000_000), dc, [], module.delay());
        module.advance(Duration::from_secs(1));
        block_on(bus.write(LINK, Channel::Command, &[0x2C])).unwrap();
        if records {
            module.record_waveform();
        }
        let start = module.now();
        block_on(bus.write_pixels(LINK, &[0x5A; 200])).unwrap();
        assert_eq!(module.now() - start, Duration::from_nanos(100 * 125));
        assert_eq!(module.counters().data_bytes, 200);
    }
}

#[test]
fn an_empty_write_does_not_reach_the_peripheral() {
    let module = warm_oled();
    let (port, dc) = (module.dma::<8>(), module.pin(Line::Command));
    let mut bus = Dma8080::new(port, dc, [], module.delay());
    block_on(bus.write(LINK, Channel::Data, &[])).unwrap();
    assert_eq!(module.counters().bus_calls, 0);
}

#[test]
fn the_fifo_drains_after_a_drop_and_after_a_failure() {
    // The first poll fetches nothing, so 20 bytes have been fetched.
    for (hal, at_once, in_the_end) in [
        (Hal::EmbassyRp, 20 - 9, 20),
        (Hal::EmbassyNrf, 20 - 17, 100),
        (Hal::EspHal, 20, 20),
    ] {
        let module = warm_oled();
        module.imitate(hal);
        module.pin(Line::Command).set_high().unwrap();
        assert!(drop_after(&module, 21, module.dma::<8>().write(&[0; 100])));
        assert_eq!(module.counters().data_bytes, at_once, "{hal:?}");
        module.advance(Duration::from_millis(1));
        assert_eq!(module.counters().data_bytes, in_the_end, "{hal:?}");
    }

    let module = warm_oled();
    module.pin(Line::Command).set_high().unwrap();
    module.inject(Fault::FailCall {
        after_calls: 0,
        after_bytes: 5,
    });
    assert!(block_on(module.dma::<8>().write(&[0; 100])).is_err());
    assert_eq!(module.counters().data_bytes, 0);
    module.advance(Duration::from_millis(1));
    assert_eq!(module.counters().data_bytes, 5);
}

#[test]
fn pixels_in_the_fifo_become_commands_unless_the_transport_recovers() {
    for recovers in [true, false] {
        let module = warm_oled();
        let (port, dc) = (module.dma::<8>(), module.pin(Line::Command));
        let mut bus = Dma8080::new(port, dc, [], module.delay());
        // As a command, A7h inverts the display.
        let pixels = bus.write(LINK, Channel::Data, &[0xA7; 100]);
        assert!(drop_after(&module, 5, pixels));
        if recovers {
            block_on(bus.recover(LINK)).unwrap();
        }
        block_on(bus.write(LINK, Channel::Command, &[0xE3])).unwrap();
        assert_eq!(module.register("inverse").unwrap(), (!recovers).to_string());
    }
}

/// The transport states no drain time, so this holds only if the driver recovers before it waits.
#[test]
fn a_wait_counts_from_the_last_strobe_of_a_slow_peripheral() {
    fn cut_every_wake<D: Graphic>(rig: &Rig) {
        let (module, mut tft) = (rig.emulator(), common::start::<D>(rig));
        module.imitate(Hal::EmbassyRp);
        for polls in 1.. {
            block_on(tft.sleep()).unwrap();
            let was_cut = drop_after(module, polls, tft.wake());
            block_on(tft.wake()).unwrap();
            assert_eq!(module.findings(), [], "after {polls} polls");
            if !was_cut {
                return assert!(polls > 3);
            }
        }
    }

    let slow = Wiring::new("1 kHz", BusKind::Parallel8080, |module| {
        let port = module.dma::<8>().with_strobe_hz(1_000);
        let dc = module.pin(Line::Command);
        AnyBus::new(Dma8080::new(port, dc, [], module.delay()))
    });
    let board = common::board("tests/reliability/modules/st7735-small.ron");
    common::visit!(Rig::new(board, slow).unwrap(), cut_every_wake);
}

#[test]
fn a_tied_select_and_every_addition_conform() {
    let wiring = Wiring::new("with additions", BusKind::Parallel16, |module| {
        let (port, dc) = (module.dma::<16>(), module.pin(Line::Command));
        let bus = Dma16::new(port, dc, [], module.delay()).with_bus_clock(10_000_000);
        let bus = bus.with_chunk_limit(5).with_command_buffer();
        AnyBus::new(bus.with_backlight(module.pin(Line::Backlight)))
    });
    // The rig adds the reset pin.
    let board = common::board("tests/reliability/modules/st7789-small.ron");
    assert_eq!(check_rig_briefly(&Rig::new(board, wiring).unwrap()), Ok(()));
}

struct NoDelay;

impl DelayNs for NoDelay {
    fn delay_ns(&mut self, _: u32) {}
}

#[test]
fn the_peripheral_hides_no_set_up_or_hold_time() {
    let module = Emulator::of::<St7735>();
    let [dc, cs] = [Line::Command, Line::Select(0)].map(|line| module.pin(line));
    let mut bus = Dma8080::new(module.dma::<8>(), dc, [cs], NoDelay);
    // Within a burst the strobe's idle half would serve as set-up time, so each command starts late.
    for _ in 0..2 {
        module.advance(Duration::from_secs(1));
        block_on(bus.write(LINK, Channel::Command, &[0x36])).unwrap();
        block_on(bus.write(LINK, Channel::Data, &[0x00])).unwrap();
    }
    let kinds = common::kinds(&module);
    for key in [
        "address_setup",
        "address_hold",
        "select_setup",
        "select_hold",
    ] {
        assert!(
            kinds.contains(&FindingKind::Timing(key)),
            "{key}: {kinds:?}"
        );
    }
}
