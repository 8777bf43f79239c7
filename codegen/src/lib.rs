//! Loads and checks panelkit's RON descriptions, and generates Rust from them.
//!
//! A description is parsed (`syntax`), laid over the one that it extends, read into the model
//! (`read`) and checked (`check`). A [`Library`] does all four, and reports every problem at once.
//!
//! ```
//! use panelkit_codegen::{Library, Source};
//!
//! let source = Source::from_bytes("mine.ron", br#"Board(name: "mine", chip: "unheard-of")"#);
//! let error = Library::new([]).load(source).unwrap_err();
//! assert!(error.to_string().contains("mine.ron:1:27"));
//! ```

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
