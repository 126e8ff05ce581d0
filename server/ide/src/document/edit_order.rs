//! Applies edits in the order of their versions, whatever order they come in.
//!
//! Helix 25.01 may send version 5 before version 4. But to wait for version 4
//! would stall every editor, Helix included, since all of them also skip
//! numbers. So an edit is applied at once, and if it skips a number, it and the
//! edits after it are remembered. Should the missing one turn up, they are
//! taken back, and applied again after it.

use std::collections::VecDeque;

use ropey::Rope;

use super::{Change, Document};

/// How much memory the remembered edits may hold on to. That is some thousands
/// of keys, far more than ever overtake one another.
const MAX_REMEMBERED_BYTES: usize = 16 << 20;

/// Roughly what it costs to keep the text from before an edit. The two share
/// all of their rope but the few nodes that lead to the edit.
const SNAPSHOT_BYTES: usize = 4 << 10;

/// The recent edits of a document that a late one may have to go before.
#[derive(Default)]
pub(crate) struct EditOrder {
    /// The edits from the oldest that skipped a version on, in order.
    remembered: VecDeque<AppliedEdit>,
    /// The sum of [`AppliedEdit::bytes`] over those.
    remembered_bytes: usize,
}

/// An edit, with all that it takes to undo it and to do it again.
struct AppliedEdit {
    version_before: i32,
    text_before: Rope,
    version: i32,
    changes: Vec<Change>,
}

impl EditOrder {
    /// Applies the changes that make `version`, in their place among the rest.
    pub(crate) fn apply(
        &mut self,
        document: &mut Document,
        version: i32,
        changes: Vec<Change>,
    ) {
        let early_edits = self.take_back_edits_after(document, version);
        self.append(document, version, changes);
        for edit in early_edits {
            self.append(document, edit.version, edit.changes);
        }
        self.forget_old_edits();
    }

    /// If `version` was skipped, undoes the edits since, and returns them.
    fn take_back_edits_after(
        &mut self,
        document: &mut Document,
        version: i32,
    ) -> VecDeque<AppliedEdit> {
        let index = self.remembered.partition_point(|edit| edit.version <= version);
        let next = self.remembered.get(index);
        let Some(next) = next.filter(|next| next.version_before < version) else {
            return VecDeque::new();
        };
        document.change(Change { span: None, text: next.text_before.to_string() });
        document.version = next.version_before;

        let undone = self.remembered.split_off(index);
        self.remembered_bytes -= undone.iter().map(AppliedEdit::bytes).sum::<usize>();
        undone
    }

    /// Applies changes to the text as it stands, and remembers them.
    fn append(&mut self, document: &mut Document, version: i32, changes: Vec<Change>) {
        let edit = AppliedEdit {
            version_before: document.version,
            text_before: document.source.rope().clone(),
            // A number that is used again counts as the newest.
            version: version.max(document.version),
            changes,
        };
        document.version = edit.version;
        for change in &edit.changes {
            document.change(Change { span: change.span, text: change.text.clone() });
        }
        self.remembered_bytes += edit.bytes();
        self.remembered.push_back(edit);
    }

    /// Drops the edits that no late one can precede, and those over the limit.
    fn forget_old_edits(&mut self) {
        while let Some(oldest) = self.remembered.front() {
            if oldest.skips_a_version() && self.remembered_bytes <= MAX_REMEMBERED_BYTES {
                break;
            }
            self.remembered_bytes -= oldest.bytes();
            self.remembered.pop_front();
        }
    }
}

impl AppliedEdit {
    fn skips_a_version(&self) -> bool {
        self.version.abs_diff(self.version_before) > 1
    }

    /// Roughly how much memory it takes to remember this edit.
    fn bytes(&self) -> usize {
        let inserted: usize = self.changes.iter().map(|change| change.text.len()).sum();
        SNAPSHOT_BYTES + inserted
    }
}
