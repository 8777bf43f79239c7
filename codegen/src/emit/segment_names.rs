//! The constants of the segments that a board names.

use proc_macro2::TokenStream;
use quote::quote;

use super::tokens::{ident, number, optional};
use crate::model::{Place, SegmentNames};

/// Prints the board's constants `DIGITS` and `SYMBOL_...`.
pub(super) fn named(names: &SegmentNames) -> TokenStream {
    let symbol = |(column, row): Place| {
        let (column, row) = (number(column), number(row));
        quote!(Symbol::at(#column, #row))
    };
    let digits = names.digits.iter().map(|digit| {
        let (bars, point) = (digit.bars.map(symbol), optional(digit.point.map(symbol)));
        quote!(([#(#bars),*], #point))
    });
    let digits = (!names.digits.is_empty()).then(|| {
        quote! {
            #[doc = " The seven-segment digits."]
            pub const DIGITS: hal::segments::Digits<'static> = {
                use hal::segments::{Digits, Symbol};
                Digits::new(&[#(#digits),*])
            };
        }
    });
    let symbols = names.symbols.iter().map(|(name, place)| {
        let constant = ident(&format!("SYMBOL_{}", name.to_uppercase()));
        let (doc, symbol) = (format!(" The segment `{name}`."), symbol(*place));
        quote! {
            #[doc = #doc]
            pub const #constant: hal::segments::Symbol = hal::segments::#symbol;
        }
    });
    quote!(#digits #(#symbols)*)
}
