//! Any number of edits, summed up as one replacement that covers them all.

use text_size::{TextRange, TextSize};

/// What the edits since the last parse have replaced, and by how many bytes.
#[derive(Clone, Copy)]
pub(super) struct Damage {
    /// The range that was replaced, in the text as it was last parsed.
    pub old: TextRange,
    /// The length of what stands there now.
    pub new_len: TextSize,
}

impl Damage {
    /// The damage of this edit and then `next`, with any text between the two.
    /// The range of `next` is in the text as this edit has left it.
    pub fn followed_by(self, next: Self) -> Self {
        // Only the text after this edit and before the next has a range for
        // both, so cover them there.
        let inserted = TextRange::at(self.old.start(), self.new_len);
        let both = inserted.cover(next.old);

        // Undoing this edit gives the old length, and making the next the new.
        let old_len = both.len() - self.new_len + self.old.len();
        let new_len = both.len() - next.old.len() + next.new_len;
        Self { old: TextRange::at(both.start(), old_len), new_len }
    }

    /// Where an old offset is now. It must be at or after the damage's end.
    pub fn shift(self, offset: TextSize) -> TextSize {
        offset - self.old.len() + self.new_len
    }
}
