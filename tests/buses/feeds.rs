//! Generated tables and tables that are loaded at run time make the driver send the same bytes.

use embedded_graphics::{prelude::*, primitives::Rectangle};
use panelkit::{
    Rotation, boards, chips,
    hal::{bus::kind, frame::Buffers},
    transports::block_on,
};
use panelkit_emulator::{
    Emulator, Event,
    conformance::Stroke,
    rig::{Graphic, Rig, Shade},
};

use crate::common;

/// Uses every table of a board, and gives what the module received and when.
fn traffic<D: Buffers<Color: Shade>>(emulator: &Emulator, display: D) -> Vec<Event> {
    let mut lcd = display.diffed();
    block_on(async {
        for rotation in Rotation::ALL {
            lcd.set_rotation(rotation).await.unwrap();
            Stroke::Textured(Rectangle::new(Point::new(1, 2), Size::new(70, 11)), 7).draw(&mut lcd);
            lcd.flush().await.unwrap();
        }
        lcd.set_rotation(Rotation::Deg0).await.unwrap();
        // What the chip lacks sends nothing, with either kind of table.
        let _ = lcd.set_contrast(200).await;
        let _ = lcd.set_inverted(true).await;
        let _ = lcd.set_blanking(true).await;
        let _ = lcd.set_scroll(5).await;
        let _ = lcd.set_icon(3, true).await;
        let _ = lcd.standby().await;
        let _ = lcd.sleep().await;
        let _ = lcd.wake().await;
        let _ = lcd.shutdown().await;
    });
    emulator.take_events()
}

fn loaded_traffic<D: Graphic>(rig: &Rig) -> Vec<Event> {
    rig.emulator().record_events();
    traffic(rig.emulator(), common::start::<D>(rig))
}

/// Each generated board compiles a driver of its own, so these are a spread: family heads, variants
/// that share their tables, and each kind of bus.
macro_rules! same_traffic {
    ($($test:ident: $board:ty, $name:literal on $wiring:literal as $kind:ident;)*) => {$(
        #[test]
        fn $test() {
            let rig = common::rig($name, $wiring);
            let loaded = common::visit!(rig, loaded_traffic -> Vec<Event>);
            let rig = rig.power_cycled();
            rig.emulator().record_events();
            let lcd = <$board>::new(rig.bus().of_kind::<kind::$kind>(), rig.delay());
            let generated = traffic(rig.emulator(), block_on(lcd.init()).unwrap());
            assert!(generated.len() > 20);
            assert_eq!(generated, loaded);
        }
    )*};
}

same_traffic! {
    a_chip_with_icons: chips::Splc501c, "splc501c" on "8080" as Parallel8080;
    a_variant: chips::S1d15606D02, "s1d15606-d02" on "serial" as Spi;
    the_lowest_bit_first: chips::S4544a, "s4544a" on "spi" as Spi;
    a_module: boards::EaDogm128_6, "ea-dogm128-6" on "spi" as Spi;
    two_instruction_tables: boards::Nokia5110, "nokia-5110" on "spi" as Spi;
    a_window_of_ram: boards::Ssd1306_72x40, "ssd1306-72x40" on "i2c" as I2c;
    three_controllers: boards::Erm19264, "erm19264" on "6800" as Parallel6800;
    a_colour_module: boards::St7789_135x240, "st7789-135x240" on "spi" as Spi;
    a_grey_module: boards::Ssd1327_128x128, "ssd1327-128x128" on "i2c" as I2c;
    master_and_slave: boards::S1d15302_200x64, "s1d15302-200x64" on "spi" as Spi;
}
