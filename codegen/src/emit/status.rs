//! The type of a chip's status byte.

use proc_macro2::TokenStream;
use quote::quote;

use super::{Identifiers, docs::Doc, hex, number};
use crate::model::{Chip, Shows};

/// Prints the type `Status`, if the chip has a status byte.
pub(super) fn status(chip: &Chip) -> Option<TokenStream> {
    let mut scope = Identifiers::of(&["bits", "from_bits"]);
    let getters = chip.status.iter().map(|bit| {
        let name = scope.claim(&bit.name);
        let doc = Doc::new(
            &bit.doc,
            &format!("Returns the status field `{}`.", bit.name),
        );
        let mask = hex((((1_u16 << bit.width) - 1) << bit.bit) as u8);
        let shift = number(bit.bit);
        let (type_, value) = match (bit.width, bit.bit, &bit.shows) {
            (1, _, Shows::State(_) | Shows::Busy | Shows::Resetting) => {
                (quote!(bool), quote!(self.0 & #mask != 0))
            }
            (8, ..) => (quote!(u8), quote!(self.0)),
            (_, 0, _) => (quote!(u8), quote!(self.0 & #mask)),
            _ => (quote!(u8), quote!((self.0 & #mask) >> #shift)),
        };
        quote!(#doc pub const fn #name(self) -> #type_ { #value })
    });
    (!chip.status.is_empty()).then(|| {
        quote! {
            #[doc = " The chip's status byte."]
            #[derive(Clone, Copy, Debug, PartialEq, Eq)]
            pub struct Status(u8);

            impl Status {
                #[doc = " Wraps a status byte that was read from the chip."]
                pub const fn from_bits(bits: u8) -> Self {
                    Self(bits)
                }

                #[doc = " Returns the byte as it was read."]
                pub const fn bits(self) -> u8 {
                    self.0
                }

                #(#getters)*
            }
        }
    })
}
