//! Checks on the emulator what firmware has sent.

use anyhow::{Context, Result, bail, ensure};
use embedded_graphics::prelude::{PixelColor, Size};
use panelkit_emulator::{Dot, Emulator, Glass, Sketch};

use crate::catalogue::Catalogue;

/// Returns an emulator of the shipped board `name`, just powered up.
pub(crate) fn module(catalogue: &Catalogue, name: &str) -> Result<Emulator> {
    let mut descriptions = catalogue.entries.iter().map(|(_, description)| description);
    let description = descriptions.find(|description| description.about().name == name);
    let board = description.and_then(|description| description.board());
    Ok(Emulator::from_board(
        board.with_context(|| format!("there is no board `{name}`"))?,
    ))
}

/// Returns the picture that `draw` makes on a `background` of `size`, without any driver.
pub(crate) fn sketch<C: PixelColor + Into<Dot>>(
    size: Size,
    background: C,
    draw: impl FnOnce(&mut Sketch<C>) -> Result<(), std::convert::Infallible>,
) -> Glass {
    let mut sketch = Sketch::new(size, background);
    let Ok(()) = draw(&mut sketch);
    sketch.glass()
}

/// Fails unless the glass shows `expected`.
pub(crate) fn expect_glass(module: &Emulator, expected: &Glass) -> Result<()> {
    let glass = module.glass();
    if glass != *expected {
        let causes: String = module
            .why_blank()
            .iter()
            .map(|cause| format!("\n{cause}"))
            .collect();
        bail!("the glass shows\n{glass}\ninstead of\n{expected}{causes}");
    }
    Ok(())
}

/// Fails if the emulator has found anything wrong.
pub(crate) fn expect_no_findings(module: &Emulator) -> Result<()> {
    let findings: Vec<_> = module.findings().iter().map(ToString::to_string).collect();
    ensure!(
        findings.is_empty(),
        "the emulator objects:\n{}",
        findings.join("\n")
    );
    Ok(())
}
