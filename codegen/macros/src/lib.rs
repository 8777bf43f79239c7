//! `chip!` and `board!`: panelkit's generator inside your own crate.
//!
//! Use them through the `macros` feature of `panelkit`.

use std::path::PathBuf;

use panelkit_codegen::{
    Description, Library, Source,
    emit::{self, Home},
};
use proc_macro2::TokenStream;
use quote::quote;
use syn::LitStr;

/// Generates a controller from its description: `panelkit::chip!("chips/mine.ron");`.
///
/// The path is relative to the folder of your `Cargo.toml`. For a chip named `mine`, the macro
/// defines the type `Mine`, and the module `mine` with its register API. The file may extend a
/// shipped chip. The crate is rebuilt when the file, or a file that it refers to, changes.
///
/// # Errors
///
/// Compilation fails if the file cannot be read, does not describe a chip, or has mistakes. The
/// error lists every mistake, as `panelkit check` does.
///
/// # Example
///
/// The file `examples/mine.ron` describes an SSD1306 with half the commons:
///
/// ```ron
/// Chip(name: "mine", extends: "ssd1306", commons: 32, settings: { "lines": 32 })
/// ```
///
/// ```
/// panelkit::chip!("examples/mine.ron");
///
/// assert_eq!((Mine::WIDTH, Mine::HEIGHT), (128, 32));
/// ```
#[proc_macro]
pub fn chip(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    expand(input, false)
}

/// Generates a display module from its description: `panelkit::board!("boards/mine.ron");`.
///
/// The macro works as [`chip!`] does, and also accepts a character ROM or a backpack.
///
/// # Errors
///
/// Compilation fails if the file cannot be read, describes a chip, or has mistakes. The error lists
/// every mistake, as `panelkit check` does.
///
/// # Example
///
/// The file `examples/badge.ron` describes a module with a narrower glass than a shipped one:
///
/// ```ron
/// Board(name: "badge", chip: "st7565r", width: 96, height: 64)
/// ```
///
/// ```
/// panelkit::board!("examples/badge.ron");
///
/// assert_eq!((Badge::WIDTH, Badge::HEIGHT), (96, 64));
/// ```
#[proc_macro]
pub fn board(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    expand(input, true)
}

/// Expands `board!` if `board` is true and `chip!` otherwise. A failure becomes a compile error at
/// the path.
fn expand(input: proc_macro::TokenStream, board: bool) -> proc_macro::TokenStream {
    let expanded = syn::parse(input).and_then(|path: LitStr| {
        generate(&path.value(), board).map_err(|message| syn::Error::new(path.span(), message))
    });
    expanded
        .unwrap_or_else(syn::Error::into_compile_error)
        .into()
}

/// Loads the file at `path`, and returns its module and the re-export of its type.
fn generate(path: &str, board: bool) -> Result<TokenStream, String> {
    let root = PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
    let shipped = panelkit_chips_data::FILES
        .iter()
        .chain(panelkit_boards_data::FILES);
    let library = Library::new(shipped.map(|(name, text)| Source::from_bytes(*name, text)));
    let loaded = Source::read(root.join(path)).and_then(|source| {
        library.load(Source {
            name: path.to_owned(),
            ..source
        })
    });
    let description =
        loaded.map_err(|error| format!("cannot generate code from `{path}`\n\n{error}"))?;
    match (&description, board) {
        (Description::Chip(_), true) => {
            return Err(format!("`{path}` describes a chip: use `chip!`"));
        }
        (Description::Chip(_), false) | (_, true) => {}
        (_, false) => return Err(format!("`{path}` does not describe a chip: use `board!`")),
    }
    let code: TokenStream = emit::module(&description, Home::User)
        .parse()
        .map_err(|error| format!("{error}"))?;
    let (module, name) = (
        emit::module_ident(description.about()),
        emit::type_ident(description.about()),
    );
    let files = description.files();
    let files = files
        .iter()
        .filter_map(|file| std::path::absolute(file.path.as_ref()?).ok());
    let files = files.map(|path| path.display().to_string());
    Ok(quote! {
        pub mod #module { #code }
        #[allow(unused_imports)]
        pub use #module::#name;
        // Tells cargo to build again when a file changes.
        #(const _: &[u8] = ::core::include_bytes!(#files);)*
    })
}
