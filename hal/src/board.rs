//! The traits through which generated code describes a board.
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
///
/// ```
/// # mod setup { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/doc/setup.rs")); }
/// # use setup::*;
/// use panelkit_boards::EaDogm128_6;
/// use panelkit_hal::board::Board;
///
/// // Cold glass needs a higher voltage.
/// let usual = EaDogm128_6.default_contrast();
/// assert_eq!(EaDogm128_6.compensate_contrast(usual, 25, -3000), usual);
/// assert!(EaDogm128_6.compensate_contrast(usual, 0, -3000) > usual);
/// ```
pub trait Board: Copy {
    #[doc(hidden)]
    fn program(self) -> &'static Program;

    /// Returns the board's own contrast, on the scale of `set_contrast`.
    fn default_contrast(self) -> u8 {
        let contrast = &self.program().contrast;
        contrast.level(contrast.typical)
    }

    /// Returns the contrast that makes the glass look at `celsius` as `contrast` does at 25 C.
    ///
    /// `glass_ppm` is the change per degree of the voltage that the glass needs, in millionths; STN
    /// glass typically needs -1,000 to -3,000. The chip's own drift is taken into account, and the
    /// result stays within its rating. If the chip has no voltage formula, `contrast` is returned
    /// unchanged.
    fn compensate_contrast(self, contrast: u8, celsius: i8, glass_ppm: i16) -> u8 {
        self.program()
            .contrast
            .compensate(contrast, celsius, glass_ppm)
    }
}

/// A board that has the bus of kind `K`.
///
/// ```
/// # mod setup { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/doc/setup.rs")); }
/// # use setup::*;
/// use panelkit_hal::{board::Supports, bus::kind};
///
/// assert_eq!(Supports::<kind::I2c>::interface(Ssd1306_128x64).address, 0x3C);
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no `{K}` bus",
    label = "this transport does not fit the board",
    note = "`panelkit show` lists the buses of a chip or board"
)]
pub trait Supports<K>: Board {
    #[doc(hidden)]
    type Gate: Gate;

    /// Returns the sequences for this bus, which may select another pixel format, for example.
    #[doc(hidden)]
    #[inline(always)]
    fn program_on_bus(self) -> &'static Program {
        self.program()
    }

    /// Returns the polarities and timing of the bus `K`.
    fn interface(self) -> &'static Interface;
}

/// Adds a second bus, which no transport has, to a board with only one. The compiler then reports a
/// wrong transport with the message of [`Supports`], and not as a mismatch of types.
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
///
/// ```
/// # mod setup { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/doc/setup.rs")); }
/// # use setup::*;
/// use panelkit_hal::{board::Reads, bus::kind};
///
/// fn is_readable(board: impl Reads<kind::Parallel8080>) -> bool {
///     board.interface().readable
/// }
/// assert!(is_readable(Ssd1306_128x64));
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is write-only on its `{K}` bus",
    label = "this needs to read from the chip",
    note = "use a bus that the chip can be read over, or draw through a frame buffer"
)]
pub trait Reads<K>: Supports<K> {}

/// A board with pixels, and the buffer types that fit its glass.
///
/// ```
/// # mod setup { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/doc/setup.rs")); }
/// # use setup::*;
/// use panelkit_hal::board::GraphicBoard;
///
/// // One page of 128 columns.
/// assert_eq!(size_of::<<Ssd1306_128x64 as GraphicBoard>::Strip>(), 128);
/// ```
pub trait GraphicBoard: Board {
    /// The storage of [`Buffered`](crate::frame::Buffered).
    type Single: Storage;
    /// The storage of [`Diffed`](crate::frame::Diffed).
    type Double: Storage;
    /// The storage of [`Strips`](crate::frame::Strips).
    type Strip: Storage;
}

/// A board whose chip has a typed register API.
///
/// ```
/// # mod setup { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/doc/setup.rs")); }
/// # use setup::*; block_on(async { let (module, mut display) = oled();
/// use panelkit_chips::ssd1306::Registers;
/// use panelkit_hal::{board::HasRegisters, driver::Controller};
///
/// type Port<'a> = &'a mut Controller<Ssd1306_128x64, OledBus, emulator::Delay>;
/// let mut chip: <Ssd1306_128x64 as HasRegisters>::Registers<Port> = display.registers();
/// Registers::set_all_on(&mut chip, true).await.unwrap();
/// assert!(module.glass().is_on(0, 0));
/// # });
/// ```
pub trait HasRegisters: Board {
    /// The register API on a [`Port`](crate::registers::Port) `P`.
    type Registers<P>;

    #[doc(hidden)]
    fn wrap<P>(port: P) -> Self::Registers<P>;
}

/// A chip or board that carries the RON it was generated from, so that the emulator can run it.
///
/// ```
/// # mod setup { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/doc/setup.rs")); }
/// # use setup::*;
/// use panelkit_hal::board::Described;
///
/// fn emulate<B: Described>() -> Emulator {
///     Emulator::of::<B>()
/// }
/// assert_eq!(emulate::<Ssd1306_128x64>().glass().width(), 128);
/// ```
pub trait Described {
    /// The RON file, and the files that it refers to.
    const DESCRIPTION: &'static Description;
}

/// An embedded RON file. Firmware that does not use the file does not link it. [`Described`] has an
/// example.
#[derive(Debug)]
pub struct Description {
    #[doc(hidden)]
    pub file: &'static str,
    #[doc(hidden)]
    pub bytes: &'static [u8],
    /// The descriptions that this one extends, and those of its chips and ROM.
    #[doc(hidden)]
    pub needs: &'static [&'static Description],
}
