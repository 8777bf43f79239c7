//! The state of the MCU's peripherals, which outlasts their handles and the futures of their calls.

use std::collections::VecDeque;

use super::Wires;
use crate::{Hal, buses::backpack::Latches};

/// Something that a peripheral does without the firmware. An action advances the clock.
type Action = Box<dyn FnOnce(&mut Wires) + Send>;

#[derive(Default)]
pub(crate) struct Mcu {
    pub(crate) hal: Hal,
    pub(crate) deselects_on_drop: bool,
    /// Whether the SPI peripheral has not sent a byte yet. Until the first byte, many peripherals
    /// leave their clock line low.
    pub(crate) spi_is_unused: bool,
    /// Whether an I2C write has begun and has had no STOP.
    pub(crate) i2c_is_open: bool,
    /// The state of a backpack's expander.
    pub(crate) expander: Latches,
    /// The remainder of a dropped write, as actions with their durations in nanoseconds.
    backlog: VecDeque<(u64, Action)>,
}

impl Mcu {
    /// Copies the HAL settings of `other`.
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
    /// Advances the clock by `nanos`. Meanwhile the peripherals send the remainder of a dropped
    /// write.
    pub(crate) fn pass(&mut self, nanos: u64) {
        let end = self.module.bench.now.saturating_add(nanos);
        self.work_until(end);
        self.module.bench.now = self.module.bench.now.max(end);
    }

    /// Sends the whole remainder of a dropped write, as a FIFO does before it accepts more.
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
