//! What the scenes draw. `xtask` includes this file to know what the glass must show.

use core::hint::black_box;

use embedded_graphics::mono_font::{MonoTextStyle, ascii::FONT_6X10};
use embedded_graphics::pixelcolor::{BinaryColor, Rgb565, raw::RawU16};
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::{PrimitiveStyle, Rectangle};
use embedded_graphics::text::Text;

/// The area of the whole mono glass.
pub const GLASS: Rectangle = Rectangle::new(Point::zero(), Size::new(128, 64));
/// The area of the whole colour glass.
pub const COLOUR_GLASS: Rectangle = Rectangle::new(Point::zero(), Size::new(240, 240));
/// The dashboard's reading in the first pass, which is not measured.
pub const BEFORE: &str = "Temp 21.5 C";
/// The dashboard's reading in the second pass, which is measured.
pub const AFTER: &str = "Temp 21.6 C";

/// Fills a box of 100x40 pixels.
pub fn fill<D: DrawTarget<Color = BinaryColor>>(target: &mut D) -> Result<(), D::Error> {
    let area = Rectangle::new(Point::new(10, 10), Size::new(100, 40));
    target.fill_solid(&black_box(area), black_box(BinaryColor::On))
}

/// Draws one line of text with embedded-graphics.
pub fn text<D: DrawTarget<Color = BinaryColor>>(
    target: &mut D,
    line: &str,
    baseline: Point,
) -> Result<(), D::Error> {
    let style = MonoTextStyle::new(&FONT_6X10, BinaryColor::On);
    Text::new(line, baseline, style).draw(target).map(drop)
}

/// Clears the frame, and draws a border, three lines of text by calling `text`, and a bar.
pub fn dashboard<D: DrawTarget<Color = BinaryColor>>(
    target: &mut D,
    reading: &str,
    text: impl Fn(&mut D, &str, Point) -> Result<(), D::Error>,
) -> Result<(), D::Error> {
    target.clear(black_box(BinaryColor::Off))?;
    let border = PrimitiveStyle::with_stroke(BinaryColor::On, 1);
    black_box(GLASS).into_styled(border).draw(target)?;
    for (line, y) in [("Boiler room", 11), (reading, 27), ("Pressure 1.4 bar", 43)] {
        text(target, black_box(line), black_box(Point::new(4, y)))?;
    }
    let bar = Rectangle::new(Point::new(4, 52), Size::new(80, 8));
    target.fill_solid(&black_box(bar), BinaryColor::On)
}

/// Draws three pixels that lie far apart.
pub fn dots<D: DrawTarget<Color = BinaryColor>>(target: &mut D) -> Result<(), D::Error> {
    let dots = black_box([(2, 2), (125, 2), (125, 61)]);
    target.draw_iter(dots.map(|at| Pixel(at.into(), BinaryColor::On)))
}

/// Returns, row by row, the pixels of a colour frame in which no two pixels are alike.
pub fn gradient() -> impl Iterator<Item = Rgb565> {
    (0..black_box(240 * 240)).map(|index| RawU16::new(index).into())
}

/// Returns a colour whose three channels differ from each other, as do its two bytes.
pub fn solid() -> Rgb565 {
    black_box(Rgb565::new(28, 33, 4))
}
