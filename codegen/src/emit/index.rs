//! The lists of a shipped crate's descriptions: their modules, and their RON text.

use proc_macro2::TokenStream;
use quote::quote;

use super::{HEADER, Identifiers, ident, module_ident, type_ident};
use crate::{Description, names};

/// Returns the text of `generated/mod.rs`. Each description comes with the Cargo feature that it
/// needs, if any.
pub fn index(descriptions: &[(Description, Option<String>)]) -> String {
    let types = descriptions
        .iter()
        .map(|(description, _)| type_ident(description.about()));
    let mut scope = Identifiers(types.map(|name| name.to_string()).collect());
    let [mut modules, mut exports, mut aliases] = [(); 3].map(|()| TokenStream::new());
    for (description, feature) in descriptions {
        let about = description.about();
        let (module, name) = (module_ident(about), type_ident(about));
        let gate = feature
            .as_ref()
            .map(|feature| quote!(#[cfg(feature = #feature)]));
        modules.extend(quote!(#gate pub mod #module;));
        exports.extend(quote!(#gate pub use #module::#name;));
        for alias in &about.aliases {
            let alias = scope.claim(&names::type_name(alias));
            let doc = format!(" Another name for [`{name}`].");
            aliases.extend(quote!(#[doc = #doc] #gate pub type #alias = #name;));
        }
    }
    file(quote!(#modules #exports #aliases))
}

/// Returns the text of `data/lib.rs`, which embeds the files of `descriptions`.
pub fn data_index(descriptions: &[Description]) -> String {
    let names = || descriptions.iter().map(Description::name);
    let files: Vec<_> = names().map(|name| format!("{name}.ron")).collect();
    let constants: Vec<_> = names()
        .map(|name| ident(&names::constant_name(name)))
        .collect();
    file(quote! {
        //! The text of the RON files in this folder, for the other crates of panelkit.
        //!
        //! It is a crate of its own so that the macros and the command get every description
        //! without compiling any generated driver.
        #![no_std]
        #![doc(hidden)]

        #(#[rustfmt::skip] pub const #constants: &[u8] = include_bytes!(#files);)*

        /// The name and the text of every file.
        #[rustfmt::skip]
        pub static FILES: &[(&str, &[u8])] = &[#((#files, #constants)),*];
    })
}

fn file(items: TokenStream) -> String {
    let code = prettyplease::unparse(&syn::parse_quote!(#items));
    format!("{HEADER} by `cargo xtask gen`. Do not edit.\n\n{code}")
}
