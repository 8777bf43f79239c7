//! Writes files so that a reader never sees one half written.

use std::{
    fs,
    io::{self, Write},
    path::Path,
};

use tempfile::NamedTempFile;

/// Writes `bytes` to `path`. Afterwards the file holds either all of the bytes or its previous
/// content.
///
/// A symbolic link is followed, and an existing file keeps its permissions.
///
/// # Errors
///
/// Fails if the folder is missing or cannot be written to, or if the file is read-only. The file is
/// then unchanged.
pub fn write_atomically(path: impl AsRef<Path>, bytes: impl AsRef<[u8]>) -> io::Result<()> {
    let (path, bytes) = (path.as_ref(), bytes.as_ref());
    let Ok(existing) = fs::metadata(path) else {
        return Ok(stage(path, bytes)?.persist(path).map(drop)?);
    };
    // A device or pipe, such as `/dev/stdout`, must be written to and not replaced.
    if !existing.is_file() {
        return fs::write(path, bytes);
    }
    if existing.permissions().readonly() {
        return Err(io::Error::new(
            io::ErrorKind::PermissionDenied,
            "the file is read-only",
        ));
    }
    let path = path.canonicalize()?;
    let staged = stage(&path, bytes)?;
    staged.as_file().set_permissions(existing.permissions())?;
    Ok(staged.persist(path).map(drop)?)
}

/// Writes a new file as [`write_atomically`] does, but never replaces an existing one.
///
/// # Errors
///
/// Fails with [`io::ErrorKind::AlreadyExists`] if `path` exists, and with another kind if its
/// folder cannot be written to. No file is created or changed.
pub fn write_new(path: impl AsRef<Path>, bytes: impl AsRef<[u8]>) -> io::Result<()> {
    let staged = stage(path.as_ref(), bytes.as_ref())?;
    Ok(staged.persist_noclobber(path).map(drop)?)
}

/// Writes `bytes` to a temporary file in the folder of `path`, since a rename is atomic only within
/// one file system.
fn stage(path: &Path, bytes: &[u8]) -> io::Result<NamedTempFile> {
    let folder = path.parent().unwrap_or(Path::new(""));
    // The file is created here so that it gets the usual permissions, not the private ones of a
    // temporary file.
    let mut file = tempfile::Builder::new().make_in(folder, |path| fs::File::create_new(path))?;
    file.write_all(bytes)?;
    file.as_file().sync_all()?;
    Ok(file)
}
