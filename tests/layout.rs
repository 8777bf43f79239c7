//! The layout that `docs/architecture.md` describes is the real one.

use std::{collections::BTreeSet, fs, path::Path};

use panelkit_codegen::model::MemoryModel;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// The folders that have a subfolder for each memory model.
const MODEL_FOLDERS: [&str; 3] = [
    "hal/src/driver",
    "codegen/src/models",
    "emulator/src/models",
];

/// Returns the path and the code, without comment lines, of each Rust file under `folder`.
fn sources(folder: &str) -> Vec<(String, String)> {
    let mut files = Vec::new();
    for entry in fs::read_dir(Path::new(ROOT).join(folder)).unwrap() {
        let entry = entry.unwrap();
        let path = format!("{folder}/{}", entry.file_name().display());
        if entry.path().is_dir() {
            files.extend(sources(&path));
        } else if path.ends_with(".rs") {
            let text = fs::read_to_string(entry.path()).unwrap();
            let code = text.lines().filter(|line| !line.trim().starts_with("//"));
            files.push((path, Vec::from_iter(code).join("\n")));
        }
    }
    files
}

/// Returns the first name of each path that starts with `crate::`, including those in a group.
fn imports(code: &str) -> BTreeSet<&str> {
    let mut names = BTreeSet::new();
    for rest in code.split("crate::").skip(1) {
        let mut depth = 0;
        let ends = rest.match_indices(['{', '}', ',']).map_while(|(at, mark)| {
            depth += i32::from(mark == "{") - i32::from(mark == "}");
            (depth > 0).then_some((depth == 1 && mark != "}").then_some(at + 1))
        });
        let starts = if rest.starts_with('{') {
            ends.flatten().collect()
        } else {
            vec![0]
        };
        let is_separator = |c: char| !c.is_alphanumeric() && c != '_';
        names.extend(
            starts
                .iter()
                .filter_map(|start| rest[*start..].trim_start().split(is_separator).next()),
        );
    }
    names
}

#[test]
fn each_memory_model_has_a_folder_in_each_crate() {
    for model in MemoryModel::ALL {
        let name = format!("{model:?}").to_lowercase();
        for folder in MODEL_FOLDERS {
            let entries = fs::read_dir(Path::new(ROOT).join(folder)).unwrap();
            let mut names = entries.map(|entry| entry.unwrap().file_name().display().to_string());
            assert!(
                names.any(|own| own.replace('_', "") == name),
                "{folder} has no folder for {model:?}"
            );
        }
    }
}

#[test]
fn shared_code_names_no_memory_model() {
    let crates = ["codegen/src", "emulator/src", "cli/src", "xtask/src"];
    for (path, code) in crates.into_iter().flat_map(sources) {
        for model in MemoryModel::ALL {
            let is_named = ["MemoryModel", "Spec"]
                .iter()
                .any(|type_| code.contains(&format!("{type_}::{model:?}")));
            assert!(
                !is_named || MODEL_FOLDERS.iter().any(|folder| path.starts_with(folder)),
                "{path} names {model:?}: ask for one of the model's properties instead"
            );
        }
    }
}

#[test]
fn a_stage_of_the_generator_imports_only_from_lower_layers() {
    assert_eq!(
        imports("use crate::{a::{b, c}, d};\nfn f(x: u8, y: u8) { crate::e::f() }"),
        BTreeSet::from(["a", "d", "e"])
    );
    let layers: [&[&str]; 3] = [
        &["library"],
        &["read", "check", "emit"],
        &["syntax", "lower"],
    ];
    for (height, layer) in layers.iter().enumerate() {
        for stage in *layer {
            let forbidden = layers[..=height].concat();
            for (path, code) in sources(&format!("codegen/src/{stage}")) {
                let wrong = (imports(&code).into_iter())
                    .find(|name| name != stage && forbidden.contains(name));
                assert_eq!(wrong, None, "{path}");
            }
        }
    }
}
