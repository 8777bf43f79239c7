//! Repository chores, run as `cargo xtask COMMAND`.

mod bench;
mod catalogue;
mod cross;
mod evidence;
mod features;
mod firmware;
mod generate;
mod host;
mod support;
mod verify;

use std::path::{Path, PathBuf};

use clap::Parser;

/// Repository chores.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Chore {
    /// Writes the bindings of the shipped chips and boards, and the support table.
    Gen,
    /// Checks that the generated code is current and that each chip matches its evidence, and runs
    /// the exhaustive suites on every chip and board.
    Verify {
        /// Runs only these chips and boards on the emulator.
        names: Vec<String>,
    },
    /// Compares panelkit with hand-written drivers, on an emulated Cortex-M0+.
    Bench(bench::Options),
    /// Links the example firmware for every MCU, and runs it on an emulated RP2040.
    Firmware(firmware::Options),
    /// Times the generator on growing catalogues, and a clean build beside `ssd1306`.
    Host {
        /// Takes only this measurement.
        only: Option<host::Measurement>,
    },
}

fn main() -> anyhow::Result<()> {
    match Chore::parse() {
        Chore::Gen => generate::run(&root()),
        Chore::Verify { names } => verify::run(&root(), &names),
        Chore::Bench(options) => bench::run(&options),
        Chore::Firmware(options) => firmware::run(&options),
        Chore::Host { only } => host::run(&root(), only),
    }
}

/// Returns the root folder of the checkout.
fn root() -> PathBuf {
    let xtask = Path::new(env!("CARGO_MANIFEST_DIR"));
    xtask.parent().unwrap_or(xtask).to_owned()
}
