//! What distinguishes the parallel buses: their width, their strobes and the timing of a cycle.

use panelkit_hal::bus::{Timing, kind};

use crate::lines::Cycle;

pub trait Protocol {
    const WIDTH: usize;
    /// Whether one active-high strobe serves both directions, as on the 6800.
    const ENABLE: bool;
}

/// A protocol whose strobe is the active-high E.
pub trait Enabled: Protocol {}

impl Enabled for kind::Parallel6800 {}
impl Enabled for kind::FourBit {}

impl Protocol for kind::FourBit {
    const WIDTH: usize = 4;
    const ENABLE: bool = true;
}

impl Protocol for kind::Parallel8080 {
    const WIDTH: usize = 8;
    const ENABLE: bool = false;
}

impl Protocol for kind::Parallel6800 {
    const WIDTH: usize = 8;
    const ENABLE: bool = true;
}

impl Protocol for kind::Parallel16 {
    const WIDTH: usize = 16;
    const ENABLE: bool = false;
}

/// Returns the timing of a write strobe. The data lines change as the strobe begins, and the chip
/// latches them as it ends.
#[inline(always)]
pub(super) fn write_cycle(timing: &Timing) -> Cycle {
    Cycle::new(
        timing.pulse.max(timing.setup),
        timing.gap.max(timing.hold),
        timing.cycle,
    )
}

/// Returns the timing of a read strobe. The times for writes apply as minimums, since some chips
/// state none for reads.
#[inline(always)]
pub(super) fn read_cycle(timing: &Timing) -> Cycle {
    let pulse = timing.read_pulse.max(timing.pulse).max(timing.access);
    Cycle::new(pulse, timing.gap, timing.read_cycle.max(timing.cycle))
}
