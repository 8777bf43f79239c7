//! The shipped descriptions, read from the checkout.

use std::{
    fs,
    path::{Path, PathBuf},
    sync::Arc,
};

use anyhow::{Context, Result, bail};
use panelkit_codegen::{Description, Library, Source, emit::Home, model::Chip};

/// The crates that hold descriptions, by folder.
pub(crate) const CRATES: [(&str, Home); 2] = [("chips", Home::Chips), ("boards", Home::Boards)];

/// Every description in a checkout, loaded and checked.
pub(crate) struct Catalogue {
    pub(crate) root: PathBuf,
    /// The chips' crate and then the boards', each in the order of the file names.
    pub(crate) entries: Vec<(Home, Description)>,
}

impl Catalogue {
    /// Loads every description under `root`. The error lists the problems of all files.
    pub(crate) fn load(root: &Path) -> Result<Self> {
        let mut sources = Vec::new();
        for (folder, home) in CRATES {
            for path in files(&root.join(folder).join("data"), "ron")? {
                let name = format!(
                    "{folder}/data/{}",
                    path.file_name().unwrap_or_default().display()
                );
                // A source without a path counts as shipped, as these files do for users.
                sources.push((
                    home,
                    stem(&path),
                    Source {
                        name,
                        path: None,
                        ..Source::read(&path)?
                    },
                ));
            }
        }
        let library = Library::new(sources.iter().map(|(.., source)| source.clone()));
        let (mut entries, mut problems) = (Vec::new(), Vec::new());
        for (home, stem, source) in sources {
            match library.load_name(&stem) {
                Ok(description) if description.about().name == stem => {
                    entries.push((home, description))
                }
                Ok(_) => problems.push(format!(
                    "{}: the file must be named after what it describes",
                    source.name
                )),
                Err(error) if problems.contains(&error.to_string()) => {}
                Err(error) => problems.push(error.to_string()),
            }
        }
        if !problems.is_empty() {
            bail!(
                "the descriptions have problems\n\n{}",
                problems.join("\n\n")
            );
        }
        Ok(Self {
            root: root.to_owned(),
            entries,
        })
    }

    pub(crate) fn chips(&self) -> impl Iterator<Item = &Arc<Chip>> {
        self.entries
            .iter()
            .filter_map(|(_, description)| match description {
                Description::Chip(chip) => Some(chip),
                _ => None,
            })
    }
}

/// Returns the files in `folder` that end in `extension`, sorted by name. A missing folder has
/// none.
pub(crate) fn files(folder: &Path, extension: &str) -> Result<Vec<PathBuf>> {
    if !folder.exists() {
        return Ok(Vec::new());
    }
    let entries =
        fs::read_dir(folder).with_context(|| format!("cannot list {}", folder.display()))?;
    let mut paths = entries
        .map(|entry| Ok(entry?.path()))
        .collect::<Result<Vec<_>>>()?;
    paths.retain(|path| path.extension().is_some_and(|found| found == extension));
    paths.sort_by_key(|path| stem(path));
    Ok(paths)
}

pub(crate) fn stem(path: &Path) -> String {
    path.file_stem()
        .unwrap_or_default()
        .to_string_lossy()
        .into_owned()
}
