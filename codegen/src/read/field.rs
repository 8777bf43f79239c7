//! Reads fields, and the entries of `registers`, which are written like fields.

use std::collections::HashMap;

use super::{Item, keys::Keys};
use crate::{
    limits,
    model::{Field, Flip, Kind, Role, RoleKind, Variant},
    names,
    report::Problem,
    wording::{count, suggest},
};

/// A field as it is written, before its register is known.
pub(super) struct Declared<'a> {
    pub(super) field: Field,
    /// The role of its register, and where that is written.
    pub(super) role: Option<(Role, Item<'a>)>,
    pub(super) item: Item<'a>,
}

/// Where a field's name and width come from.
#[derive(Clone, Copy)]
pub(super) enum FieldSite<'a, 'b> {
    /// A field of a command: the positions of its bits, and the `bits` value that they are in.
    Command(&'b [usize], Item<'a>),
    /// An entry of `registers`, with its key.
    Register(&'b str),
}

#[derive(Clone, Copy)]
enum Shape {
    Flag,
    Number,
    Choice,
}

/// The width in bits of a number in `registers` that has no `max`.
const USUAL_BITS: u32 = 8;

/// Reads a field. `bias` is the chip's own table, for the field of that name.
pub(super) fn field<'a>(
    item: Item<'a>,
    site: FieldSite<'a, '_>,
    bias: Option<Item<'a>>,
) -> Option<Declared<'a>> {
    let shapes = [
        ("Flag", Shape::Flag),
        ("Number", Shape::Number),
        ("Choice", Shape::Choice),
    ];
    let shape = item.variant("kind of field", &shapes)?;
    item.named_keys(|keys| {
        let (name, positions) = match site {
            FieldSite::Command(positions, _) => (keys.need("name", Item::identifier), positions),
            FieldSite::Register(name) => (Some(name.to_owned()), &[][..]),
        };
        let mut field = blank(name.clone().unwrap_or_default(), Kind::Flag);
        field.positions = positions.to_vec();
        field.doc = keys.or_default("doc", Item::prose);
        let role = keys.get("role", |item| Some((role(item)?, item)));
        let width = Width(site);
        field.kind = match shape {
            Shape::Flag => flag(item, keys, &mut field, width),
            Shape::Number => number(keys, &mut field, width),
            Shape::Choice => choice(keys, bias.filter(|_| field.name == "bias"), width),
        }?;
        name.map(|_| Declared { field, role, item })
    })
}

/// Returns a field that writes the whole register `name`, and has no bit positions yet.
pub(super) fn blank(name: String, kind: Kind) -> Field {
    Field {
        register: name.clone(),
        name,
        doc: String::new(),
        kind,
        partial: false,
        shift: 0,
        positions: Vec::new(),
        offset: 0,
        active_low: false,
        flips: Vec::new(),
    }
}

pub(super) fn role(item: Item) -> Option<Role> {
    item.word("role", Role::WORDS)
}

/// The width of a field, for checking that values fit into it.
#[derive(Clone, Copy)]
struct Width<'a, 'b>(FieldSite<'a, 'b>);

impl Width<'_, '_> {
    /// Returns the number of bits in the pattern, or `None` for an entry of `registers`.
    fn bits(self) -> Option<u32> {
        match self.0 {
            FieldSite::Command(positions, _) => u32::try_from(positions.len()).ok(),
            FieldSite::Register(_) => None,
        }
    }

    /// Reports `message` at `item`, and shows the pattern.
    fn fail<T>(self, item: Item, message: String, help: String) -> Option<T> {
        let mut problem = Problem::new(item.span(), message, help);
        if let FieldSite::Command(positions, pattern) = self.0 {
            let label = format!("the field has {}", count(positions.len(), "bit"));
            problem = problem.also(Some(pattern.span()), label);
        }
        item.report(problem);
        None
    }

    /// Reads a value, and checks that its code, `value - offset`, fits into the field.
    fn value(self, item: Item, offset: u32) -> Option<u32> {
        let value = item.integer(0..=u32::MAX)?;
        let last = offset.saturating_add(maximum(self.bits().unwrap_or(limits::FIELD_BITS)));
        if !(offset..=last).contains(&value) {
            let help = format!("use {offset} to {last}, or give the field more bits");
            return self.fail(item, format!("{value} does not fit the field"), help);
        }
        Some(value)
    }
}

fn maximum(bits: u32) -> u32 {
    u32::MAX >> (u32::BITS - bits)
}

/// Reads the keys of a `Flag(...)`.
fn flag(item: Item, keys: &mut Keys, field: &mut Field, width: Width) -> Option<Kind> {
    let Some(bits) = width.bits() else {
        return Some(Kind::Flag);
    };
    field.active_low = keys.or_default("active_low", Item::flag);
    if bits != 1 {
        let help =
            "make it a `Number` or a `Choice`, or use its letter only once in `bits`".to_owned();
        return width.fail(item, "a `Flag` must have exactly one bit".to_owned(), help);
    }
    Some(Kind::Flag)
}

