//! Tests of loading, from the bytes of a file to the checked model or a report.

mod encodings;
mod extending;
mod files;
mod limits;
mod mistakes;
mod mutations;
mod shipped;
mod wiring;

use std::{
    fs,
    path::{Path, PathBuf},
    sync::{Arc, LazyLock},
};

use panelkit_codegen::{
    Description, Error, Library, Source,
    model::{Board, Chip},
};

const TINY: &str = include_str!("data/tiny.ron");

/// Made-up descriptions, so that no expectation changes when the shipped ones do.
static MADE_UP: LazyLock<Library> = LazyLock::new(|| {
    Library::new([
        Source::from_bytes("tiny.ron", TINY),
        Source::from_bytes("tiny-plain.ron", include_str!("data/tiny-plain.ron")),
        Source::from_bytes("tiny-board.ron", include_str!("data/tiny-board.ron")),
    ])
});

/// The descriptions in this repository.
static SHIPPED: LazyLock<Library> = LazyLock::new(|| {
    Library::from_folders(["../chips/data", "../boards/data"].map(in_crate)).unwrap()
});

fn in_crate(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

fn load(bytes: impl AsRef<[u8]>) -> Result<Description, Error> {
    MADE_UP.load(Source::from_bytes("mine.ron", bytes))
}

/// Returns the error report for `bytes`, which must fail to load.
fn report(bytes: impl AsRef<[u8]>) -> String {
    load(bytes).map(drop).unwrap_err().to_string()
}

/// Returns the text of a chip that extends `tiny` with `keys`.
fn child(keys: &str) -> String {
    format!("Chip(name: \"mine\", extends: \"tiny\", {keys})")
}

fn chip(keys: &str) -> Arc<Chip> {
    load(child(keys)).unwrap().chip().unwrap()
}

fn board(keys: &str) -> Arc<Board> {
    load(format!("Board(name: \"mine\", {keys})"))
        .unwrap()
        .board()
        .unwrap()
}

/// Creates a temporary folder with `files`, each a relative path and its text.
fn folder(files: &[(impl AsRef<Path>, impl AsRef<[u8]>)]) -> tempfile::TempDir {
    let folder = tempfile::Builder::new()
        .prefix("mes écrans ")
        .tempdir()
        .unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    folder
}
