//! Quad SPI and aligned windows.
//!
//! The expected headers are those of Arduino_GFX's and ESPHome's quad SPI buses.

use std::convert::Infallible;

use embedded_graphics::{pixelcolor::Rgb565, prelude::*, primitives::Rectangle};
use panelkit::{
    Error,
    boards::{Co5300_466x466, Rm67162_240x536, Spd2010_412x412},
    hal::{
        bus::{Bus, Channel, Interface},
        driver::Windowed,
        format::Rgb565Rows,
    },
    prelude::*,
    transports::{Lanes, Qspi, QspiError, QuadDevice, block_on},
};
use panelkit_emulator::{Dot, Emulator, FindingKind, Line};

use super::{commands, common, last, refusal};

type Transaction = (u8, u32, Lanes, Vec<u8>);

/// A peripheral that records its transactions.
#[derive(Default)]
struct Recorder(std::rc::Rc<std::cell::RefCell<Vec<Transaction>>>);

impl QuadDevice for Recorder {
    type Error = Infallible;

    async fn write(
        &mut self,
        instruction: u8,
        address: u32,
        lanes: Lanes,
        data: &[u8],
    ) -> Result<(), Infallible> {
        self.0
            .borrow_mut()
            .push((instruction, address, lanes, data.to_vec()));
        Ok(())
    }
}

#[test]
fn commands_go_on_one_line_and_pixels_on_four() {
    let (device, delay) = (
        Recorder::default(),
        Emulator::of::<Rm67162_240x536>().delay(),
    );
    let log = device.0.clone();
    let mut display = block_on(Rm67162_240x536::new(Qspi::new(device), delay).init()).unwrap();
    assert!(log.take().contains(&(0x02, 0x00_11_00, Lanes::One, vec![])));

    let area = Rectangle::new(Point::new(2, 4), Size::new(130, 2));
    block_on(display.fill(&area, Rgb565::RED)).unwrap();
    block_on(display.set_brightness(9)).unwrap();
    block_on(display.registers().set_brightness(7)).unwrap();
    let red = |pixels| [0xF8, 0x00].repeat(pixels);
    let expected = [
        (0x02, 0x00_2A_00, Lanes::One, vec![0, 2, 0, 131]),
        (0x02, 0x00_2B_00, Lanes::One, vec![0, 4, 0, 5]),
        (0x32, 0x00_2C_00, Lanes::Four, red(256)),
        (0x32, 0x00_3C_00, Lanes::Four, red(4)),
        (0x02, 0x00_51_00, Lanes::One, vec![9]),
        (0x02, 0x00_51_00, Lanes::One, vec![7]),
    ];
    assert_eq!(log.take(), expected);
}

#[test]
fn a_transaction_never_ends_inside_a_pixel() {
    let link = &Interface {
        pixel_bytes: 3,
        ..Interface::DEFAULT
    };
    let mut bus = Qspi::new(Recorder::default());
    block_on(bus.write(link, Channel::Command, &[0x2C])).unwrap();
    let bytes: Vec<u8> = (0..21).collect();
    for piece in [&bytes[..1], &bytes[1..2], &bytes[2..10], &bytes[10..]] {
        block_on(bus.write_pixels(link, piece)).unwrap();
    }
    let sent: Vec<_> = bus
        .release()
        .0
        .take()
        .into_iter()
        .map(|sent| sent.3)
        .collect();
    assert!(sent.iter().all(|data| data.len() % 3 == 0), "{sent:?}");
    assert_eq!(sent.concat(), bytes);
}

#[test]
fn a_command_that_is_too_long_is_not_sent_in_part() {
    let (link, mut bus) = (&Interface::DEFAULT, Qspi::new(Recorder::default()));
    block_on(bus.write(link, Channel::Command, &[0xE0])).unwrap();
    assert_eq!(
        block_on(bus.write(link, Channel::Data, &[0; 65])),
        Err(QspiError::TooLong)
    );
    block_on(bus.write(link, Channel::Command, &[0x00])).unwrap();
    assert_eq!(bus.release().0.take(), []);
}

