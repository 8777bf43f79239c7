//! Checks that no name is a Rust keyword, and that no two names become the same identifier.

use std::collections::{HashMap, HashSet};

use crate::{
    model::{About, Chip, Kind},
    names::{is_keyword, snake_name, type_name, variant_name},
    report::{Problem, Report},
    syntax::Span,
};

/// Checks the name and the aliases of a description.
pub(super) fn description(about: &About, report: &Report) {
    refuse_keyword(&snake_name(&about.name), report.at(&["name"]), report);
    let mut names = HashSet::from([&about.name]);
    for (index, alias) in about.aliases.iter().enumerate() {
        if !names.insert(alias) && report.is_intact(&["aliases"]) {
            let place = report.at(&["aliases", &index.to_string()]);
            report.add(Problem::new(
                place,
                format!("`{alias}` is given twice"),
                "keep one of them",
            ));
        }
    }
}

/// Checks the names of a chip's commands, fields, choice values and status bits.
pub(super) fn chip(chip: &Chip, report: &Report) {
    let mut types = Namespace::new(report, type_name);
    for command in &chip.commands {
        refuse_keyword(
            &command.name,
            report.at(&["commands", &command.name]),
            report,
        );
        for field in &command.fields {
            let letter = command.letter(field).map(String::from).unwrap_or_default();
            let path = match field.kind {
                Kind::Table { .. } => vec!["commands", &command.name, "table"],
                _ => vec!["commands", &command.name, "fields", &letter],
            };
            let at = |rest: &[&str]| report.at(&[&path, rest].concat());
            refuse_keyword(&field.name, at(&["name"]), report);
            types.add(&field.name, at(&["name"]));
            let Kind::Choice(variants) = &field.kind else {
                continue;
            };
            let mut values = Namespace::new(report, variant_name);
            for variant in variants {
                let in_bias = report
                    .find(&["bias", &variant.name])
                    .filter(|_| field.name == "bias");
                let span = in_bias.unwrap_or_else(|| at(&["values", &variant.name]));
                refuse_keyword(&variant_name(&variant.name), span, report);
                values.add(&variant.name, span);
            }
        }
    }
    for bit in &chip.status {
        refuse_keyword(&bit.name, report.at(&["status", &bit.name]), report);
    }
}

fn refuse_keyword(word: &str, span: &Span, report: &Report) {
    if is_keyword(word) {
        report.add(Problem::new(
            span,
            format!("`{word}` is a keyword in Rust"),
            "choose another name",
        ));
    }
}

/// A set of names that must stay distinct after `convert` has turned them into Rust identifiers.
struct Namespace<'a> {
    report: &'a Report<'a>,
    convert: fn(&str) -> String,
    names: HashMap<String, (&'a str, &'a Span)>,
}

impl<'a> Namespace<'a> {
    fn new(report: &'a Report<'a>, convert: fn(&str) -> String) -> Self {
        Self {
            report,
            convert,
            names: HashMap::new(),
        }
    }

    /// Adds `name`, and reports it if a different name converts to the same identifier.
    fn add(&mut self, name: &'a str, span: &'a Span) {
        let rust = (self.convert)(name);
        let (first, place) = *self.names.entry(rust.clone()).or_insert((name, span));
        if first != name {
            let message = format!("`{first}` and `{name}` are both `{rust}` in Rust");
            self.report.add(
                Problem::new(span, message, "rename one of them").also(Some(place), "the other"),
            );
        }
    }
}
