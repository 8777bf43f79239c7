//! Gathers a chip's registers from the fields that write them.

use indexmap::IndexMap;

use super::{Item, field::Declared};
use crate::{
    limits,
    model::{Kind, Register, Role, RoleKind},
    report::Problem,
};

/// Returns the registers that `fields` write, followed by those that are only `declared`.
pub(super) fn gather<'a>(
    fields: &[&'a Declared<'a>],
    declared: &'a [Declared<'a>],
) -> Vec<Register> {
    let mut writers: IndexMap<&str, Vec<&Declared>> = IndexMap::new();
    for field in fields {
        writers
            .entry(&field.field.register)
            .or_default()
            .push(field);
    }
    for register in declared {
        let writers = writers.entry(&register.field.name).or_default();
        match writers.iter().find(|writer| !writer.field.partial) {
            Some(writer) => {
                let message = format!(
                    "`{}` is already declared by a command's field",
                    register.field.name
                );
                let problem =
                    Problem::new(register.item.span(), message, "remove it from `registers`");
                register
                    .item
                    .report(problem.also(Some(writer.item.span()), "the field"));
            }
            None => writers.push(register),
        }
    }
    if let Some((_, writers)) = writers.get_index(limits::ENTRIES) {
        let message = format!("the chip has more than {} registers", limits::ENTRIES);
        writers[0]
            .item
            .fail::<()>(message, "gather bytes that belong together in a `table`");
    }
    (writers.iter())
        .map(|(name, writers)| register(name, writers))
        .collect()
}

/// Builds the register `name`, and reports `writers` that disagree about its values or its role.
fn register(name: &str, writers: &[&Declared]) -> Register {
    let whole = writers.iter().find(|writer| !writer.field.partial);
    let kind = whole.map_or_else(|| kind_of_parts(writers), |whole| whole.field.kind.clone());
    for writer in writers {
        let agrees = match writer.field.partial {
            true => matches!(kind, Kind::Number { .. }),
            false => writer.field.kind == kind,
        };
        if !agrees {
            let message = format!("two fields write `{name}`, but do not accept the same values");
            let help = "give both the same values, or rename one of them";
            conflict(writer.item, whole.map(|whole| whole.item), message, help);
        }
    }
    let mut roles = writers.iter().filter_map(|writer| writer.role);
    let first = roles.next();
    for (role, item) in roles.filter(|(role, _)| first.is_some_and(|(first, _)| first != *role)) {
        let message = format!("`{name}` already has a role other than `{role:?}`");
        conflict(
            item,
            first.map(|(_, item)| item),
            message,
            "give a register one role",
        );
    }
    let documented = writers
        .iter()
        .find(|writer| !writer.field.partial && !writer.field.doc.is_empty());
    Register {
        name: name.to_owned(),
        doc: documented
            .map(|writer| writer.field.doc.clone())
            .unwrap_or_default(),
        role: first.and_then(|(role, item)| suited(role, item, name, &kind, writers[0].item)),
        kind,
    }
}

fn conflict(item: Item, other: Option<Item>, message: String, help: &str) {
    item.report(Problem::new(item.span(), message, help).also(other.map(Item::span), "the other"));
}

/// Returns the range of a register that is only written in `parts`.
fn kind_of_parts(parts: &[&Declared]) -> Kind {
    let maximum = |part: &&Declared| match part.field.kind {
        Kind::Number { max, .. } => max << part.field.shift,
        _ => 0,
    };
    Kind::Number {
        min: 0,
        max: parts.iter().map(maximum).fold(0, |all, part| all | part),
    }
}

/// Returns `role` if a register of `kind` can have it, and reports the mismatch otherwise.
fn suited(role: Role, item: Item, name: &str, kind: &Kind, field: Item) -> Option<Role> {
    let (whose, help) = match (role.kind(), kind) {
        (RoleKind::Flag, Kind::Flag)
        | (RoleKind::Number, Kind::Number { .. } | Kind::Choice(_)) => return Some(role),
        (RoleKind::Action, _) => ("a command", "move `role` to the command"),
        (RoleKind::Number, _) => ("a number", "make the field a `Number`"),
        (RoleKind::Flag, Kind::Choice(_)) => {
            ("a flag", "name the values that turn it on in `roles`")
        }
        (RoleKind::Flag, _) => ("a flag", "make the field a `Flag`"),
    };
    let message = format!("`{role:?}` is the role of {whose}, which `{name}` is not");
    item.report(Problem::new(item.span(), message, help).also(Some(field.span()), "the field"));
    None
}
