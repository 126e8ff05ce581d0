//! Keeps the edits that arrive before their document is opened.
//!
//! Helix 25.01 sends each notification from a task of its own. So if the user
//! is already typing when the server starts, an edit may overtake `didOpen`.

use std::collections::{HashMap, HashSet};

use filbert_ide::Change;

/// How many edits of one document are kept. After more than this, the client
/// is not going to open it.
const MAX_KEPT: usize = 1_000;

/// The changes that make one version of a document.
pub struct Edit {
    pub version: i32,
    pub changes: Vec<Change>,
}

/// The edits of documents that are not open, each under its document's key.
#[derive(Default)]
pub struct EarlyEdits {
    kept: HashMap<Vec<u8>, Vec<Edit>>,
    /// The documents that have been open. An edit of one is more likely late
    /// than early, and would spoil the text when that is opened again.
    once_opened: HashSet<Vec<u8>>,
}

impl EarlyEdits {
    /// Keeps an edit until its document is opened for the first time.
    pub fn keep(&mut self, key: Vec<u8>, edit: Edit) {
        if self.once_opened.contains(&key) {
            return;
        }
        let edits = self.kept.entry(key).or_default();
        if edits.len() < MAX_KEPT {
            edits.push(edit);
        }
    }

    /// Takes the edits that a document lacks, now that it opens at `version`.
    pub fn take(&mut self, key: Vec<u8>, version: i32) -> Vec<Edit> {
        let mut edits = self.kept.remove(&key).unwrap_or_default();
        edits.retain(|edit| edit.version > version);
        self.once_opened.insert(key);
        edits
    }
}
