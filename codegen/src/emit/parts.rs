//! The types of a character ROM and of a backpack.

use proc_macro2::TokenStream;
use quote::quote;

use super::{File, Target, docs::Doc, hex, ident, number, type_ident};
use crate::{
    Description,
    lower::rom_runs,
    model::{Backpack, Rom},
};

impl Target<'_> {
    /// Returns an expression for the board's character ROM, for use in the module `tables`.
    pub(crate) fn rom(&self) -> Option<TokenStream> {
        let rom = self.board.rom.as_ref()?;
        let name = type_ident(&rom.about);
        Some(match self.file.module_of(&Description::Rom(rom.clone())) {
            Some(module) => quote!(#module::#name::ROM),
            None => rom_table(rom, quote!(super::hal)),
        })
    }
}

impl File {
    pub(super) fn rom(&self, rom: &Rom, description: &Description) -> TokenStream {
        let table = rom_table(rom, quote!(hal));
        let constant = quote! {
            #[doc = " The ROM's map from Unicode to character codes, for a character driver's `with_rom`."]
            pub const ROM: &'static hal::text::Rom = #table;
        };
        self.holder(description, constant)
    }

    pub(super) fn backpack(&self, backpack: &Backpack, description: &Description) -> TokenStream {
        let expander = ident(&format!("{:?}", backpack.expander));
        let (rs, enable) = (number(backpack.rs), number(backpack.enable));
        let data = backpack.data.map(number);
        let level = ident(if backpack.backlight_high {
            "High"
        } else {
            "Low"
        });
        let address = backpack.address.map(hex).into_iter();
        let [read_write, second_enable, backlight] = [
            backpack.read_write,
            backpack.second_enable,
            backpack.backlight,
        ]
        .map(|pin| pin.map(number).into_iter());
        let constant = quote! {
            #[doc = " The backpack's pin map, for the `Expander` transport."]
            pub const PINS: backpack::Backpack<backpack::#expander> = backpack::Backpack::new(#rs, #enable, [#(#data),*])
                #(.with_address(#address))*
                #(.with_read_write(#read_write))*
                #(.with_second_enable(#second_enable))*
                #(.with_backlight(#backlight, hal::spec::PinState::#level))*;
        };
        let holder = self.holder(description, constant);
        quote!(use hal::bus::backpack; #holder)
    }

    /// Prints the type that is named after `description` and holds its `constant`.
    fn holder(&self, description: &Description, constant: TokenStream) -> TokenStream {
        let about = description.about();
        let (imports, name) = (self.imports(), type_ident(about));
        let doc = Doc::new(&about.doc, &format!("The `{}`.", about.name)).provenance(about);
        let description = self.description(description);
        quote! {
            #imports

            #doc
            #[derive(Clone, Copy, Debug, Default)]
            pub struct #name;

            impl #name {
                #constant
            }

            impl hal::board::Described for #name {
                const DESCRIPTION: &'static hal::board::Description = #description;
            }
        }
    }
}

/// Prints an expression of type `&text::Rom`. `hal` is the path of the HAL crate.
fn rom_table(rom: &Rom, hal: TokenStream) -> TokenStream {
    let runs = rom_runs(rom).into_iter().map(|(first, code, more)| {
        let (code, more) = (hex(code), number(more));
        quote!((#first, #code, #more))
    });
    let fallback = hex(rom.fallback);
    quote!(&#hal::text::Rom::new(#fallback, &[#(#runs),*]))
}
