//! What real HALs do with long writes and dropped ones, and that the drivers keep to it.

use std::{cell::RefCell, pin::pin, time::Duration};

use embassy_futures::{block_on, poll_once};
use embedded_graphics::{
    pixelcolor::{BinaryColor, Rgb565},
    prelude::*,
};
use embedded_hal::{
    digital::OutputPin,
    spi::{ErrorType, Operation},
};
use embedded_hal_async::{i2c::I2c as _, spi::SpiDevice};
use panelkit::{
    boards::{Ssd1306_128x64, St7789_240x240},
    hal::bus::{Bus, kind},
    prelude::*,
    transports::{DisplayInterface, Spi},
};
use panelkit_emulator::{BusError, Emulator, EventKind, Fault, FindingKind, Glass, Hal, Line};

/// Polls `future` the given number of times, with a byte going out in each poll but the first, and drops it.
fn drop_after(module: &Emulator, polls: usize, future: impl Future) {
    module.inject(Fault::Pend { every_bytes: 1 });
    let mut future = pin!(future);
    for _ in 0..polls {
        assert!(poll_once(future.as_mut()).is_pending());
    }
    module.clear_faults();
}

fn warm_oled(hal: Hal) -> Emulator {
    let module = Emulator::of::<Ssd1306_128x64>();
    module.imitate(hal);
    module.advance(Duration::from_secs(1));
    module
}

fn received(module: &Emulator, kind: EventKind) -> Vec<u8> {
    let events = module.take_events().into_iter();
    events
        .filter(|e| e.kind == kind)
        .flat_map(|e| e.bytes)
        .collect()
}

/// The RP2040 has a FIFO of eight words behind its shift register, and the nRF52840's DMA is never
/// stopped.
#[test]
fn a_dropped_spi_write_runs_on() {
    for (hal, bytes) in [
        (Hal::EmbassyRp, 2 + 9),
        (Hal::EmbassyNrf, 100),
        (Hal::EspHal, 2),
    ] {
        let module = warm_oled(hal);
        module.pin(Line::Command).set_high().unwrap();
        drop_after(&module, 3, module.spi().write(&[0xE3; 100]));
        assert_eq!(module.counters().data_bytes, 2, "{hal:?}");
        module.advance(Duration::from_millis(1));
        assert_eq!(module.counters().data_bytes, bytes, "{hal:?}");
    }
}

#[test]
fn pixels_that_run_on_become_commands_if_the_command_line_moves() {
    let module = warm_oled(Hal::EmbassyRp);
    let (mut spi, mut dc) = (module.spi(), module.pin(Line::Command));
    dc.set_high().unwrap();
    drop_after(&module, 3, spi.write(&[0xA7; 100]));
    block_on(spi.transaction(&mut [])).unwrap();
    dc.set_low().unwrap();
    block_on(spi.write(&[0xE3])).unwrap();
    assert_eq!(module.register("inverse").unwrap(), "true");
}

#[test]
fn a_shared_bus_deselects_in_the_middle_of_a_byte() {
    let module = warm_oled(Hal::EmbassyRp);
    module.deselect_on_drop(true);
    module.pin(Line::Command).set_high().unwrap();
    drop_after(&module, 3, module.spi().write(&[0; 100]));
    module.advance(Duration::from_millis(1));
    assert_eq!(module.counters().data_bytes, 2);
    assert_eq!(
        module.findings()[0].kind,
        FindingKind::Protocol("partial byte")
    );
}

#[test]
fn the_write_after_a_dropped_one_continues_it_on_i2c() {
    for (hal, continues) in [
        (Hal::EmbassyRp, true),
        (Hal::EmbassyStm32, true),
        (Hal::EspHal, false),
    ] {
        let module = warm_oled(hal);
        let mut i2c = module.i2c();
        drop_after(&module, 3, i2c.write(0x3C, &[0x40; 60]));
        module.advance(Duration::from_millis(10));
        module.record_events();
        block_on(i2c.write(0x3C, &[0x00, 0xE3])).unwrap();
        let as_data: &[u8] = if continues { &[0x00, 0xE3] } else { &[] };
        assert_eq!(received(&module, EventKind::Data), as_data, "{hal:?}");
    }
}

/// Drops a flush after each of its first bytes, and flushes again at once.
fn survives_drops(module: &Emulator, bus: impl Bus<Kind = kind::Spi>) -> bool {
    let mut oled = block_on(Ssd1306_128x64::new(bus, module.delay()).init())
        .unwrap()
        .diffed();
    (1..12).all(|polls| {
        let is_on = polls % 2 == 1;
        oled.clear(BinaryColor::from(is_on)).unwrap();
        drop_after(module, polls, oled.flush());
        block_on(oled.flush()).unwrap();
        module.glass() == Glass::from_fn(128, 64, |_, _| is_on) && module.findings().is_empty()
    })
}

#[test]
fn dma_slower_than_the_default_needs_its_clock_told() {
    let slow = || {
        let module = warm_oled(Hal::EmbassyNrf);
        let device = module.spi_bus().with_clock_hz(125_000).device(0);
        (Spi::new(device, module.pin(Line::Command)), module)
    };
    let (bus, module) = slow();
    assert!(!survives_drops(&module, bus));
    let (bus, module) = slow();
    assert!(survives_drops(&module, bus.with_bus_clock(125_000)));
}

