//! Transports for character modules.

use panelkit_codegen::{
    lower::pin_map,
    model::{self, Backpack},
};
use panelkit_hal::bus::backpack::{Hc595, Mcp23008, Pcf8574};
use panelkit_transports::{Expander, Parallel4};

use super::{AnyBus, wiring::pins};
use crate::{Emulator, Line};

/// Builds a `$bus` that reads, with an E line for each controller.
macro_rules! with_enables {
    ($module:ident, $bus:ident, $width:literal) => {
        $crate::rig::character::with_enables!($module, $bus, $width, 1 => 1, 2 => 2, _ => 8)
    };
    ($module:ident, $bus:ident, $width:literal, $($controllers:pat => $count:literal),*) => {{
        let (port, dc) = ($module.port::<$width>(), $module.pin(Line::Command));
        match $module.board().controllers.len() {
            $($controllers => {
                let enables = pins::<$count>($module, Line::Enable);
                let bus = $bus::with_enables(port, dc, enables, $module.delay());
                AnyBus::new(bus.with_read($module.pin(Line::ReadWrite)))
            })*
        }
    }};
}
pub(super) use with_enables;

pub(super) fn four_bit(module: &Emulator) -> AnyBus {
    with_enables!(module, Parallel4, 4)
}

pub(super) fn behind(backpack: &Backpack, module: &Emulator) -> AnyBus {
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
