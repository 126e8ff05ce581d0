//! The rewrites made to a passage so far, as edits of the user's own text.
//!
//! Each rewrite is proposed on the text that the earlier ones left, the *new*
//! text, but a quick fix must apply to the *old* one. A rewrite that changes
//! what another wrote cannot be made without it, so the two become one entry.

use filbert_syntax::{TextRange, TextSize};

use super::{
    advice::{Rewrite, Topic},
    ranges::overlap,
};
use crate::document::edit::TextEdit;

/// A passage's old text, and the edits that give its new one.
pub(super) struct Ledger<'a> {
    pub old: &'a str,
    /// The edits in order, each with the id of its entry.
    edits: Vec<(TextEdit, usize)>,
    pub entries: Vec<Entry>,
    next_id: usize,
}

/// The rewrites that make up one habit.
pub(super) struct Entry {
    id: usize,
    /// The old text that has the habit.
    pub range: TextRange,
    /// The rewrites in the order that they were made. Their own ranges are
    /// stale.
    pub rewrites: Vec<Rewrite>,
    pub evidence: Evidence,
}

/// Why a rewrite was made. A guess takes more confirming.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Evidence {
    /// The words cannot be Hazel.
    Certain,
    /// It left fewer errors.
    Guess,
}

impl<'a> Ledger<'a> {
    pub fn new(old: &'a str) -> Self {
        Self {
            old,
            edits: Vec::new(),
            entries: Vec::new(),
            next_id: 0,
        }
    }

    pub fn new_text(&self) -> String {
        let edits: Vec<_> = self.edits.iter().map(|(edit, _)| edit.clone()).collect();
        TextEdit::apply_all(&edits, self.old)
    }

    /// Makes a rewrite of the new text.
    pub fn record(&mut self, rewrite: Rewrite, evidence: Evidence) {
        let id = self.next_id;
        self.next_id += 1;
        let range = self.old_range(rewrite.range);
        let mut joined = self.entries_joining(range, rewrite.topic);

        // From the last edit to the first, so that each one's offsets hold.
        for edit in rewrite.edits.iter().rev() {
            let is_closer = edit.range.start() == rewrite.range.end();
            joined.extend(self.add_edit(edit, id, is_closer));
        }

        let mut entry = Entry { id, range, rewrites: Vec::new(), evidence };
        for other in self.entries.extract_if(.., |other| joined.contains(&other.id)) {
            entry.range = entry.range.cover(other.range);
            entry.rewrites.extend(other.rewrites);
            entry.evidence = entry.evidence.min(other.evidence);
        }
        entry.rewrites.push(rewrite);
        self.entries.push(entry);
        for (_, owner) in
            self.edits.iter_mut().filter(|(_, owner)| joined.contains(owner))
        {
            *owner = id;
        }
    }

    /// The ids of the entries that are one habit with a rewrite at `range`.
    fn entries_joining(&self, range: TextRange, topic: Topic) -> Vec<usize> {
        let joins = |entry: &&Entry| {
            let is_near = overlap(entry.range, range)
                || topic == Topic::Type && self.are_in_one_type(entry.range, range);
            is_near && entry.rewrites.iter().any(|it| it.topic.joins(topic))
        };
        let joining = self.entries.iter().filter(joins);
        if topic == Topic::Return {
            let narrowest = joining.min_by_key(|entry| entry.range.len());
            return narrowest.map(|entry| entry.id).into_iter().collect();
        }
        joining.map(|entry| entry.id).collect()
    }

    /// Whether only the punctuation of a type is between two ranges of the old
    /// text, as in `int -> int`.
    fn are_in_one_type(&self, left: TextRange, right: TextRange) -> bool {
        let start = left.end().min(right.end());
        let end = left.start().max(right.start()).max(start);
        self.old[TextRange::new(start, end)]
            .chars()
            .all(|c| " ->,()[]".contains(c))
    }

