//! How a rig builds the windowed driver.

use panelkit_codegen::lower::Loaded;
use panelkit_hal::{
    board::Supports,
    driver::{Controller, Windowed},
    format::Format,
};

use crate::{
    Delay,
    rig::{AnyBus, Graphic, Packed, Rig, Shade, Unstarted},
};

/// The driver for the pixel format `F`.
pub(super) type WindowedDriver<F> = Windowed<Loaded<F>, AnyBus, Delay>;

impl<F: Format<Color: Shade> + Packed + 'static> Graphic for WindowedDriver<F> {
    fn build(rig: &Rig) -> Unstarted<Self> {
        Self::new(rig.loaded().with_format(), rig.bus(), rig.delay()).into()
    }

    fn port(&mut self) -> Option<&mut Controller<impl Supports<()>, AnyBus, Delay>> {
        Some(self.registers())
    }
}
