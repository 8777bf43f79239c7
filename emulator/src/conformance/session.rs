//! A running display, and what it should be showing.

use embedded_graphics_core::{geometry::Point, primitives::Rectangle};
use fastrand::Rng;
use panelkit_hal::Rotation;

use super::{
    Outcome, Reference, Stroke, ensure, list, require,
    screen::{Screen, Start},
    sketch::texture,
};
use crate::rig::Rig;

/// Requires that the emulator has no finding, and that the glass shows `picture`.
pub(crate) fn expect(rig: &Rig, step: &str, picture: &Reference, rotation: Rotation) -> Outcome {
    let findings = rig.emulator().findings();
    if !findings.is_empty() {
        return Err(format!("{step}:{}", list(&findings)));
    }
    let (shown, wanted) = (rig.dots(), picture.on_glass(rotation));
    if shown == wanted {
        return Ok(());
    }
    let width = rig.emulator().glass().width();
    let mut wrong = (0..wanted.len()).filter(|at| shown.get(*at) != wanted.get(*at));
    let first = wrong.next().unwrap_or(wanted.len());
    Err(format!(
        "{step} at {rotation:?}: {} pixels are wrong; the first, at ({}, {}), is {:X?} instead of {:X?}{}",
        wrong.count() + 1,
        first % width,
        first / width,
        shown.get(first),
        wanted.get(first),
        list(&rig.emulator().why_blank()),
    ))
}

pub(crate) struct Session<'a> {
    pub(crate) rig: &'a Rig,
    pub(crate) display: Box<dyn Screen>,
    /// The raw bits of a pixel that is fully on.
    pub(crate) full: u16,
    pub(crate) picture: Reference,
    pub(crate) rng: Rng,
}

impl<'a> Session<'a> {
    /// Starts the display, and requires a blank glass.
    pub(crate) fn start(rig: &'a Rig) -> Outcome<Self> {
        let display = rig.visit(Start::Init)?;
        // The seed differs between boards and wirings, but is the same on every run.
        let name = rig.emulator().board().about.name.clone() + rig.wiring().name();
        let seed = name
            .bytes()
            .fold(0, |seed: u64, byte| seed.rotate_left(7) ^ u64::from(byte));
        let picture = Reference::new(display.capabilities().size);
        let session = Self {
            rig,
            full: display.full(),
            display,
            picture,
            rng: Rng::with_seed(seed),
        };
        session.expect("init")?;
        ensure(rig.emulator().glass().is_blank(), "init left an icon on")?;
        Ok(session)
    }

    pub(crate) fn whole(&self) -> Rectangle {
        Rectangle::new(Point::zero(), self.display.capabilities().size)
    }

    /// Requires that the glass shows `self.picture`, and that the emulator has no finding.
    pub(crate) fn expect(&self, step: &str) -> Outcome {
        self.expect_other(step, &self.picture)
    }

    pub(crate) fn expect_other(&self, step: &str, picture: &Reference) -> Outcome {
        expect(
            self.rig,
            step,
            picture,
            self.display.capabilities().rotation,
        )
    }

    /// Requires that every pixel of the glass is off.
    pub(crate) fn expect_dark(&self, step: &str) -> Outcome {
        self.expect_other(step, &Reference::new(self.picture.size()))
    }

    /// Rotates the display. The glass is then unknown until all of it has been drawn again.
    pub(crate) fn rotate(&mut self, rotation: Rotation) -> Outcome {
        require("set_rotation", self.display.set_rotation(rotation))?;
        self.picture = Reference::new(self.whole().size);
        ensure(
            self.display.capabilities().rotation == rotation,
            "the capabilities show another rotation",
        )
    }

    /// Draws a new picture in which any shift or mirroring shows.
    pub(crate) fn cover(&mut self) -> Outcome {
        let (whole, seed) = (self.whole(), self.rng.u16(..));
        Stroke::Textured(whole, seed).record_bits(self.full, &mut self.picture);
        let full = self.full;
        let color = |point: Point| texture(full, seed, point.x.into(), point.y.into());
        require("paint", self.display.paint(&whole, &color))
    }

    /// Sends the picture again, for use after the chip has lost its RAM.
    pub(crate) fn repaint(&mut self) -> Outcome {
        let whole = self.whole();
        let color = |point| self.picture.get(point).unwrap_or(0);
        require("paint", self.display.paint(&whole, &color))
    }
}
