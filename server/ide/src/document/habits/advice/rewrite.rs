//! A proposed change to a passage, and the writer that turns its new text into
//! edits that keep every comment and line break.

use filbert_syntax::{TextRange, TextSize};

use crate::document::{
    edit::TextEdit,
    habits::words::{WordRange, Words},
    text::is_multiline,
};

/// A change that may turn one habit into Hazel.
#[derive(Clone)]
pub(in super::super) struct Rewrite {
    /// The text that has the habit.
    pub range: TextRange,
    /// The edits, in order.
    pub edits: Vec<TextEdit>,
    /// A sentence on what Hazel does differently.
    pub reason: String,
    pub topic: Topic,
    /// A name for the quick fix, if showing the new text would not be the best.
    pub title: Option<String>,
}

/// What a rewrite is about. Two of one topic whose ranges overlap are one habit
/// to the user, as the `List<…>` and the `int` of `List<int>` are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in super::super) enum Topic {
    /// An operator at the wrong type.
    Arithmetic,
    Call,
    Case,
    Comment,
    Conditional,
    Definition,
    Function,
    /// A rule that is left with nothing to match when a guard is rewritten.
    Leftover,
    /// A call that is written as one of a method. It is also of the topic of
    /// calls.
    Method,
    /// The order of arguments. It is also of the topic of calls.
    Order,
    Operator,
    Record,
    /// A `return`, which is one habit with the narrowest form around it.
    Return,
    /// A `;` that is legal where it stands, but is hardly meant.
    Separator,
    Type,
    Word,
}

impl Topic {
    /// Whether a habit of this topic may be Hazel as it stands.
    pub fn may_be_legal(self) -> bool {
        matches!(self, Self::Separator | Self::Record)
    }

    /// Whether a habit of this topic is about values, and so is in no type.
    pub fn is_of_values(self) -> bool {
        matches!(
            self,
            Self::Call
                | Self::Conditional
                | Self::Function
                | Self::Method
                | Self::Operator
                | Self::Return
        )
    }

    /// Whether a habit of this topic makes the code around it run as something
    /// else. The others leave only a hole, or run as they are written.
    pub fn misleads(self) -> bool {
        !self.may_be_legal()
            && !matches!(
                self,
                Self::Arithmetic | Self::Comment | Self::Order | Self::Word
            )
    }

    /// Whether rewrites of these two topics are one habit where they overlap.
    pub fn joins(self, other: Self) -> bool {
        match (self, other) {
            (
                Self::Call | Self::Method | Self::Order,
                Self::Call | Self::Method | Self::Order,
            ) => true,
            (Self::Conditional, Self::Leftover) => true,
            (Self::Conditional | Self::Function, Self::Return) => true,
            // One definition may well hold another, and one list another.
            (Self::Definition | Self::Separator, _) => false,
            _ => self == other,
        }
    }
}

impl Rewrite {
    pub fn new(
        range: TextRange,
        edits: Vec<TextEdit>,
        topic: Topic,
        reason: &str,
    ) -> Self {
        Self {
            range,
            edits,
            reason: reason.into(),
            topic,
            title: None,
        }
    }

    /// Whether the edits are in order. In a text with slips, the words and the
    /// parser may disagree on where a part ends.
    pub fn can_be_applied(&self) -> bool {
        self.edits
            .is_sorted_by(|left, right| left.range.end() <= right.range.start())
    }
}

/// Writes the new text for some words from left to right. Each part is either
/// new, or kept from the old words.
pub(super) struct Writer<'a> {
    words: &'a Words<'a>,
    /// The index of the first old word.
    start: usize,
    /// The index of the first old word that is neither kept nor dropped yet.
    next: usize,
    /// The new text since the last words that were kept.
    pending: String,
    edits: Vec<TextEdit>,
}

impl<'a> Writer<'a> {
    pub fn new(words: &'a Words<'a>, start: usize) -> Self {
        Self {
            words,
            start,
            next: start,
            pending: String::new(),
            edits: Vec::new(),
        }
    }

    pub fn write(&mut self, text: &str) {
        self.pending.push_str(text);
    }

