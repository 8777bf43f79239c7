//! A chip's typed register API.

use proc_macro2::TokenStream;
use quote::quote;

use super::{
    File, Scope,
    docs::{self, Doc},
    encode::{self, Parameter},
    fields::{self, FieldType},
    hex, number,
};
use crate::{
    Description,
    model::{Chip, Command, Kind, Register, Role, Shows},
};

/// Names that a chip's module uses for other things than fields.
pub(super) const RESERVED_TYPES: &[&str] = &["Registers", "Status", "P", "B", "D"];

const RESERVED_METHODS: &[&str] = &[
    "new",
    "release",
    "write_data",
    "read_data",
    "read_status",
    "pulse_reset",
    "select_controller",
];

/// The register API of `chip`, reusing as much as it can of its nearest shipped ancestor's.
pub(super) fn emit(file: &File, chip: &Chip) -> TokenStream {
    let ancestors = std::iter::successors(chip.parent.clone(), |chip| chip.parent.clone());
    let family = ancestors
        .into_iter()
        .find_map(|chip| Some((file.module_of(&Description::Chip(chip.clone()))?, chip)));
    let types = types(chip);
    let inherited = family
        .as_ref()
        .map(|(_, family)| self::types(family))
        .unwrap_or_default();
    let (shared, own): (Vec<_>, Vec<_>) = types.iter().partition(|known| inherited.contains(known));
    let mut shared: Vec<_> = shared
        .into_iter()
        .map(|known| known.ident.clone())
        .collect();
    let mut items: TokenStream = own.iter().map(|known| known.definition()).collect();

    let same_status = family
        .as_ref()
        .is_some_and(|(_, family)| family.status == chip.status);
    if same_status && !chip.status.is_empty() {
        shared.push(super::ident("Status"));
    } else {
        items.extend(status(chip));
    }
    let own_api = api(chip, &types);
    match &family {
        Some((_, family))
            if same_status
                && own.is_empty()
                && api(family, &inherited).to_string() == own_api.to_string() =>
        {
            shared.push(super::ident("Registers"));
        }
        _ => items.extend(own_api),
    }
    let reexports = family
        .filter(|_| !shared.is_empty())
        .map(|(module, _)| quote!(pub use #module::{#(#shared),*};));
    quote!(#reexports #items)
}

fn commands(chip: &Chip) -> impl Iterator<Item = &Command> {
    chip.commands
        .iter()
        .filter(|command| command.action != Some(Role::Test))
}

/// The commands that each write a part of `register` and nothing else.
fn parts<'a>(chip: &'a Chip, register: &Register) -> Vec<&'a Command> {
    let writes_part = |command: &&Command| matches!(&command.fields[..], [field] if field.partial && field.register == register.name);
    commands(chip).filter(writes_part).collect()
}

/// The registers that are written in parts, and so get a method for the whole.
fn wholes(chip: &Chip) -> Vec<Register> {
    let wanted = |register: &&Register| {
        parts(chip, register).len() > 1 && chip.command(&format!("set_{}", register.name)).is_none()
    };
    let mut wholes: Vec<Register> = chip.registers.iter().filter(wanted).cloned().collect();
    for register in &mut wholes {
        // The parts of a column can spell more than RAM has.
        if let (Some(Role::Column), Kind::Number { max, .. }) = (register.role, &mut register.kind)
        {
            *max = u32::from(chip.ram.columns.saturating_sub(1)).min(*max);
        }
    }
    wholes
}

fn types(chip: &Chip) -> Vec<FieldType> {
    fields::types(
        chip,
        commands(chip).flat_map(|command| &command.fields),
        &wholes(chip),
    )
}

fn api(chip: &Chip, types: &[FieldType]) -> TokenStream {
    let mut scope = Scope::of(RESERVED_METHODS);
    let mut methods: TokenStream = commands(chip)
        .map(|command| method(chip, command, types, &mut scope))
        .collect();
    methods.extend(
        wholes(chip)
            .iter()
            .map(|register| whole_method(chip, register, types, &mut scope)),
    );
    if !chip.status.is_empty() {
        methods.extend(quote! {
            #[doc = " Reads the status byte."]
            pub async fn read_status(&mut self) -> hal::registers::Done<P, Status> where P: hal::Readable {
                self.0.read_status().await.map(Status::from_bits)
            }
        });
    }
    if chip.buses.iter().any(|bus| bus.readable) {
        methods.extend(quote! {
            #[doc = " Reads RAM at the pointer, after the dummy reads that follow an address."]
            pub async fn read_data(&mut self, bytes: &mut [u8]) -> hal::registers::Done<P> where P: hal::Readable {
                self.0.read_data(bytes).await
            }
        });
    }
    if chip.reset.pin {
        methods.extend(quote! {
            #[doc = " Pulses the reset pin, if the bus has one."]
            pub async fn pulse_reset(&mut self) -> hal::registers::Done<P> {
                self.0.pulse_reset().await
            }
        });
    }
    quote! {
        #[doc = " The chip's commands, one method each. Get it from a board's or a driver's `registers`."]
        #[doc = ""]
        #[doc = " A method fails only if the bus does."]
        #[derive(Debug)]
        pub struct Registers<P>(P);

        impl<P> Registers<P> {
            #[doc(hidden)]
            pub fn new(port: P) -> Self {
                Self(port)
            }

            #[doc = " Gives back the port, whose own `release` gives back the bus."]
            pub fn release(self) -> P {
                self.0
            }
        }

        impl<P: hal::registers::Port> Registers<P> {
            #methods

            #[doc = " Writes RAM at the pointer."]
            pub async fn write_data(&mut self, bytes: &[u8]) -> hal::registers::Done<P> {
                self.0.write_data(bytes).await
            }

            #[doc = " Addresses another controller of a panel that has several; fails if it has no such one."]
            pub fn select_controller(&mut self, controller: u8) -> hal::registers::Done<P> {
                self.0.select(controller)
            }
        }
    }
}

fn method(chip: &Chip, command: &Command, types: &[FieldType], scope: &mut Scope) -> TokenStream {
    let name = scope.claim(&command.name);
    let mut names = Scope::default();
    let parameters: Vec<Parameter<'_>> = (command.fields.iter())
        .map(|field| Parameter {
            name: names.claim(&field.name),
            kind: &field.kind,
            shift: 0,
        })
        .collect();
    let declared = command
        .fields
        .iter()
        .zip(&parameters)
        .map(|(field, Parameter { name, .. })| {
            let type_ = fields::parameter_type(types, &field.name, &field.kind);
            quote!(#name: #type_)
        });

    let mut facts = format!(
        "Sends `{}`.",
        command
            .bits
            .split_whitespace()
            .collect::<Vec<_>>()
            .join(" ")
    );
    if let Some(title) = &command.title {
        facts = format!("The datasheet's \"{}\". {facts}", docs::escape(title));
    }
    for (register, value) in &command.when.0 {
        let shown = chip
            .register(register)
            .map(|register| register.kind.show(value))
            .unwrap_or_default();
        facts += &format!(" Only while `{register}` is {}.", docs::escape(&shown));
    }
    if command.only_while_off {
        facts += " Only while the display is off.";
    }
    if !command.dwell.is_zero() {
        facts += &format!(
            " Leave {:?} between two changes, and after a reset.",
            command.dwell
        );
    }
    let explained = command
        .fields
        .iter()
        .filter(|field| fields::is_plain(&field.kind) && !field.doc.is_empty());
    let explained: Vec<String> = explained
        .map(|field| format!("`{}`: {}", field.name, docs::escape(&field.doc)))
        .collect();
    let inferred = chip.about.inferred.iter().filter(|value| {
        value
            .path
            .starts_with(&["commands".to_owned(), command.name.clone()])
    });
    let inferred: Vec<String> = inferred.map(|value| docs::escape(&value.reason)).collect();
    let doc = Doc::new(&command.doc, &format!("The command `{}`.", command.name))
        .paragraph(&facts)
        .list("Parameters", &explained)
        .list("Inferred, not stated by a source", &inferred);
    let alias = command
        .title
        .as_ref()
        .and_then(|title| docs::alias(title, &name.to_string()));
    let allow = (parameters.len() >= 7).then(|| quote!(#[allow(clippy::too_many_arguments)]));
    let send = send(chip, command, &parameters);
    quote! {
        #doc
        #alias
        #allow
        pub async fn #name(&mut self #(, #declared)*) -> hal::registers::Done<P> {
            #send
        }
    }
}

fn whole_method(
    chip: &Chip,
    register: &Register,
    types: &[FieldType],
    scope: &mut Scope,
) -> TokenStream {
    let name = scope.claim(&format!("set_{}", register.name));
    let parameter = Scope::default().claim(&register.name);
    let type_ = fields::parameter_type(types, &register.name, &register.kind);
    let parts = parts(chip, register);
    let sends = parts.iter().map(|command| {
        let parameter = Parameter {
            name: parameter.clone(),
            kind: &register.kind,
            shift: command.fields[0].shift,
        };
        send(chip, command, &[parameter])
    });
    let sends = sends.reduce(|before, next| quote!(#before?; #next));
    let names: Vec<String> = parts
        .iter()
        .map(|command| format!("`{}`", command.name))
        .collect();
    let doc = Doc::default().paragraph(&format!(
        "Sets all of `{}`, by {}.",
        register.name,
        names.join(" and ")
    ));
    quote! {
        #doc
        pub async fn #name(&mut self, #parameter: #type_) -> hal::registers::Done<P> {
            #sends
        }
    }
}

fn send(chip: &Chip, command: &Command, parameters: &[Parameter<'_>]) -> TokenStream {
    let bytes = encode::bytes(command, parameters);
    let wait = chip.wait_after(command);
    match u32::try_from(wait.as_nanos()).map(number) {
        Ok(nanoseconds) => quote!(self.0.command(#bytes, #nanoseconds).await),
        Err(_) => {
            let microseconds = number(crate::lower::microseconds(wait));
            quote!(self.0.slow_command(#bytes, #microseconds).await)
        }
    }
}

fn status(chip: &Chip) -> Option<TokenStream> {
    let mut scope = Scope::of(&["bits", "from_bits"]);
    let getters = chip.status.iter().map(|bit| {
        let name = scope.claim(&bit.name);
        let doc = Doc::new(&bit.doc, &format!("The status `{}`.", bit.name));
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
                #[doc = " Decodes a byte."]
                pub const fn from_bits(bits: u8) -> Self {
                    Self(bits)
                }

                #[doc = " The byte as it was read."]
                pub const fn bits(self) -> u8 {
                    self.0
                }

                #(#getters)*
            }
        }
    })
}
