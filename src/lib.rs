//! Async display drivers generated from data, with an emulator to test them on.
//!
//! The [manual] starts with [a first project](manual::getting_started), and has a
//! [glossary](manual::glossary).
//!
//! Pick a [board](boards) or a bare [chip](chips), give it a [transport](transports) and a delay,
//! and draw with `embedded-graphics`. In this example, `spi`, `dc`, `reset` and `delay` come from
//! your MCU's HAL, or from [the emulator](manual::testing):
//!
//! ```
//! use embedded_graphics::mono_font::{MonoTextStyle, ascii::FONT_6X10};
//! use embedded_graphics::{pixelcolor::BinaryColor, prelude::*, text::Text};
//! use panelkit::{boards::EaDogm128_6, prelude::*, transports::Spi};
//! # use panelkit_emulator::{Emulator, Line, Sketch};
//! # let module = Emulator::of::<EaDogm128_6>();
//! # let (spi, delay) = (module.spi(), module.delay());
//! # let (dc, reset) = (module.pin(Line::Command), module.pin(Line::Reset));
//! # embassy_futures::block_on(async {
//!
//! let bus = Spi::new(spi, dc).with_reset(reset);
//! let mut lcd = EaDogm128_6::new(bus, delay).init().await?.buffered();
//! let style = MonoTextStyle::new(&FONT_6X10, BinaryColor::On);
//! let text = Text::new("21.5 C", Point::new(4, 12), style);
//! text.draw(&mut lcd)?;
//! lcd.flush().await?;
//! # let mut expected = Sketch::new(Size::new(128, 64), BinaryColor::Off);
//! # text.draw(&mut expected)?;
//! # assert_eq!(module.glass(), expected.glass());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! # }).unwrap();
//! ```
//!
//! The page of each shipped chip and board has an example that runs, too.
//!
//! # Features
//!
//! | Feature | What it adds |
//! |---|---|
//! | A chip's name, such as `ssd1306` | That chip and its boards |
//! | `all-chips` | Every chip and board |
//! | `macros` | `chip!` and `board!`, which generate code from your own RON files |
//! | `embassy-time` | A ready-made delay, and a task that flushes and refreshes |
//! | `defmt` | `defmt::Format` for errors and plain data |
//! | `display-interface` | A transport made from any `display-interface` bus |
//!
//! Enable the feature of every shipped chip that you use, including any that your own RON files
//! extend or name. The chips of the first release and their boards are compiled even without their
//! feature, but they accept it, so the rule is the same for all chips.

#![no_std]

#[cfg(any(doc, doctest))]
pub mod manual;

#[doc(inline)]
pub use panelkit_boards as boards;
#[doc(inline)]
pub use panelkit_chips as chips;
#[doc(inline)]
pub use panelkit_hal as hal;
#[doc(no_inline)]
pub use panelkit_hal::{Display, Error, Rotation, text::TextDisplay};
#[cfg(feature = "macros")]
pub use panelkit_macros::{board, chip};
#[doc(inline)]
pub use panelkit_transports as transports;

/// The traits whose methods firmware calls, and [`Rotation`].
///
/// ```
/// use panelkit::{boards::EaDogm128_6, prelude::*, transports::Spi};
/// # use panelkit_emulator::{Emulator, Line};
/// # let module = Emulator::of::<EaDogm128_6>();
/// # let (spi, delay) = (module.spi(), module.delay());
/// # let (dc, reset) = (module.pin(Line::Command), module.pin(Line::Reset));
/// # embassy_futures::block_on(async {
///
/// let bus = Spi::new(spi, dc).with_reset(reset); // `BusExt`
/// let mut lcd = EaDogm128_6::new(bus, delay).init().await.unwrap();
/// lcd.set_inverted(true).await.unwrap(); // `Display`
/// lcd.buffered().flush().await.unwrap(); // `Buffers`
/// # assert!(module.glass().is_on(0, 0));
/// # });
/// ```
pub mod prelude {
    #[doc(no_inline)]
    pub use panelkit_hal::{
        Display, Rotation, VerticalBlank, board::Board, frame::Buffers, text::TextDisplay,
    };
    #[doc(no_inline)]
    pub use panelkit_transports::BusExt;
}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
mod readme {}
