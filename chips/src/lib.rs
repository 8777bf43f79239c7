//! Display controllers, generated from the descriptions in `data/`.
//!
//! Each module has a chip's typed register API. The type named after the chip drives it on its
//! bare glass: all its segments by all its commons, with typical settings. For a module that you
//! bought, look in `panelkit-boards` first.
//!
//! Each chip's name is a Cargo feature, and `all-chips` enables them all. The chips of the first
//! release are compiled even without their feature.
//!
//! ```
//! use panelkit::chips::splc501c::{Splc501c, Volume};
//! use panelkit::transports::{Spi, block_on};
//! use panelkit_emulator::{Emulator, Line};
//!
//! let module = Emulator::of::<Splc501c>();
//! let bus = Spi::new(module.spi(), module.pin(Line::Command));
//! let mut chip = Splc501c::registers(bus, module.delay());
//! block_on(chip.set_volume(Volume::of::<40>())).unwrap();
//! assert_eq!(module.register("volume").unwrap(), "40");
//! ```

#![no_std]

// The items have to be declared in the crate's root. The compiler names the missing Cargo feature
// only for an item that a path leads to directly, and not through a glob import.
include!("generated/mod.rs");
