//! What the paged, segment and windowed drivers share: orientation, scrolling and presets.
//!
//! The macros expect a driver with `rotation` and `scroll` fields, a `turn` that takes up a
//! rotation, an `orient` that passes it to the controller, and a `carry_out`.

use embedded_hal_async::delay::DelayNs;

use super::{Controller, controller::Plan};
use crate::{
    Rotation,
    board::Supports,
    bus::Bus,
    spec::{Variable, flags},
};

impl<S: Supports<B::Kind>, B: Bus, D: DelayNs> Controller<S, B, D> {
    /// Takes up the `orientation` flags and a start line, which comes round after `ram_lines`.
    #[inline(always)]
    pub(super) fn orient(&mut self, orientation: u8, start_line: i32, ram_lines: u16) {
        self.state
            .mark(flags::MIRROR_X | flags::MIRROR_Y | flags::SWAP_AXES, false);
        self.state.mark(orientation, true);
        let line = start_line.checked_rem_euclid(ram_lines.into()).unwrap_or(0);
        self.state.set(Variable::StartLine, line as u16);
    }

    /// Plans the orientation. That decides where pixels go in RAM, so unlike other settings it
    /// does not wait for the end of sleep.
    pub(super) fn reorient(&mut self) -> Plan {
        self.plan(self.board.program().set_orientation)
    }

    /// Whether the chip's command can carry the start line.
    pub(super) fn reaches_start_line(&self) -> bool {
        self.state.get(Variable::StartLine) <= self.board.program().last_start_line
    }

    /// The capability of that name. Sideways, the start line would move the picture sideways.
    pub(super) fn scroll_lines(&self, rotation: Rotation, ram_lines: u16) -> u16 {
        if rotation.is_sideways() || self.board.program().set_start_line.is_empty() {
            0
        } else {
            ram_lines
        }
    }
}

/// Implements the presets of an `Uninit` driver, and its frame buffers.
macro_rules! graphic_basics {
    ($driver:ident: $board:path) => {
        impl<S: $board + Supports<B::Kind>, B: Bus, D: DelayNs> Uninit<$driver<S, B, D>> {
            /// Starts in this rotation, so that `attach` does not turn a running picture.
            pub fn with_rotation(mut self, rotation: Rotation) -> Self {
                self.0.turn(rotation);
                self.0.orient();
                self
            }

            /// Starts with this contrast instead of the board's.
            pub fn with_contrast(mut self, contrast: u8) -> Self {
                let controller = &mut self.0.controller;
                let code = controller.board.program().contrast.code(contrast);
                controller.state.set($crate::spec::Variable::Contrast, code);
                self
            }
        }

        impl<S, B, D> $crate::frame::Buffers for $driver<S, B, D>
        where
            S: $board + Supports<B::Kind>,
            B: Bus,
            D: DelayNs,
        {
            type Single = S::Single;
            type Double = S::Double;
            type Strip = S::Strip;
        }
    };
}
pub(super) use graphic_basics;

/// Implements [`Display::set_scroll`](crate::Display::set_scroll).
macro_rules! scroll_setting {
    () => {
        async fn set_scroll(&mut self, lines: u16) -> Result<(), Error<Self::BusError>> {
            if self.capabilities().scroll_lines == 0 {
                return Err(Error::Unsupported);
            }
            let before = core::mem::replace(&mut self.scroll, lines);
            self.orient();
            if !self.controller.reaches_start_line() {
                self.scroll = before;
                self.orient();
                return Err(Error::OutOfRange);
            }
            let steps = self.controller.board.program().set_start_line;
            let plan = self.controller.apply(steps);
            self.carry_out(plan).await
        }
    };
}
pub(super) use scroll_setting;
