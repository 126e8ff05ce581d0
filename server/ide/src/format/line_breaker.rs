//! Chooses line breaks, and rewrites the blanks to match.
//!
//! The words are visited once, in order, keeping track of the column that the
//! formatted text has reached. At a group's first word the group is decided for
//! good: it stays on the line if it fits, and otherwise it breaks. Each gap is
//! then written according to the decision for its group.
//!
//! Two things that the author wrote survive: a blank line, and the line breaks
//! around a comment.

use std::{cmp::Reverse, ops::RangeInclusive};

use filbert_syntax::{TextRange, TextSize, Token};
use unicode_width::UnicodeWidthStr;

use super::{
    plan::{GroupId, Indent, Plan, When, WordIndex},
    words::{Words, count_line_breaks},
};
use crate::document::{TextEdit, text::line_break};

/// The columns that a line should stay within.
const LINE_WIDTH: usize = 80;

/// The columns that one level of nesting adds.
const INDENT_STEP: usize = 2;

/// The widest indentation. More would leave no room on the line, and would make
/// the size of deeply nested text quadratic.
const MAX_INDENT: usize = 48;

/// The most line breaks in a row, which make one blank line.
const MAX_LINE_BREAKS: usize = 2;

/// The edits that lay a text out as planned, in order.
pub(super) fn break_lines(text: &str, tokens: &[Token], plan: &Plan) -> Vec<TextEdit> {
    let mut breaker = LineBreaker::new(text, tokens, plan);

    // Of the groups that start at one word, the outermost is decided first.
    let mut upcoming: Vec<GroupId> = (0..plan.groups.len()).collect();
    upcoming.sort_by_key(|&id| (plan.groups[id].first, Reverse(plan.groups[id].last)));
    let mut upcoming = upcoming.into_iter().peekable();

    // The groups around the current gap, innermost last.
    let mut open: Vec<GroupId> = Vec::new();
    for word in 0..=breaker.words.end_of_file() {
        while open.last().is_some_and(|&id| plan.groups[id].last < word) {
            open.pop();
        }
        breaker.write_gap(word, open.last().copied());

        // Only now is the column known at which these groups start.
        while let Some(id) = upcoming.next_if(|&id| plan.groups[id].first == word) {
            breaker.decide(id);
            open.push(id);
        }
        breaker.advance(breaker.words[word].text);
    }
    breaker.edits
}

struct LineBreaker<'a> {
    text: &'a str,
    /// The characters with which this text ends its lines.
    line_break: &'static str,
    plan: &'a Plan,
    words: Words<'a>,
    /// The decision for each group that has been reached.
    decisions: Vec<Decision>,
    /// The words before this one were found to fit. Groups among them stay on
    /// the line, even if comments, which are not measured, make it too long.
    fitted_end: WordIndex,
    /// The column that the formatted text has reached.
    column: usize,
    /// The indentation of the formatted text's current line.
    indent: usize,
    edits: Vec<TextEdit>,
}

/// What was decided for a group at its first word.
#[derive(Clone, Copy, Default)]
struct Decision {
    is_broken: bool,
    is_hugged: bool,
    /// The indentation of the line on which the group starts.
    indent: usize,
    /// Whether the group is the first thing on that line.
    starts_line: bool,
}

/// Where the plan puts a word.
struct Placement {
    starts_line: bool,
    /// The word's indentation if it starts a line, be that by plan or because
    /// the author's line break is kept.
    indent: usize,
}

/// How to rewrite one row of blanks.
struct Spacing {
    /// The bounds on the number of line breaks. Within them, the number that
    /// was written is kept.
    line_breaks: RangeInclusive<usize>,
    /// The indentation after the line breaks.
    indent: usize,
    /// What to write if there is no line break.
    inline: &'static str,
}

impl<'a> LineBreaker<'a> {
    fn new(text: &'a str, tokens: &'a [Token], plan: &'a Plan) -> Self {
        Self {
            text,
            line_break: line_break(text),
            plan,
            words: Words::new(text, tokens, plan),
            decisions: vec![Decision::default(); plan.groups.len()],
            fitted_end: 0,
            column: 0,
            indent: 0,
            edits: Vec::new(),
        }
    }

    /// Decides whether a group that starts at the current column breaks, and
    /// whether it hugs.
    fn decide(&mut self, id: GroupId) {
        let group = &self.plan.groups[id];

        // What follows the group up to the next break point, such as a comma,
        // must fit on the line too.
        let after_group = (group.last + 1).min(self.words.end_of_file());
        let line_end = self.words[after_group].next_break;

        // A group inside words that were found to fit needs no measuring.
        let is_flat = group.last < self.fitted_end
            || (!self.words.has_forced_break(group.first, group.last)
                && self.fits(group.first, line_end, self.column));

        // A hug puts words on the group's first line, so it needs them to fit
        // there unbroken.
        let hug_end = group.hug_end.filter(|&end| {
            !self.words.has_forced_break(group.first, end.saturating_sub(1))
                && self.fits(group.first, end, self.column)
        });

        // Record which words are promised this line, so that no inner group
        // breaks among them.
        if is_flat {
            self.fitted_end = self.fitted_end.max(group.last + 1);
        } else if let Some(end) = hug_end {
            self.fitted_end = self.fitted_end.max(end);
        }
        self.decisions[id] = Decision {
            is_broken: !is_flat,
            is_hugged: hug_end.is_some(),
            indent: self.indent,
            starts_line: self.column == self.indent,
        };
    }

