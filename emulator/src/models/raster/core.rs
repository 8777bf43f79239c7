//! The RAM of a raster chip, which only the scan can write.

use fastrand::Rng;
use panelkit_codegen::model::{Chip, Command, Value};

use crate::memory::{Context, Core, Usage, Viewport};
use crate::{Dot, FindingKind, Glass};

pub(super) struct RasterCore {
    columns: usize,
    /// The pixels, line by line.
    pixels: Vec<bool>,
    /// For each line, whether a scan has written all of it.
    written: Vec<bool>,
}

impl RasterCore {
    pub(super) fn new(chip: &Chip, noise: &mut Rng) -> Self {
        let (columns, lines) = (usize::from(chip.ram.columns), usize::from(chip.ram.lines));
        let mut core = Self {
            columns,
            pixels: vec![false; columns * lines],
            written: vec![false; lines],
        };
        core.scramble(chip, noise);
        core
    }

    /// Calls `visit` for each pixel of the controller's glass, with its x, y, RAM line and value.
    fn each_shown(&self, view: &Viewport<'_>, mut visit: impl FnMut(usize, usize, usize, bool)) {
        for (y, common) in view.wiring.commons.iter().enumerate() {
            let line = usize::from(*common);
            let pixels = self
                .pixels
                .chunks(self.columns)
                .nth(line)
                .unwrap_or_default();
            for (x, segment) in view.wiring.segments.iter().enumerate() {
                if let Some(pixel) = pixels.get(usize::from(*segment)) {
                    visit(view.left + x, y, line, *pixel);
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
            "a raster chip accepts no bytes, only pulses on its pins, which a trace cannot express. \
             Use a VCD file"
                .into()
        });
    }

    fn read(&mut self, _: &mut Context<'_>) -> u8 {
        0xFF
    }

    fn store_line(&mut self, line: usize, pixels: &[bool]) {
        if let Some(held) = self.pixels.chunks_mut(self.columns).nth(line) {
            held[..pixels.len()].copy_from_slice(pixels);
            self.written[line] |= pixels.len() == self.columns;
        }
    }

    fn scramble(&mut self, _: &Chip, rng: &mut Rng) {
        self.pixels.fill_with(|| rng.bool());
        self.written.fill(false);
    }

    fn paint(&self, view: &Viewport<'_>, glass: &mut Glass) {
        self.each_shown(view, |x, y, _, pixel| glass.set(x, y, Dot::Mono(pixel)));
    }

    fn usage(&self, view: &Viewport<'_>) -> Option<Usage> {
        let mut usage = Usage::default();
        self.each_shown(view, |_, _, line, _| {
            usage.shown += 1;
            usage.shown_written += usize::from(self.written[line]);
        });
        // The scan writes only the lines that it shows, so nothing is written outside the glass.
        Some(Usage {
            written: usage.shown_written,
            ..usage
        })
    }
}
