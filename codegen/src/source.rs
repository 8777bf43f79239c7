//! The text of a description.

use std::{
    fs::File,
    io::Read,
    path::{Path, PathBuf},
};

use crate::{Error, TextReader, limits};

/// The decoded text of a description, and where it came from.
///
/// # Example
///
/// ```
/// use panelkit_codegen::Source;
///
/// let source = Source::from_bytes("mine.ron", r#"Chip(name: "mine", extends: "ssd1306")"#);
///
/// assert_eq!(source.name, "mine.ron");
/// assert_eq!(source.path, None);
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Source {
    /// The name to show in messages.
    pub name: String,
    /// The path of the file, or `None` if the text did not come from disk.
    pub path: Option<PathBuf>,
    /// The text of the file.
    pub text: String,
}

impl Source {
    /// Reads the file at `path`, and decodes it as [`Self::from_bytes`] does.
    ///
    /// # Errors
    ///
    /// Fails if the file cannot be opened or read, or is larger than 1 MiB. The text is not parsed,
    /// so [`Error::is_invalid`] is always false.
    ///
    /// # Example
    ///
    /// ```
    /// use panelkit_codegen::Source;
    ///
    /// let source = Source::read("../chips/data/pcd8544.ron")?;
    ///
    /// assert!(source.text.contains(r#"name: "pcd8544""#));
    /// assert!(source.path.is_some());
    /// # Ok::<(), panelkit_codegen::Error>(())
    /// ```
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        let name = path.display().to_string();
        let mut bytes = Vec::new();
        File::open(path)
            .and_then(|file| {
                file.take(limits::FILE_BYTES as u64 + 1)
                    .read_to_end(&mut bytes)
            })
            .map_err(|cause| Error::unreadable(&name, cause))?;
        refuse_oversize(&name, bytes.len())?;
        Ok(Self {
            path: Some(path.to_owned()),
            ..Self::from_bytes(name, bytes)
        })
    }

    /// Creates a source from `bytes` in memory. `name` is shown in messages.
    ///
    /// The bytes may be UTF-8, UTF-16 or Windows-1252. CRLF and CR line ends become LF.
    ///
    /// # Example
    ///
    /// ```
    /// use panelkit_codegen::Source;
    ///
    /// let source = Source::from_bytes("mine.ron", b"// 5 \xB5s\r\n");
    ///
    /// assert_eq!(source.text, "// 5 µs\n");
    /// ```
    pub fn from_bytes(name: impl Into<String>, bytes: impl AsRef<[u8]>) -> Self {
        let mut text = String::new();
        // This cannot fail: reading a slice always succeeds, and the reader returns only UTF-8.
        let _ = TextReader::new(bytes.as_ref()).read_to_string(&mut text);
        Self {
            name: name.into(),
            path: None,
            text,
        }
    }

    /// Returns the file's name without its folder and without `.ron`.
    pub(crate) fn stem(&self) -> &str {
        stem(&self.name)
    }
}

pub(crate) fn stem(path: &str) -> &str {
    let file = path.rsplit(['/', '\\']).next().unwrap_or_default();
    file.strip_suffix(".ron").unwrap_or(file)
}

/// Fails if a file of `bytes` exceeds the size limit.
pub(crate) fn refuse_oversize(name: &str, bytes: usize) -> Result<(), Error> {
    if bytes > limits::FILE_BYTES {
        let limit = limits::FILE_BYTES >> 20;
        return Err(Error::unreadable(
            name,
            format!("a description may have at most {limit} MiB"),
        ));
    }
    Ok(())
}
