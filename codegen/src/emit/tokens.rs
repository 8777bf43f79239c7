//! Prints plain values as tokens.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::quote;

pub(crate) fn ident(name: &str) -> Ident {
    Ident::new(name, Span::call_site())
}

pub(crate) fn hex(value: u8) -> syn::LitInt {
    syn::LitInt::new(&format!("0x{value:02X}"), Span::call_site())
}

/// Prints a number without a suffix, in groups of three digits if it has more than four.
pub(crate) fn number(value: impl Into<i64>) -> TokenStream {
    let value = value.into();
    let mut digits = value.unsigned_abs().to_string();
    if digits.len() > 4 {
        for at in (1..digits.len()).rev().skip(2).step_by(3) {
            digits.insert(at, '_');
        }
    }
    let digits = syn::LitInt::new(&digits, Span::call_site());
    if value < 0 {
        quote!(-#digits)
    } else {
        quote!(#digits)
    }
}

pub(crate) fn index_literal(index: usize) -> Literal {
    Literal::usize_unsuffixed(index)
}

/// Prints a struct literal with only the fields in which `$value` differs from `$base`, followed by
/// `..$rest`. A field that is missing from the list is a compile error.
macro_rules! changed {
    ($type:ident, $value:expr, $base:expr, $rest:expr; $($field:ident => $show:expr),* $(,)? $(; $marker:ident)?) => {{
        let panelkit_hal::spec::$type { $($field: _,)* $($marker: _)? } = $value;
        let mut fields = Vec::new();
        $(if $value.$field != $base.$field {
            #[allow(clippy::redundant_closure_call)]
            let shown = $show($value.$field);
            fields.push(quote!($field: #shown));
        })*
        let rest = $rest;
        if fields.is_empty() { rest } else { quote!($type { #(#fields,)* ..#rest }) }
    }};
}
pub(crate) use changed;

/// Prints a value as `quote!` does.
pub(crate) fn plain(value: impl quote::ToTokens) -> TokenStream {
    value.into_token_stream()
}

pub(crate) fn optional(value: Option<TokenStream>) -> TokenStream {
    value.map_or(quote!(None), |value| quote!(Some(#value)))
}
