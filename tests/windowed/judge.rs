//! The published `mipidsi` crate draws on our emulator.

use embedded_graphics::{
    pixelcolor::{Rgb565, Rgb666, Rgb888},
    prelude::*,
};
use mipidsi::{
    Builder, Display,
    interface::{
        Generic8BitBus, Generic16BitBus, InterfacePixelFormat, ParallelInterface, SpiInterface,
    },
    models::{self, ILI9341Rgb565, ILI9341Rgb666, Model, ST7735s, ST7789},
    options::{ColorInversion, ColorOrder, Orientation, Rotation},
};
use panelkit::{
    boards::{
        Ili9341_240x320, St7735_128x160, St7735_128x160Green, St7789_135x240, St7789_240x240,
    },
    chips::St7789,
    prelude::Buffers,
    transports::{Spi, block_on},
};
use panelkit_emulator::{BusKind, Dot, Emulator, FindingKind, Glass, Line, Pin, SpiDevice};

use super::{card, common, sketched, turned};

const ROTATIONS: [Rotation; 4] = [
    Rotation::Deg0,
    Rotation::Deg90,
    Rotation::Deg180,
    Rotation::Deg270,
];

type Serial = SpiInterface<'static, SpiDevice, Pin>;

fn builder<M: Model<ColorFormat: InterfacePixelFormat<u8>>>(
    module: &Emulator,
    model: M,
) -> Builder<Serial, M, Pin> {
    let bus = SpiInterface::new(
        module.spi(),
        module.pin(Line::Command),
        vec![0; 4096].leak(),
    );
    Builder::new(model, bus).reset_pin(module.pin(Line::Reset))
}

fn mirror(picture: &Glass) -> Glass {
    let width = picture.width();
    Glass::from_fn(width, picture.height(), |x, y| {
        picture.dot(width - 1 - x, y).unwrap()
    })
}

/// The ILI9486's datasheet asks for 5 ms after Sleep Out, which `mipidsi` does not wait.
const HURRIED: [FindingKind; 1] = [FindingKind::Timing("settle")];

/// Does [`draw_in_every_orientation`], which must cause no finding.
fn in_every_orientation<M>(module: &Emulator, builder: Builder<Serial, M, Pin>, flipped: bool)
where
    M: Model<ColorFormat: InterfacePixelFormat<u8> + From<Rgb888> + Into<Dot>>,
{
    draw_in_every_orientation(module, builder, flipped);
    assert_eq!(module.findings(), []);
}

/// Draws in each of the eight orientations. `flipped` says that the glass needs the mirrored ones.
fn draw_in_every_orientation<M>(module: &Emulator, builder: Builder<Serial, M, Pin>, flipped: bool)
where
    M: Model<ColorFormat: InterfacePixelFormat<u8> + From<Rgb888> + Into<Dot>>,
{
    let mut display: Display<_, _, _> = builder.init(&mut module.delay()).unwrap();
    for (quarters, rotation) in ROTATIONS.into_iter().enumerate() {
        for mirrored in [false, true] {
            let mut orientation = Orientation::new().rotate(rotation);
            orientation.mirrored = mirrored;
            display.set_orientation(orientation).unwrap();
            card(&mut display);
            let picture = turned(&sketched::<M::ColorFormat>(display.size()), quarters);
            let wanted = if mirrored == flipped {
                picture
            } else {
                mirror(&picture)
            };
            assert!(module.glass() == wanted, "{module:?} in {orientation:?}");
        }
    }
}

fn ips_240x240(module: &Emulator) -> Builder<Serial, ST7789, Pin> {
    builder(module, ST7789)
        .display_size(240, 240)
        .invert_colors(ColorInversion::Inverted)
}

#[test]
fn st7789_240x240() {
    let module = Emulator::of::<St7789_240x240>();
    in_every_orientation(&module, ips_240x240(&module), false);
}

#[test]
fn st7789_135x240() {
    let module = Emulator::of::<St7789_135x240>();
    let builder = ips_240x240(&module)
        .display_size(135, 240)
        .display_offset(52, 40);
    in_every_orientation(&module, builder, false);
}

#[test]
fn st7735_green_tab() {
    let module = Emulator::of::<St7735_128x160Green>();
    let builder = builder(&module, ST7735s)
        .display_size(128, 160)
        .display_offset(2, 1);
    in_every_orientation(&module, builder.color_order(ColorOrder::Bgr), false);
}

#[test]
fn ili9341_in_16_bits() {
    let module = Emulator::of::<Ili9341_240x320>();
    in_every_orientation(
        &module,
        builder(&module, ILI9341Rgb565).color_order(ColorOrder::Bgr),
        true,
    );
}

