//! What the windowed driver does beyond the conformance suite.

use embedded_graphics::{
    pixelcolor::{Gray4, Rgb565},
    prelude::*,
    primitives::Rectangle,
};
use panelkit::{
    Error,
    boards::{Ili9341_240x320, Ssd1322_256x64, Ssd1327_128x128, St7789_135x240, St7789_240x240},
    hal::Block,
    prelude::*,
    transports::{Spi, block_on},
};
use panelkit_codegen::{Library, Source};
use panelkit_emulator::{Dot, Emulator, EventKind, Line};

use super::{card, sketched, turned};

/// The emulator of `$board`, and its driver once `$preset`s and `init` have run.
macro_rules! start {
    ($board:ident $(.$preset:ident($value:expr))*) => {{
        let module = Emulator::of::<$board>();
        let bus = Spi::new(module.spi(), module.pin(Line::Command));
        let display = block_on($board::new(bus, module.delay())$(.$preset($value))*.init()).unwrap();
        (module, display)
    }};
}

/// The parameters of each `opcode` in the log.
fn parameters(module: &Emulator, opcode: u8) -> Vec<Vec<u8>> {
    let events = module.take_events();
    let pairs = events
        .windows(2)
        .filter(|pair| pair[0].kind == EventKind::Command && pair[0].bytes == [opcode]);
    pairs.map(|pair| pair[1].bytes.clone()).collect()
}

#[test]
fn an_ili9341_turns_with_the_address_modes_of_adafruits_driver() {
    let (module, mut display) = start!(Ili9341_240x320);
    module.record_events();
    for rotation in Rotation::ALL {
        block_on(display.set_rotation(rotation)).unwrap();
    }
    assert_eq!(parameters(&module, 0x36), [[0x48], [0x28], [0x88], [0xE8]]);
}

#[test]
fn it_starts_sideways_with_all_of_ram_cleared() {
    let (module, display) = start!(St7789_135x240.with_rotation(Rotation::Deg90));
    assert!(module.glass().is_blank());
    let mut frame = display.diffed();
    card(&mut frame);
    block_on(frame.flush()).unwrap();
    assert!(module.glass() == turned(&sketched::<Rgb565>(Size::new(240, 135)), 1));
    assert_eq!(module.findings(), []);
}

#[test]
fn a_picture_that_is_turned_and_drawn_in_sleep_is_there_on_waking() {
    let (module, display) = start!(St7789_135x240);
    let mut frame = display.buffered();
    block_on(frame.sleep()).unwrap();
    block_on(frame.set_rotation(Rotation::Deg270)).unwrap();
    card(&mut frame);
    block_on(frame.flush()).unwrap();
    assert_eq!(module.register("awake").unwrap(), "false");
    block_on(frame.wake()).unwrap();
    assert!(module.glass() == turned(&sketched::<Rgb565>(Size::new(240, 135)), 3));
}

#[test]
fn one_changed_dot_costs_a_window_and_its_column() {
    let (module, display) = start!(Ssd1322_256x64.with_contrast(16));
    assert_eq!(module.register("contrast").unwrap(), "16");
    let mut frame = display.diffed();
    block_on(frame.flush()).unwrap();
    let Ok(()) = Pixel(Point::new(9, 5), Gray4::WHITE).draw(&mut frame);
    module.record_events();
    block_on(frame.flush()).unwrap();
    let sent: Vec<u8> = module
        .take_events()
        .into_iter()
        .flat_map(|event| event.bytes)
        .collect();
    assert_eq!(sent, [0x15, 0x1E, 0x1E, 0x75, 5, 5, 0x5C, 0x0F, 0x00]);
}

#[test]
fn rows_below_the_glass_scroll_into_view() {
    // Turned, the glass ends with RAM, so those rows are at its other end.
    let (module, mut display) = start!(St7789_240x240.with_rotation(Rotation::Deg180));
    let block = Block {
        rows: 238..243,
        bytes: 0..2,
    };
    block_on(display.stream(block, |row, _, piece| {
        piece.fill(if row == 242 { 0xFF } else { 0 })
    }))
    .unwrap();
    assert!(module.glass().is_blank());
    block_on(display.set_scroll(3)).unwrap();
    assert_eq!(module.glass().dot(239, 0), Some(Dot::Color([255; 3])));
    assert_eq!(module.findings(), []);
}

#[test]
fn what_does_not_fit_is_refused_before_a_byte_is_sent() {
    let (module, mut display) = start!(Ssd1322_256x64);
    let before = module.counters().bus_bytes;
    let mut transfer = |rows, bytes, length| {
        block_on(display.transfer(Block { rows, bytes }, &mut vec![0; length]))
    };
    assert_eq!(transfer(0..1, 1..4, 128), Err(Error::Unaligned));
    assert_eq!(transfer(0..1, 0..130, 256), Err(Error::OutOfRange));
    assert_eq!(transfer(0..129, 0..2, 20_000), Err(Error::OutOfRange));
    assert_eq!(transfer(0..2, 0..2, 129), Err(Error::BufferTooSmall));
    let dot = Rectangle::new(Point::zero(), Size::new(1, 1));
    assert_eq!(
        block_on(display.fill(&dot, Gray4::WHITE)),
        Err(Error::Unaligned)
    );
    for (segments, commons) in [(2, 0), (116, 0), (0, -1), (i16::MIN, i16::MAX)] {
        assert_eq!(
            block_on(display.set_offset(segments, commons)),
            Err(Error::OutOfRange)
        );
    }
    assert_eq!(module.counters().bus_bytes, before);
}

#[test]
fn a_grey_module_starts_with_the_remap_of_its_other_drivers() {
    let (module, _) = start!(Ssd1327_128x128);
    let wanted = [
        ("commons_alternate", "true"),
        ("commons_reversed", "true"),
        ("dot_order", "mirrored-high-first"),
    ];
    for (register, value) in wanted {
        assert_eq!(module.register(register).unwrap(), value);
    }
}

#[test]
fn a_description_that_the_driver_cannot_run_says_why() {
    let root = std::path::Path::new(env!("CARGO_MANIFEST_DIR"));
    let library = Library::from_folders([root.join("chips/data")]).unwrap();
    for (keys, message) in [
        (
            r#"Board(chip: "ssd1322", segments: "2-129""#,
            "cuts through the chip's columns of 4 pixels",
        ),
        (
            r#"Board(chip: "ssd1327", color_order: Bgr"#,
            "has no `Bgr` flag",
        ),
        (
            r#"Board(chip: "ssd1306", inverted: true"#,
            "only a `Windowed` chip",
        ),
        (
            r#"Board(chip: "st7789", settings: { "pixel_format": "18-bit" }"#,
            "need `EighteenBit` off",
        ),
        (
            r#"Chip(extends: "st7789", ram: (pixels: None)"#,
            "`pixels` is missing",
        ),
        (
            r#"Chip(extends: "ssd1327", ram: (dots_per_column: 3)"#,
            "use `2`, `4` or `8`",
        ),
        (
            r#"Chip(extends: "ssd1327", ram: (columns: 256)"#,
            "from 0 to at least 127",
        ),
    ] {
        let text = format!(r#"{keys}, name: "mine", source: "a test")"#);
        let error = library
            .load(Source::from_bytes("mine.ron", text.as_bytes()))
            .unwrap_err();
        assert!(error.to_string().contains(message), "{keys}: {error}");
    }
}
