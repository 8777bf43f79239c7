//! The state of the MCU's peripherals, which outlasts their handles and the futures of their calls.

use std::collections::VecDeque;

use super::Wires;
use crate::{Hal, buses::backpack::Latches};

/// Something that a peripheral does by itself, and that moves the clock on.
type Action = Box<dyn FnOnce(&mut Wires) + Send>;

#[derive(Default)]
pub(crate) struct Mcu {
    pub(crate) hal: Hal,
    pub(crate) deselects_on_drop: bool,
    /// Whether an SPI peripheral has yet to send a byte. Until then, many leave their clock line low.
    pub(crate) spi_is_unused: bool,
    /// Whether an I2C write has begun and has had no STOP.
    pub(crate) i2c_is_open: bool,
    /// The state of a backpack's expander.
    pub(crate) expander: Latches,
    /// What is left of a dropped write, each action with the nanoseconds that it takes.
    backlog: VecDeque<(u64, Action)>,
}

impl Mcu {
    /// Takes on the HAL of `other`.
    pub(crate) fn imitate(&mut self, other: &Self) {
        (self.hal, self.deselects_on_drop) = (other.hal, other.deselects_on_drop);
    }

    /// Queues `action`, which takes `nanos`, to happen while the firmware does something else.
    pub(crate) fn later(&mut self, nanos: u64, action: impl FnOnce(&mut Wires) + Send + 'static) {
        self.backlog.push_back((nanos, Box::new(action)));
    }

    /// Empties the FIFO without sending it.
    pub(crate) fn discard_backlog(&mut self) {
        self.backlog.clear();
    }
}

impl Wires {
    /// Lets `nanos` go by, in which the peripherals go on with what is left of a dropped write.
    pub(crate) fn pass(&mut self, nanos: u64) {
        let end = self.module.bench.now.saturating_add(nanos);
        self.work_until(end);
        self.module.bench.now = self.module.bench.now.max(end);
    }

    /// Sends all that is left of a dropped write, as a FIFO does before it takes more.
    pub(crate) fn finish_backlog(&mut self) {
        self.work_until(u64::MAX);
    }

    fn work_until(&mut self, end: u64) {
        while let Some(&(nanos, _)) = self.mcu.backlog.front()
            && self.module.bench.now.saturating_add(nanos) <= end
            && let Some((_, action)) = self.mcu.backlog.pop_front()
        {
            action(self);
        }
    }
}
