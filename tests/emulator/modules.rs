//! What real modules do that their datasheets' command tables do not make plain. The expected
//! values come from the datasheets, and from the traffic of u8g2 and TFT_eSPI.

use embassy_futures::block_on;
use embedded_graphics::{
    pixelcolor::{BinaryColor, Rgb565},
    prelude::*,
    primitives::Rectangle,
};
use embedded_hal::{
    digital::{self, OutputPin},
    spi::{MODE_0, MODE_3, SpiBus},
};
use embedded_hal_bus::spi::ExclusiveDevice;
use panelkit::{
    Rotation,
    boards::{Sh1107_64x128, St7789_240x240},
    chips::Sh1107,
    prelude::*,
    transports::Spi,
};
use panelkit_emulator::{Dot, Emulator, EventKind, FindingKind, Line};

use crate::{kinds, warm};

/// The columns of the glass in which the top dot is on.
fn lit_columns(module: &Emulator) -> Vec<usize> {
    let glass = module.glass();
    (0..glass.width()).filter(|x| glass.is_on(*x, 0)).collect()
}

/// Clears the first page of an SH1107, and sets the top dot of column 5.
fn mark_column_5(module: &Emulator) {
    let mut page = [0; 128];
    page[5] = 1;
    module.command(&[0xAF, 0xB0, 0x00, 0x10]);
    module.data(&page);
}

#[test]
fn the_sh1107_moves_its_scan_along_the_columns() {
    let module = Emulator::of::<Sh1107>();
    mark_column_5(&module);
    for (commands, columns) in [
        (&[0xD3, 0x60][..], &[37][..]),
        (&[0xD3, 0x00, 0xDC, 0x06], &[127]),
        (&[0xDC, 0x00, 0xA8, 0x03], &[]),
    ] {
        module.command(commands);
        assert_eq!(lit_columns(&module), columns, "{commands:02X?}");
    }
}

/// u8g2 writes columns 0 to 63 of this glass whether or not it flips the picture.
#[test]
fn a_narrow_sh1107_keeps_its_columns_in_a_half_turn() {
    let module = Emulator::of::<Sh1107_64x128>();
    module.command(&[0xD3, 0x60]);
    mark_column_5(&module);
    assert_eq!(lit_columns(&module), [5]);
    module.command(&[0xC8]);
    assert_eq!(lit_columns(&module), [58]);

    let module = Emulator::of::<Sh1107_64x128>();
    let bus = Spi::new(module.spi(), module.pin(Line::Command));
    let oled = Sh1107_64x128::new(bus, module.delay()).with_rotation(Rotation::Deg180);
    let mut oled = block_on(oled.init()).unwrap();
    module.record_events();
    let row = Rectangle::new(Point::zero(), Size::new(64, 8));
    block_on(oled.fill(&row, BinaryColor::On)).unwrap();
    let events = module.take_events().into_iter();
    let mut address: Vec<u8> = events
        .filter(|e| e.kind == EventKind::Command)
        .flat_map(|e| e.bytes)
        .collect();
    address.sort_unstable();
    assert_eq!(address, [0x00, 0x10, 0xB0]);
    assert_eq!(module.register("commons_reversed").unwrap(), "true");
}

/// TFT_eSPI sends C0h with 0Ch and sets the BGR bit, for the same colours as 2Ch without it.
#[test]
fn bit_5_of_the_st7789s_module_control_turns_the_colour_order_round() {
    for (control, address_mode, shown) in [
        (0x2C, 0x00, [0xFF, 0, 0]),
        (0x2C, 0x08, [0, 0, 0xFF]),
        (0x0C, 0x08, [0xFF, 0, 0]),
        (0x0C, 0x00, [0, 0, 0xFF]),
    ] {
        let module = Emulator::of::<St7789_240x240>();
        module.judge_timing(false);
        module.command(&[0x11, 0x21, 0x29]);
        for (opcode, data) in [
            (0x3A, &[0x55][..]),
            (0xC0, &[control]),
            (0x36, &[address_mode]),
            (0x2C, &[0xF8, 0x00]),
        ] {
            module.command(&[opcode]);
            module.data(data);
        }
        assert_eq!(
            module.glass().dot(0, 0),
            Some(Dot::Color(shown)),
            "{control:02X} {address_mode:02X}"
        );
    }
}

/// The select pin of a module that has none.
struct Tied;

impl digital::ErrorType for Tied {
    type Error = core::convert::Infallible;
}

impl OutputPin for Tied {
    fn set_low(&mut self) -> Result<(), Self::Error> {
        Ok(())
    }

    fn set_high(&mut self) -> Result<(), Self::Error> {
        Ok(())
    }
}

#[test]
fn an_st7789_without_select_needs_mode_3() {
    for (mode, works) in [(MODE_3, true), (MODE_0, false)] {
        let module = Emulator::of::<St7789_240x240>();
        let device =
            ExclusiveDevice::new(module.spi_bus().with_mode(mode), Tied, module.delay()).unwrap();
        let bus = Spi::new(device, module.pin(Line::Command)).with_reset(module.pin(Line::Reset));
        let mut tft = block_on(St7789_240x240::new(bus, module.delay()).init()).unwrap();
        block_on(tft.fill(&Rectangle::new(Point::zero(), Size::new(2, 2)), Rgb565::RED)).unwrap();
        assert_eq!(module.glass().is_blank(), !works);
        assert_eq!(module.findings().is_empty(), works);
    }
}

#[test]
fn an_st7789_without_select_needs_a_byte_before_its_reset() {
    for sends_byte in [true, false] {
        let module = warm::<St7789_240x240>();
        let (mut spi, mut reset) = (module.spi_bus().with_mode(MODE_3), module.pin(Line::Reset));
        if sends_byte {
            spi.write(&[0x00]).unwrap();
        }
        for level in [false, true] {
            reset.set_state(level.into()).unwrap();
            module.advance(std::time::Duration::from_millis(120));
        }
        spi.write(&[0x11]).unwrap();
        assert_eq!(module.register("awake").unwrap(), sends_byte.to_string());
        let expected = [FindingKind::Protocol("clock at reset")];
        assert_eq!(
            kinds(module.findings()),
            expected[..usize::from(!sends_byte)]
        );
    }
}
