//! The formatter. It changes only the blanks between tokens, so no comment can
//! be lost.
//!
//! A *word* is a token that is not a comment, and a *gap* is what lies before a
//! word. Formatting takes three steps:
//!
//! 1. `style` reads the tree and makes a `plan`: which words would like to
//!    share a line, and in which gaps a line may break if they cannot.
//! 2. `line_breaker` walks the words once, chooses the breaks, and writes an
//!    edit for each gap that changes.
//! 3. `comparison` checks that the edited text parses to the same tree. It may
//!    not, because the parser reads an unfinished form by its indentation.
//!
//! An item that has a syntax problem, or whose tree would change, is *frozen*:
//! it stays exactly as written, and the items around it are still formatted.

mod comparison;
mod line_breaker;
mod plan;
mod style;
mod words;

use filbert_syntax::{File, PlacedItem, parse};

pub use comparison::first_difference;

use crate::document::TextEdit;

/// How many times the file is formatted and parsed again before it is left
/// alone. Each failed attempt freezes one more item.
const MAX_ATTEMPTS: usize = 8;

/// The edits that format a file, in order. Each replaces blanks with blanks.
pub fn format(file: &File) -> Vec<TextEdit> {
    let tokens = file.tokens(file.range());
    let mut frozen: Vec<bool> =
        file.items.iter().map(|item| has_problem(file, item)).collect();

    for _ in 0..MAX_ATTEMPTS {
        let plan = style::plan(file, &tokens, &frozen);
        let edits = line_breaker::break_lines(&file.text, &tokens, &plan);
        if edits.is_empty() {
            break;
        }

        let formatted = parse(&TextEdit::apply_all(&edits, &file.text));
        let Some(changed) = first_difference(file, &formatted) else {
            return edits;
        };

        // If the item that changed is frozen already, the blanks of another
        // item must be to blame. Suspect the later items first.
        let mut suspects = (changed..frozen.len()).chain(0..changed);
        let Some(suspect) = suspects.find(|&item| !frozen[item]) else { break };
        frozen[suspect] = true;
    }
    Vec::new()
}

/// Whether a syntax problem starts in an item, or right at its end.
fn has_problem(file: &File, item: &PlacedItem) -> bool {
    let problems = &file.problems;
    let first = problems.partition_point(|problem| problem.range.start() < item.start);
    problems
        .get(first)
        .is_some_and(|problem| problem.range.start() <= item.range().end())
}
