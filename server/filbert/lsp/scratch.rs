//! Temporary files, for text that is too long to show in a message.

use std::{io, path::PathBuf, sync::Mutex};

use tempfile::TempDir;

use super::lock::lock;

/// The temporary files that the server has written, which only the user may
/// read.
///
/// Each has a new folder to itself. An editor would show its old copy of a path
/// that it knows, and the system may have cleaned an older folder away.
#[derive(Default)]
pub struct ScratchFiles {
    folders: Mutex<Vec<TempDir>>,
}

impl ScratchFiles {
    /// Writes a new file of this name, and returns its path.
    pub fn write(&self, name: &str, text: &str) -> io::Result<PathBuf> {
        let folder = private_folder()?;
        let path = folder.path().join(name);
        std::fs::write(&path, text)?;
        lock(&self.folders).push(folder);
        Ok(path)
    }

    /// Deletes all the files.
    pub fn remove(&self) {
        lock(&self.folders).clear();
    }
}

fn private_folder() -> io::Result<TempDir> {
    let mut builder = tempfile::Builder::new();
    // Only on Unix do all users share one temporary folder.
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o700));
    builder.prefix("filbert-").tempdir()
}
