//! Runs one drawing function on a mono, a grey and a colour module, all of them emulated.
//!
//! `cargo run --example any_display` prints the three pictures.

use embedded_graphics::{
    mono_font::{MonoTextStyle, ascii::FONT_6X10},
    pixelcolor::Rgb888,
    prelude::*,
    primitives::{PrimitiveStyle, Rectangle},
    text::Text,
};
use panelkit::{
    Error,
    boards::{EaDogm128_6, Ssd1327_128x128, St7735_128x160},
    prelude::*,
    transports::{Spi, block_on},
};
use panelkit_emulator::{Emulator, Glass, Line};

const AMBER: Rgb888 = Rgb888::new(255, 176, 0);

/// Draws a gauge on any target. Each colour becomes the nearest one that the display has.
fn gauge<T: DrawTarget<Color: From<Rgb888>>>(target: &mut T, percent: u32) -> Result<(), T::Error> {
    let (white, amber) = (Rgb888::WHITE.into(), AMBER.into());
    let whole = target.bounding_box();
    whole
        .into_styled(PrimitiveStyle::with_stroke(white, 1))
        .draw(target)?;
    Text::new(
        "Tank level",
        Point::new(8, 16),
        MonoTextStyle::new(&FONT_6X10, white),
    )
    .draw(target)?;
    let length = whole.size.width.saturating_sub(16) * percent / 100;
    target.fill_solid(
        &Rectangle::new(Point::new(8, 28), Size::new(length, 12)),
        amber,
    )
}

/// Shows the gauge on any display, with only one strip of the frame in RAM.
async fn show<D: Buffers<Color: From<Rgb888>>>(display: D) -> Result<(), Error<D::BusError>> {
    display.strips().render(|canvas| gauge(canvas, 75)).await
}

/// Starts `$board` on its emulator, shows the gauge, and returns the picture on the glass.
macro_rules! run {
    ($board:ident) => {{
        let module = Emulator::of::<$board>();
        let bus =
            Spi::new(module.spi(), module.pin(Line::Command)).with_reset(module.pin(Line::Reset));
        block_on(async { show($board::new(bus, module.delay()).init().await?).await })?;
        module.glass()
    }};
}

fn pictures() -> Result<[Glass; 3], Box<dyn std::error::Error>> {
    Ok([
        run!(EaDogm128_6),
        run!(Ssd1327_128x128),
        run!(St7735_128x160),
    ])
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    for glass in pictures()? {
        println!("{glass}");
    }
    Ok(())
}

#[test]
fn each_glass_shows_the_gauge_in_its_own_colours() {
    use embedded_graphics::pixelcolor::{BinaryColor, Gray4, Rgb565};
    use panelkit_emulator::{Dot, Sketch};

    fn drawn<C: PixelColor + From<Rgb888> + Into<Dot>>(width: u32, height: u32) -> Glass {
        let mut sketch = Sketch::new(Size::new(width, height), C::from(Rgb888::BLACK));
        let Ok(()) = gauge(&mut sketch, 75);
        sketch.glass()
    }

    let pictures = pictures().unwrap();
    let bars = pictures.each_ref().map(|glass| glass.dot(10, 30).unwrap());
    assert_eq!(
        bars,
        [Dot::Mono(true), Dot::Grey(187), Dot::Color([255, 174, 0])]
    );
    let wanted = [
        drawn::<BinaryColor>(128, 64),
        drawn::<Gray4>(128, 128),
        drawn::<Rgb565>(128, 160),
    ];
    assert_eq!(pictures, wanted);
}
