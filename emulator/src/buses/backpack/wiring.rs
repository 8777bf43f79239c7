//! The rig's transport for a module behind a backpack.

use panelkit_codegen::{
    lower::pin_map,
    model::{self, Backpack},
};
use panelkit_hal::bus::backpack::{Hc595, Mcp23008, Pcf8574};
use panelkit_transports::Expander;

use crate::{Emulator, rig::AnyBus};

pub(crate) fn transport(backpack: &Backpack, module: &Emulator) -> AnyBus {
    macro_rules! on {
        ($expander:ty) => {{
            let map = pin_map::<$expander>(backpack);
            let device = module.backpack(map).expect("the rig has checked the bus");
            AnyBus::new(Expander::new(device, map))
        }};
    }
    match backpack.expander {
        model::Expander::Pcf8574 => on!(Pcf8574),
        model::Expander::Mcp23008 => on!(Mcp23008),
        model::Expander::Hc595 => on!(Hc595),
    }
}
