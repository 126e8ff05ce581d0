//! Tries edits on the parser, without parsing the whole file.
//!
//! An *excerpt* is the few items around some edits. It is parsed alone both
//! before and after them, so that like is compared with like.

use std::{ops::Range, sync::Arc};

use filbert_syntax::{File, SyntaxProblem, TextRange, TextSize, ast::Item, parse};

use super::{analysis::Analysis, edit::TextEdit};

/// The code of the problem of a tile that lacks a delimiter.
pub(crate) const UNCLOSED: &str = "unclosed";

/// The code of the problem of a token that stands where it means nothing.
pub(crate) const UNEXPECTED: &str = "unexpected";

/// The code of the problem of a string, a label or a comment that is left open.
pub(crate) const UNTERMINATED: &str = "unterminated";

/// The code of the problem of two operands side by side. Its message varies
/// with the first of them.
const MISSING_OPERATOR: &str = "missing-operator";

/// The codes of the problems that a token has whatever is around it.
const TOKEN_PROBLEMS: [&str; 2] = ["unknown-operator", "invalid-token"];

/// How many bytes around the edits an excerpt takes in if a syntax problem is
/// that near. The items on either side show the parser where a slip ends.
const MARGIN: TextSize = TextSize::new(200);

/// Some consecutive items, parsed apart from the rest of their file.
pub(crate) struct Excerpt<'a> {
    analysis: &'a Analysis,
    /// The indexes of the items.
    pub items: Range<usize>,
    /// Where the excerpt lies in the file.
    pub range: TextRange,
    /// The problems that it has by itself. Their ranges count from its start.
    problems: Vec<SyntaxProblem>,
}

/// An excerpt after some edits.
pub(crate) struct EditedExcerpt {
    /// The edited text, parsed alone.
    pub file: File,
    /// The problems that it did not have before. Their ranges are in `file`.
    pub new_problems: Vec<SyntaxProblem>,
    /// Where the excerpt starts in the file.
    start: TextSize,
    /// The edits, whose ranges count from that start.
    edits: Vec<TextEdit>,
}

impl<'a> Excerpt<'a> {
    /// The excerpt in which to try edits that lie within `edited`.
    pub fn around(analysis: &'a Analysis, edited: TextRange) -> Self {
        let range = Self::range_around(analysis, edited);
        Self {
            analysis,
            items: items_touching(analysis, reach_of(analysis, edited)),
            range,
            problems: parse(&analysis.text()[range]).problems,
        }
    }

    /// The range that the excerpt around `edited` would have.
    pub fn range_around(analysis: &Analysis, edited: TextRange) -> TextRange {
        let items = items_touching(analysis, reach_of(analysis, edited));
        let first = if items.start == 0 {
            TextSize::new(0)
        } else {
            analysis.program.items[items.start].start
        };
        let range = edited.cover_offset(first);

        // Layout needs the indentation of the first line.
        let start = if analysis.starts_line(range.start()) {
            range.start() - TextSize::of(analysis.line_before(range.start()))
        } else {
            range.start()
        };

        // A stray token may lie between two items, or after the last.
        let next = analysis.program.items.get(items.end);
        let end = next.map_or(TextSize::of(analysis.text()), |next| next.start);
        TextRange::new(start, end.max(range.end()))
    }

    /// The syntax problems that are so near to a range that an edit there could
    /// change how their slips are read.
    pub fn problems_near(analysis: &Analysis, edited: TextRange) -> &[SyntaxProblem] {
        let items = &analysis.program.items[items_touching(analysis, edited)];
        let range = items.iter().fold(edited, |range, item| range.cover(item.range()));
        let near = with_margin(analysis, range);
        let problems = &analysis.program.file.problems;
        let first = problems.partition_point(|found| found.range.start() < near.start());
        let end = problems.partition_point(|found| found.range.start() <= near.end());
        &problems[first..end]
    }

    /// How many syntax problems the excerpt has before any edit.
    pub fn problem_count(&self) -> usize {
        self.problems.len()
    }