    /// Whether the words from `first` up to but excluding `end` fit on a line
    /// if they start at `column`.
    fn fits(&self, first: WordIndex, end: WordIndex, column: usize) -> bool {
        column + self.words.flat_width(first, end) <= LINE_WIDTH
    }

    /// Rewrites the blanks before a word, and those between its comments.
    /// `innermost` is the smallest group around the gap.
    fn write_gap(&mut self, index: WordIndex, innermost: Option<GroupId>) {
        let text = self.text;
        let word = self.words[index];
        if self.plan.gaps[index].is_frozen {
            self.advance(&text[word.gap()]);
            return;
        }
        let Placement { starts_line, indent } = self.place(index, innermost);

        // A comment before a closer is about what came before it, so it is
        // indented like the content and not like the closer.
        let is_closer = matches!(word.text, ")" | "]" | "}" | "end" | "in");
        let comment_indent = if is_closer { indent + INDENT_STEP } else { indent };
        let mut blanks_start = word.gap_start;
        for comment in word.comments {
            let blanks = TextRange::new(blanks_start, comment.range.start());
            let spacing = Spacing {
                line_breaks: 0..=MAX_LINE_BREAKS,
                indent: comment_indent,
                inline: " ",
            };
            self.write_blanks(blanks, spacing);
            self.advance(&text[comment.range]);
            blanks_start = comment.range.end();
        }

        // Right before the word, a line ends only if the plan says so or the
        // author's line break is one to keep.
        let blanks = TextRange::new(blanks_start, word.range.start());
        let line_breaks = if !starts_line && !word.keeps_line_break(&text[blanks]) {
            0..=0
        } else if word.text.is_empty() {
            // The file does not end in a blank line.
            1..=1
        } else {
            1..=MAX_LINE_BREAKS
        };
        let inline = if word.is_tight && word.comments.is_empty() { "" } else { " " };
        self.write_blanks(blanks, Spacing { line_breaks, indent, inline });
    }

    /// Where the plan and the decisions so far put a word.
    fn place(&self, index: WordIndex, innermost: Option<GroupId>) -> Placement {
        let gap = self.plan.gaps[index];
        let Some(point) = gap.break_point else {
            if gap.starts_item {
                return Placement { starts_line: true, indent: 0 };
            }
            // Should the author's line break be kept here, the new line goes
            // on with the group around it.
            let around = innermost.map_or(0, |id| self.decisions[id].indent);
            return Placement { starts_line: false, indent: around + INDENT_STEP };
        };

        let decision = self.decisions[point.group];
        let is_taken = match point.when {
            When::Broken => true,
            When::Unhugged => !decision.is_hugged,
            When::LineIsFull => {
                let after_space = self.column + 1;
                !self.fits(index, self.words[index + 1].next_break, after_space)
            }
        };
        let extra_indent = match point.indent {
            Indent::Same => 0,
            Indent::Hanging if decision.starts_line => 0,
            Indent::Hanging | Indent::Deeper => INDENT_STEP,
        };
        Placement {
            starts_line: decision.is_broken && is_taken,
            indent: decision.indent + extra_indent,
        }
    }

    /// Rewrites the text between two tokens.
    fn write_blanks(&mut self, range: TextRange, spacing: Spacing) {
        let written = &self.text[range];
        let Spacing { line_breaks: bounds, indent, inline } = spacing;
        let line_breaks =
            count_line_breaks(written).clamp(*bounds.start(), *bounds.end());

        let new: String = if range.start() == TextSize::new(0) {
            // The file starts with no blanks, but a byte order mark stays.
            written.chars().filter(|c| !c.is_whitespace()).collect()
        } else if !written.trim().is_empty() {
            // Something here is neither a token nor a blank. Do not lose it.
            written.into()
        } else if line_breaks == 0 {
            inline.into()
        } else {
            self.line_break.repeat(line_breaks) + &" ".repeat(indent.min(MAX_INDENT))
        };

        self.advance(&new);
        if new != written {
            self.edits.push(TextEdit::new(range, new));
        }
    }

    /// Moves the current column and indentation past some formatted text.
    fn advance(&mut self, text: &str) {
        match text.rsplit_once(['\n', '\r']) {
            Some((_, last_line)) => {
                self.column = last_line.width();
                self.indent = last_line.len() - last_line.trim_start().len();
            }
            None => self.column += text.width(),
        }
    }
}
