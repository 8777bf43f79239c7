//! Faults that users of other drivers meet, each ruled out on every board that it applies to.

mod buses;
#[path = "../common/mod.rs"]
mod common;
mod geometry;
mod power;
mod waits;

use embedded_graphics::{prelude::*, primitives::Rectangle};
use panelkit_emulator::{
    conformance::{Reference, Stroke, frame_for},
    rig::{Graphic, Rig, Shade},
};
use panelkit_hal::frame::{Frame, mode};
use panelkit_transports::block_on;

/// A display behind a frame buffer, and the picture that it should show.
struct Screen<'a, D, M = mode::Single> {
    rig: &'a Rig,
    lcd: Frame<D, Vec<u8>, M>,
    picture: Reference,
}

impl<'a, D: Graphic, M: mode::Whole> Screen<'a, D, M> {
    fn start(rig: &'a Rig) -> Self {
        let lcd = frame_for(common::start::<D>(rig));
        Self {
            rig,
            picture: Reference::new(lcd.size()),
            lcd,
        }
    }

    fn draw(&mut self, stroke: Stroke) {
        stroke.draw(&mut self.lcd);
        stroke.record::<D::Color>(&mut self.picture);
    }

    fn fill(&mut self, (x, y): (i32, i32), (width, height): (u32, u32)) {
        let area = Rectangle::new(Point::new(x, y), Size::new(width, height));
        self.draw(Stroke::Solid(area, D::Color::FULL));
    }

    /// Starts a new picture: a line along each edge, and a mark in the top left corner.
    fn draw_border(&mut self) {
        let Size { width, height } = self.lcd.size();
        self.picture = Reference::new(self.lcd.size());
        self.draw(Stroke::Clear(0));
        for (corner, size) in [
            ((0, 0), (width, 1)),
            ((0, 0), (1, height)),
            ((1, 1), (3, 1)),
        ] {
            self.fill(corner, size);
        }
        self.fill((0, height as i32 - 1), (width, 1));
        self.fill((width as i32 - 1, 0), (1, height));
    }

    /// Flushes, and requires the picture.
    #[track_caller]
    fn check(&mut self) {
        block_on(self.lcd.flush()).unwrap();
        let rotation = self.lcd.display().capabilities().rotation;
        let right = self.rig.dots() == self.picture.on_glass(rotation);
        assert!(
            right,
            "{:?} at {rotation:?}: {:?}",
            self.rig,
            self.rig.emulator().glass()
        );
    }
}
