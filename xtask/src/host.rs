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

/// How often each project is built.
const ROUNDS: usize = 3;

/// The start of a library that starts a 128x64 OLED on I2C and flushes a frame.
const SIGNATURE: &str = "#![no_std]
use embedded_hal_async::{delay::DelayNs, i2c::I2c};
pub async fn show(i2c: impl I2c, _delay: impl DelayNs) -> Option<()>";

const SSD1306_DEPENDENCIES: &str = "ssd1306 = { version = '0.10', features = ['async'] }";

const SSD1306_PROGRAM: &str = "{
    use ssd1306::{I2CDisplayInterface, Ssd1306Async, prelude::*};
    let oled = Ssd1306Async::new(I2CDisplayInterface::new(i2c), DisplaySize128x64, DisplayRotation::Rotate0);
    let mut oled = oled.into_buffered_graphics_mode();
    oled.init().await.ok()?;
    oled.flush().await.ok()
}";

const PANELKIT_PROGRAM: &str = "{
    use panelkit::{boards::Ssd1306_128x64, prelude::*, transports};
    let oled = Ssd1306_128x64::new(transports::I2c::new(i2c), _delay);
    oled.init().await.ok()?.buffered().flush().await.ok()
}";

/// What to measure.
#[derive(Clone, Copy, clap::ValueEnum)]
pub(crate) enum Measurement {
    /// Check and generate catalogues of up to ten times the shipped size.
    Generator,
    /// Build a project with one display from nothing, with panelkit and with `ssd1306`.
    Build,
}

/// Prints the table of the `only` measurement, or of both.
pub(crate) fn run(root: &Path, only: Option<Measurement>) -> Result<()> {
    match only {
        Some(Measurement::Generator) => time_generator(root),
        Some(Measurement::Build) => time_builds(root),
        None => time_generator(root).and_then(|()| time_builds(root)),
    }
}

fn time_generator(root: &Path) -> Result<()> {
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
    Ok(())
}

fn time_builds(root: &Path) -> Result<()> {
    let panelkit = |features| {
        let path = root.display().to_string();
        format!("panelkit = {{ path = {path:?}, features = [{features}] }}")
    };
    let projects = [
        (
            "`ssd1306`, async",
            SSD1306_DEPENDENCIES.to_owned(),
            SSD1306_PROGRAM,
        ),
        ("`panelkit`", panelkit("'ssd1306'"), PANELKIT_PROGRAM),
        (
            "`panelkit` with `macros`",
            panelkit("'ssd1306', 'macros'"),
            PANELKIT_PROGRAM,
        ),
    ];
    // The projects take turns, so that a slow spell of the machine affects all alike.
    let mut times = projects.each_ref().map(|_| Vec::new());
    for _ in 0..ROUNDS {
        for ((_, dependencies, program), times) in projects.iter().zip(&mut times) {
            times.push(clean_build(root, dependencies, program)?);
        }
    }
    let medians = times.map(|mut times| {
        times.sort();
        times[ROUNDS / 2]
    });
    println!("\n| One display, driven by | Clean debug build | Ratio |\n|---|---:|---:|");
    for ((title, ..), time) in projects.iter().zip(medians) {
        println!(
            "| {title} | {time:.1?} | {:.2} |",
            time.div_duration_f64(medians[0])
        );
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

/// Returns how long a project takes to build from nothing, not counting downloads.
fn clean_build(root: &Path, dependencies: &str, program: &str) -> Result<Duration> {
    let project = tempfile::tempdir()?;
    let project = project.path();
    let manifest = format!(
        "[package]\nname = 'user'\nedition = '2024'\n[lib]\npath = 'lib.rs'\n\
         [dependencies]\nembedded-hal-async = '1'\n{dependencies}\n"
    );
    fs::write(project.join("Cargo.toml"), manifest)?;
    fs::write(project.join("lib.rs"), format!("{SIGNATURE} {program}"))?;
    fs::copy(root.join("Cargo.lock"), project.join("Cargo.lock"))?;
    let cargo = |subcommand| {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args([subcommand, "--quiet"]).current_dir(project);
        cross::run(cargo.env("CARGO_TARGET_DIR", project.join("target")))
    };
    cargo("fetch")?;
    Ok(timed(|| cargo("build"))?.1)
}
