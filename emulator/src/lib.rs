//! Emulated display controllers and their glass, behind embedded-hal pins and buses.
//!
//! An [`Emulator`] runs from the same description as the driver, on a virtual clock. It shows the
//! picture as a [`Glass`], reports what a driver does wrong as [`Finding`]s, and says
//! [why a glass is blank](Emulator::why_blank).
//!
//! ```
//! use embedded_graphics_core::{pixelcolor::BinaryColor, prelude::*};
//! use panelkit_boards::Ssd1306_128x64;
//! use panelkit_emulator::{Emulator, Glass, Line};
//! use panelkit_hal::frame::Buffers;
//! use panelkit_transports::Spi;
//!
//! let module = Emulator::of::<Ssd1306_128x64>();
//! let bus = Spi::new(module.spi(), module.pin(Line::Command));
//! embassy_futures::block_on(async {
//!     let mut oled = Ssd1306_128x64::new(bus, module.delay()).init().await.unwrap().buffered();
//!     Pixel(Point::new(3, 5), BinaryColor::On).draw(&mut oled).unwrap();
//!     oled.flush().await.unwrap();
//! });
//! assert_eq!(module.glass(), Glass::from_fn(128, 64, |x, y| (x, y) == (3, 5)));
//! assert_eq!(module.findings(), []);
//! ```

mod bench;
mod buses;
#[doc(hidden)]
pub mod capture;
#[doc(hidden)]
pub mod conformance;
mod controller;

mod diagnosis;
mod emulator;
mod event;
mod fault;
mod finding;
mod glass;
mod handles;
mod memory;
mod models;
mod module;
mod objection;
mod registers;
#[doc(hidden)]
pub mod rig;
mod scan;
mod supply;
mod wires;

pub use buses::{BusKind, Dma, Expander, I2c, QuadSpi, SpiBus, SpiDevice};
pub use emulator::Emulator;
pub use event::{Counters, Event, EventKind};
pub use fault::{BusError, Fault};
pub use finding::{Finding, FindingKind};
pub use glass::{Dot, Glass, Sketch};
pub use handles::{Delay, Hal, Pin, Port, Pwm};
pub use wires::{Line, LineChange};
