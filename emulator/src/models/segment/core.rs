//! The RAM of a segment chip.

use fastrand::Rng;
use panelkit_codegen::model::{Chip, Command, Role, Value};

use crate::Glass;
use crate::memory::{Context, Core, Usage, Viewport};
use crate::models::paged::PagedCore;

/// A paged core that stores one cell in each byte. The pointer and the scan work as on a paged
/// chip.
pub(super) struct SegmentCore(PagedCore);

impl SegmentCore {
    pub(super) fn new(chip: &Chip, noise: &mut Rng) -> Self {
        Self(PagedCore::new(chip, noise))
    }
}

impl Core for SegmentCore {
    fn execute(&mut self, context: &mut Context<'_>, command: &Command, values: &[Value]) {
        self.0.execute(context, command, values);
        if let (Some(Role::WriteCell), [Value::Number(cell)]) = (command.action, values) {
            self.0.write(context, &[*cell as u8]);
        }
    }

    fn reset(&mut self) {
        self.0.reset();
    }

    fn write(&mut self, context: &mut Context<'_>, bytes: &[u8]) {
        for byte in bytes {
            self.0.write(context, &[byte >> 4, byte & 0x0F]);
        }
    }

    fn read(&mut self, context: &mut Context<'_>) -> u8 {
        self.0.read(context) << 4 | self.0.read(context) & 0x0F
    }

    fn scramble(&mut self, chip: &Chip, rng: &mut Rng) {
        self.0.scramble(chip, rng);
    }

    fn paint(&self, view: &Viewport<'_>, glass: &mut Glass) {
        self.0.paint(view, glass);
    }

    fn usage(&self, view: &Viewport<'_>) -> Option<Usage> {
        self.0.usage(view)
    }
}
