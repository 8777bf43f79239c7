//! A user's program from the first release still builds and passes its tests, and the code that the
//! release generated still drives its modules.

#[rustfmt::skip]
#[allow(warnings, clippy::all, reason = "it is frozen, and lints are not")]
#[path = "compatibility/project/mod.rs"]
mod project;

use embassy_futures::{block_on, select::select, yield_now};
use embedded_graphics::{prelude::*, primitives::Rectangle};
use panelkit::{
    Error,
    hal::{board::Described, driver::RasterFrame},
    prelude::*,
    transports::{Parallel4, Raster, RasterPins, Spi},
};
use panelkit_emulator::{Dot, Emulator, FindingKind, Glass, Line, Sketch, rig::Shade};

macro_rules! frozen {
    ($($module:ident: $path:literal,)*) => {$(
        #[rustfmt::skip]
        #[allow(warnings, clippy::all, reason = "it is frozen, and lints are not")]
        #[path = $path]
        mod $module;
    )*};
}

frozen! {
    character_board: "compatibility/models/extending/character_board.rs",
    character_chip: "compatibility/models/extending/character_chip.rs",
    colour_board: "compatibility/models/extending/colour_board.rs",
    colour_chip: "compatibility/models/extending/colour_chip.rs",
    grey_chip: "compatibility/models/extending/grey_chip.rs",
    paged_board: "compatibility/models/extending/paged_board.rs",
    paged_chip: "compatibility/models/extending/paged_chip.rs",
    raster_chip: "compatibility/models/extending/raster_chip.rs",
    segment_chip: "compatibility/models/extending/segment_chip.rs",
    mipi_dcs: "compatibility/models/standalone/mipi_dcs.rs",
    s1d15100: "compatibility/models/standalone/s1d15100.rs",
    s1d15700: "compatibility/models/standalone/s1d15700.rs",
    splc501c: "compatibility/models/standalone/splc501c.rs",
    splc780c: "compatibility/models/standalone/splc780c.rs",
    ssd1327: "compatibility/models/standalone/ssd1327.rs",
}

const BOX: Rectangle = Rectangle::new(Point::new(2, 1), Size::new(5, 2));

/// A glass of `size` that shows only [`BOX`].
fn boxed<C: Shade + Into<Dot>>(size: Size) -> Glass {
    let mut sketch = Sketch::new(size, C::from_bits(0));
    sketch.fill_solid(&BOX, C::from_bits(C::FULL)).unwrap();
    sketch.glass()
}

fn if_supported<E: std::fmt::Debug>(done: Result<(), Error<E>>) {
    assert!(matches!(done, Ok(()) | Err(Error::Unsupported)), "{done:?}");
}

/// Runs each table of a board with pixels: start-up, settings, sleep, shutdown and restart.
async fn draws<D: Buffers<Color: Shade + Into<Dot>>>(
    module: &Emulator,
    display: D,
    known_faults: &[FindingKind],
) {
    let mut lcd = display.buffered();
    let expected = boxed::<D::Color>(lcd.size());
    lcd.fill_solid(&BOX, D::Color::from_bits(D::Color::FULL))
        .unwrap();
    lcd.flush().await.unwrap();
    assert_eq!(module.glass(), expected);

    if_supported(lcd.sleep().await);
    if_supported(lcd.set_inverted(false).await);
    lcd.wake().await.unwrap();
    assert_eq!(module.glass(), expected);

    lcd.shutdown().await.unwrap();
    lcd.set_blanking(true).await.unwrap();
    lcd.flush().await.unwrap();
    assert!(module.glass().is_blank());
    lcd.set_blanking(false).await.unwrap();
    assert_eq!(module.glass(), expected);
    let kinds = module.findings().into_iter().map(|finding| finding.kind);
    assert_eq!(kinds.collect::<Vec<_>>(), known_faults);
}

