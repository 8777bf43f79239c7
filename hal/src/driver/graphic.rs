//! What the paged, segment and windowed drivers share: orientation, scrolling and presets.

use embedded_hal_async::delay::DelayNs;

use super::{Controlled, Controller, controller::Plan};
use crate::{
    Error, Rotation,
    board::Supports,
    bus::Bus,
    spec::{Variable, flags},
};

impl<S: Supports<B::Kind>, B: Bus, D: DelayNs> Controller<S, B, D> {
    /// Stores the `orientation` flags and the start line, which wraps around at `ram_lines`.
    #[inline(always)]
    pub(super) fn orient(&mut self, orientation: u8, start_line: i32, ram_lines: u16) {
        self.state
            .mark(flags::MIRROR_X | flags::MIRROR_Y | flags::SWAP_AXES, false);
        self.state.mark(orientation, true);
        let line = start_line.checked_rem_euclid(ram_lines.into()).unwrap_or(0);
        self.state.set(Variable::StartLine, line as u16);
    }

    /// Plans the sequence that sends the orientation. The orientation decides where pixels go in
    /// RAM, so unlike other settings it is not deferred until the end of sleep.
    pub(super) fn reorient(&mut self) -> Plan {
        self.plan(self.board.program_on_bus().set_orientation)
    }

    /// Returns whether the stored start line fits the field of the chip's command.
    pub(super) fn reaches_start_line(&self) -> bool {
        self.state.get(Variable::StartLine) <= self.board.program_on_bus().last_start_line
    }

    /// Returns the value for `Capabilities::scroll_lines`. It is 0 in a sideways rotation, where
    /// the start line would move the picture horizontally.
    pub(super) fn scroll_lines(&self, rotation: Rotation, ram_lines: u16) -> u16 {
        if rotation.is_sideways() || self.board.program_on_bus().set_start_line.is_empty() {
            0
        } else {
            ram_lines
        }
    }
}

/// A driver with pixels that is built on a [`Controller`].
pub(super) trait Graphic<S: Supports<B::Kind>, B: Bus, D: DelayNs>:
    Controlled<S, B, D>
{
    /// Stores `rotation` in the driver and resets the scroll position. Nothing is sent.
    fn store_rotation(&mut self, rotation: Rotation);

    /// Derives the controller's orientation flags and start line from the driver's rotation,
    /// offset and scroll position. Nothing is sent.
    fn orient(&mut self);

    /// Changes the rotation in the driver, and returns the plan that sends it.
    fn plan_rotation(&mut self, rotation: Rotation) -> Plan {
        self.store_rotation(rotation);
        self.orient();
        self.controller_mut().reorient()
    }
}

/// A [`Graphic`] driver that scrolls by moving the chip's start line.
pub(super) trait Scrolling<S: Supports<B::Kind>, B: Bus, D: DelayNs>:
    Graphic<S, B, D> + crate::Display
{
    /// Returns the scroll position in lines, which [`Graphic::orient`] reads.
    fn scroll_mut(&mut self) -> &mut u16;

    /// Changes the scroll position in the driver, and returns the plan that sends it. An error
    /// leaves the position as it was.
    fn plan_scroll(&mut self, lines: u16) -> Result<Option<Plan>, Error<B::Error>> {
        if self.capabilities().scroll_lines == 0 {
            return Err(Error::Unsupported);
        }
        let before = core::mem::replace(self.scroll_mut(), lines);
        self.orient();
        if !self.controller().reaches_start_line() {
            *self.scroll_mut() = before;
            self.orient();
            return Err(Error::OutOfRange);
        }
        let controller = self.controller_mut();
        Ok(controller.apply(controller.board.program_on_bus().set_start_line))
    }
}

/// Gives a [`Graphic`] driver everything from `controlled_methods!`, and also `with_rotation` and
/// the frame buffers of its board.
macro_rules! graphic_methods {
    ($driver:ident: $board:path) => {
        $crate::driver::graphic::graphic_methods!($driver: $board, $crate::bus::Bus);
    };
    // A driver that needs a trait on top of `Bus` names that trait as `$bus`.
    ($driver:ident: $board:path, $bus:path) => {
        $crate::driver::controlled_methods!($driver: $board, $bus);

        const _: () = {
            use embedded_hal_async::delay::DelayNs;
            use $crate::{
                Rotation,
                board::Supports,
                driver::{Uninit, graphic::Graphic},
                frame::Buffers,
            };

            impl<S: $board + Supports<B::Kind>, B: $bus, D: DelayNs> Uninit<$driver<S, B, D>> {
                /// Starts in this rotation, so that `attach` does not rotate a running picture.
                /// [`Uninit`](crate::driver::Uninit) has an example.
                pub fn with_rotation(mut self, rotation: Rotation) -> Self {
                    Graphic::store_rotation(&mut self.0, rotation);
                    Graphic::orient(&mut self.0);
                    self
                }
            }

            impl<S: $board + Supports<B::Kind>, B: $bus, D: DelayNs> Buffers for $driver<S, B, D> {
                type Single = S::Single;
                type Double = S::Double;
                type Strip = S::Strip;
            }
        };
    };
}
pub(super) use graphic_methods;
