//! What generated code says about a board.
//!
//! `cargo xtask gen`, `chip!` and `board!` implement these traits, and a chip counts as a board
//! with its bare glass. They are public so that generic code can name them as bounds.

use crate::{
    bus::Interface,
    frame::Storage,
    spec::{Gate, Program},
};

pub use crate::driver::model_boards::*;

/// A display module.
pub trait Board: Copy {
    #[doc(hidden)]
    fn program(self) -> &'static Program;

    /// The board's own contrast, on the scale of `set_contrast`.
    fn default_contrast(self) -> u8 {
        let contrast = &self.program().contrast;
        contrast.level(contrast.typical)
    }

    /// The contrast that makes the glass look at `celsius` as `contrast` does at 25 C.
    ///
    /// `glass_ppm` is how the voltage that the glass needs changes per degree, in millionths;
    /// STN glass typically wants -1,000 to -3,000. The chip's own drift is allowed for, and the
    /// result keeps within its rating. Without a voltage formula, `contrast` comes back as it is.
    fn compensate_contrast(self, contrast: u8, celsius: i8, glass_ppm: i16) -> u8 {
        self.program()
            .contrast
            .compensate(contrast, celsius, glass_ppm)
    }
}

/// A board that has the bus of kind `K`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no `{K}` bus",
    label = "this transport does not fit the board",
    note = "`panelkit show` lists the buses of a chip or board"
)]
pub trait Supports<K>: Board {
    #[doc(hidden)]
    type Gate: Gate;

    /// The polarities and timing of that bus.
    fn interface(self) -> &'static Interface;
}

/// Gives a board with one bus a second, which no transport has. The compiler then reports a wrong
/// transport with the message of [`Supports`], and not as a mismatch of types.
#[doc(hidden)]
#[macro_export]
macro_rules! no_other_bus {
    ($board:ident) => {
        #[doc(hidden)]
        #[diagnostic::do_not_recommend]
        impl $crate::board::Supports<::core::convert::Infallible> for $board {
            type Gate = $crate::spec::Plain;

            fn interface(self) -> &'static $crate::bus::Interface {
                &$crate::bus::Interface::DEFAULT
            }
        }
    };
}

/// A board that can be read over the bus of kind `K`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is write-only on its `{K}` bus",
    label = "this needs to read from the chip",
    note = "use a bus that the chip can be read over, or draw through a frame buffer"
)]
pub trait Reads<K>: Supports<K> {}

/// A board with dots, and the buffers that fit its glass.
pub trait GraphicBoard: Board {
    /// The storage of [`Buffered`](crate::frame::Buffered).
    type Single: Storage;
    /// The storage of [`Diffed`](crate::frame::Diffed).
    type Double: Storage;
    /// The storage of [`Strips`](crate::frame::Strips).
    type Strip: Storage;
}

/// A board whose chip has a typed register API.
pub trait HasRegisters: Board {
    /// That API, on a [`Port`](crate::registers::Port).
    type Registers<P>;

    #[doc(hidden)]
    fn wrap<P>(port: P) -> Self::Registers<P>;
}

/// A chip or board that carries the RON it was generated from, so that the emulator can run it.
pub trait Described {
    /// Its file, and those that the file refers to.
    const DESCRIPTION: &'static Description;
}

/// A RON file, embedded. Firmware that does not use it does not link it.
#[derive(Debug)]
pub struct Description {
    #[doc(hidden)]
    pub file: &'static str,
    #[doc(hidden)]
    pub bytes: &'static [u8],
    /// What it extends, and its chips and ROM.
    #[doc(hidden)]
    pub needs: &'static [&'static Description],
}