#[test]
fn a_flush_rounds_its_window_and_an_area_without_a_frame_must_be_aligned() {
    let module = Emulator::of::<Co5300_466x466>();
    let bus = Qspi::new(module.qspi()).with_reset(module.pin(Line::Reset));
    let display = block_on(Co5300_466x466::new(bus, module.delay()).init()).unwrap();
    let storage = vec![0; Co5300_466x466::DIFFED_BYTES];
    let mut frame = panelkit::hal::frame::Diffed::new(display, storage).unwrap();
    block_on(frame.flush()).unwrap();
    let Ok(()) = Pixel(Point::new(101, 201), Rgb565::RED).draw(&mut frame);
    module.record_events();
    block_on(frame.flush()).unwrap();
    let sent = commands(&module);
    assert_eq!(last(&sent, 0x2A), [0x2A, 0, 106, 0, 107]);
    assert_eq!(last(&sent, 0x2B), [0x2B, 0, 200, 0, 201]);
    assert_eq!(module.glass().dot(101, 201), Some(Dot::Color([255, 0, 0])));

    let display = frame.display_mut();
    for (x, y) in [(1, 0), (0, 1)] {
        let area = Rectangle::new(Point::new(x, y), Size::new(2, 2));
        assert_eq!(
            block_on(display.fill(&area, Rgb565::RED)),
            Err(Error::Unaligned)
        );
        assert_eq!(
            block_on(display.paint(&area, |_| Rgb565::RED)),
            Err(Error::Unaligned)
        );
        assert_eq!(
            block_on(display.set_offset(x as i16, y as i16)),
            Err(Error::OutOfRange)
        );
    }
    assert_eq!(module.findings(), []);
}

#[test]
fn the_emulator_loses_what_a_chip_would() {
    let module = Emulator::of::<Spd2010_412x412>();
    let bus = Qspi::new(module.qspi()).with_reset(module.pin(Line::Reset));
    block_on(Spd2010_412x412::new(bus, module.delay()).init()).unwrap();
    let finding = |transactions: &[(u8, u32, Lanes, &[u8])]| {
        module.clear_findings();
        for (instruction, address, lanes, data) in transactions {
            block_on(module.qspi().write(*instruction, *address, *lanes, data)).unwrap();
        }
        assert!(module.glass().is_blank());
        common::kinds(&module)
    };
    let pixels = |address| (0x32, address, Lanes::Four, &[0xFF; 8][..]);
    assert_eq!(finding(&[pixels(0x2C)]), [FindingKind::Protocol("header")]);
    let on_four_lines = (0x02, 0x2C00, Lanes::Four, &[0xFF; 2][..]);
    assert_eq!(
        finding(&[on_four_lines]),
        [FindingKind::Protocol("partial byte")]
    );
    let odd_window = (0x02, 0x2A00, Lanes::One, &[0, 2, 0, 5][..]);
    assert_eq!(
        finding(&[odd_window, pixels(0x2C00)]),
        [FindingKind::Protocol("alignment")]
    );
}

#[test]
fn a_glass_between_the_multiples_is_refused() {
    let problems = refusal(r#"Board(name: "b", chip: "co5300", segments: "1-466")"#);
    assert!(problems.contains("aligned to 2 segments"), "{problems}");
    let problems = refusal(r#"Chip(name: "c", extends: "sh8601", ram: (lines: 481))"#);
    assert!(problems.contains("no aligned window"), "{problems}");
}

#[test]
fn a_chunk_limit_holds_for_the_clear() {
    let (device, delay) = (
        Recorder::default(),
        Emulator::of::<Co5300_466x466>().delay(),
    );
    let log = device.0.clone();
    block_on(Co5300_466x466::new(Qspi::new(device).with_chunk_limit(32), delay).init()).unwrap();
    let sent = log.take();
    assert!(sent.iter().all(|transaction| transaction.3.len() <= 32));
    let pixels = sent.iter().filter(|transaction| transaction.0 == 0x32);
    assert_eq!(
        pixels.map(|transaction| transaction.3.len()).sum::<usize>(),
        480 * 480 * 2
    );
}

#[test]
fn the_glass_is_cleared_in_whichever_rotation_it_starts() {
    for (name, rotation) in ["rm690b0-450x600", "co5300-280x456"]
        .into_iter()
        .flat_map(|name| Rotation::ALL.map(|to| (name, to)))
    {
        let rig = common::rig(name, "qspi");
        let driver = Windowed::new(
            rig.loaded().with_format::<Rgb565Rows>(),
            rig.bus(),
            rig.delay(),
        );
        block_on(driver.with_rotation(rotation).init()).unwrap();
        assert!(rig.emulator().glass().is_blank(), "{name} at {rotation:?}");
        assert_eq!(rig.emulator().findings(), []);
    }
}
