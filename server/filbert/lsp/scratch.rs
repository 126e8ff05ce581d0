//! Temporary files, for text that is too long to show in a message.

use std::{io, path::PathBuf, sync::Mutex};

use tempfile::TempDir;

use super::lock::lock;

/// A temporary folder, which is created when the first file is written to it.
#[derive(Default)]
pub struct ScratchFolder(Mutex<Option<TempDir>>);

impl ScratchFolder {
    /// Writes a new file of this name, and returns its path.
    pub fn write(&self, name: &str, text: &str) -> io::Result<PathBuf> {
        let mut slot = lock(&self.0);
        let folder = match &mut *slot {
            Some(folder) => folder,
            None => slot.insert(tempfile::Builder::new().prefix("filbert-").tempdir()?),
        };

        // Each file gets a subfolder of its own, since an editor would show its
        // old copy of a path that it knows.
        let path = tempfile::tempdir_in(folder)?.keep().join(name);
        std::fs::write(&path, text)?;
        Ok(path)
    }

    /// Deletes the folder, with all its files.
    pub fn remove(&self) {
        *lock(&self.0) = None;
    }
}