    /// Leaves some old words in place, and drops those before them. Words that
    /// have been passed already are copied, without their comments, which stay.
    pub fn keep(&mut self, kept: &WordRange) {
        if kept.is_empty() {
            return;
        }
        let range = self.words.range(kept);
        if kept.start < self.next {
            self.pending.push_str(&self.words.on_one_line(kept));
            return;
        }
        self.replace_up_to(kept.start, range.start());
        self.next = kept.end;
    }

    /// Keeps some words, with a prefix that goes on the line of the first.
    pub fn keep_after(&mut self, prefix: &str, kept: &WordRange) {
        self.keep(kept);
        self.edits
            .push(TextEdit::insert(self.words.range(kept).start(), prefix));
    }

    /// Drops the next old word, but not the line break after it.
    pub fn drop_word(&mut self) {
        self.edits.push(TextEdit::new(self.words.at(self.next).range, ""));
        self.next += 1;
    }

    /// Keeps several parts, with a separator between each two.
    pub fn keep_all(&mut self, parts: &[WordRange], separator: &str) {
        for (index, part) in parts.iter().enumerate() {
            if index > 0 {
                self.write(separator);
            }
            self.keep(part);
        }
    }

    /// Drops the old words that are left before `end`, and gives the rewrite
    /// unless it changes nothing.
    pub fn finish(mut self, end: usize, topic: Topic, reason: &str) -> Option<Rewrite> {
        let range = self.words.range(&(self.start..end));
        self.replace_up_to(end, range.end());
        (!self.edits.is_empty()).then(|| Rewrite::new(range, self.edits, topic, reason))
    }

    /// Puts the pending text in the place of the old words before the index
    /// `end`, and of the blanks around them as far as `end_offset`.
    fn replace_up_to(&mut self, end: usize, end_offset: TextSize) {
        let words = self.words;
        let start_offset = if self.next == self.start {
            words.at(self.start).range.start()
        } else {
            words.before(self.next).range.end()
        };
        let range = TextRange::new(start_offset, end_offset);
        let gaps: Vec<_> = (self.next..=end)
            .map(|index| words.gap_before(index).intersect(range))
            .map(|gap| gap.map_or("", |gap| &words.text[gap]))
            .collect();

        let new = among_gaps(&std::mem::take(&mut self.pending), &gaps);
        self.edits.extend(narrowed(range, &words.text[range], &new));
    }
}

/// A new text, with the comments and line breaks of the gaps that were before,
/// between and after the words that it replaces.
fn among_gaps(mut new: &str, gaps: &[&str]) -> String {
    let has_comment = |gap: &str| !gap.trim().is_empty();
    let matters = |gap: &str| has_comment(gap) || is_multiline(gap);

    let mut before = "";
    let mut after = String::new();
    for (index, gap) in gaps.iter().enumerate() {
        let is_last = index + 1 == gaps.len();
        if index == 0 && !is_last && matters(gap) {
            before = gap;
            new = new.trim_start();
        } else if has_comment(gap) || is_last && matters(gap) {
            after.push_str(gap);
            new = new.trim_end();
        }
    }
    format!("{before}{new}{after}")
}

/// The edit from the text `old` at `range` to `new`, without the whole words
/// that both start or end with. There is none if only blanks differ, unless
/// they part a function from its arguments.
fn narrowed(range: TextRange, old: &str, new: &str) -> Option<TextEdit> {
    let closes_gap = new == "(" && old != new;
    if old.split_whitespace().eq(new.split_whitespace()) && !closes_gap {
        return None;
    }
    let prefix = shared_len(old.chars(), new.chars());
    let suffix = shared_len(old[prefix..].chars().rev(), new[prefix..].chars().rev());
    let start = range.start() + TextSize::new(prefix as u32);
    let end = range.end() - TextSize::new(suffix as u32);
    Some(TextEdit::new(TextRange::new(start, end), &new[prefix..new.len() - suffix]))
}

/// How many bytes two texts start with alike, up to and with their last blank.
fn shared_len(
    left: impl Iterator<Item = char>,
    right: impl Iterator<Item = char>,
) -> usize {
    let mut len = 0;
    let mut through_blank = 0;
    for (c, _) in left.zip(right).take_while(|(left, right)| left == right) {
        len += c.len_utf8();
        if c.is_whitespace() {
            through_blank = len;
        }
    }
    through_blank
}