    /// Parses the excerpt after some edits, which are in order and within it.
    pub fn edited(&self, edits: &[TextEdit]) -> EditedExcerpt {
        let start = self.range.start();
        let edits: Vec<_> = edits
            .iter()
            .map(|edit| TextEdit::new(edit.range - start, &edit.text))
            .collect();
        let file = parse(&TextEdit::apply_all(&edits, &self.analysis.text()[self.range]));

        let mut edited = EditedExcerpt { file, new_problems: Vec::new(), start, edits };
        let problems = edited.file.problems.iter();
        edited.new_problems = problems
            .filter(|problem| self.is_new(problem, &edited))
            .cloned()
            .collect();
        edited
    }

    /// Whether some edits have caused no syntax problem, nor brought out more
    /// than they removed.
    pub fn is_unharmed(&self, edited: &EditedExcerpt) -> bool {
        edited.new_problems.is_empty()
            && edited.file.problems.len() <= self.problems.len()
    }

    /// How many more static errors the program has after some edits.
    pub fn static_errors_added(&self, edited: &EditedExcerpt) -> isize {
        let items = edited.file.items.iter();
        let items: Vec<Arc<Item>> = items.map(|placed| placed.item.clone()).collect();
        self.analysis.program.errors_added_over(self.items.clone(), &items)
    }

    /// Whether some edits are the cause of a problem that is found after them.
    fn is_new(&self, problem: &SyntaxProblem, edited: &EditedExcerpt) -> bool {
        let start = edited.offset_before(problem.range.start());
        let end = edited.offset_before(problem.range.end());

        // A line shows only one problem, so mending it may bring out another.
        let is_touched = edited.edits.iter().any(|edit| {
            (edit.range + edited.start)
                .intersect(TextRange::new(start, end))
                .is_some()
        });
        if TOKEN_PROBLEMS.contains(&problem.code) && !is_touched {
            return false;
        }

        let lines = &self.analysis.lines;
        !self.problems.iter().any(|old| {
            let old_start = old.range.start() + self.range.start();
            let is_on_line = lines.line(old_start) == lines.line(start);
            match problem.code {
                UNCLOSED => old_start == start && old.message == problem.message,
                MISSING_OPERATOR => is_on_line && old.code == problem.code,
                _ => is_on_line && old.message == problem.message,
            }
        })
    }
}

impl EditedExcerpt {
    /// Where an offset of the edited excerpt was in the file before the edits.
    /// What an edit wrote is taken to have been at that edit's start.
    pub fn offset_before(&self, offset: TextSize) -> TextSize {
        let mut old = TextSize::new(0);
        let mut new = TextSize::new(0);
        for edit in &self.edits {
            let copied = edit.range.start() - old;
            let written = TextRange::at(new + copied, TextSize::of(&edit.text));
            if offset < written.start() {
                break;
            }
            if offset < written.end() {
                return self.start + edit.range.start();
            }
            old = edit.range.end();
            new = written.end();
        }
        self.start + old + (offset - new)
    }

    /// Whether a problem of the file is still there after the edits.
    pub fn still_has(&self, old: &SyntaxProblem) -> bool {
        self.file.problems.iter().any(|problem| {
            problem.message == old.message
                && self.offset_before(problem.range.start()) == old.range.start()
        })
    }
}

/// The part of the text whose reading some edits may change.
fn reach_of(analysis: &Analysis, edited: TextRange) -> TextRange {
    if Excerpt::problems_near(analysis, edited).is_empty() {
        edited
    } else {
        with_margin(analysis, edited)
    }
}

fn with_margin(analysis: &Analysis, range: TextRange) -> TextRange {
    let start = range.start().checked_sub(MARGIN).unwrap_or_default();
    let end = (range.end() + MARGIN).min(TextSize::of(analysis.text()));
    TextRange::new(start, end)
}

/// The indexes of the items that a range overlaps or touches. A missing operand
/// at the end of one item may be just where the next starts.
fn items_touching(analysis: &Analysis, range: TextRange) -> Range<usize> {
    let program = &analysis.program;
    let before = range.start().checked_sub(1.into()).unwrap_or_default();
    program.item_at(before)..program.item_at(range.end()) + 1
}