#[test]
fn the_default_wait_covers_dma_at_1_mhz_and_a_fifo_at_100_khz() {
    for (hal, hz) in [(Hal::EmbassyNrf, 1_000_000), (Hal::EmbassyStm32, 100_000)] {
        let module = warm_oled(hal);
        let spi = || {
            (
                module.spi_bus().with_clock_hz(hz).device(0),
                module.pin(Line::Command),
            )
        };
        let (device, dc) = spi();
        assert!(survives_drops(&module, Spi::new(device, dc)), "{hal:?}");
        let (device, dc) = spi();
        let interface = display_interface_spi::SPIInterface::new(device, dc);
        assert!(
            survives_drops(&module, DisplayInterface::new(interface)),
            "{hal:?}"
        );
    }
}

/// Where the bytes of a write were in memory.
struct Write {
    address: usize,
    length: usize,
}

type Writes = RefCell<Vec<Write>>;

fn lengths(writes: &Writes) -> Vec<usize> {
    writes.take().iter().map(|write| write.length).collect()
}

/// An SPI device that notes each write.
struct Measured<'a>(panelkit_emulator::SpiDevice, &'a Writes);

impl ErrorType for Measured<'_> {
    type Error = BusError;
}

impl SpiDevice for Measured<'_> {
    async fn transaction(&mut self, operations: &mut [Operation<'_, u8>]) -> Result<(), BusError> {
        if let [Operation::Write(bytes)] = operations {
            let (address, length) = (bytes.as_ptr() as usize, bytes.len());
            self.1.borrow_mut().push(Write { address, length });
        }
        self.0.transaction(operations).await
    }
}

/// The lengths of the writes of an ST7789's `init`, and of a whole frame after it.
fn colour_writes(limit: Option<usize>) -> (Vec<usize>, Vec<usize>, Emulator) {
    fn run(module: &Emulator, bus: impl Bus<Kind = kind::Spi>, writes: &Writes) -> Vec<usize> {
        let tft = block_on(St7789_240x240::new(bus, module.delay()).init()).unwrap();
        let of_init = lengths(writes);
        let storage = vec![0; St7789_240x240::BUFFERED_BYTES];
        let mut tft = panelkit::hal::frame::Buffered::new(tft, storage).unwrap();
        tft.clear(Rgb565::RED).unwrap();
        block_on(tft.flush()).unwrap();
        of_init
    }
    let (module, writes) = (Emulator::of::<St7789_240x240>(), RefCell::default());
    module.imitate(Hal::Linux);
    let bus = Spi::new(Measured(module.spi(), &writes), module.pin(Line::Command));
    let reset = module.pin(Line::Reset);
    let of_init = match limit {
        None => run(&module, bus.with_reset(reset), &writes),
        Some(limit) => run(
            &module,
            bus.with_chunk_limit(limit).with_reset(reset),
            &writes,
        ),
    };
    (of_init, lengths(&writes), module)
}

#[test]
fn a_colour_frame_goes_out_in_writes_that_spidev_takes() {
    let (_, frame, module) = colour_writes(None);
    assert_eq!(frame.iter().max(), Some(&4096));
    assert_eq!(module.findings(), []);
}

#[test]
fn a_chunk_limit_lifts_the_default() {
    let (_, frame, module) = colour_writes(Some(usize::MAX));
    assert_eq!(frame.iter().max(), Some(&(240 * 240 * 2)));
    assert_eq!(
        module.findings()[0].kind,
        FindingKind::Protocol("write length")
    );
}

#[test]
fn a_colour_start_up_takes_a_few_hundred_writes() {
    let (init, ..) = colour_writes(None);
    assert!(init.iter().sum::<usize>() > 240 * 320 * 2);
    assert!(init.len() < 400, "{}", init.len());
}

#[test]
fn a_command_buffer_keeps_commands_out_of_the_future() {
    fn sources(module: &Emulator, bus: impl Bus<Kind = kind::Spi>, writes: &Writes) -> [bool; 2] {
        let oled = block_on(Ssd1306_128x64::new(bus, module.delay()).init());
        let mut oled = oled.unwrap().diffed();
        writes.take();
        block_on(oled.refresh()).unwrap();
        block_on(oled.display_mut().registers().set_contrast(1)).unwrap();
        assert_eq!(module.findings(), []);
        let start = &raw const oled as usize;
        let is_kept = |write: &Write| (start..start + size_of_val(&oled)).contains(&write.address);
        let writes = writes.take();
        [writes.iter().any(is_kept), writes.iter().all(is_kept)]
    }
    let writes = Writes::default();
    let wire =
        |module: &Emulator| Spi::new(Measured(module.spi(), &writes), module.pin(Line::Command));
    let module = Emulator::of::<Ssd1306_128x64>();
    assert_eq!(sources(&module, wire(&module), &writes), [true, false]);
    let module = Emulator::of::<Ssd1306_128x64>();
    assert_eq!(
        sources(&module, wire(&module).with_command_buffer(), &writes),
        [true, true]
    );
}
