//! Runs one function, written against `TextDisplay`, on three very different displays.
//!
//! Run it with `cargo run --example same_words`. The displays are emulated; on hardware, only the
//! pins, buses and delays change.

use panelkit::{
    Error,
    boards::{Lcd2004, Lcd4004, Pcf8574},
    chips::Splc501c,
    hal::{console::Console, font::FONT_6X8_LATIN1},
    prelude::*,
    transports::{Expander, Parallel4, Spi, block_on},
};
use panelkit_emulator::{Emulator, Line};

async fn report<T: TextDisplay>(display: &mut T, tenths: u16) -> Result<(), Error<T::BusError>> {
    display.clear().await?;
    writeln!(display, "Boiler room").await?;
    write!(display, "Temp {}.{}°C", tenths / 10, tenths % 10).await?;
    let size = display.capabilities();
    display
        .set_position(size.columns - 6, size.rows - 1)
        .await?;
    display.write_str("Fan on").await
}

type Outcome<T> = Result<T, Box<dyn std::error::Error>>;

/// Shows the report on a 20x4 character module behind an I2C backpack.
async fn behind_a_backpack() -> Outcome<Emulator> {
    let module = Emulator::of::<Lcd2004>();
    let i2c = module.backpack(Pcf8574::PINS)?;

    let bus = Expander::new(i2c, Pcf8574::PINS);
    let mut lcd = Lcd2004::new(bus, module.delay()).init().await?;
    report(&mut lcd, 215).await?;
    Ok(module)
}

/// Shows the report on a 40x4 character module with two controllers, wired to seven pins.
async fn on_gpio() -> Outcome<Emulator> {
    let module = Emulator::of::<Lcd4004>();
    let data = [4, 5, 6, 7].map(|line| module.pin(Line::Data(line)));
    let enables = [0, 1].map(|line| module.pin(Line::Enable(line)));
    let rs = module.pin(Line::Command);

    let bus = Parallel4::with_enables(data, rs, enables, module.delay());
    let mut lcd = Lcd4004::new(bus, module.delay()).init().await?;
    report(&mut lcd, 215).await?;
    Ok(module)
}

/// Shows the report on a 132x64 graphic display on SPI, used as a console of 22x8 characters.
async fn on_spi() -> Outcome<Emulator> {
    let module = Emulator::of::<Splc501c>();
    let (dc, reset) = (module.pin(Line::Command), module.pin(Line::Reset));

    let bus = Spi::new(module.spi(), dc).with_reset(reset);
    let lcd = Splc501c::new(bus, module.delay()).init().await?;
    let mut console = Console::new(lcd, &FONT_6X8_LATIN1, [0; 22 * 8])?;
    report(&mut console, 215).await?;
    Ok(module)
}

fn main() -> Outcome<()> {
    for module in [
        block_on(behind_a_backpack())?,
        block_on(on_gpio())?,
        block_on(on_spi())?,
    ] {
        println!("{}", module.glass());
    }
    Ok(())
}

#[test]
fn all_three_show_the_words() {
    for module in [
        block_on(behind_a_backpack()).unwrap(),
        block_on(on_gpio()).unwrap(),
    ] {
        let glass = module.glass();
        let rows: Vec<_> = glass.text().iter().map(|row| row.trim()).collect();
        assert_eq!(rows, ["Boiler room", "Temp 21.5°C", "", "Fan on"]);
        assert_eq!(module.findings(), []);
    }
    // A graphic glass has no text to read back, so the test checks which cells have lit pixels.
    let module = block_on(on_spi()).unwrap();
    let glass = module.glass();
    let inked = |column: usize, row: usize| {
        (0..48).any(|dot| glass.is_on(column * 6 + dot % 6, row * 8 + dot / 6))
    };
    let rows = [
        "Boiler room",
        "Temp 21.5°C",
        "",
        "",
        "",
        "",
        "",
        "                Fan on",
    ];
    for (row, text) in rows.iter().enumerate() {
        let padded = format!("{text:22}");
        assert!(
            padded
                .chars()
                .enumerate()
                .all(|(column, letter)| inked(column, row) == (letter != ' '))
        );
    }
    assert_eq!(module.findings(), []);
}
