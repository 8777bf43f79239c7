//! The device side of panelkit: uniform async display traits, the drivers behind them, and frame
//! buffers. It needs no allocator, uses no floats and does not panic.
//!
//! A [board] describes a module, a [`Bus`](bus::Bus) reaches it, and a [driver] joins the
//! two into a [`Display`]. Code written against that trait runs on every module:
//!
//! ```
//! use embedded_graphics::{pixelcolor::BinaryColor, prelude::*, primitives::Rectangle};
//! use panelkit_hal::{Error, frame::Buffers};
//!
//! async fn show_bar<D: Buffers<Color = BinaryColor>>(display: D) -> Result<(), Error<D::BusError>> {
//!     let mut lcd = display.buffered();
//!     let Ok(()) = lcd.fill_solid(&Rectangle::new(Point::new(4, 20), Size::new(80, 8)), BinaryColor::On);
//!     lcd.flush().await
//! }
//! ```

#![no_std]
#![allow(
    clippy::manual_async_fn,
    reason = "an `async fn` keeps each argument twice in its future"
)]
#![cfg_attr(
    not(test),
    warn(
        clippy::expect_used,
        clippy::float_arithmetic,
        clippy::panic,
        clippy::unreachable,
        clippy::unwrap_used
    )
)]

pub mod board;
pub mod bus;
pub mod console;
mod display;
pub mod driver;
#[cfg(feature = "embassy-time")]
pub mod embassy;
mod error;
pub mod font;
pub mod format;
pub mod frame;
mod inherit;
mod layout;
pub mod registers;
pub mod segments;
#[doc(hidden)]
pub mod spec;
pub mod text;

pub use display::{Capabilities, Display, Readable};
pub use error::{Error, Stage};
pub use layout::{Block, Layout, Rotation};
pub use text::TextDisplay;
