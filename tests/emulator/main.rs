//! The emulator against the datasheets, in literal bytes and line changes.

mod descriptions;
mod faults;
mod findings;
mod glass;
mod modules;
mod paged;
mod pins;

use panelkit::{chips::Splc501c, hal::board::Described};
use panelkit_emulator::{Emulator, Finding, FindingKind};

/// SPLC501C 7.1: bias, ratio 4, volume 40, all three supply stages, display on.
const SPLC501C_ON: &[u8] = &[0xA2, 0x24, 0x81, 0x28, 0x2F, 0xAF];
/// The charge pump, sequential commons, display on.
const SSD1306_ON: &[u8] = &[0x8D, 0x14, 0xDA, 0x02, 0xAF];

/// A `B` that has been reset and sent `commands`.
fn started<B: Described>(commands: &[u8]) -> Emulator {
    let emulator = Emulator::of::<B>();
    emulator.reset();
    emulator.command(commands);
    emulator
}

/// An SPLC501C that is on, with its RAM clear and its pointer at the start.
fn cleared_splc501c() -> Emulator {
    let emulator = started::<Splc501c>(SPLC501C_ON);
    clear(&emulator, 9, 132);
    emulator
}

/// Clears RAM with the commands of the S1D15605 and its kin.
fn clear(emulator: &Emulator, pages: u8, columns: usize) {
    for page in 0..pages {
        emulator.command(&[0xB0 | page, 0x10, 0x00]);
        emulator.data(&vec![0; columns]);
    }
    emulator.command(&[0xB0, 0x10, 0x00]);
}

/// Eight rows of the glass in each of `columns`, as bytes with the top row in bit 0.
fn shown(emulator: &Emulator, page: usize, columns: impl IntoIterator<Item = usize>) -> Vec<u8> {
    let glass = emulator.glass();
    let byte = |x| {
        (0..8)
            .map(|bit| u8::from(glass.is_on(x, 8 * page + bit)) << bit)
            .sum()
    };
    columns.into_iter().map(byte).collect()
}

fn kinds(findings: Vec<Finding>) -> Vec<FindingKind> {
    findings.iter().map(|finding| finding.kind).collect()
}

/// The module `B`, long enough after power-up to take commands.
fn warm<B: panelkit::hal::board::Described>() -> Emulator {
    let module = Emulator::of::<B>();
    module.advance(std::time::Duration::from_secs(1));
    module
}
