//! Reading a colour chip's ID, status and RAM. The expected answers are from the datasheets.

use embedded_graphics::{pixelcolor::Rgb565, prelude::*, primitives::Rectangle};
use embedded_hal::{
    digital::OutputPin,
    spi::{Operation, SpiDevice},
};
use panelkit::{
    Error,
    boards::{Ili9341_240x320, St7789_135x240},
    chips::St7789,
    hal::{driver::Windowed, format::Rgb565Rows},
    prelude::*,
    transports::{Spi, block_on},
};
use panelkit_emulator::{Emulator, FindingKind, Line};

use super::{commands, common};

/// Sends `opcode` on plain SPI at `hz`, and returns the next `N` bytes from the chip.
fn on_the_wire<const N: usize>(module: &Emulator, hz: u32, opcode: u8) -> [u8; N] {
    let mut answer = [0; N];
    module.pin(Line::Command).set_low().unwrap();
    let mut spi = module.spi_bus().with_clock_hz(hz).device(0);
    spi.transaction(&mut [Operation::Write(&[opcode]), Operation::Read(&mut answer)])
        .unwrap();
    answer
}

#[test]
fn the_id_follows_one_dummy_clock_and_a_single_byte_follows_none() {
    let module = Emulator::of::<St7789>();
    let bits = u32::from_be_bytes(on_the_wire(&module, 6_000_000, 0x04));
    assert_eq!(bits >> 7 & 0xFF_FFFF, 0x85_85_52);
    assert_eq!(on_the_wire(&module, 6_000_000, 0x0A), [0x08]);
    assert_eq!(module.findings(), []);
}

#[test]
fn a_read_at_the_clock_for_writes_fails() {
    let module = Emulator::of::<St7789>();
    assert_ne!(on_the_wire(&module, 40_000_000, 0x0A), [0x08]);
    assert!(common::kinds(&module).contains(&FindingKind::Timing("read_cycle")));
}

#[test]
fn an_st7789_must_be_set_to_18_bits_for_a_read_of_ram() {
    let module = Emulator::of::<St7789>();
    module.command(&[0x3A]);
    module.data(&[0x55]);
    on_the_wire::<4>(&module, 6_000_000, 0x2E);
    assert_eq!(
        common::kinds(&module),
        [FindingKind::Protocol("read state")]
    );
}

#[test]
fn firmware_tells_which_of_two_controllers_is_fitted() {
    for (fitted, is_st7789) in [("st7789-240x320", true), ("ili9341-240x320", false)] {
        let module = Emulator::from_board(common::board(fitted));
        let spi = module
            .spi_bus()
            .with_clock_hz(St7789::MAX_READ_SPI_HZ)
            .device(0);
        let mut reset = module.pin(Line::Reset);
        reset.set_low().unwrap();
        let bus = Spi::new(spi, module.pin(Line::Command))
            .with_reads()
            .with_reset(reset);
        let mut driver = St7789::new(bus, module.delay());
        assert_eq!(block_on(driver.read_id()).unwrap() == St7789::ID, is_st7789);
        if !is_st7789 {
            let (bus, delay) = driver.release();
            block_on(Ili9341_240x320::new(bus, delay).init()).unwrap();
        }
        assert_eq!(module.findings(), []);
    }
}

#[test]
fn each_bus_that_can_read_gives_the_same_answers() {
    for (board, wiring, opcode, expected) in [
        ("ili9341", "8080", 0xD3, [0x00, 0x93, 0x41]),
        ("ili9341", "8080-16", 0xD3, [0x00, 0x93, 0x41]),
        ("st7789", "8080", 0x04, [0x85, 0x85, 0x52]),
        ("st7789", "spi-read", 0x04, [0x85, 0x85, 0x52]),
    ] {
        let rig = common::rig(board, wiring);
        let mut driver = Windowed::new(
            rig.loaded().with_format::<Rgb565Rows>(),
            rig.bus(),
            rig.delay(),
        );
        let mut answer = [0; 3];
        block_on(driver.query(opcode, &mut answer)).unwrap();
        assert_eq!(
            (answer, rig.emulator().findings()),
            (expected, vec![]),
            "{rig:?}"
        );
    }
}

#[test]
fn quad_spi_reads_the_power_mode_and_plain_spi_reads_nothing() {
    for (board, wiring, expected) in [
        ("co5300", "qspi", Ok(0x9C)),
        ("st7789", "spi", Err(Error::Unsupported)),
    ] {
        let rig = common::rig(board, wiring);
        let driver = Windowed::new(
            rig.loaded().with_format::<Rgb565Rows>(),
            rig.bus(),
            rig.delay(),
        );
        let (mut display, mut mode) = (block_on(driver.init()).unwrap(), [0]);
        assert_eq!(
            block_on(display.query(0x0A, &mut mode)).map(|()| mode[0]),
            expected
        );
        assert_eq!(rig.emulator().findings(), []);
    }
}

#[test]
fn ram_reads_back_in_the_drivers_format() {
    let module = Emulator::of::<St7789_135x240>();
    let spi = module.spi_bus().with_clock_hz(6_000_000).device(0);
    let bus = Spi::new(spi, module.pin(Line::Command)).with_reads();
    let driver = St7789_135x240::new(bus, module.delay()).with_rotation(Rotation::Deg90);
    let mut display = block_on(driver.init()).unwrap();
    // Awake and on, inverted for the IPS glass, with 16-bit pixels and the address mode 60h.
    assert_eq!(block_on(display.read_status()), Ok(0xB053_2400));

    let area = Rectangle::new(Point::new(7, 9), Size::new(2, 1));
    block_on(display.paint(&area, |point| Rgb565::new(point.x as u8, 33, 31))).unwrap();
    let mut pixels = [0; 4];
    module.record_events();
    block_on(display.read(&area, &mut pixels)).unwrap();
    assert_eq!(pixels, [0x3C, 0x3F, 0x44, 0x3F]);
    let mut formats = commands(&module);
    formats.retain(|command| command[0] == 0x3A);
    assert_eq!(
        (formats.first().unwrap()[1] & 7, formats.last().unwrap()[1]),
        (6, 0x55)
    );
    assert_eq!(module.findings(), []);
}

#[test]
fn a_probe_leaves_the_backlight_alone() {
    let rig = common::rig("st7789", "spi-read");
    let mut driver = Windowed::new(
        rig.loaded().with_format::<Rgb565Rows>(),
        rig.bus(),
        rig.delay(),
    );
    block_on(driver.read_id()).unwrap();
    assert_eq!(rig.emulator().backlight(), None);
    block_on(driver.init()).unwrap();
    assert_eq!(rig.emulator().backlight(), Some(255));
}

#[test]
fn a_chip_with_only_write_timing_of_its_own_stays_write_only() {
    let timing = r#"(timing: Replace({ "1.65-3.3 V": (cycle: "16 ns") }))"#;
    let board = common::board(&format!(
        r#"Chip(name: "c", extends: "st7789", buses: {{ "spi": {timing} }})"#
    ));
    let readable: Vec<_> = board
        .buses
        .iter()
        .filter(|bus| bus.readable)
        .map(|bus| bus.name.as_str())
        .collect();
    assert_eq!(readable, ["8080", "8080-16"]);
}
