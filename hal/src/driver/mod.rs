//! The drivers: one for each memory model, fed by a board's data.
//!
//! A board's `new` gives an [`Uninit`] driver; these types matter only where a driver is named in
//! a struct or a task's signature.

mod controlled;
mod controller;
mod graphic;
mod script;

// The memory models. These lines are outside `models!` because rustfmt does not follow a `mod`
// inside a macro.
mod character;
mod paged;
mod raster;
mod segment;
mod windowed;

pub use controller::Controller;
pub(crate) use controller::notes;

pub(crate) use crate::bus::BATCH;

/// Exports the items of each memory model: `driver` from this module, and `board` and `spec` from
/// the modules of those names. The last two are defined in the model's `spec.rs`.
macro_rules! models {
    ($($model:ident: driver($($driver:ident),+), board($board:ident), spec($($table:ident),+);)+) => {
        $(pub use $model::{$($driver),+};)+

        pub(crate) mod model_boards {
            $(pub use super::$model::spec::$board;)+
        }

        pub(crate) mod model_tables {
            $(pub use super::$model::spec::{$($table),+};)+
        }
    };
}

// Generated code has `use hal::spec::{Step::*, *}`, so a name under `spec` must differ from every
// variant of `Step`.
models! {
    character: driver(Character, BufferedText), board(CharacterBoard), spec(CharacterSpec, Instruction, Run);
    paged: driver(Paged), board(PagedBoard), spec(PagedSpec);
    raster: driver(Raster, RasterDisplay, RasterFrame, RasterRefresh), board(RasterBoard), spec(RasterSpec);
    segment: driver(Segment), board(SegmentBoard), spec(SegmentSpec);
    windowed: driver(Windowed), board(WindowedBoard), spec(WindowedSpec, WindowView);
}

use self::controlled::{Controlled, controlled_methods, display_settings};
use crate::Error;

/// A driver whose display has not been started, so that it cannot draw yet.
///
/// Both ways to start consume it. To try again after an error, lend the bus as `&mut bus`.
#[derive(Debug)]
#[must_use = "call `init` or `attach` to start the display"]
pub struct Uninit<T>(pub(crate) T);

/// A driver that [`Uninit`] can start. Only this crate implements it.
pub trait Driver: Start {}

impl<T: Start> Driver for T {}

pub(crate) use sealed::Start;

mod sealed {
    use crate::Error;

    pub trait Start {
        type Cause;
        /// The bus and the delay.
        type Parts;

        /// Asks for a start from power-up if `cold`, and for taking over a running chip otherwise.
        fn begin(&mut self, cold: bool) -> Result<(), Error<Self::Cause>>;

        /// Carries that out.
        async fn start(&mut self) -> Result<(), Error<Self::Cause>>;

        fn into_parts(self) -> Self::Parts;
    }
}

impl<T: Driver> Uninit<T> {
    /// Resets the chip, configures it, clears its RAM, and only then switches the display on.
    ///
    /// # Errors
    ///
    /// [`Error::Bus`] names the step that failed.
    #[inline(always)]
    pub fn init(self) -> impl Future<Output = Result<T, Error<T::Cause>>> {
        self.start::<true>()
    }

    /// Takes over a display that is already running, as after the MCU's deep sleep. It sends the
    /// settings, but neither resets nor clears, so the picture does not blink.
    ///
    /// # Errors
    ///
    /// [`Error::Bus`] names the step that failed.
    #[inline(always)]
    pub fn attach(self) -> impl Future<Output = Result<T, Error<T::Cause>>> {
        self.start::<false>()
    }

    #[inline(always)]
    fn start<const COLD: bool>(self) -> impl Future<Output = Result<T, Error<T::Cause>>> {
        let mut driver = self.0;
        async move {
            driver.begin(COLD)?;
            driver.start().await?;
            Ok(driver)
        }
    }

    /// Gives back the bus and the delay.
    pub fn release(self) -> T::Parts {
        self.0.into_parts()
    }
}
