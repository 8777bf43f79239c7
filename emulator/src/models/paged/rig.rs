//! How a rig builds the paged driver.

use panelkit_codegen::lower::Loaded;
use panelkit_hal::{
    Block, Error,
    board::Supports,
    driver::{Controller, Paged},
};

use crate::{
    Delay,
    rig::{AnyBus, Graphic, Rig, TransportError, Unstarted},
};

pub(super) type PagedDriver = Paged<Loaded, AnyBus, Delay>;

impl Graphic for PagedDriver {
    fn build(rig: &Rig) -> Unstarted<Self> {
        Self::new(rig.loaded(), rig.bus(), rig.delay()).into()
    }

    fn port(&mut self) -> Option<&mut Controller<impl Supports<()>, AnyBus, Delay>> {
        Some(self.registers())
    }

    async fn toggle(&mut self, block: Block) -> Result<(), Error<TransportError>> {
        self.modify(block, |byte| !byte).await
    }
}