/// Reads the keys of a `Number(...)`.
fn number(keys: &mut Keys, field: &mut Field, width: Width) -> Option<Kind> {
    let span = maximum(width.bits().unwrap_or(USUAL_BITS));
    if let Some(bits) = width.bits() {
        let whole = keys.get("part_of", Item::identifier);
        field.partial = whole.is_some();
        field.register = whole.unwrap_or_else(|| field.name.clone());
        field.shift = keys.or_default("shift", |item| match field.partial {
            true => item.integer(0..=limits::FIELD_BITS - bits),
            false => item.fail_key(
                "`shift` is for a part of a register",
                "add `part_of`, or remove it",
            ),
        });
        field.offset = keys.or_default("offset", |item| match field.partial {
            true => item.fail_key("a part of a register has no `offset`", "remove it"),
            false => item.integer(0..=u32::MAX - span),
        });
        field.flips = keys.or_default("flips", |item| item.list(|item| flip(item, bits)));
    }
    let offset = field.offset;
    let max = keys
        .get("max", |item| width.value(item, offset))
        .unwrap_or(offset + span);
    let min = keys.get("min", |item| match width.value(item, offset)? {
        min if min > max => item.fail(format!("`min` is above `max`, which is {max}"), "swap them"),
        min => Some(min),
    });
    Some(Kind::Number {
        min: min.unwrap_or(offset),
        max,
    })
}

/// Reads an entry of `flips`: a bit of a number that is `bits` wide, and the flag role that it
/// inverts.
fn flip(item: Item, bits: u32) -> Option<Flip> {
    let mut flippable = Role::WORDS.to_vec();
    flippable.retain(|(_, role)| role.is_flippable());
    item.keys(|keys| {
        let bit = keys.need("bit", |item| item.integer(0..=limits::FIELD_BITS - 1));
        let role = keys.need("role", |item| item.word("role to flip", &flippable));
        // A child may narrow the field, so an inherited bit beyond its width is not an error.
        match bit? {
            bit if bit < bits || !item.report.is_own(item.span()) => {
                Some(Flip { bit, role: role? })
            }
            bit => item.fail(
                format!("the field has no bit {bit}"),
                format!("use 0 to {}", bits - 1),
            ),
        }
    })
}

/// Reads the keys of a `Choice(...)`. If `bias` is given, it replaces `values`.
fn choice<'a>(keys: &mut Keys<'a>, bias: Option<Item<'a>>, width: Width) -> Option<Kind> {
    let values = match bias {
        Some(bias) => keys
            .get("values", |own| overridden(own, bias))
            .or(Some(bias)),
        None => keys.need("values", Some),
    };
    let roles = keys.item("roles");
    let mut variants = variants(values?, width)?;
    let assign = |name: &str, item: Item| {
        let Some(variant) = variants.iter_mut().find(|variant| variant.name == name) else {
            let help = suggest(name, variants.iter().map(|variant| variant.name.as_str()));
            let problem = Problem::new(
                item.span(),
                format!("`{name}` is not a value of this choice"),
                help,
            );
            item.report(problem.also(values.map(Item::span), "its values"));
            return None;
        };
        variant.roles = item.list(|item| match role(item)? {
            role if role.kind() == RoleKind::Flag => Some(role),
            role => item.fail(
                format!("a value cannot turn on `{role:?}`"),
                "use the role of a flag",
            ),
        })?;
        Some(())
    };
    roles.and_then(|roles| roles.map(assign));
    Some(Kind::Choice(variants))
}

/// Reports a file's own `values` that an inherited `bias` table would silently replace. Always
/// returns `None`.
fn overridden<'a>(values: Item<'a>, bias: Item<'a>) -> Option<Item<'a>> {
    let report = values.report;
    if report.is_own(values.span()) && !report.is_own(bias.span()) {
        let message = "the inherited `bias` replaces these values";
        let problem = Problem::new(
            values.span(),
            message,
            "give them as `bias: { ... }` instead",
        );
        values.report(problem.also(Some(bias.span()), "inherited from here"));
    }
    None
}

/// Reads the `values` of a choice, and checks that each has a valid name and its own code.
fn variants(values: Item, width: Width) -> Option<Vec<Variant>> {
    let problems = values.report.count();
    let mut codes = HashMap::new();
    let variants = values.map(|name, item| {
        if !names::is_value(name) {
            let help = format!(
                "use up to {} letters, digits and `- _ . / + % :`, without spaces",
                limits::NAME
            );
            return item.fail_key(format!("`{name}` cannot name a value"), help);
        }
        let code = width.value(item, 0)?;
        if let Some(first) = codes.insert(code, name) {
            return item.fail(
                format!("`{first}` and `{name}` both have code {code}"),
                "give each its own code",
            );
        }
        Some(Variant {
            name: name.to_owned(),
            code,
            roles: Vec::new(),
        })
    })?;
    if values.report.count() > problems {
        return None;
    }
    if variants.is_empty() {
        return values.fail(
            "a choice needs at least one value",
            "write them like `{ \"1/9\": 0, \"1/7\": 1 }`",
        );
    }
    Some(variants)
}
