//! The transports that a rig can put between a driver and the emulator.

use std::{array::from_fn, fmt};

use panelkit_codegen::model::{Backpack, Board};

use super::AnyBus;
use crate::{
    BusKind, Emulator, Line, Pin,
    buses::{self, backpack},
};

/// A transport on one of a module's buses. Two are equal if they have the same name.
#[derive(Clone, Copy)]
pub struct Wiring {
    name: &'static str,
    bus: BusKind,
    build: fn(&Emulator) -> AnyBus,
    suits: fn(&Board) -> bool,
    backpack: Option<&'static Backpack>,
}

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
            ..Self::new(&backpack.about.name, backpack::MODULE_BUS.into(), |_| {
                unreachable!("`build` uses the backpack")
            })
        }
    }

    /// Limits the wiring to the boards that it `suits`.
    pub(crate) const fn only_if(self, suits: fn(&Board) -> bool) -> Self {
        Self { suits, ..self }
    }

    /// The shipped transports that can drive `board`, the one for its preferred bus first.
    pub fn of(board: &Board) -> Vec<Self> {
        let wirings = board
            .buses
            .iter()
            .flat_map(|bus| buses::row(bus.name).wirings);
        wirings
            .filter(|wiring| (wiring.suits)(board))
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
            Some(backpack) => backpack::transport(backpack, module),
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

pub(crate) fn has_one_controller(board: &Board) -> bool {
    board.controllers.len() == 1
}

/// A pin on each of the first `N` numbered lines.
pub(crate) fn pins<const N: usize>(module: &Emulator, line: fn(u8) -> Line) -> [Pin; N] {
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
pub(crate) use with_selects;