    /// Adds an edit of the new text, and returns the ids of the entries whose
    /// edits it has taken in. An edit that closes its rewrite goes before any
    /// text that was removed there: the `)` of `f 5;;` goes before the `;;`.
    fn add_edit(&mut self, edit: &TextEdit, id: usize, is_closer: bool) -> Vec<usize> {
        let written = self.written_ranges();
        let first = written.partition_point(|it| {
            it.end() <= edit.range.start() && !(is_closer && *it == edit.range)
        });
        let count = written[first..]
            .iter()
            .take_while(|it| overlap(**it, edit.range))
            .count();
        let taken_in = first..first + count;
        let whole = written[taken_in.clone()]
            .iter()
            .fold(edit.range, |all, it| all.cover(*it));

        // An offset between two edits is as far past the first in both texts.
        let old_offset = |offset: TextSize, edits_before: usize| match edits_before {
            0 => offset,
            _ => {
                self.edits[edits_before - 1].0.range.end()
                    + (offset - written[edits_before - 1].end())
            }
        };
        let range = TextRange::new(
            old_offset(whole.start(), first),
            old_offset(whole.end(), taken_in.end),
        );

        let mut text = edit.text.clone();
        if whole != edit.range {
            let current = self.new_text();
            text.insert_str(
                0,
                &current[TextRange::new(whole.start(), edit.range.start())],
            );
            text.push_str(&current[TextRange::new(edit.range.end(), whole.end())]);
        }
        let merged = TextEdit::new(range, text);
        self.edits
            .splice(taken_in, [(merged, id)])
            .map(|(_, owner)| owner)
            .collect()
    }

    /// Takes back the entries that `is_wrong`, and says whether there were any.
    pub fn take_back(&mut self, is_wrong: impl Fn(&Self, &Entry) -> bool) -> bool {
        let wrong: Vec<_> = self
            .entries
            .iter()
            .filter(|it| is_wrong(self, it))
            .map(|it| it.id)
            .collect();
        self.entries.retain(|entry| !wrong.contains(&entry.id));
        self.edits.retain(|(_, owner)| !wrong.contains(owner));
        !wrong.is_empty()
    }

    /// The edits of the old text that an entry makes, with those of the entries
    /// inside it, so that all that they leave is Hazel. No two of them touch.
    pub fn edits_of(&self, entry: &Entry) -> Vec<TextEdit> {
        let inner = self.entries.iter().filter(|it| entry.range.contains_range(it.range));
        let ids: Vec<_> = inner.map(|it| it.id).collect();

        let mut edits: Vec<TextEdit> = Vec::new();
        for (edit, _) in self.edits.iter().filter(|(_, owner)| ids.contains(owner)) {
            match edits.last_mut() {
                Some(last) if last.range.end() == edit.range.start() => {
                    last.range = last.range.cover(edit.range);
                    last.text.push_str(&edit.text);
                }
                _ => edits.push(edit.clone()),
            }
        }
        edits
    }

    /// The ranges of the new text that an entry wrote.
    pub fn written_by(&self, entry: &Entry) -> Vec<TextRange> {
        let all = self.written_ranges().into_iter().zip(&self.edits);
        all.filter(|(_, (_, owner))| *owner == entry.id)
            .map(|(range, _)| range)
            .collect()
    }

    /// The range of the new text that an entry's old text has become.
    pub fn new_range(&self, entry: &Entry) -> TextRange {
        let pairs = self
            .edits
            .iter()
            .map(|(edit, _)| edit.range)
            .zip(self.written_ranges());
        let moved = carried(entry.range, &pairs.collect::<Vec<_>>());
        self.written_by(entry).into_iter().fold(moved, TextRange::cover)
    }

    /// The range of the old text that a range of the new one has come from.
    pub fn old_range(&self, range: TextRange) -> TextRange {
        let pairs = self
            .written_ranges()
            .into_iter()
            .zip(self.edits.iter().map(|(edit, _)| edit.range));
        carried(range, &pairs.collect::<Vec<_>>())
    }

    /// The range of the new text that each edit wrote.
    fn written_ranges(&self) -> Vec<TextRange> {
        let mut ranges: Vec<TextRange> = Vec::new();
        let mut old_end = TextSize::new(0);
        for (edit, _) in &self.edits {
            let new_end = ranges.last().map_or(TextSize::new(0), |last| last.end());
            let start = new_end + (edit.range.start() - old_end);
            ranges.push(TextRange::at(start, TextSize::of(&edit.text)));
            old_end = edit.range.end();
        }
        ranges
    }
}

/// Carries a range from one text to another, given the ranges of both in which
/// they differ. An end that is inside such a range moves outwards.
fn carried(range: TextRange, differences: &[(TextRange, TextRange)]) -> TextRange {
    let past = |offset: TextSize, count: usize| match differences[..count].last() {
        Some((from, to)) => to.end() + offset.checked_sub(from.end()).unwrap_or_default(),
        None => offset,
    };
    let ended = differences.partition_point(|(from, _)| from.end() <= range.start());
    let start = match differences.get(ended) {
        Some((from, to)) if from.start() <= range.start() => to.start(),
        _ => past(range.start(), ended),
    };
    let started = differences.partition_point(|(from, _)| from.start() < range.end());
    TextRange::new(start, past(range.end(), started).max(start))
}
