//! The types of a chip's fields.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::{
    Identifiers,
    docs::{self, Doc},
    index_literal, number,
    registers::RESERVED_TYPES,
    type_ident,
};
use crate::{
    model::{Chip, Field, Kind, Register},
    names,
};

/// A type that stands for the values of a field, or of a register that is written in parts.
#[derive(Clone, PartialEq)]
pub(super) struct FieldType {
    field: String,
    kind: Kind,
    pub(super) ident: Ident,
    doc: String,
}

/// Returns the smallest unsigned type that holds all values of `kind`, and its width in bits.
pub(super) fn integer(kind: &Kind) -> (TokenStream, u32) {
    let max = match kind {
        Kind::Number { max, .. } => *max,
        Kind::Choice(variants) => variants
            .iter()
            .map(|variant| variant.code)
            .max()
            .unwrap_or(0),
        Kind::Flag | Kind::Table { .. } => 1,
    };
    match max {
        0..=0xFF => (quote!(u8), 8),
        0x100..=0xFFFF => (quote!(u16), 16),
        _ => (quote!(u32), 32),
    }
}

/// Whether a plain Rust type has exactly the values of `kind`.
pub(super) fn is_plain(kind: &Kind) -> bool {
    matches!(
        kind,
        Kind::Flag
            | Kind::Table { .. }
            | Kind::Number {
                min: 0,
                max: 0xFF | 0xFFFF | u32::MAX
            }
    )
}

/// Returns the types to generate for `fields`, and then for `wholes`, the registers that are
/// written in parts.
pub(super) fn types<'a>(
    chip: &Chip,
    fields: impl Iterator<Item = &'a Field>,
    wholes: &'a [Register],
) -> Vec<FieldType> {
    let mut scope = Identifiers::of(RESERVED_TYPES);
    scope.0.insert(type_ident(&chip.about).to_string());
    let fields = fields.map(|field| (&field.name, &field.kind, &field.doc));
    let mut types: Vec<FieldType> = Vec::new();
    for (name, kind, doc) in fields.chain(
        wholes
            .iter()
            .map(|register| (&register.name, &register.kind, &register.doc)),
    ) {
        if !is_plain(kind)
            && !types
                .iter()
                .any(|known| known.field == *name && known.kind == *kind)
        {
            let ident = scope.claim(&names::type_name(name));
            types.push(FieldType {
                field: name.clone(),
                kind: kind.clone(),
                ident,
                doc: doc.clone(),
            });
        }
    }
    types
}

/// Returns the Rust type of the parameter for the field `name`.
pub(super) fn parameter_type(types: &[FieldType], name: &str, kind: &Kind) -> TokenStream {
    match (
        kind,
        types
            .iter()
            .find(|known| known.field == name && known.kind == *kind),
    ) {
        (_, Some(FieldType { ident, .. })) => quote!(#ident),
        (Kind::Flag, None) => quote!(bool),
        (Kind::Table { length }, None) => {
            let length = index_literal(*length);
            quote!(&[u8; #length])
        }
        (_, None) => integer(kind).0,
    }
}

impl FieldType {
    /// Prints the type: a range-checked newtype for a number, and an enum for a choice.
    pub(super) fn definition(&self) -> TokenStream {
        let name = &self.ident;
        let (integer, _) = integer(&self.kind);
        let doc = Doc::new(&self.doc, &format!("A value of `{}`.", self.field));
        match &self.kind {
            Kind::Number { min, max } => {
                let doc = doc.paragraph(&format!("Valid values are {min} to {max}."));
                let (min, max) = (number(*min), number(*max));
                quote! {
                    #doc
                    #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
                    pub struct #name(#integer);

                    hal::number!(#name, #integer, #min, #max);
                }
            }
            Kind::Choice(variants) => {
                let mut scope = Identifiers::default();
                let variants = variants.iter().map(|variant| {
                    let doc =
                        Doc::default().paragraph(&format!("{}.", docs::escape(&variant.name)));
                    let (name, code) = (
                        scope.claim(&names::variant_name(&variant.name)),
                        number(variant.code),
                    );
                    quote!(#doc #name = #code)
                });
                quote! {
                    #doc
                    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
                    #[non_exhaustive]
                    #[repr(#integer)]
                    pub enum #name { #(#variants),* }
                }
            }
            Kind::Flag | Kind::Table { .. } => TokenStream::new(),
        }
    }
}
