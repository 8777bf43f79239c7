//! Grey and colour modules: other drivers on our emulator, and our driver beside them.

mod chips;
#[path = "../common/mod.rs"]
mod common;
mod driver;
mod formats;
mod judge;
mod maker;
mod products;
mod quad;
mod reads;
mod tearing;

use embedded_graphics::{
    mono_font::{MonoTextStyle, ascii::FONT_6X10},
    pixelcolor::Rgb888,
    prelude::*,
    primitives::Rectangle,
    text::Text,
};
use panelkit_emulator::{Dot, Emulator, EventKind, Glass, Sketch};

/// A picture that any shift, mirroring or change of colours spoils.
fn card<T: DrawTarget<Color: From<Rgb888>, Error: std::fmt::Debug>>(target: &mut T) {
    let far = target.bounding_box().bottom_right().unwrap() - Point::new(4, 2);
    target.clear(Rgb888::new(16, 32, 96).into()).unwrap();
    for (corner, color) in [
        (Point::zero(), Rgb888::RED),
        (Point::new(far.x, 0), Rgb888::GREEN),
        (far, Rgb888::new(200, 120, 40)),
    ] {
        let patch = Rectangle::new(corner, Size::new(5, 3));
        target.fill_solid(&patch, color.into()).unwrap();
    }
    let style = MonoTextStyle::new(&FONT_6X10, Rgb888::WHITE.into());
    Text::new("Up", Point::new(7, 15), style)
        .draw(target)
        .unwrap();
}

/// The card as it was drawn on a picture of `size`.
fn sketched<C: PixelColor + From<Rgb888> + Into<Dot>>(size: Size) -> Glass {
    let mut sketch = Sketch::new(size, C::from(Rgb888::BLACK));
    card(&mut sketch);
    sketch.glass()
}

/// Returns `picture`, rotated clockwise by a number of quarter turns.
fn turned(picture: &Glass, quarters: usize) -> Glass {
    let (width, height) = (picture.width(), picture.height());
    let at = |x, y| picture.dot(x, y).unwrap();
    match quarters {
        0 => picture.clone(),
        1 => Glass::from_fn(height, width, |x, y| at(y, height - 1 - x)),
        2 => Glass::from_fn(width, height, |x, y| at(width - 1 - x, height - 1 - y)),
        _ => Glass::from_fn(height, width, |x, y| at(width - 1 - y, x)),
    }
}

/// Empties the log, and returns each command in it: the opcode, and then its data.
fn commands(module: &Emulator) -> Vec<Vec<u8>> {
    let mut commands: Vec<Vec<u8>> = Vec::new();
    for event in module.take_events() {
        match (event.kind, commands.last_mut()) {
            (EventKind::Command, _) => commands.push(event.bytes),
            (EventKind::Data, Some(command)) => command.extend(event.bytes),
            _ => {}
        }
    }
    commands
}

/// Returns the last of `commands` that has this `opcode`.
#[track_caller]
fn last(commands: &[Vec<u8>], opcode: u8) -> &[u8] {
    let found = commands.iter().rfind(|command| command[0] == opcode);
    found.unwrap_or_else(|| panic!("{opcode:02X}h was not sent"))
}

/// Returns the problems of the description `text`, which must not load.
#[track_caller]
fn refusal(text: &str) -> String {
    let source = panelkit_codegen::Source::from_bytes("test.ron", text.as_bytes());
    common::LIBRARY
        .load(source)
        .map(drop)
        .unwrap_err()
        .to_string()
}
