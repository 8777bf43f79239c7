//! Finds a compiler for a target: rustup's if it has the target, else one that builds `core`.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};
use serde::Deserialize;

use super::{ask, folder, output};

const APT: &str = "apt-get install --no-install-recommends rustc-web cargo-web rust-web-src";

/// For `clippy-driver`, with its separator. What it builds is never used, so it need not optimise.
const LINT_ARGUMENTS: &str = "-Dwarnings__CLIPPY_HACKERY__-Copt-level=0";

/// A compiler that can build for one target.
pub(crate) struct Toolchain {
    /// `None` is the host.
    target: Option<&'static str>,
    /// Where the tools are; empty for those on the `PATH`.
    bin: PathBuf,
    builds_core: bool,
}

impl Toolchain {
    /// The compiler on the `PATH`, building for this machine.
    pub(crate) fn host() -> Self {
        Self {
            target: None,
            bin: PathBuf::new(),
            builds_core: false,
        }
    }

    /// Returns the best compiler on this machine for `target`, or an error that says how to get one.
    pub(crate) fn find(target: &'static str) -> Result<Self> {
        let usual = Self {
            target: Some(target),
            ..Self::host()
        };
        let libraries = ask("rustc", &["--print", "target-libdir", "--target", target]);
        if libraries.is_some_and(|folder| Path::new(&folder).is_dir()) {
            return Ok(usual);
        }
        [debian_bin(), Some(usual.bin)]
            .into_iter()
            .flatten()
            .map(|bin| Self {
                target: Some(target),
                bin,
                builds_core: true,
            })
            .find(Self::has_core_source)
            .with_context(|| {
                // rustup has no ready-made `core` for AVR.
                let rustup = match target {
                    "avr-none" => "rustup component add rust-src".to_owned(),
                    _ => format!("rustup target add {target}"),
                };
                format!(
                    "no compiler for {target}. Install one with either of:\n  {rustup}\n  {APT}"
                )
            })
    }

    fn has_core_source(&self) -> bool {
        ask(self.bin.join("rustc"), &["--print", "sysroot"]).is_some_and(|root| {
            Path::new(&root)
                .join("lib/rustlib/src/rust/library/core")
                .is_dir()
        })
    }

    /// Returns the compiler's name and version, such as `rustc 1.96.0`.
    pub(crate) fn version(&self) -> Result<String> {
        let line = output(Command::new(self.bin.join("rustc")).arg("--version"))?;
        Ok(line
            .split_whitespace()
            .take(2)
            .collect::<Vec<_>>()
            .join(" "))
    }

    /// Returns a release-mode cargo command that runs in `package`: a folder in `firmware`, or a full path.
    pub(crate) fn cargo(&self, subcommand: &str, package: &str) -> Result<Command> {
        let mut cargo = Command::new(self.bin.join("cargo"));
        cargo.current_dir(folder().join(package));
        cargo.args([subcommand, "--release", "--quiet"]);
        cargo.env("CARGO_TARGET_DIR", target_folder()?);
        let Some(target) = self.target else {
            return Ok(cargo);
        };
        cargo.args(["--target", target]);
        if self.builds_core {
            let variable = target.to_uppercase().replace('-', "_");
            cargo
                .arg("-Zbuild-std=core")
                .env("RUSTC_BOOTSTRAP", "1")
                .env("RUSTC", self.bin.join("rustc"))
                .env(format!("CARGO_TARGET_{variable}_LINKER"), linker()?);
        }
        Ok(cargo)
    }

    /// Builds the programs `names` of `package` (all, if there are none), and returns their paths.
    pub(crate) fn build(&self, package: &str, names: &[&str]) -> Result<BTreeMap<String, PathBuf>> {
        #[derive(Deserialize)]
        struct Message {
            executable: Option<PathBuf>,
        }

        let mut cargo = self.cargo("build", package)?;
        cargo.arg("--message-format=json-render-diagnostics");
        cargo.args(names.iter().flat_map(|name| ["--bin", name]));
        let messages = output(&mut cargo).with_context(|| format!("building {package}"))?;
        Ok(messages
            .lines()
            .filter_map(|line| serde_json::from_str::<Message>(line).ok()?.executable)
            .filter_map(|path| Some((path.file_stem()?.to_str()?.to_owned(), path)))
            .collect())
    }

    /// Runs clippy on `package`, and fails on any warning.
    pub(crate) fn lint(&self, package: &str) -> Result<()> {
        let clippy = self.bin.join("clippy-driver");
        ask(&clippy, &["--version"]).context(
            "no clippy for this compiler. Install it with `rustup component add clippy`, \
             or `apt-get install rust-web-clippy` for Debian's",
        )?;
        // `cargo clippy` would check `core` and every HAL over again; a build reuses them.
        // Linking would take most of the time, so the linker is `true`. Only `cargo rustc` can set
        // that for a program and not for its build script.
        for program in self.build(package, &[])?.keys() {
            let mut cargo = self.cargo("rustc", package)?;
            cargo
                .args(["--bin", program, "--", "-Clto=off", "-Clinker=true"])
                .env("RUSTC_WORKSPACE_WRAPPER", &clippy)
                .env("CLIPPY_ARGS", LINT_ARGUMENTS);
            super::run(&mut cargo).with_context(|| format!("linting {package}/{program}"))?;
        }
        Ok(())
    }
}

/// Where everything is built, so that all programs share `core` and the HALs' host tools.
pub(crate) fn target_folder() -> Result<PathBuf> {
    let chosen = std::env::var_os("CARGO_TARGET_DIR").map(std::path::absolute);
    Ok(chosen
        .transpose()?
        .unwrap_or_else(|| folder().join("target")))
}

/// The folder of Debian's `rustc`, if its `cargo` is there too.
fn debian_bin() -> Option<PathBuf> {
    let files = ask("dpkg", &["--listfiles", "rustc-web", "cargo-web"])?;
    let rustc = files.lines().find(|file| file.ends_with("/bin/rustc"))?;
    Some(Path::new(rustc).parent()?.to_owned())
}

/// Debian's compiler comes without a linker, so it borrows rustup's.
fn linker() -> Result<PathBuf> {
    ask("rustc", &["--print", "target-libdir"])
        .map(|libraries| Path::new(&libraries).with_file_name("bin/rust-lld"))
        .filter(|linker| linker.is_file())
        .or_else(|| ask("ld.lld", &["--version"]).map(|_| "ld.lld".into()))
        .context("no linker for firmware. Install Rust with rustup, or `apt-get install lld`")
}
