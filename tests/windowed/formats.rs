//! The pixel formats of colour boards, in a frame and on each bus.
//!
//! The expected bytes follow the figures on data colour coding in the ST7789's datasheet.

use std::fs;

use embedded_graphics::{
    pixelcolor::{Rgb565, Rgb666, Rgb888},
    prelude::*,
    primitives::Rectangle,
};
use panelkit::{
    boards::Ili9488_320x480,
    hal::{
        driver::Windowed,
        format::{Format, Rgb565LowFirstRows, Rgb565Rows, Rgb666Rows, Rgb888Rows},
    },
    prelude::*,
    transports::{Parallel8080, Spi, block_on},
};
use panelkit_emulator::{Dot, Emulator, FindingKind, Line, conformance};

use super::{commands, common, last, refusal};

const PIXEL: Rectangle = Rectangle::new(Point::zero(), Size::new(1, 1));
const ORANGE: Rgb565 = Rgb565::new(31, 32, 1);

/// Returns a board with a small glass of `chip`, and the further `keys`.
fn board(chip: &str, keys: &str) -> String {
    format!(r#"Board(name: "b", chip: "{chip}", width: 24, height: 16, {keys})"#)
}

/// Starts `board` on `wiring`, and draws one pixel of `color`, first by `fill` and then by `paint`.
/// Returns every command, and the pixel on the glass.
fn draw<F: Format>(board: &str, wiring: &str, color: F::Color) -> (Vec<Vec<u8>>, Dot) {
    let rig = common::rig(board, wiring);
    let module = rig.emulator();
    module.record_events();
    let driver = Windowed::new(rig.loaded().with_format::<F>(), rig.bus(), rig.delay());
    let mut display = block_on(driver.init()).unwrap();
    block_on(display.fill(&PIXEL, color)).unwrap();
    let sent = commands(module);
    block_on(display.paint(&PIXEL, |_| color)).unwrap();
    assert_eq!(last(&commands(module), 0x2C), last(&sent, 0x2C));
    assert_eq!(module.findings(), []);
    (sent, module.glass().dot(0, 0).unwrap())
}

#[test]
fn an_ili9488_gets_18_bits_on_spi_and_16_on_a_parallel_bus() {
    let module = Emulator::of::<Ili9488_320x480>();
    let bus = Spi::new(module.spi(), module.pin(Line::Command));
    module.record_events();
    let mut display = block_on(Ili9488_320x480::new(bus, module.delay()).init()).unwrap();
    block_on(display.fill(&PIXEL, ORANGE)).unwrap();
    let sent = commands(&module);
    // TFT_eSPI sends 66h on SPI.
    assert_eq!(last(&sent, 0x3A), [0x3A, 0x66]);
    assert_eq!(last(&sent, 0x2C), [0x2C, 0xFF, 0x82, 0x08]);
    assert_eq!(module.findings(), []);

    let module = Emulator::of::<Ili9488_320x480>();
    let [dc, wr, cs] = [Line::Command, Line::Write, Line::Select(0)].map(|line| module.pin(line));
    let bus = Parallel8080::new(module.port::<8>(), dc, wr, [cs], module.delay());
    module.record_events();
    let mut display = block_on(Ili9488_320x480::new(bus, module.delay()).init()).unwrap();
    block_on(display.fill(&PIXEL, ORANGE)).unwrap();
    let sent = commands(&module);
    assert_eq!(last(&sent, 0x3A)[1] & 7, 5);
    assert_eq!(last(&sent, 0x2C), [0x2C, 0xFC, 0x01]);
    assert_eq!(module.findings(), []);
}

#[test]
fn an_ili9488_loses_16_bit_pixels_on_spi() {
    let module = Emulator::of::<Ili9488_320x480>();
    let bus = Spi::new(module.spi(), module.pin(Line::Command));
    let driver = panelkit::boards::St7796_320x480::new(bus, module.delay());
    block_on(driver.init()).unwrap();
    assert!(common::kinds(&module).contains(&FindingKind::Protocol("pixel format")));
}

#[test]
fn a_board_can_draw_in_18_or_24_bits() {
    let eighteen = board("st7789", r#"pixels: Rgb666, buses: ["spi"]"#);
    let (sent, dot) = draw::<Rgb666Rows>(&eighteen, "spi", Rgb666::new(63, 1, 33));
    assert_eq!(last(&sent, 0x3A)[1] & 7, 6);
    assert_eq!(last(&sent, 0x2C), [0x2C, 0xFC, 0x04, 0x84]);
    assert_eq!(dot, Rgb666::new(63, 1, 33).into());

    let all = board("st7796", r#"pixels: Rgb888, buses: ["8080"]"#);
    let (sent, dot) = draw::<Rgb888Rows>(&all, "8080", Rgb888::new(1, 2, 3));
    assert_eq!(last(&sent, 0x3A)[1] & 7, 7);
    assert_eq!(
        (last(&sent, 0x2C), dot),
        (&[0x2C, 1, 2, 3][..], Dot::Color([1, 2, 3]))
    );
}

#[test]
fn the_low_byte_goes_first_only_where_the_chip_can_take_that() {
    // The ST7789's RAMCTRL has an ENDIAN bit, and the ST7735 has none.
    let keys = "pixels: Rgb565LowFirst";
    let (sent, dot) = draw::<Rgb565LowFirstRows>(&board("st7789", keys), "spi", ORANGE);
    assert_eq!(last(&sent, 0xB0), [0xB0, 0x00, 0xF8]);
    assert_eq!(
        (last(&sent, 0x2C), dot),
        (&[0x2C, 0x01, 0xFC][..], ORANGE.into())
    );
    for (chip, wiring) in [("st7735", "spi"), ("st7789", "8080-16")] {
        let (sent, dot) = draw::<Rgb565LowFirstRows>(&board(chip, keys), wiring, ORANGE);
        assert_eq!(
            (last(&sent, 0x2C), dot),
            (&[0x2C, 0xFC, 0x01][..], ORANGE.into())
        );
    }
}

#[test]
fn a_board_can_choose_the_format_of_a_bus() {
    let keys = r#"bus_pixels: { "spi": Rgb565LowFirst, "spi3": Rgb666 }"#;
    for (wiring, bytes) in [
        ("spi", &[0x01, 0xFC][..]),
        ("spi3", &[0xFF, 0x82, 0x08]),
        ("8080", &[0xFC, 0x01]),
    ] {
        let (sent, _) = draw::<Rgb565Rows>(&board("st7789", keys), wiring, ORANGE);
        assert_eq!(&last(&sent, 0x2C)[1..], bytes, "{wiring}");
    }
}

#[test]
fn every_format_and_conversion_conforms() {
    // A row is longer than the pieces in which pixels are streamed and converted.
    let boards = [
        (
            "st7789",
            r#"pixels: Rgb565LowFirst, buses: ["spi", "8080-16"]"#,
        ),
        (
            "st7789",
            r#"pixels: Rgb565LowFirst, buses: ["spi3"], bus_pixels: { "spi3": Rgb666 }"#,
        ),
        ("st7789", r#"pixels: Rgb666, buses: ["8080"]"#),
        ("rm67162", r#"pixels: Rgb888, buses: ["qspi"]"#),
        (
            "rm67162",
            r#"buses: ["qspi"], bus_pixels: { "qspi": Rgb888 }"#,
        ),
    ];
    let folder = tempfile::tempdir().unwrap();
    let [chip_file, board_file] = ["wide.ron", "b.ron"].map(|name| folder.path().join(name));
    let boards = boards.map(|(parent, keys)| {
        let size = "segments: 272, commons: 16, ram: (columns: 272, lines: 16)";
        fs::write(
            &chip_file,
            format!(r#"Chip(name: "wide", extends: "{parent}", {size})"#),
        )
        .unwrap();
        fs::write(
            &board_file,
            format!(r#"Board(name: "b", chip: "wide", {keys})"#),
        )
        .unwrap();
        common::board(board_file.to_str().unwrap())
    });
    assert_eq!(conformance::check(&boards), []);
}

#[test]
fn a_format_that_cannot_be_sent_is_refused() {
    for (chip, keys, words) in [
        ("st7789", "pixels: Rgb888", "takes no format on `spi`"),
        ("st7789", "pixels: Rgb666", "leave `8080-16` out of `buses`"),
        (
            "ili9488",
            r#"bus_pixels: { "spi": Rgb565 }"#,
            "use `Rgb666`",
        ),
        (
            "st7789",
            r#"bus_pixels: { "qspi": Rgb666 }"#,
            "no bus `qspi`",
        ),
        ("ssd1327", "pixels: Rgb565", "only a colour chip"),
    ] {
        let problems = refusal(&board(chip, keys));
        assert!(problems.contains(words), "{problems}");
    }
}
