//! The Cargo features. Each chip has one, which also enables the boards that use that chip.

use std::{
    collections::{BTreeMap, BTreeSet},
    fs,
    path::Path,
};

use anyhow::{Context, Result};
use panelkit_codegen::Description;

use crate::catalogue::Catalogue;

/// The list of the chips that are compiled even without their feature.
const ALWAYS_BUILT: &str = "chips/always-built.txt";

/// The last line of a manifest that is not generated. It is inside the table `[features]`.
pub(crate) const MARKER: &str = "# The rest of this file is written by `cargo xtask gen`.\n";

/// The manifests that have the features, each with the crate that it passes them on to.
pub(crate) const MANIFESTS: [(&str, Option<&str>); 3] = [
    ("Cargo.toml", Some("panelkit-boards")),
    ("boards/Cargo.toml", Some("panelkit-chips")),
    ("chips/Cargo.toml", None),
];

/// Returns the files, apart from the descriptions, that [`Features`] reads.
pub(crate) fn files() -> impl Iterator<Item = &'static str> {
    MANIFESTS
        .map(|(path, _)| path)
        .into_iter()
        .chain([ALWAYS_BUILT])
}

/// Which chips need a feature, and what each feature enables.
pub(crate) struct Features {
    always_built: BTreeSet<String>,
    /// For each chip, the other chips that it or its boards build on and that are not always built.
    needs: BTreeMap<String, BTreeSet<String>>,
}

impl Features {
    /// Works out the features from the descriptions and the list of chips that are always built.
    pub(crate) fn of(catalogue: &Catalogue) -> Result<Self> {
        let list = read(&catalogue.root, ALWAYS_BUILT)?;
        let lines = list.lines().filter(|line| !line.starts_with('#'));
        let mut features = Self {
            always_built: lines
                .flat_map(str::split_whitespace)
                .map(str::to_owned)
                .collect(),
            needs: BTreeMap::new(),
        };
        for (_, description) in &catalogue.entries {
            let Some(chip) = description.chip() else {
                continue;
            };
            let mut needs = features.optional_chips(description);
            needs.remove(&chip.about.name);
            features
                .needs
                .entry(chip.about.name.clone())
                .or_default()
                .extend(needs);
        }
        Ok(features)
    }

    /// Returns the chips that `description` is or builds on, apart from those that are always built.
    fn optional_chips(&self, description: &Description) -> BTreeSet<String> {
        let needs = description.needs();
        let mut chips =
            BTreeSet::from_iter(needs.iter().flat_map(|need| self.optional_chips(need)));
        if matches!(description, Description::Chip(_))
            && !self.always_built.contains(description.name())
        {
            chips.insert(description.name().to_owned());
        }
        chips
    }

    /// Returns the feature without which `description` is not compiled, if there is one.
    pub(crate) fn gate(&self, description: &Description) -> Option<String> {
        let chip = description.chip()?;
        (!self.optional_chips(description).is_empty()).then(|| chip.about.name.clone())
    }

    /// Returns the text of the manifest at `path` with the current features, each of which also
    /// enables the feature of the same name in the crate `next`.
    pub(crate) fn manifest(&self, root: &Path, path: &str, next: Option<&str>) -> Result<String> {
        let old = read(root, path)?;
        let (kept, _) = (old.split_once(MARKER))
            .with_context(|| format!("{path} lacks the line `{}`", MARKER.trim_end()))?;
        let mut text = format!("{kept}{MARKER}");
        let mut optional = String::new();
        for (chip, needs) in &self.needs {
            let mut enables: Vec<String> = needs.iter().cloned().collect();
            if !(enables.is_empty() && self.always_built.contains(chip)) {
                enables.extend(next.map(|next| format!("{next}/{chip}")));
                optional += &format!("\n    {chip:?},");
            }
            text += &format!("{chip} = {enables:?}\n");
        }
        let end = if optional.is_empty() { "" } else { "\n" };
        Ok(format!("{text}all-chips = [{optional}{end}]\n"))
    }
}

/// Reads a text file, which git may have checked out with CRLF.
fn read(root: &Path, path: &str) -> Result<String> {
    let text =
        fs::read_to_string(root.join(path)).with_context(|| format!("cannot read {path}"))?;
    Ok(text.replace("\r\n", "\n"))
}
