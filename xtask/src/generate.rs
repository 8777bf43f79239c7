//! `cargo xtask gen`: writes the committed bindings, the Cargo features and the support table.

use std::{
    collections::BTreeMap,
    fs,
    path::{Path, PathBuf},
};

use anyhow::{Context, Result};
use panelkit_codegen::{Description, emit, emit::Home, write_atomically};

use crate::{
    catalogue::{CRATES, Catalogue, files},
    evidence::Evidence,
    features::{Features, MANIFESTS},
    support,
};

/// Generated files by their path from the root.
pub(crate) struct Output(BTreeMap<PathBuf, String>);

/// How a file on disk differs from the generator's output.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Drift {
    Missing,
    /// The file is stale, or was edited.
    Differs,
    /// No description produces the file.
    Orphaned,
}

/// Brings every generated file under `root` up to date, and removes orphaned ones.
pub(crate) fn run(root: &Path) -> Result<()> {
    let catalogue = Catalogue::load(root)?;
    // All output is generated before any file is written, so a faulty description changes nothing.
    let output = Output::of(&catalogue)?;
    let drifts = output.drifts(root)?;
    for (path, drift) in &drifts {
        let target = root.join(path);
        let done = match output.0.get(path) {
            Some(text) => fs::create_dir_all(target.parent().unwrap_or(root))
                .and_then(|()| write_atomically(&target, text.as_bytes())),
            None => fs::remove_file(&target),
        };
        done.with_context(|| format!("cannot update {}", path.display()))?;
        println!(
            "{} {}",
            if *drift == Drift::Orphaned {
                "removed"
            } else {
                "wrote"
            },
            path.display()
        );
    }
    println!(
        "{} descriptions, {} files changed",
        catalogue.entries.len(),
        drifts.len()
    );
    Ok(())
}

impl Output {
    /// Generates the text of every file, in memory.
    pub(crate) fn of(catalogue: &Catalogue) -> Result<Self> {
        let features = Features::of(catalogue)?;
        let mut output = BTreeMap::new();
        for (path, next) in MANIFESTS {
            output.insert(path.into(), features.manifest(&catalogue.root, path, next)?);
        }
        for (folder, home) in CRATES {
            let own = catalogue.entries.iter().filter(|(other, _)| *other == home);
            let own: Vec<_> = own.map(|(_, description)| description.clone()).collect();
            for description in &own {
                let file = format!("{}.rs", emit::module_ident(description.about()));
                output.insert(
                    generated(folder).join(file),
                    emit::module(description, home),
                );
            }
            output.insert(
                Path::new(folder).join("data/lib.rs"),
                emit::data_index(&own),
            );
            let gated = own.into_iter().map(|description| {
                let feature = features.gate(&description);
                (description, feature)
            });
            output.insert(
                generated(folder).join("mod.rs"),
                emit::index(&Vec::from_iter(gated)),
            );
        }
        output.insert(
            "docs/support.md".into(),
            support::page(catalogue, &Evidence::load(&catalogue.root)?),
        );
        output.insert(TYPE_LIST.into(), type_list(catalogue));
        Ok(Self(output))
    }

    /// Returns the files under `root` that are missing, differ from the output, or are orphaned.
    pub(crate) fn drifts(&self, root: &Path) -> Result<Vec<(PathBuf, Drift)>> {
        let mut drifts = Vec::new();
        for (path, text) in &self.0 {
            // Git may check files out with CRLF.
            match fs::read(root.join(path))
                .map(|bytes| String::from_utf8_lossy(&bytes).replace("\r\n", "\n"))
            {
                Ok(found) if found == *text => {}
                Ok(_) => drifts.push((path.clone(), Drift::Differs)),
                Err(_) => drifts.push((path.clone(), Drift::Missing)),
            }
        }
        for (folder, _) in CRATES {
            for file in files(&root.join(generated(folder)), "rs")? {
                let path = file.strip_prefix(root)?;
                if !self.0.contains_key(path) {
                    drifts.push((path.to_owned(), Drift::Orphaned));
                }
            }
        }
        Ok(drifts)
    }
}

/// The file that tells the tests of generated tables which types there are.
const TYPE_LIST: &str = "tests/buses/generated/types.rs";

/// Returns the text of [`TYPE_LIST`], with a row for each chip and board: its type, name, memory
/// model and buses.
fn type_list(catalogue: &Catalogue) -> String {
    let row = |(home, description): &(Home, Description)| {
        let board = description.board()?;
        let module = if *home == Home::Chips {
            "chips"
        } else {
            "boards"
        };
        let (type_, name) = (emit::type_ident(&board.about), &board.about.name);
        let buses: Vec<_> = board
            .buses
            .iter()
            .map(|bus| format!("{:?}", bus.name))
            .collect();
        let (model, buses) = (board.chip.model, buses.join(", "));
        Some(format!(
            "    {module}::{type_}, {name:?}, {model:?}, [{buses}];\n"
        ))
    };
    let rows: String = catalogue.entries.iter().filter_map(row).collect();
    format!(
        "{} by `cargo xtask gen`. Do not edit.\n\ntypes! {{\n{rows}}}\n",
        emit::HEADER
    )
}

