//! Display modules, generated from the descriptions in `data/`.
//!
//! A board's `new` takes a transport and a delay, and returns its driver. Its constants say how to
//! set up the bus and how much RAM each kind of frame buffer needs.
//!
//! A board comes with the Cargo feature that is named after its chip, and `all-chips` enables them
//! all. Boards on the chips of the first release are compiled even without their feature.
//!
//! ```
//! use panelkit_boards::EaDogm128_6;
//!
//! assert_eq!((EaDogm128_6::WIDTH, EaDogm128_6::HEIGHT), (128, 64));
//! assert_eq!(EaDogm128_6::STRIP_BYTES, 128);
//! ```

#![no_std]

// The items have to be declared in the crate's root. The compiler names the missing Cargo feature
// only for an item that a path leads to directly, and not through a glob import.
include!("generated/mod.rs");
