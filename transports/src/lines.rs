//! The code for driving control lines that the transports share.

use embedded_hal::{
    delay::DelayNs,
    digital::{OutputPin, PinState},
};
use panelkit_hal::bus::{Channel, Link};

use crate::port::OutputPort;

/// Returns the level of the command line for `channel`.
#[inline(always)]
pub(crate) fn command_level(link: impl Link, channel: Channel) -> PinState {
    ((channel == Channel::Command) == link.interface().command_high).into()
}

/// Blocks for `nanoseconds`. The function is always inlined, so a time that is 0 for the board
/// leaves no code.
#[inline(always)]
pub(crate) fn wait(delay: &mut impl DelayNs, nanoseconds: u32) {
    if nanoseconds != 0 {
        delay.delay_ns(nanoseconds);
    }
}

/// The lines that keep their level for a whole transfer on a bus that is driven pin by pin.
#[derive(Debug)]
pub(crate) struct Lines<Pin, Delay, const SELECTS: usize> {
    pub(crate) dc: Pin,
    pub(crate) selects: [Pin; SELECTS],
    pub(crate) delay: Delay,
    /// The controller to address.
    pub(crate) selected: u8,
}

impl<Pin: OutputPin, Delay: DelayNs, const SELECTS: usize> Lines<Pin, Delay, SELECTS> {
    pub(crate) const fn new(dc: Pin, selects: [Pin; SELECTS], delay: Delay) -> Self {
        Self {
            dc,
            selects,
            delay,
            selected: 0,
        }
    }

    #[inline(always)]
    pub(crate) fn wait(&mut self, nanoseconds: u32) {
        wait(&mut self.delay, nanoseconds);
    }

    /// Returns whether there are enough select pins. A single controller needs none, since its
    /// select line may be tied active.
    pub(crate) fn can_select(link: impl Link) -> bool {
        let interface = link.interface();
        interface.selects.len() <= 1 || SELECTS >= interface.select_lines.into()
    }

    /// Sets the command line, selects the controller, and waits until the first edge may come.
    #[inline(always)]
    pub(crate) fn open(&mut self, link: impl Link, channel: Channel) -> Result<(), Pin::Error> {
        let interface = link.interface();
        let levels = interface.selects.get(usize::from(self.selected));
        self.dc.set_state(command_level(link, channel))?;
        self.selects
            .write((*levels.unwrap_or(&interface.select_idle)).into())?;
        self.wait(
            interface
                .timing
                .address_setup
                .max(interface.timing.select_setup),
        );
        Ok(())
    }

    /// Deselects the controller, given that `elapsed` nanoseconds have passed since the last edge,
    /// and waits until any line may change.
    #[inline(always)]
    pub(crate) fn close(&mut self, link: impl Link, elapsed: u32) -> Result<(), Pin::Error> {
        let interface = link.interface();
        let timing = &interface.timing;
        self.wait(
            timing
                .address_hold
                .max(timing.select_hold)
                .saturating_sub(elapsed),
        );
        self.selects.write(interface.select_idle.into())?;
        self.wait(timing.select_gap);
        Ok(())
    }
}

/// The two halves of one cycle of a strobe or a clock, in nanoseconds.
#[derive(Clone, Copy)]
pub(crate) struct Cycle {
    /// The time before the edge that latches the data.
    pub(crate) before: u32,
    pub(crate) after: u32,
}

impl Cycle {
    /// Returns the shortest cycle whose halves have at least these lengths and add up to at least
    /// `whole`.
    #[inline(always)]
    pub(crate) fn new(before: u32, after: u32, whole: u32) -> Self {
        Self {
            before,
            after: after.max(whole.saturating_sub(before)),
        }
    }
}
