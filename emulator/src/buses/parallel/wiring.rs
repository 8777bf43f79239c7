//! The rig's transports for the parallel buses.

use panelkit_codegen::model::Board;
use panelkit_transports::{Dma16, Dma8080, Parallel4, Parallel16, Parallel6800, Parallel8080};

use crate::{
    BusKind, Emulator, Line,
    rig::{
        AnyBus, Wiring,
        wiring::{pins, with_selects},
    },
};

pub(crate) const FOR_8080: &[Wiring] = &[
    Wiring::new("8080", BusKind::Parallel8080, parallel_8080),
    Wiring::new("8080-dma", BusKind::Parallel8080, dma_8080),
];

pub(crate) const FOR_6800: &[Wiring] = &[
    Wiring::new("6800", BusKind::Parallel6800, parallel_6800).only_if(|board| !is_text(board)),
    Wiring::new("6800", BusKind::Parallel6800, enables).only_if(is_text),
    Wiring::new("6800-enables", BusKind::Parallel6800, enables)
        .only_if(|board| board.controllers.len() == 2 && !is_text(board)),
];

pub(crate) const FOR_16_BIT: &[Wiring] = &[
    Wiring::new("8080-16", BusKind::Parallel16, parallel_16),
    Wiring::new("8080-16-dma", BusKind::Parallel16, dma_16),
];

pub(crate) const FOR_4_BIT: &[Wiring] = &[Wiring::new("4bit", BusKind::FourBit, four_bit)];

/// Whether `board` is a character module. Character chips have no select input, so their enable
/// strobes address them.
fn is_text(board: &Board) -> bool {
    board.chip.model.shows_text()
}

/// Declares functions that each build a readable transport with one strobe and with select lines.
macro_rules! parallel {
    ($($name:ident: $bus:ident, $width:literal, $strobe:expr, $read:expr;)*) => {$(
        fn $name(module: &Emulator) -> AnyBus {
            let [dc, strobe, read] = [Line::Command, $strobe, $read].map(|line| module.pin(line));
            with_selects!(module, |selects| {
                AnyBus::new($bus::new(module.port::<$width>(), dc, strobe, selects, module.delay()).with_read(read))
            })
        }
    )*};
}

parallel! {
    parallel_8080: Parallel8080, 8, Line::Write, Line::Read;
    parallel_6800: Parallel6800, 8, Line::Enable(0), Line::ReadWrite;
    parallel_16: Parallel16, 16, Line::Write, Line::Read;
}

fn dma_8080(module: &Emulator) -> AnyBus {
    let (port, dc) = (module.dma::<8>(), module.pin(Line::Command));
    with_selects!(module, |selects| {
        AnyBus::new(Dma8080::new(port, dc, selects, module.delay()))
    })
}

fn dma_16(module: &Emulator) -> AnyBus {
    let (port, dc) = (module.dma::<16>(), module.pin(Line::Command));
    with_selects!(module, |selects| {
        AnyBus::new(Dma16::new(port, dc, selects, module.delay()))
    })
}

/// Builds a readable `$bus` with an E line for each controller.
macro_rules! with_enables {
    ($module:ident, $bus:ident, $width:literal) => {
        with_enables!($module, $bus, $width, 1 => 1, 2 => 2, _ => 8)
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

fn enables(module: &Emulator) -> AnyBus {
    with_enables!(module, Parallel6800, 8)
}

fn four_bit(module: &Emulator) -> AnyBus {
    with_enables!(module, Parallel4, 4)
}
