//! From a board's model to the tables that feed a driver.
//!
//! Both feeds come from here: the generator prints these tables as constants, and [`Loaded`] hands
//! them to the same driver at run time.

mod character;
mod interface;
mod loaded;
mod paged;
mod program;
mod raster;
mod segment;
mod windowed;
mod writer;

pub use character::{pin_map, rom_runs};
pub use loaded::{HeapBuffer, Loaded};

use panelkit_hal::{
    bus::Interface,
    spec::{CharacterSpec, PagedSpec, Program, RasterSpec, SegmentSpec, WindowedSpec},
};

use crate::model::{Board, BusName, MemoryModel, Pixels};

/// A board as its driver sees it.
///
/// Drivers take `'static` tables, so these are leaked: a kilobyte or two for each board.
#[derive(Clone, Debug)]
pub struct Lowered {
    pub program: &'static Program,
    pub spec: Spec,
    pub interfaces: Vec<(BusName, &'static Interface)>,
}

/// The tables of one memory model.
#[derive(Clone, Copy, Debug)]
pub enum Spec {
    Paged(&'static PagedSpec),
    Windowed(&'static WindowedSpec, Pixels),
    Segment(&'static SegmentSpec),
    Raster(&'static RasterSpec),
    Character(&'static CharacterSpec),
}

/// Why no driver can run a board.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    /// The keys that lead to the cause, in the board's file or else in the chip's.
    pub path: Vec<String>,
    pub message: String,
    pub mend: String,
}

impl Problem {
    pub(crate) fn new(path: &[&str], message: impl Into<String>, mend: impl Into<String>) -> Self {
        let path = path.iter().map(|key| (*key).to_owned()).collect();
        Self {
            path,
            message: message.into(),
            mend: mend.into(),
        }
    }
}

/// Builds the driver's tables for `board`.
pub fn lower(board: &Board) -> Result<Lowered, Vec<Problem>> {
    let mut problems = Vec::new();
    let lowered = match board.chip.model {
        MemoryModel::Character => character::lower(board, &mut problems),
        MemoryModel::Paged => paged::lower(board, &mut problems),
        MemoryModel::Windowed => windowed::lower(board, &mut problems),
        MemoryModel::Segment => segment::lower(board, &mut problems),
        MemoryModel::Raster => raster::lower(board, &mut problems),
    };
    match lowered {
        Some((program, spec)) if problems.is_empty() => Ok(Lowered {
            program: leak(program),
            spec,
            interfaces: (board.buses.iter())
                .map(|bus| (bus.name, leak(interface::lower(board, bus))))
                .collect(),
        }),
        _ => {
            // A sequence that runs in several places reports its problems in each.
            let mut seen = std::collections::HashSet::new();
            problems.retain(|problem| seen.insert((problem.path.clone(), problem.message.clone())));
            Err(problems)
        }
    }
}

impl Lowered {
    /// Whether the driver never has to pause, reverse bits, split pages or send icons on `bus`.
    pub(crate) fn is_plain(&self, bus: BusName, interface: &Interface) -> bool {
        let plain_model = match self.spec {
            Spec::Paged(spec) => {
                self.program.controllers == 1 && spec.address_time == 0 && spec.icon_page.is_none()
            }
            Spec::Windowed(..) => true,
            _ => false,
        };
        plain_model
            && self.program.write_time == 0
            && !(bus == BusName::Spi && interface.is_odd_serial())
    }

    /// The board on one of its buses, ready for a driver's `new`.
    pub fn on(&self, bus: BusName) -> Option<Loaded> {
        let (_, interface) = self.interfaces.iter().find(|(name, _)| *name == bus)?;
        Some(Loaded {
            program: self.program,
            spec: self.spec,
            interface,
            format: std::marker::PhantomData,
        })
    }
}

fn leak<T>(value: T) -> &'static T {
    Box::leak(Box::new(value))
}

/// A time in the drivers' unit.
pub(crate) fn nanoseconds(time: std::time::Duration) -> u32 {
    u32::try_from(time.as_nanos()).unwrap_or(u32::MAX)
}

/// A time in whole microseconds, rounded up.
pub(crate) fn microseconds(time: std::time::Duration) -> u32 {
    u32::try_from(time.as_nanos().div_ceil(1000)).unwrap_or(u32::MAX)
}