fn generated(folder: &str) -> PathBuf {
    Path::new(folder).join("src").join("generated")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn drifts(root: &Path) -> Vec<(String, Drift)> {
        let drifts = Output::of(&Catalogue::load(root).unwrap())
            .unwrap()
            .drifts(root)
            .unwrap();
        drifts
            .into_iter()
            .map(|(path, drift)| (path.file_name().unwrap().display().to_string(), drift))
            .collect()
    }

    /// Creates a temporary checkout with one chip, and runs the generator in it.
    fn small_checkout() -> tempfile::TempDir {
        let root = tempfile::tempdir().unwrap();
        fs::create_dir_all(root.path().join("chips/data")).unwrap();
        fs::create_dir_all(root.path().join("boards/data")).unwrap();
        let data = "chips/data/splc501c.ron";
        for file in crate::features::files().chain([data]) {
            fs::copy(crate::root().join(file), root.path().join(file)).unwrap();
        }
        run(root.path()).unwrap();
        root
    }

    fn edit(path: &Path, from: &str, to: &str) {
        let text = fs::read_to_string(path).unwrap();
        assert!(text.contains(from));
        fs::write(path, text.replacen(from, to, 1)).unwrap();
    }

    #[test]
    fn the_committed_files_are_current() {
        assert_eq!(drifts(&crate::root()), [], "run `cargo xtask gen`");
    }

    #[test]
    fn stale_edited_missing_and_orphaned_files_are_found_and_fixed() {
        let root = small_checkout();
        let root = root.path();
        assert_eq!(drifts(root), []);

        edit(
            &root.join("chips/data/splc501c.ron"),
            "1110_0011",
            "1110_0111",
        );
        edit(&root.join("chips/src/generated/mod.rs"), "pub mod", "mod");
        fs::remove_file(root.join("boards/src/generated/mod.rs")).unwrap();
        fs::write(root.join("chips/src/generated/gone.rs"), "").unwrap();
        let expected = [
            ("mod.rs", Drift::Missing),
            ("mod.rs", Drift::Differs),
            ("splc501c.rs", Drift::Differs),
            ("gone.rs", Drift::Orphaned),
        ];
        assert_eq!(
            drifts(root),
            expected.map(|(name, drift)| (name.to_owned(), drift))
        );

        run(root).unwrap();
        assert_eq!(drifts(root), []);
    }

    #[test]
    fn a_new_chip_and_its_boards_need_its_feature() {
        let root = small_checkout();
        let root = root.path();
        for (path, text) in [
            (
                "chips/data/base.ron",
                r#"Chip(name: "base", extends: "splc501c")"#,
            ),
            (
                "chips/data/child.ron",
                r#"Chip(name: "child", extends: "base", aliases: ["kid"])"#,
            ),
            (
                "boards/data/new.ron",
                r#"Board(name: "new", chip: "child")"#,
            ),
            (
                "boards/data/old.ron",
                r#"Board(name: "old", chip: "splc501c")"#,
            ),
        ] {
            fs::write(root.join(path), text).unwrap();
        }
        run(root).unwrap();

        let read = |path| fs::read_to_string(root.join(path)).unwrap();
        let features = |path| {
            read(path)
                .split_once(crate::features::MARKER)
                .unwrap()
                .1
                .to_owned()
        };
        let all = "splc501c = []\nall-chips = [\n    \"base\",\n    \"child\",\n]\n";
        assert_eq!(
            features("chips/Cargo.toml"),
            format!("base = []\nchild = [\"base\"]\n{all}")
        );
        assert_eq!(
            features("Cargo.toml"),
            format!(
                "base = [\"panelkit-boards/base\"]\nchild = [\"base\", \"panelkit-boards/child\"]\n{all}"
            )
        );
        let (chips, boards) = (
            read("chips/src/generated/mod.rs"),
            read("boards/src/generated/mod.rs"),
        );
        assert!(chips.contains("#[cfg(feature = \"child\")]\npub mod child;\npub mod splc501c;"));
        assert!(chips.contains("#[cfg(feature = \"child\")]\npub type Kid"));
        assert!(boards.contains("#[cfg(feature = \"child\")]\npub mod new;\npub mod old;"));
    }

    #[test]
    fn a_failed_run_changes_nothing() {
        let root = small_checkout();
        let generated = root.path().join("chips/src/generated/splc501c.rs");
        let before = fs::read(&generated).unwrap();
        edit(
            &root.path().join("chips/data/splc501c.ron"),
            "1110_0011",
            "1110_0111",
        );
        fs::write(root.path().join("chips/data/zz.ron"), "Chip(name: \"zz\")").unwrap();

        let error = run(root.path()).unwrap_err().to_string();
        assert!(error.contains("chips/data/zz.ron"), "{error}");
        assert_eq!(fs::read(&generated).unwrap(), before);
    }
}