/// Returns a module that has had time to power up, which `mipidsi` leaves to its user.
fn powered(board: &str) -> Emulator {
    let module = Emulator::from_board(common::board(board));
    module.advance(std::time::Duration::from_millis(100));
    module
}

fn ips<M: Model<ColorFormat: InterfacePixelFormat<u8>>>(
    module: &Emulator,
    model: M,
) -> Builder<Serial, M, Pin> {
    builder(module, model)
        .color_order(ColorOrder::Bgr)
        .invert_colors(ColorInversion::Inverted)
}

/// This model mirrors the glass with B6h, so it needs no mirrored orientation.
#[test]
fn gc9a01() {
    let module = powered("gc9a01-240x240");
    in_every_orientation(&module, ips(&module, models::GC9A01), false);
}

#[test]
fn gc9107() {
    let module = powered("gc9107-128x128");
    let builder = builder(&module, models::GC9107).color_order(ColorOrder::Bgr);
    in_every_orientation(
        &module,
        builder.display_size(128, 128).display_offset(0, 32),
        false,
    );
}

#[test]
fn ili9342c() {
    let module = powered("ili9342c-320x240");
    in_every_orientation(&module, ips(&module, models::ILI9342CRgb565), false);
    let module = powered("ili9342c-320x240");
    in_every_orientation(&module, ips(&module, models::ILI9342CRgb666), false);
}

#[test]
fn st7796() {
    let module = powered("st7796-320x480");
    in_every_orientation(
        &module,
        builder(&module, models::ST7796).color_order(ColorOrder::Bgr),
        true,
    );
}

#[test]
fn ili9486_in_18_bits() {
    let module = powered("ili9486-320x480");
    let builder = builder(&module, models::ILI9486Rgb666);
    draw_in_every_orientation(&module, builder.color_order(ColorOrder::Bgr), true);
    assert_eq!(common::kinds(&module), HURRIED);
}

#[test]
fn ili9488_in_18_bits() {
    let module = powered("ili9488-320x480");
    let builder = builder(&module, models::ILI9488Rgb666);
    draw_in_every_orientation(&module, builder.color_order(ColorOrder::Bgr), true);
    assert_eq!(common::kinds(&module), HURRIED);
}

/// Draws a corner of a 320 x 480 `board` over eight data lines.
fn over_eight_lines(board: &str, model: impl Model<ColorFormat = Rgb565>) {
    let module = powered(board);
    module.set_pin_time(std::time::Duration::from_nanos(50));
    let lines = std::array::from_fn::<_, 8, _>(|line| module.pin(Line::Data(line as u8)));
    let port = Generic8BitBus::new(lines.into());
    let bus = ParallelInterface::new(port, module.pin(Line::Command), module.pin(Line::Write));
    let builder = Builder::new(model, bus)
        .reset_pin(module.pin(Line::Reset))
        .color_order(ColorOrder::Bgr);
    let builder = builder.display_size(24, 20).display_offset(296, 0);
    card(
        &mut builder
            .orientation(Orientation::new().flip_horizontal())
            .init(&mut module.delay())
            .unwrap(),
    );
    let glass = module.glass();
    let corner = Glass::from_fn(24, 20, |x, y| glass.dot(x, y).unwrap());
    assert_eq!(corner, sketched::<Rgb565>(Size::new(24, 20)));
    assert_eq!(common::kinds(&module), HURRIED);
}

#[test]
fn ili9486_and_ili9488_take_16_bits_on_a_parallel_bus() {
    over_eight_lines("ili9486-320x480", models::ILI9486Rgb565);
    over_eight_lines("ili9488-320x480", models::ILI9488Rgb565);
}

/// This model neither waits after the reset nor aligns its windows, although the datasheet asks for
/// both.
#[test]
fn rm67162() {
    let module = powered("lilygo-t-display-s3-amoled-plus");
    draw_in_every_orientation(&module, builder(&module, models::RM67162), false);
    let [settle, dwell] = ["settle", "dwell"].map(FindingKind::Timing);
    assert_eq!(
        common::kinds(&module),
        [settle, dwell, FindingKind::Protocol("alignment")]
    );
}

#[test]
fn ili9341_in_18_bits() {
    let module = Emulator::of::<Ili9341_240x320>();
    let builder = builder(&module, ILI9341Rgb666).color_order(ColorOrder::Bgr);
    let builder = builder.orientation(Orientation::new().flip_horizontal());
    card(&mut builder.init(&mut module.delay()).unwrap());
    assert!(module.glass() == sketched::<Rgb666>(Size::new(240, 320)));
    assert_eq!(module.findings(), []);
}

