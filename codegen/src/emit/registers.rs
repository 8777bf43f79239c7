//! A chip's typed register API, which shares what it can with its nearest shipped ancestor's.

use proc_macro2::TokenStream;
use quote::quote;

use super::{
    File,
    fields::FieldType,
    ident,
    methods::{Method, methods, types},
    status::status,
};
use crate::{Description, model::Chip};

/// The type names that a chip's module uses itself, and that a field's type must therefore avoid.
pub(super) const RESERVED_TYPES: &[&str] = &["Registers", "Status", "P", "B", "D"];

/// The register API of one chip.
struct Api<'a> {
    chip: &'a Chip,
    types: Vec<FieldType>,
    methods: Vec<Method>,
}

impl<'a> Api<'a> {
    fn of(chip: &'a Chip) -> Self {
        let types = types(chip);
        Self {
            chip,
            methods: methods(chip, &types),
            types,
        }
    }

    /// Prints `Registers` with every method written out.
    fn standalone(&self) -> TokenStream {
        let port = quote!(self.0);
        let methods = self.methods.iter().map(|method| method.definition(&port));
        let constructors = [quote!(port), quote!(self.0), quote!(&mut self.0)];
        self.registers(quote!(P), constructors, &port, quote!(#(#methods)*))
    }

    /// Prints `Registers` as a wrapper of the one in the `module` of the ancestor `parent`, if the
    /// two have a command in common.
    fn wrapping(
        &self,
        parent: &Self,
        module: &TokenStream,
        file: &mut File,
    ) -> Option<TokenStream> {
        let own_types = (self.types.iter()).filter(|type_| !parent.types.contains(type_));
        let own_status = (self.chip.status != parent.chip.status).then(|| ident("Status"));
        let own_types: Vec<_> = own_types
            .map(|type_| type_.ident.clone())
            .chain(own_status)
            .collect();
        let port = quote!(self.__port());
        let (mut inherited, mut own) = (Vec::new(), TokenStream::new());
        for method in &self.methods {
            match method.inherited(&parent.methods, &own_types) {
                Some(lines) => inherited.extend(lines),
                None => own.extend(method.definition(&port)),
            }
        }
        if inherited.is_empty() {
            return None;
        }
        let inherited = file.tables.verbatim(["{", "}"], inherited);
        let path = module.to_string().replace(' ', "");
        let constructors = [
            quote!(#module::Registers::new(port)),
            quote!(self.0.release()),
            quote!(self.0.__port()),
        ];
        let methods = quote!(hal::inherit!(#path, #inherited); #own);
        Some(self.registers(quote!(#module::Registers<P>), constructors, &port, methods))
    }

    /// Prints `Registers` around a field of the type `inner`. `wrap` builds that field from the
    /// port, `unwrap` takes the port out, and `borrow` lends it.
    fn registers(
        &self,
        inner: TokenStream,
        [wrap, unwrap, borrow]: [TokenStream; 3],
        port: &TokenStream,
        methods: TokenStream,
    ) -> TokenStream {
        quote! {
            #[doc = " The chip's commands, with one method for each."]
            #[doc = ""]
            #[doc = " A board's or a driver's `registers` method returns this type; [`hal::registers`] has an example."]
            #[doc = ""]
            #[doc = " # Errors"]
            #[doc = ""]
            #[doc = " An async method returns [`Error::Bus`](hal::Error::Bus) if a transfer fails. The command"]
            #[doc = " may then be half sent, and the next call repairs the chip before it sends anything else."]
            #[derive(Debug)]
            pub struct Registers<P>(#inner);

            impl<P> Registers<P> {
                #[doc(hidden)]
                pub fn new(port: P) -> Self {
                    Self(#wrap)
                }

                #[doc(hidden)]
                pub fn __port(&mut self) -> &mut P {
                    #borrow
                }

                #[doc = " Returns the port, whose own `release` returns the bus."]
                pub fn release(self) -> P {
                    #unwrap
                }
            }

            impl<P: hal::registers::Port> Registers<P> {
                #methods

                #[doc = " Sends later commands to `controller`, on a board that has several."]
                #[doc = ""]
                #[doc = " Returns [`Error::OutOfRange`](hal::Error::OutOfRange) if there is no such controller."]
                pub fn select_controller(&mut self, controller: u8) -> hal::registers::Done<P> {
                    #port.select(controller)
                }
            }
        }
    }
}

/// Prints the field types, the status and the `Registers` of `chip`.
pub(super) fn emit(file: &mut File, chip: &Chip) -> TokenStream {
    let api = Api::of(chip);
    let mut ancestors = std::iter::successors(chip.parent.clone(), |chip| chip.parent.clone());
    let shipped =
        ancestors.find_map(|chip| Some((file.module_of(&Description::Chip(chip.clone()))?, chip)));
    let Some((module, parent)) = shipped else {
        let types = api.types.iter().map(FieldType::definition);
        let (status, registers) = (status(chip), api.standalone());
        return quote!(#(#types)* #status #registers);
    };
    let parent = Api::of(&parent);

    let (shared, own): (Vec<_>, Vec<_>) =
        (api.types.iter()).partition(|type_| parent.types.contains(type_));
    let mut shared: Vec<_> = shared.iter().map(|type_| type_.ident.clone()).collect();
    let mut items: TokenStream = own.iter().map(|type_| type_.definition()).collect();
    let same_status = parent.chip.status == chip.status;
    if same_status && !chip.status.is_empty() {
        shared.push(ident("Status"));
    } else {
        items.extend(status(chip));
    }
    let standalone = api.standalone();
    if same_status && own.is_empty() && standalone.to_string() == parent.standalone().to_string() {
        shared.push(ident("Registers"));
    } else {
        items.extend(api.wrapping(&parent, &module, file).unwrap_or(standalone));
    }
    let reexports = (!shared.is_empty()).then(|| quote!(pub use #module::{#(#shared),*};));
    quote!(#reexports #items)
}
