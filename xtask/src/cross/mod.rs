//! Building for microcontrollers and running on an emulated one: what `firmware` and `bench` share.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};

pub(crate) mod elf;
pub(crate) mod judge;
pub(crate) mod rp2040;
pub(crate) mod toolchain;

/// The `firmware` folder.
pub(crate) fn folder() -> PathBuf {
    crate::root().join("firmware")
}

/// Runs `command` and returns its standard output. Its standard error goes to the terminal.
pub(crate) fn output(command: &mut Command) -> Result<String> {
    let name = command.get_program().display().to_string();
    let output = command
        .stderr(Stdio::inherit())
        .output()
        .with_context(|| format!("cannot start `{name}`"))?;
    let text = String::from_utf8_lossy(&output.stdout).into_owned();
    ensure!(
        output.status.success(),
        "`{name}` failed ({})",
        output.status
    );
    Ok(text)
}

/// Runs `command` on the terminal.
pub(crate) fn run(command: &mut Command) -> Result<()> {
    output(command.stdout(Stdio::inherit())).map(drop)
}

/// Returns what `program` prints, or `None` if it is missing or fails.
fn ask(program: impl AsRef<Path>, args: &[&str]) -> Option<String> {
    let output = Command::new(program.as_ref()).args(args).output().ok()?;
    let text = String::from_utf8_lossy(&output.stdout);
    output.status.success().then(|| text.trim().to_owned())
}
