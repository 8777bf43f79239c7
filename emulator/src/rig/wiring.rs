//! The transports that a rig can put between a driver and the emulator.

use std::{array::from_fn, fmt};

use panelkit_codegen::model::{Backpack, Board};
use panelkit_transports::{
    I2c, MultiSpi, Parallel16, Parallel6800, Parallel8080, Serial, Spi, Spi3,
};

use super::{
    AnyBus,
    character::{self, with_enables},
};
use crate::{BusKind, Emulator, Line, Pin};

/// A transport on one of a module's buses. Two are equal if they have the same name.
#[derive(Clone, Copy)]
pub struct Wiring {
    name: &'static str,
    bus: BusKind,
    build: fn(&Emulator) -> AnyBus,
    suits: fn(&Board) -> bool,
    backpack: Option<&'static Backpack>,
}

/// The first for each bus has that bus's name.
const SHIPPED: &[Wiring] = &[
    Wiring::new("spi", BusKind::Spi, spi),
    Wiring::new("serial", BusKind::Spi, serial),
    Wiring::new("spi3", BusKind::Spi3, |module| {
        AnyBus::new(Spi3::new(module.spi()))
    })
    .only_if(has_one_controller),
    Wiring::new("i2c", BusKind::I2c, |module| {
        AnyBus::new(I2c::new(module.i2c()))
    })
    .only_if(has_one_controller),
    Wiring::new("8080", BusKind::Parallel8080, parallel_8080),
    Wiring::new("6800", BusKind::Parallel6800, parallel_6800).only_if(|board| !is_text(board)),
    Wiring::new("6800", BusKind::Parallel6800, enables).only_if(is_text),
    Wiring::new("6800-enables", BusKind::Parallel6800, enables)
        .only_if(|board| board.controllers.len() == 2 && !is_text(board)),
    Wiring::new("4bit", BusKind::FourBit, character::four_bit),
    Wiring::new("8080-16", BusKind::Parallel16, parallel_16),
    Wiring::new("raster", BusKind::Raster, |module| {
        AnyBus::new(super::raster::bus(module))
    }),
];

impl Wiring {
    /// A transport of your own, which `build` makes from the emulator's handles.
    pub const fn new(name: &'static str, bus: BusKind, build: fn(&Emulator) -> AnyBus) -> Self {
        Self {
            name,
            bus,
            build,
            suits: |_| true,
            backpack: None,
        }
    }

    /// A character module's four-bit bus behind `backpack`, whose name it takes.
    #[doc(hidden)]
    pub fn behind(backpack: &Backpack) -> Self {
        let backpack: &'static _ = Box::leak(Box::new(backpack.clone()));
        Self {
            backpack: Some(backpack),
            ..Self::new(&backpack.about.name, BusKind::FourBit, character::four_bit)
        }
    }

    const fn only_if(self, suits: fn(&Board) -> bool) -> Self {
        Self { suits, ..self }
    }

    /// The shipped transports that can drive `board`, the one for its preferred bus first.
    pub fn of(board: &Board) -> Vec<Self> {
        let on = |bus: BusKind| {
            SHIPPED
                .iter()
                .filter(move |wiring| wiring.bus == bus && (wiring.suits)(board))
        };
        board
            .buses
            .iter()
            .flat_map(|bus| on(bus.name.into()))
            .copied()
            .collect()
    }

    /// The one of [those](Self::of) that has this name, in any letter case.
    pub fn named(board: &Board, name: &str) -> Option<Self> {
        Self::of(board)
            .into_iter()
            .find(|wiring| wiring.name.eq_ignore_ascii_case(name))
    }

    /// Its name, such as `spi` or `8080`.
    pub fn name(self) -> &'static str {
        self.name
    }

    /// The module's bus that it uses.
    pub fn bus(self) -> BusKind {
        self.bus
    }

    pub(super) fn build(self, module: &Emulator) -> AnyBus {
        match self.backpack {
            Some(backpack) => character::behind(backpack, module),
            None => (self.build)(module),
        }
    }
}

impl PartialEq for Wiring {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl Eq for Wiring {}

impl fmt::Display for Wiring {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name)
    }
}

impl fmt::Debug for Wiring {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

fn has_one_controller(board: &Board) -> bool {
    board.controllers.len() == 1
}

/// Character chips have no select input.
fn is_text(board: &Board) -> bool {
    board.chip.model.shows_text()
}

/// A pin on each of the first `N` numbered lines.
pub(super) fn pins<const N: usize>(module: &Emulator, line: fn(u8) -> Line) -> [Pin; N] {
    from_fn(|number| module.pin(line(number as u8)))
}

/// Builds `$bus` with the board's select lines as `$selects`. Their number is part of its type, so
/// a board with more than two gets all eight.
macro_rules! with_selects {
    ($module:ident, |$selects:ident| $bus:expr) => {
        with_selects!($module, $selects, $bus, 1 => 1, 2 => 2, _ => 8)
    };
    ($module:ident, $selects:ident, $bus:expr, $($lines:pat => $count:literal),*) => {
        match $module.board().select.lines {
            $($lines => {
                let $selects = pins::<$count>($module, Line::Select);
                $bus
            })*
        }
    };
}

fn spi(module: &Emulator) -> AnyBus {
    let (board, dc) = (module.board(), module.pin(Line::Command));
    let last = board.controllers.len() - 1;
    if last == 0 {
        return AnyBus::new(Spi::new(module.spi(), dc));
    }
    let device = |controller: usize| module.spi_bus().device(controller.min(last) as u8);
    AnyBus::new(MultiSpi::<_, _, 8>::new(from_fn(device), dc))
}

fn serial(module: &Emulator) -> AnyBus {
    let readable = module
        .board()
        .buses
        .iter()
        .any(|bus| BusKind::from(bus.name) == BusKind::Spi && bus.readable);
    let [clock, data, dc] = [Line::Sck, Line::Mosi, Line::Command].map(|line| module.pin(line));
    with_selects!(module, |selects| {
        let bus = Serial::new(clock, data, dc, selects, module.delay());
        if readable {
            AnyBus::new(bus.with_read(module.pin(Line::ReadWrite), module.pin(Line::Miso)))
        } else {
            AnyBus::new(bus)
        }
    })
}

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

fn enables(module: &Emulator) -> AnyBus {
    with_enables!(module, Parallel6800, 8)
}
