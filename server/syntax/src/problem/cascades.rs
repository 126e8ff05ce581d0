//! Drops the problems that only follow from another one.
//!
//! One slip often breaks several rules. In `let a = [(1`, the `(`, the `[` and
//! the `let` are all unclosed, and only the first of those is worth a message.

use std::mem;

use rustc_hash::FxHashSet;

use super::{ProblemCode, SyntaxProblem};
use crate::{indent::line_breaks, placed_item::PlacedItem};

/// The problems that are worth a message, sorted by position. Within an item,
/// `problems` must be in the order in which they were found.
pub(crate) fn without_cascades(
    mut problems: Vec<SyntaxProblem>,
    text: &str,
    items: &[PlacedItem],
) -> Vec<SyntaxProblem> {
    if problems.len() < 2 {
        return problems;
    }

    // A habit from another language neither follows from a mistake nor causes
    // one, so it takes no part in the sifting.
    let foreign: Vec<_> = problems
        .extract_if(.., |problem| problem.has_code(ProblemCode::ForeignSyntax))
        .collect();

    // An open string is found last on its line, but a stray quotation mark is
    // the likeliest cause of all that is wrong there.
    problems.sort_by_key(|problem| !is_open_string(problem, text));
    keep_first_at_each_place(&mut problems, text);
    problems.sort_by_key(|problem| problem.range.start());
    keep_one_for_each_unfinished_item(&mut problems, items);

    problems.extend(foreign);
    problems.sort_by_key(|problem| problem.range.start());
    problems
}

fn is_open_string(problem: &SyntaxProblem, text: &str) -> bool {
    problem.has_code(ProblemCode::Unterminated) && text[problem.range].starts_with('"')
}

/// Keeps the first problem found on each line, and the first for each offset at
/// which something is lacking. `([1` lacks two closers at one offset.
fn keep_first_at_each_place(problems: &mut Vec<SyntaxProblem>, text: &str) {
    let line_ends: Vec<_> = line_breaks(text).collect();
    let mut seen_lines = FxHashSet::default();
    let mut seen_offsets = FxHashSet::default();
    problems.retain(|problem| {
        let line = line_ends.partition_point(|&end| end < problem.range.start().into());
        let offset = match &problem.mend {
            Some(mend) => mend.range.end(),
            None => problem.range.end(),
        };

        // Both are recorded even if the problem is dropped, so that its own
        // consequences go with it.
        let is_new_offset = seen_offsets.insert(offset);
        let is_new_line = seen_lines.insert(line);
        (is_new_offset && is_new_line) || problem.has_code(ProblemCode::Limit)
    });
}

/// Merges each unclosed tile with the later problems that the same slip
/// explains. `problems` must be sorted by position.
fn keep_one_for_each_unfinished_item(
    problems: &mut Vec<SyntaxProblem>,
    items: &[PlacedItem],
) {
    problems.dedup_by(|later, earlier| {
        if !are_one_slip(earlier, later, items) {
            return false;
        }
        // A missing operator is only an echo of the unclosed tile. Any other
        // problem is nearer to where typing stopped, so that one is kept.
        if !later.has_code(ProblemCode::MissingOperator) {
            mem::swap(later, earlier);
        }
        true
    });
}

/// Whether `earlier` is an unclosed tile, and `later` is near enough to have
/// the same cause.
fn are_one_slip(
    earlier: &SyntaxProblem,
    later: &SyntaxProblem,
    items: &[PlacedItem],
) -> bool {
    // A word that is typed where a closer belongs reads as a cell of its own,
    // which lacks its `;`.
    let reach = usize::from(later.has_code(ProblemCode::MissingOperator));
    earlier.has_code(ProblemCode::Unclosed)
        && items_started(later, items) <= items_started(earlier, items) + reach
}

/// How many items start at or before a problem.
fn items_started(problem: &SyntaxProblem, items: &[PlacedItem]) -> usize {
    items.partition_point(|item| item.start <= problem.range.start())
}
