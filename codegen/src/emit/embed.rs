//! Embeds the RON text in generated code, from where the emulator loads it.

use proc_macro2::TokenStream;
use quote::quote;

use super::{File, Home, docs, ident, type_ident};
use crate::{Description, names};

impl File {
    /// Prints an expression of type `&hal::board::Description` that holds the description's text
    /// and all that it needs.
    pub(super) fn description(&self, description: &Description) -> TokenStream {
        let about = description.about();
        let on_disk = about.file.path.as_ref().and_then(|path| path.file_name());
        let file = on_disk.map_or_else(
            || format!("{}.ron", about.name),
            |name| name.to_string_lossy().into_owned(),
        );
        let constant = ident(&names::constant_name(&about.name));
        let bytes = match self.home {
            Home::Chips => quote!(panelkit_chips_data::#constant),
            Home::Boards => quote!(panelkit_boards_data::#constant),
            Home::User | Home::Standalone => {
                let text = raw_string(&about.file.text);
                quote!(#text.as_bytes())
            }
        };
        let needs = description
            .needs()
            .into_iter()
            .map(|need| match self.module_of(&need) {
                Some(module) => {
                    let name = type_ident(need.about());
                    quote!(<#module::#name as hal::board::Described>::DESCRIPTION)
                }
                None => self.description(&need),
            });
        quote!(&hal::board::Description { file: #file, bytes: #bytes, needs: &[#(#needs),*] })
    }
}

/// Prints `text` as a raw string, with enough `#` marks that nothing in the text can end it.
fn raw_string(text: &str) -> TokenStream {
    let text = text
        .replace("\r\n", "\n")
        .replace(|c| c != '\n' && docs::is_hidden(c), " ");
    let longest = text.split(|c| c != '#').map(str::len).max().unwrap_or(0);
    // Rust allows at most 255 `#` marks around a raw string.
    if longest >= 255 {
        return quote!(#text);
    }
    let hashes = "#".repeat(longest + 1);
    format!("r{hashes}\"{text}\"{hashes}")
        .parse()
        .unwrap_or_else(|_| quote!(#text))
}

/// Tracks an embedded raw string line by line. Returns the closing delimiter if a raw string is
/// still open after `line`; `before` is the result for the previous line.
pub(super) fn raw_string_end(line: &str, before: Option<String>) -> Option<String> {
    let end = before.or_else(|| {
        let after = line.trim_start().strip_prefix("bytes: r")?;
        Some(format!("\"{}", &after[..after.find('"')?]))
    });
    end.filter(|end| !line.contains(end.as_str()))
}
