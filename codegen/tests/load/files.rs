//! Tests that writing a file loses no data and leaves no temporary file behind.

use std::{fs, io::ErrorKind};

use panelkit_codegen::{write_atomically, write_new};

use crate::folder;

#[test]
fn a_file_is_replaced_whole_or_not_at_all() {
    let folder = folder(&[("old", "old text")]);
    let [old, new] = ["old", "new"].map(|name| folder.path().join(name));
    assert_eq!(
        write_new(&old, "other").unwrap_err().kind(),
        ErrorKind::AlreadyExists
    );
    assert_eq!(fs::read(&old).unwrap(), b"old text");
    write_atomically(&old, "short").unwrap();
    write_new(&new, "fresh").unwrap();
    assert!(write_atomically(folder.path().join("missing/file"), "lost").is_err());
    assert_eq!(
        [old, new].map(|path| fs::read(path).unwrap()),
        [b"short", b"fresh"]
    );
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 2);
}

#[cfg(unix)]
#[test]
fn links_and_permissions_survive() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = folder(&[("real", "old"), ("usual", "")]);
    let [real, link, usual, new] =
        ["real", "link", "usual", "new"].map(|name| folder.path().join(name));
    let mode = |path| fs::metadata(path).unwrap().permissions().mode() & 0o777;
    fs::set_permissions(&real, fs::Permissions::from_mode(0o640)).unwrap();
    symlink(&real, &link).unwrap();
    write_atomically(&link, "new").unwrap();
    assert_eq!(
        (fs::read(&real).unwrap(), mode(&real)),
        (b"new".to_vec(), 0o640)
    );
    write_new(&new, "").unwrap();
    assert_eq!(mode(&new), mode(&usual));
}
