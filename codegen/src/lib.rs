//! Loads and checks panelkit's RON descriptions, and generates Rust from them.
//!
//! A [`Library`] turns a [`Source`] into a checked [`Description`], or into an [`Error`] that
//! reports every problem at once.
//!
//! ```
//! use panelkit_codegen::{Library, Source};
//!
//! let source = Source::from_bytes("mine.ron", br#"Board(name: "mine", chip: "unheard-of")"#);
//! let error = Library::new([]).load(source).unwrap_err();
//! assert!(error.to_string().contains("mine.ron:1:27"));
//! ```
//!
//! # Stages
//!
//! A description passes through these stages in order. Loading is the first six.
//!
//! | Stage | Module | What it does |
//! |---|---|---|
//! | find | `library` | Finds a file by name or path, and runs the next five stages on it. |
//! | parse | `syntax::parse` | Turns text into a tree in which each value has its position. |
//! | merge | `syntax::merge` | Merges the tree over that of the description that it `extends`. |
//! | read | `read` | Turns the tree into the types of `model`, and checks single values. |
//! | check | `check` | Checks the rules that span several values. Its last check runs `lower`. |
//! | lower | `lower` | Builds the tables that a driver runs from. |
//! | emit | `emit` | Prints the tables and the register API as Rust. |
//!
//! The stages' modules form three layers, and each imports only from the layers below it:
//! `library` is on top, then come `read`, `check` and `emit`, and then `syntax` and `lower`. They
//! share the types in `model`, and collect problems in a `report::Report`.
//!
//! `models/` has one folder for each memory model. A model plugs into the read, check, lower and
//! emit stages by implementing the trait `models::Model`, so no stage names a model.
//!
//! Three tables have one row for each bus, role and pixel format. They are in `buses.rs`,
//! `roles.rs` and `formats.rs`.

#[doc(hidden)]
mod buses;
mod check;
mod decode;
mod description;
#[doc(hidden)]
pub mod emit;
mod error;
mod files;
#[doc(hidden)]
mod formats;
mod library;
#[doc(hidden)]
pub mod limits;
#[doc(hidden)]
pub mod lower;
#[doc(hidden)]
pub mod model;
#[doc(hidden)]
mod models;
#[doc(hidden)]
pub mod names;
mod read;
mod report;
#[doc(hidden)]
mod roles;
mod source;
mod syntax;
#[doc(hidden)]
pub mod wording;

pub use description::Description;
pub use error::Error;
pub use library::Library;
pub use source::Source;
#[doc(hidden)]
pub use {
    decode::TextReader,
    description::DescriptionKind,
    files::{write_atomically, write_new},
};
