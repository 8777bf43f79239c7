//! `cargo xtask host`: what panelkit costs on the developer's machine.

use std::{
    fs,
    path::Path,
    process::Command,
    time::{Duration, Instant},
};

use anyhow::Result;

use crate::{
    catalogue::{CRATES, Catalogue},
    cross,
    generate::Output,
};

pub(crate) fn run(root: &Path) -> Result<()> {
    let catalogue = Catalogue::load(root)?;
    println!("| Descriptions | Check | Generate | Both, each |\n|---:|---:|---:|---:|");
    for copies in [1, 2, 5, 10] {
        let folder = tempfile::tempdir()?;
        multiply(&catalogue, copies, folder.path())?;
        let (larger, check) = timed(|| Catalogue::load(folder.path()))?;
        let (_, generate) = timed(|| Output::of(&larger))?;
        let count = larger.entries.len();
        let each = (check + generate) / u32::try_from(count)?;
        println!("| {count} | {check:.2?} | {generate:.2?} | {each:.1?} |");
    }

    let panelkit = |features| {
        format!(
            "panelkit = {{ path = {:?}, features = [{features}] }}",
            root.display().to_string()
        )
    };
    println!("\n| Dependency | Clean debug build |\n|---|---:|");
    for (title, dependency) in [
        (
            "`ssd1306`, async",
            r#"ssd1306 = { version = "0.10", features = ["async"] }"#.to_owned(),
        ),
        ("`panelkit`", panelkit("")),
        ("`panelkit` with `macros`", panelkit("'macros'")),
    ] {
        println!("| {title} | {:.1?} |", clean_build(root, &dependency)?);
    }
    Ok(())
}

fn timed<T>(work: impl FnOnce() -> Result<T>) -> Result<(T, Duration)> {
    let start = Instant::now();
    Ok((work()?, start.elapsed()))
}

/// Writes the catalogue `copies` times into `root`. Each copy's names refer to that copy.
fn multiply(catalogue: &Catalogue, copies: u8, root: &Path) -> Result<()> {
    let abouts = || {
        catalogue
            .entries
            .iter()
            .map(|(_, description)| description.about())
    };
    let names: Vec<&String> = abouts()
        .flat_map(|about| about.aliases.iter().chain([&about.name]))
        .collect();
    for (folder, home) in CRATES {
        let folder = root.join(folder).join("data");
        fs::create_dir_all(&folder)?;
        for (_, description) in catalogue.entries.iter().filter(|(other, _)| *other == home) {
            let about = description.about();
            for copy in 0..copies {
                let rename = |piece: &str| match names.iter().any(|name| *name == piece) {
                    true => format!("copy{copy}-{piece}"),
                    false => piece.to_owned(),
                };
                let pieces: Vec<String> = about.file.text.split('"').map(rename).collect();
                fs::write(
                    folder.join(format!("{}.ron", rename(&about.name))),
                    pieces.join("\""),
                )?;
            }
        }
    }
    for file in crate::features::files() {
        fs::copy(catalogue.root.join(file), root.join(file))?;
    }
    Ok(())
}

/// How long a project with one dependency takes to build from nothing, downloads aside.
fn clean_build(root: &Path, dependency: &str) -> Result<Duration> {
    let project = tempfile::tempdir()?;
    let project = project.path();
    let manifest = format!(
        "[package]\nname = 'user'\nedition = '2024'\n[lib]\npath = 'lib.rs'\n[dependencies]\n{dependency}\n"
    );
    fs::write(project.join("Cargo.toml"), manifest)?;
    fs::write(project.join("lib.rs"), "#![no_std]\n")?;
    fs::copy(root.join("Cargo.lock"), project.join("Cargo.lock"))?;
    let cargo = |subcommand| {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args([subcommand, "--quiet"]).current_dir(project);
        cross::run(cargo.env("CARGO_TARGET_DIR", project.join("target")))
    };
    cargo("fetch")?;
    Ok(timed(|| cargo("build"))?.1)
}
