//! The raster model: lines of RAM that only the scan can write.

use fastrand::Rng;
use panelkit_codegen::model::{Chip, Command, Value};

use crate::memory::{Context, Core, Usage, Viewport};
use crate::{Dot, FindingKind, Glass};

pub(super) struct RasterCore {
    columns: usize,
    /// Line after line.
    dots: Vec<bool>,
    /// For each line.
    written: Vec<bool>,
}

impl RasterCore {
    pub(super) fn new(chip: &Chip, noise: &mut Rng) -> Self {
        let (columns, lines) = (usize::from(chip.ram.columns), usize::from(chip.ram.lines));
        let mut core = Self {
            columns,
            dots: vec![false; columns * lines],
            written: vec![false; lines],
        };
        core.scramble(chip, noise);
        core
    }

    /// Visits each dot of the controller's glass, with its place and its line's number and dot.
    fn each_shown(&self, view: &Viewport<'_>, mut visit: impl FnMut(usize, usize, usize, bool)) {
        for (y, common) in view.wiring.commons.iter().enumerate() {
            let line = usize::from(*common);
            let dots = self.dots.chunks(self.columns).nth(line).unwrap_or_default();
            for (x, segment) in view.wiring.segments.iter().enumerate() {
                if let Some(dot) = dots.get(usize::from(*segment)) {
                    visit(view.left + x, y, line, *dot);
                }
            }
        }
    }
}

impl Core for RasterCore {
    fn execute(&mut self, _: &mut Context<'_>, _: &Command, _: &[Value]) {}

    fn reset(&mut self) {}

    fn write(&mut self, context: &mut Context<'_>, _: &[u8]) {
        context.report(FindingKind::Protocol("bytes"), || {
            "a raster chip takes no bytes, only pulses on its pins, which a trace cannot express. \
             Use a waveform"
                .into()
        });
    }

    fn read(&mut self, _: &mut Context<'_>) -> u8 {
        0xFF
    }

    fn store_line(&mut self, line: usize, dots: &[bool]) {
        if let Some(held) = self.dots.chunks_mut(self.columns).nth(line) {
            held[..dots.len()].copy_from_slice(dots);
            self.written[line] |= dots.len() == self.columns;
        }
    }

    fn scramble(&mut self, _: &Chip, rng: &mut Rng) {
        self.dots.fill_with(|| rng.bool());
        self.written.fill(false);
    }

    fn paint(&self, view: &Viewport<'_>, glass: &mut Glass) {
        self.each_shown(view, |x, y, _, dot| glass.set(x, y, Dot::Mono(dot)));
    }

    fn usage(&self, view: &Viewport<'_>) -> Option<Usage> {
        let mut usage = Usage::default();
        self.each_shown(view, |_, _, line, _| {
            usage.shown += 1;
            usage.shown_written += usize::from(self.written[line]);
        });
        // The scan writes only lines that it shows.
        Some(Usage {
            written: usage.shown_written,
            ..usage
        })
    }
}
