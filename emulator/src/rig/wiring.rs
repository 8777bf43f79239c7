//! The transports that a rig can put between a driver and the emulator.

use std::{array::from_fn, fmt};

use panelkit_codegen::model::{Backpack, Board};

use super::AnyBus;
use crate::{
    BusKind, Emulator, Line, Pin,
    buses::{self, backpack},
};

/// A transport on one of a module's buses. Two wirings are equal if they have the same name.
#[derive(Clone, Copy)]
pub struct Wiring {
    name: &'static str,
    bus: BusKind,
    route: Route,
    suits: fn(&Board) -> bool,
}

/// How a wiring reaches the module's lines.
#[derive(Clone, Copy)]
enum Route {
    /// Through the transport that this function builds.
    Direct(fn(&Emulator) -> AnyBus),
    /// Through a backpack.
    Behind(&'static Backpack),
}

impl Wiring {
    /// Creates a wiring whose transport `build` makes from the emulator's handles.
    pub const fn new(name: &'static str, bus: BusKind, build: fn(&Emulator) -> AnyBus) -> Self {
        Self {
            name,
            bus,
            route: Route::Direct(build),
            suits: |_| true,
        }
    }

    /// Creates a wiring through `backpack` to a character module. The wiring has the backpack's
    /// name.
    #[doc(hidden)]
    pub fn behind(backpack: &Backpack) -> Self {
        let backpack: &'static _ = Box::leak(Box::new(backpack.clone()));
        Self {
            name: &backpack.about.name,
            bus: backpack::MODULE_BUS.into(),
            route: Route::Behind(backpack),
            suits: |_| true,
        }
    }

    /// Limits the wiring to the boards that it `suits`.
    pub(crate) const fn only_if(self, suits: fn(&Board) -> bool) -> Self {
        Self { suits, ..self }
    }

    /// Returns the shipped wirings that can drive `board`. The wiring for its preferred bus is
    /// first.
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

    /// Returns the shipped wiring of `board` that is called `name`, in any letter case.
    pub fn named(board: &Board, name: &str) -> Option<Self> {
        Self::of(board)
            .into_iter()
            .find(|wiring| wiring.name.eq_ignore_ascii_case(name))
    }

    /// Returns the wiring's name, such as `spi` or `8080`.
    pub fn name(self) -> &'static str {
        self.name
    }

    /// Returns the module's bus that the wiring uses.
    pub fn bus(self) -> BusKind {
        self.bus
    }

    pub(super) fn build(self, module: &Emulator) -> AnyBus {
        match self.route {
            Route::Behind(backpack) => backpack::transport(backpack, module),
            Route::Direct(build) => build(module),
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

/// Returns a pin for each of the first `N` numbered lines.
pub(crate) fn pins<const N: usize>(module: &Emulator, line: fn(u8) -> Line) -> [Pin; N] {
    from_fn(|number| module.pin(line(number as u8)))
}

/// Builds `$bus` with the board's select lines as `$selects`. The number of lines is part of the
/// transport's type, so a board with more than two gets all eight, to keep the types few.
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
