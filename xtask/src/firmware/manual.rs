//! Builds the project that `docs/getting-started.md` describes, from the page itself.

use std::fs;
use std::path::PathBuf;

use anyhow::{Context, Result};

use crate::cross::toolchain::{Toolchain, target_folder};
use crate::cross::{self, rp2040};

/// The path to the checkout that the page tells its reader to use.
const CHECKOUT: &str = "\"../panelkit\"";

/// Builds the project, and returns the path of its program.
pub(super) fn build() -> Result<PathBuf> {
    let page = fs::read_to_string(crate::root().join("docs/getting-started.md"))?;
    let project = target_folder()?.join("getting-started");
    if project.exists() {
        fs::remove_dir_all(&project)?;
    }
    for (name, text) in files(&page) {
        let mut text = text.replace(CHECKOUT, &format!("'{}'", crate::root().display()));
        if name == "Cargo.toml" {
            // The target folder may lie inside one of our workspaces.
            text += "\n[workspace]\n";
        }
        let path = project.join(name);
        fs::create_dir_all(path.parent().unwrap_or(&project))?;
        fs::write(path, text)?;
    }
    // With the examples' versions, the HAL is built already.
    fs::copy(
        cross::folder().join("Cargo.lock"),
        project.join("Cargo.lock"),
    )?;
    let programs = Toolchain::find(rp2040::TARGET)?.build(&project.to_string_lossy(), &[])?;
    programs
        .into_values()
        .next()
        .context("the page describes no program")
}

/// Returns each fenced block that follows a line ending in ``` `NAME`: ```, with that name.
fn files(page: &str) -> Vec<(&str, &str)> {
    let parts: Vec<_> = page.split("```").collect();
    let pairs = parts.as_chunks().0.iter();
    pairs
        .filter_map(|[before, block]| {
            let (_, name) = before.trim_end().strip_suffix("`:")?.rsplit_once('`')?;
            Some((name, block.split_once('\n')?.1))
        })
        .collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_named_blocks_are_files() {
        let page =
            "Run:\n\n```sh\nls\n```\n\nPut `this` in `src/a.rs`:\n\n```rust\nfn a() {}\n```\n";
        assert_eq!(super::files(page), [("src/a.rs", "fn a() {}\n")]);
    }
}