/// The release's own start-up table for an SH1106 lacks the pauses of the datasheet, and sends the
/// converter's command to a lit display. Generating the code again fixes that.
const OLD_SH1106: &[FindingKind] = &[
    FindingKind::Timing("settle"),
    FindingKind::Timing("after_switch_on"),
    FindingKind::Protocol("only while off"),
];

macro_rules! on_spi {
    ($($test:ident: $board:ty $(=> $faults:ident)?,)*) => {$(
        #[test]
        fn $test() {
            let module = Emulator::of::<$board>();
            let bus = Spi::new(module.spi(), module.pin(Line::Command));
            let lcd = <$board>::new(bus.with_reset(module.pin(Line::Reset)), module.delay());
            block_on(async { draws(&module, lcd.init().await.unwrap(), &[&[][..] $(, $faults)?].concat()).await });
        }
    )*};
}

on_spi! {
    a_standalone_paged_chip_draws: splc501c::Splc501c,
    a_standalone_grey_chip_draws: ssd1327::Ssd1327,
    a_standalone_colour_chip_draws: mipi_dcs::MipiDcs,
    a_standalone_segment_chip_draws: s1d15100::S1d15100,
    an_extending_paged_chip_draws: paged_chip::PagedChip => OLD_SH1106,
    an_extending_paged_board_draws: paged_board::PagedBoard,
    an_extending_grey_chip_draws: grey_chip::GreyChip,
    an_extending_colour_chip_draws: colour_chip::ColourChip,
    an_extending_colour_board_draws: colour_board::ColourBoard,
    an_extending_segment_chip_draws: segment_chip::SegmentChip,
}

macro_rules! on_four_bits {
    ($($test:ident: $board:ty,)*) => {$(
        #[test]
        fn $test() {
            let module = Emulator::of::<$board>();
            let [rs, enable] = [Line::Command, Line::Enable(0)].map(|line| module.pin(line));
            let bus = Parallel4::new(module.port::<4>(), rs, enable, [], module.delay());
            let mut lcd = block_on(<$board>::new(bus, module.delay()).init()).unwrap();
            block_on(lcd.write_str("Boiler")).unwrap();
            block_on(lcd.refresh()).unwrap();
            assert_eq!(module.glass().text()[0].trim_end(), "Boiler");
            assert_eq!(module.findings(), []);
        }
    )*};
}

on_four_bits! {
    a_standalone_character_chip_writes: splc780c::Splc780c,
    an_extending_character_chip_writes: character_chip::CharacterChip,
    an_extending_character_board_writes: character_board::CharacterBoard,
}

fn raster_pins<B: Described>() -> (Emulator, RasterPins<panelkit_emulator::Pin>) {
    let module = Emulator::of::<B>();
    let pins = RasterPins {
        clock: module.pin(Line::ShiftClock),
        line: module.pin(Line::LinePulse),
        frame: module.pin(Line::FramePulse),
        polarity: module.pin(Line::Polarity),
        display_on: module.pin(Line::DisplayOn),
    };
    (module, pins)
}

macro_rules! scanned {
    ($($test:ident: $board:ty,)*) => {$(
        #[test]
        fn $test() {
            use embedded_graphics::pixelcolor::BinaryColor;
            let (module, pins) = raster_pins::<$board>();
            let frame = RasterFrame::<{ <$board>::FRAME_BYTES }>::new();
            let bus = Raster::new(module.port::<4>(), pins, module.delay());
            let driver = block_on(<$board>::new(bus, module.delay()).init()).unwrap();
            let (mut display, mut refresh) = driver.split(&frame).unwrap();
            block_on(select(refresh.run(), async {
                display.fill(&BOX, BinaryColor::On).await.unwrap();
                while !display.is_settled() {
                    yield_now().await;
                }
                assert_eq!(module.glass(), boxed::<BinaryColor>(display.capabilities().size));
            }));
            assert_eq!(module.findings(), []);
        }
    )*};
}

scanned! {
    a_standalone_raster_chip_draws: s1d15700::S1d15700,
    an_extending_raster_chip_draws: raster_chip::RasterChip,
}