/// `mipidsi` takes every ST7735 for 132 x 162 dots, so turned, it adds offsets that this module
/// does not have. Adafruit's library adds none in any rotation, and our board follows it.
#[test]
fn st7735_black_tab_suits_mipidsi_only_upright() {
    let module = Emulator::of::<St7735_128x160>();
    let builder = builder(&module, ST7735s).display_size(128, 160);
    let mut display = builder.init(&mut module.delay()).unwrap();
    card(&mut display);
    assert!(module.glass() == sketched::<Rgb565>(Size::new(128, 160)));
    assert_eq!(module.findings(), []);

    display
        .set_orientation(Orientation::new().rotate(Rotation::Deg180))
        .unwrap();
    card(&mut display);
    assert_eq!(module.findings()[0].kind, FindingKind::PastEndOfRam);
}

#[test]
fn the_wrong_colour_order_or_inversion_shows() {
    let red = |builder: fn(&Emulator) -> Builder<Serial, ST7789, Pin>| {
        let module = Emulator::of::<St7789_240x240>();
        let mut display = builder(&module).init(&mut module.delay()).unwrap();
        display.set_pixel(0, 0, Rgb565::RED).unwrap();
        module.glass().dot(0, 0).unwrap()
    };
    let bgr = red(|module| ips_240x240(module).color_order(ColorOrder::Bgr));
    let plain = red(|module| ips_240x240(module).invert_colors(ColorInversion::Normal));
    assert_eq!([bgr, plain], [Rgb565::BLUE, Rgb565::CYAN].map(Dot::from));
}

#[test]
fn it_scrolls_between_fixed_areas_and_sleeps() {
    let module = Emulator::of::<St7789>();
    let mut display = builder(&module, ST7789).init(&mut module.delay()).unwrap();
    let lines = (0..320).map(|y| Rgb565::new(0, (y / 32) as u8, (y % 32) as u8));
    display.set_pixels(0, 0, 0, 319, lines.clone()).unwrap();
    display.set_vertical_scroll_region(10, 20).unwrap();
    display.set_vertical_scroll_offset(15).unwrap();
    let lines: Vec<Dot> = lines.map(Dot::from).collect();
    let wanted = [&lines[..10], &lines[15..300], &lines[10..15], &lines[300..]].concat();
    let glass = module.glass();
    assert!((0..320).map(|y| glass.dot(0, y).unwrap()).eq(wanted));

    display.sleep(&mut module.delay()).unwrap();
    assert!(module.glass().is_blank());
    assert_eq!(module.why_blank()[0].kind, FindingKind::PowerSave);
    display.wake(&mut module.delay()).unwrap();
    assert!(module.glass() == glass);
    assert_eq!(module.findings(), []);
}

#[test]
fn it_draws_over_sixteen_lines() {
    let module = Emulator::of::<St7789>();
    module.set_bus(BusKind::Parallel16).unwrap();
    module.set_pin_time(std::time::Duration::from_nanos(50));
    let lines = std::array::from_fn::<_, 16, _>(|line| module.pin(Line::Data(line as u8)));
    let [a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p] = lines;
    let port = Generic16BitBus::new((a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p));
    let bus = ParallelInterface::new(port, module.pin(Line::Command), module.pin(Line::Write));
    let builder = Builder::new(ST7789, bus).display_size(24, 20);
    card(&mut builder.init(&mut module.delay()).unwrap());
    let glass = module.glass();
    let corner = Glass::from_fn(24, 20, |x, y| glass.dot(x, y).unwrap());
    assert_eq!(corner, sketched::<Rgb565>(Size::new(24, 20)));
    assert_eq!(module.findings(), []);
}

#[test]
fn our_full_frame_is_the_same_bytes_in_few_transfers() {
    let [theirs, ours] = [(); 2].map(|()| Emulator::of::<St7789_240x240>());
    let mut display = ips_240x240(&theirs).init(&mut theirs.delay()).unwrap();
    theirs.record_events();
    display.clear(Rgb565::CSS_TEAL).unwrap();

    let bus = Spi::new(ours.spi(), ours.pin(Line::Command));
    let mut frame = block_on(St7789_240x240::new(bus, ours.delay()).init())
        .unwrap()
        .buffered();
    let Ok(()) = frame.clear(Rgb565::CSS_TEAL);
    ours.record_events();
    let before = ours.counters();
    block_on(frame.flush()).unwrap();

    let traffic = |module: &Emulator| -> Vec<_> {
        module
            .take_events()
            .into_iter()
            .map(|event| (event.kind, event.bytes))
            .collect()
    };
    assert!(traffic(&ours) == traffic(&theirs));
    assert_eq!(
        ours.counters().bus_bytes - before.bus_bytes,
        11 + 240 * 240 * 2
    );
    // Three opcodes, two sets of parameters, and the frame in writes of 4,096 bytes.
    assert_eq!(ours.counters().bus_calls - before.bus_calls, 5 + 29);
}
