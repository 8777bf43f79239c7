//! Reads a chip's `voltage`: how it makes its LCD voltage.

use super::{Item, keys::Keys, scope::Scope};
use crate::{
    model::{Formula, Reference, ReferenceRule, Resistors, Voltage},
    syntax::Data,
};

pub(super) fn voltage(item: Item, scope: &Scope) -> Option<Voltage> {
    item.keys(|keys| {
        let rating = keys.need("rating", Item::volt_range);
        let warn_up_to = keys.or_default("warn_up_to", Item::volts);
        let formula = keys.get("formula", formula);
        let reference = keys.get("reference", reference);
        let references = keys.or_default("references", |item| {
            item.list(|rule| reference_rule(rule, scope))
        });
        let drift = keys.or_default("drift", Item::drift);
        let ratios = keys.or_default("ratios", |item| item.list(ratio));
        let resistors = keys.get("resistors", resistors);
        Some(Voltage {
            rating: rating?,
            warn_up_to,
            formula,
            reference,
            drift,
            references,
            ratios,
            resistors,
        })
    })
}

fn reference(item: Item) -> Option<Reference> {
    match item.node.data {
        Data::Word(_) => item.word("reference", &[("Supply", Reference::Supply)]),
        _ => item.volts().map(Reference::Volts),
    }
}

fn reference_rule(item: Item, scope: &Scope) -> Option<ReferenceRule> {
    item.keys(|keys| {
        Some(ReferenceRule {
            reference: keys.get("reference", reference),
            drift: keys.get("drift", Item::drift),
            when: keys.need("when", |item| scope.state(item))?,
        })
    })
}

fn ratio(item: Item) -> Option<Option<f64>> {
    match item.node.data {
        Data::Word(_) => item.word("gain", &[("External", None)]),
        _ => item.factor().map(Some),
    }
}

pub(super) fn resistors(item: Item) -> Option<Resistors> {
    item.keys(|keys| {
        let (ra, rb) = (keys.need("ra", Item::ohms), keys.need("rb", Item::ohms));
        Some(Resistors { ra: ra?, rb: rb? })
    })
}

fn formula(item: Item) -> Option<Formula> {
    type Read = fn(&mut Keys) -> Option<Formula>;
    let formulas: [(&str, Read); 3] =
        [("Scaled", scaled), ("Current", current), ("Linear", linear)];
    item.named_keys(item.variant("formula", &formulas)?)
}

fn scaled(keys: &mut Keys) -> Option<Formula> {
    Some(Formula::Scaled {
        divisor: keys.need("divisor", Item::factor)?,
    })
}

fn current(keys: &mut Keys) -> Option<Formula> {
    let drift = keys.or_default("current_drift", Item::current_drift);
    Some(Formula::Current {
        full_scale: keys.need("full_scale", Item::amperes)?,
        drift,
    })
}

fn linear(keys: &mut Keys) -> Option<Formula> {
    Some(Formula::Linear {
        step: keys.need("step", Item::volts)?,
    })
}
