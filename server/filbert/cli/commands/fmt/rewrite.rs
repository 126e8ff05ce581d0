//! Replaces the content of a file, and nothing else about it.
//!
//! A new file renamed over the old one would be atomic, but it would be another
//! file: without the hard links, the owner and the attributes, and allowed by
//! the folder's permissions rather than its own. So the file itself is written.
//!
//! The text is safe all the same. A failed write is undone, and for the moment
//! of writing the temporary folder has a copy, which outlives a kill.

use std::{
    fs::{self, File},
    io::{self, Read, Seek, SeekFrom, Write},
    path::Path,
};

use anyhow::{Result, bail, ensure};
use tempfile::NamedTempFile;

use crate::cli::interrupt;

/// Changes a file's content from `old` to `new`. After an error it is `old`, or
/// else the error says where that is.
pub fn rewrite(path: &Path, old: &[u8], new: &[u8]) -> Result<()> {
    let metadata = fs::metadata(path)?;
    ensure!(metadata.is_file(), "it is not a regular file");

    // The system would let a superuser write even such a file.
    ensure!(!metadata.permissions().readonly(), "it is read-only");

    let mut file = File::options().read(true).write(true).open(path)?;
    let mut found = Vec::new();
    file.read_to_end(&mut found)?;
    ensure!(found == old, "it was changed while it was being formatted");

    hold_off_signals()?;

    // Without room for a copy, a failed write can still be undone from memory.
    let copy = save_copy(old).ok();
    let Err(failure) = overwrite(&mut file, old.len(), new) else {
        // A write may clear the set-user-ID bit. Only the owner can restore it.
        let _ = file.set_permissions(metadata.permissions());
        return Ok(());
    };

    if restore(&mut file, old).is_ok() {
        bail!("{failure}; it is left as it was");
    }
    match copy.and_then(|copy| copy.keep().ok()) {
        Some((_, copy)) => bail!("{failure}; its text is saved in {}", copy.display()),
        None => bail!("{failure}; it may be damaged"),
    }
}

/// Keeps Ctrl-C, and a limit on the size of files, from ending the process in
/// the middle of a write. Past that limit, a write then merely fails.
fn hold_off_signals() -> io::Result<()> {
    #[cfg(unix)]
    nix::sys::signal::SigSet::from(nix::sys::signal::SIGXFSZ).thread_block()?;
    interrupt::catch()
}

/// Writes a private temporary file, which is removed when it is dropped.
fn save_copy(content: &[u8]) -> io::Result<NamedTempFile> {
    let mut copy = NamedTempFile::with_prefix("filbert-fmt-")?;
    copy.write_all(content)?;
    Ok(copy)
}

/// Writes `new` over a content of `old_length` bytes.
fn overwrite(file: &mut File, old_length: usize, new: &[u8]) -> io::Result<()> {
    // What lies past the old end goes first, so that a full disk is noticed
    // before any of the old content is gone.
    let (front, back) = new.split_at(old_length.min(new.len()));
    file.seek(SeekFrom::Start(old_length as u64))?;
    file.write_all(back)?;

    file.rewind()?;
    file.write_all(front)?;
    file.set_len(new.len() as u64)?;
    file.sync_all()
}

/// Undoes a failed [`overwrite`]. Only the bytes that have changed are written,
/// since the others may be just those that cannot be.
fn restore(file: &mut File, old: &[u8]) -> io::Result<()> {
    let mut found = Vec::new();
    file.rewind()?;
    file.read_to_end(&mut found)?;
    if found.len() > old.len() {
        file.set_len(old.len() as u64)?;
    }

    let last_change = (0..old.len()).rfind(|&index| found.get(index) != old.get(index));
    if let Some(last_change) = last_change {
        file.rewind()?;
        file.write_all(&old[..=last_change])?;
    }
    file.sync_all()
}
