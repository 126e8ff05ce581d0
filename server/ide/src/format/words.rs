//! The words of a file, measured as if they were all on one line.
//!
//! Each word carries running totals, so that the line breaker can tell by one
//! subtraction how wide a group is, or whether it has a line break that cannot
//! be avoided. That keeps formatting linear however deeply groups nest.

use filbert_syntax::{TextRange, TextSize, Token};
use unicode_width::UnicodeWidthStr;

use super::plan::{Plan, WordIndex, is_word};

/// Every word of a file, and last an empty word for the end of the file.
pub(super) struct Words<'a> {
    words: Vec<Word<'a>>,
}

/// A token that is not a comment, with the gap before it.
#[derive(Clone, Copy, Default)]
pub(super) struct Word<'a> {
    pub range: TextRange,
    pub text: &'a str,
    /// Where the gap starts, which is where the previous word ends.
    pub gap_start: TextSize,
    /// The comments in the gap.
    pub comments: &'a [Token],
    /// Whether the word may follow the previous one without a space.
    pub is_tight: bool,
    /// The first word, from this one on, before which a line may break.
    pub next_break: WordIndex,
    /// The word's column if the file were one line without comments.
    flat_column: usize,
    /// How many gaps, up to and including this one, must hold a line break.
    forced_breaks: usize,
}

impl Word<'_> {
    /// The blanks and comments before the word.
    pub fn gap(&self) -> TextRange {
        TextRange::new(self.gap_start, self.range.start())
    }

    /// Whether `written`, a part of the gap, has a line break that the author
    /// meant: a blank line, or any break in a gap with a comment.
    pub fn keeps_line_break(&self, written: &str) -> bool {
        let breaks = count_line_breaks(written);
        if self.comments.is_empty() { breaks > 1 } else { breaks > 0 }
    }
}

impl<'a> Words<'a> {
    pub fn new(text: &'a str, tokens: &'a [Token], plan: &Plan) -> Self {
        let mut words = split_into_words(text, tokens);
        measure(&mut words, text, plan);
        find_next_breaks(&mut words, plan);
        Self { words }
    }

    /// The index of the empty word that stands for the end of the file.
    pub fn end_of_file(&self) -> WordIndex {
        self.words.len() - 1
    }

    /// How many columns the words from `first` up to but excluding `end` take
    /// on one line. The word `first` always counts.
    pub fn flat_width(&self, first: WordIndex, end: WordIndex) -> usize {
        let last = &self[end.saturating_sub(1).max(first)];
        last.flat_column - self[first].flat_column + last.text.width()
    }

    /// Whether a line must break somewhere between `first` and `last`.
    pub fn has_forced_break(&self, first: WordIndex, last: WordIndex) -> bool {
        self[last.max(first)].forced_breaks != self[first].forced_breaks
    }
}

impl<'a> std::ops::Index<WordIndex> for Words<'a> {
    type Output = Word<'a>;

    fn index(&self, index: WordIndex) -> &Word<'a> {
        &self.words[index]
    }
}

/// Counts `\n`, `\r` and `\r\n` as one line break each.
pub(super) fn count_line_breaks(text: &str) -> usize {
    text.matches(['\n', '\r']).count() - text.matches("\r\n").count()
}

/// Gives each comment to the word after it. The words are not yet measured.
fn split_into_words<'a>(text: &'a str, tokens: &'a [Token]) -> Vec<Word<'a>> {
    let mut words = Vec::new();
    let mut gap_start = TextSize::new(0);
    let mut first_comment = 0;
    for (index, token) in tokens.iter().enumerate() {
        if !is_word(token) {
            continue;
        }
        words.push(Word {
            range: token.range,
            text: &text[token.range],
            gap_start,
            comments: &tokens[first_comment..index],
            ..Word::default()
        });
        gap_start = token.range.end();
        first_comment = index + 1;
    }

    words.push(Word {
        range: TextRange::empty(TextSize::of(text)),
        gap_start,
        comments: &tokens[first_comment..],
        ..Word::default()
    });
    words
}

/// Sets each word's tightness and running totals.
fn measure(words: &mut [Word], text: &str, plan: &Plan) {
    let mut column = 0;
    let mut forced_breaks = 0;
    for (word, gap) in words.iter_mut().zip(&plan.gaps) {
        let always_breaks = gap
            .break_point
            .is_some_and(|point| plan.groups[point.group].always_breaks);
        if always_breaks || word.keeps_line_break(&text[word.gap()]) {
            forced_breaks += 1;
        }
        word.forced_breaks = forced_breaks;

        word.is_tight = gap.is_tight && !needs_its_space(word, text);
        if !word.is_tight {
            column += 1;
        }
        word.flat_column = column;
        column += word.text.width();
    }
}

/// Whether closing a word's gap could make one token of two, as it could for
/// two operators, or for a number and a dot.
fn needs_its_space(word: &Word, text: &str) -> bool {
    // Words that were written together were read apart, and will be again.
    if word.gap().is_empty() {
        return false;
    }
    let before = &text[..word.gap_start.into()];
    let joins_operators =
        before.ends_with(is_operator_char) && word.text.starts_with(is_operator_char);
    let joins_number = before.ends_with(|c: char| c.is_ascii_digit()) && word.text == ".";
    joins_operators || joins_number
}

fn is_operator_char(c: char) -> bool {
    c.is_ascii_punctuation() && !"()[]{},;\"`_?".contains(c)
}

/// Sets each word's `next_break`, working back from the end of the file.
fn find_next_breaks(words: &mut [Word], plan: &Plan) {
    let mut next_break = words.len() - 1;
    for (index, word) in words.iter_mut().enumerate().rev() {
        let gap = plan.gaps[index];
        if gap.break_point.is_some() || gap.starts_item || gap.is_frozen {
            next_break = index;
        }
        word.next_break = next_break;
    }
}
