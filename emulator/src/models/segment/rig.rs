//! How a rig builds the segment driver.

use panelkit_codegen::lower::Loaded;
use panelkit_hal::{
    board::Supports,
    driver::{Controller, Segment},
};

use crate::{
    Delay,
    rig::{AnyBus, Graphic, Rig, Unstarted},
};

pub(super) type SegmentDriver = Segment<Loaded, AnyBus, Delay>;

impl Graphic for SegmentDriver {
    fn build(rig: &Rig) -> Unstarted<Self> {
        Self::new(rig.loaded(), rig.bus(), rig.delay()).into()
    }

    fn port(&mut self) -> Option<&mut Controller<impl Supports<()>, AnyBus, Delay>> {
        Some(self.registers())
    }
}
