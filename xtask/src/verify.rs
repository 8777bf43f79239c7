//! `cargo xtask verify`: the generated files, the evidence, and every board on the emulator.

use std::{path::Path, process::Command};

use anyhow::{Context, Result, bail};
use panelkit_emulator::conformance;

use crate::{
    catalogue::Catalogue,
    cross,
    evidence::Evidence,
    generate::{Drift, Output},
};

/// The test suites that run on a few representative boards, unless `BOARDS` is set.
const SUITES: [&str; 3] = ["buses", "field_faults", "reliability"];

/// With `names`, only those boards run on the emulator, and only through the conformance suite.
pub(crate) fn run(root: &Path, names: &[String]) -> Result<()> {
    let catalogue = Catalogue::load(root)?;
    let mut problems = Vec::new();
    for (path, drift) in Output::of(&catalogue)?.drifts(root)? {
        let what = match drift {
            Drift::Missing => "is missing",
            Drift::Differs => "is stale or was edited",
            Drift::Orphaned => "has no description",
        };
        problems.push(format!("{} {what}; run `cargo xtask gen`", path.display()));
    }
    let evidence = Evidence::load(root)?;
    for chip in catalogue.chips() {
        problems.extend(evidence.judge(chip));
    }
    let boards = catalogue
        .entries
        .iter()
        .filter_map(|(_, description)| description.board());
    let boards: Vec<_> = boards
        .filter(|board| names.is_empty() || names.contains(&board.about.name))
        .collect();
    let unknown = names
        .iter()
        .filter(|name| !boards.iter().any(|board| board.about.name == **name));
    problems.extend(unknown.map(|name| format!("no chip or board is named `{name}`")));
    problems.extend(conformance::check(&boards).iter().map(ToString::to_string));
    if !problems.is_empty() {
        bail!("{} problems\n\n{}", problems.len(), problems.join("\n"));
    }
    if names.is_empty() {
        run_suites(root)?;
    }
    println!(
        "{} descriptions verified, {} of them on the emulator",
        catalogue.entries.len(),
        boards.len()
    );
    Ok(())
}

fn run_suites(root: &Path) -> Result<()> {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["test", "--quiet", "--workspace"]);
    cargo.args(SUITES.iter().flat_map(|suite| ["--test", suite]));
    cross::run(cargo.env("BOARDS", "all").current_dir(root))
        .context("running the test suites on every board")
}
