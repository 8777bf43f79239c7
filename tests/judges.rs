//! Other people's drivers draw on the emulator, and the glass shows what they drew.
//!
//! Our driver and the emulator read the same RON, so only a stranger can tell that both are wrong.

use display_interface::WriteOnlyDataCommand;
use display_interface_spi::SPIInterface;
use embedded_graphics::{
    mono_font::{MonoTextStyle, ascii::FONT_6X10},
    pixelcolor::BinaryColor,
    prelude::*,
    primitives::{Circle, PrimitiveStyle},
    text::Text,
};
use embedded_hal_bus::spi::ExclusiveDevice;
use panelkit::{boards, hal::board::Described};
use panelkit_codegen::{Library, Source};
use panelkit_emulator::{Emulator, FindingKind, Glass, Line, Sketch};
use ssd1306::{I2CDisplayInterface, Ssd1306, prelude::*};
use st7565::{DisplaySpecs, GraphicsPageBuffer, ST7565, displays};

/// A picture that reaches every edge and has no symmetry.
fn draw(target: &mut impl DrawTarget<Color = BinaryColor, Error: std::fmt::Debug>) {
    let (stroke, frame) = (
        PrimitiveStyle::with_stroke(BinaryColor::On, 1),
        target.bounding_box(),
    );
    frame.into_styled(stroke).draw(target).unwrap();
    Circle::with_center(frame.center(), 27)
        .into_styled(stroke)
        .draw(target)
        .unwrap();
    let style = MonoTextStyle::new(&FONT_6X10, BinaryColor::On);
    Text::new("Fig. 7", Point::new(3, 10), style)
        .draw(target)
        .unwrap();
}

/// Holds the glass to [`draw`]'s picture, after the given number of quarter turns clockwise.
#[track_caller]
fn assert_shows(emulator: &Emulator, turns: usize) {
    let glass = emulator.glass();
    let size = Size::new(glass.width() as u32, glass.height() as u32);
    let size = if turns % 2 == 1 {
        Size::new(size.height, size.width)
    } else {
        size
    };
    let mut sketch = Sketch::new(size, BinaryColor::Off);
    draw(&mut sketch);
    let turn = |old: Glass, _| {
        Glass::from_fn(old.height(), old.width(), |x, y| {
            old.is_on(y, old.height() - 1 - x)
        })
    };
    assert_eq!(glass, (0..turns).fold(sketch.glass(), turn));
    assert_eq!(
        (emulator.findings(), emulator.why_blank()),
        (vec![], vec![])
    );
}

fn run_st7565<const WIDTH: usize, const HEIGHT: usize, const PAGES: usize>(
    emulator: &Emulator,
    specs: impl DisplaySpecs<WIDTH, HEIGHT, PAGES>,
) {
    let select = emulator.pin(Line::Select(0));
    let device = ExclusiveDevice::new(emulator.spi_bus(), select, emulator.delay()).unwrap();
    let mut buffer = GraphicsPageBuffer::new();
    let interface = SPIInterface::new(device, emulator.pin(Line::Command));
    let mut lcd = ST7565::new(interface, specs).into_graphics_mode(&mut buffer);
    lcd.reset(&mut emulator.pin(Line::Reset), &mut emulator.delay())
        .unwrap();
    draw(&mut lcd);
    lcd.flush().unwrap();
    lcd.set_display_on(true).unwrap();
}

#[test]
fn st7565_draws_on_the_dogm132() {
    let emulator = Emulator::of::<boards::EaDogm132_5>();
    run_st7565(&emulator, displays::DOGM132W5);
    assert_shows(&emulator, 0);
}

/// The crate's preset is for a module with 12 V from outside, mounted the other way up.
#[test]
fn st7565_draws_on_the_dogl128_only_with_its_outside_supply() {
    let plain = Emulator::of::<boards::EaDogl128_6>();
    run_st7565(&plain, displays::DOGL128_6_EXT12V);
    assert!(plain.glass().is_blank());
    assert_eq!(plain.why_blank()[0].kind, FindingKind::SupplyOff);

    let root = std::path::Path::new(env!("CARGO_MANIFEST_DIR"));
    let library = Library::from_folders(["chips/data", "boards/data"].map(|data| root.join(data)));
    let ron = r#"Board(name: "fed", extends: "ea-dogl128-6", settings: { "booster": false })"#;
    let board = library
        .unwrap()
        .load(Source::from_bytes("fed.ron", ron))
        .unwrap()
        .board();
    let fed = Emulator::from_board(board.unwrap());
    run_st7565(&fed, displays::DOGL128_6_EXT12V);
    assert_shows(&fed, 2);
}

fn run_ssd1306(
    interface: impl WriteOnlyDataCommand,
    size: impl DisplaySize,
    rotation: DisplayRotation,
) {
    let mut oled = Ssd1306::new(interface, size, rotation).into_buffered_graphics_mode();
    oled.init().unwrap();
    draw(&mut oled);
    oled.flush().unwrap();
}

/// Every rotation, over SPI and over I2C.
fn judge_ssd1306<B: Described>(size: impl DisplaySize + Copy) {
    use DisplayRotation::{Rotate0, Rotate90, Rotate180, Rotate270};
    // The crate leaves the wait after power-up to its user.
    let powered_up = || {
        let emulator = Emulator::of::<B>();
        emulator.advance(std::time::Duration::from_millis(100));
        emulator
    };
    for (turns, rotation) in [Rotate0, Rotate90, Rotate180, Rotate270]
        .into_iter()
        .enumerate()
    {
        let emulator = powered_up();
        run_ssd1306(
            SPIInterface::new(emulator.spi(), emulator.pin(Line::Command)),
            size,
            rotation,
        );
        assert_shows(&emulator, turns);

        let emulator = powered_up();
        run_ssd1306(I2CDisplayInterface::new(emulator.i2c()), size, rotation);
        assert_shows(&emulator, turns);
    }
}

#[test]
fn ssd1306_draws_on_128x64() {
    judge_ssd1306::<boards::Ssd1306_128x64>(DisplaySize128x64);
}

#[test]
fn ssd1306_draws_on_128x32() {
    judge_ssd1306::<boards::Ssd1306_128x32>(DisplaySize128x32);
}

#[test]
fn ssd1306_draws_on_96x16() {
    judge_ssd1306::<boards::Ssd1306_96x16>(DisplaySize96x16);
}

#[test]
fn ssd1306_draws_on_72x40() {
    judge_ssd1306::<boards::Ssd1306_72x40>(DisplaySize72x40);
}
