//! Loads the files that generated code carries with it.

use std::sync::Arc;

use panelkit_hal::board::Description as Embedded;

use super::Library;
use crate::{Description, Error, Source};

impl Library {
    /// Loads `root` from its embedded text and that of the files that it needs, without reading the
    /// disk.
    #[doc(hidden)]
    pub fn load_embedded(root: &'static Embedded) -> Result<Description, Error> {
        let (mut files, mut needs) = (vec![root], Vec::new());
        while let Some(&file) = files.get(needs.len()) {
            let place = |need: &&'static Embedded| {
                let same = |known: &&Embedded| (known.file, known.bytes) == (need.file, need.bytes);
                files.iter().position(same).unwrap_or_else(|| {
                    files.push(need);
                    files.len() - 1
                })
            };
            needs.push(file.needs.iter().map(place).collect());
        }
        let sources = files
            .iter()
            .map(|file| Source::from_bytes(file.file, file.bytes));
        Self {
            needs,
            ..Self::new(sources)
        }
        .load_shipped(0)
    }

    /// Returns the index of the embedded file that `from` means by `reference`. A lookup by name
    /// would not do: the reference may be a path, or the name of the referring file itself.
    pub(super) fn needed_by(&self, from: &Arc<Source>, reference: &str) -> Option<usize> {
        let own =
            (0..self.needs.len()).find(|index| Arc::ptr_eq(self.shelf.source(*index), from))?;
        let wanted = Source::from_bytes(reference.to_lowercase(), []);
        let mut needs = self.needs[own].iter().copied();
        needs.find(|index| self.shelf.source(*index).stem().to_lowercase() == wanted.stem())
    }
}
