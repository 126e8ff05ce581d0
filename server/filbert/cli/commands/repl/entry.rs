//! Decides when an entry of the REPL is whole, and turns it into an item.
//!
//! The user types `let x = 1` or `x + 1`. To be followed by more entries, those
//! must become `let x = 1 in` and `x + 1;`. The parser is asked which ending
//! suits an entry, so nothing here repeats the grammar.

use filbert_syntax::{
    ast::{Item, ItemKind},
    parse,
};

/// What may be added to an entry to end its item. The first wins a tie.
const ENDINGS: [&str; 3] = ["", ";", " in"];

/// The code of the syntax problem of a form that lacks its closer.
const UNCLOSED: &str = "unclosed";

/// Whether the entry is ready to be obeyed, or else goes on in another line.
pub fn is_whole(entry: &str) -> bool {
    let is_command = entry.starts_with(':');
    // A blank line is the way out of an entry that the user cannot finish.
    let ends_in_blank_line = entry.trim().is_empty() || entry.ends_with('\n');
    is_command || ends_in_blank_line || !is_unfinished(&terminated(entry))
}

/// Whether the text has an unclosed form, as `(1, 2;` has, or lacks an operand,
/// as `1 +;` does.
fn is_unfinished(text: &str) -> bool {
    let file = parse(text);
    file.problems.iter().any(|problem| problem.code == UNCLOSED)
        || file.items.iter().any(|placed| lacks_operand(&placed.item))
}

fn lacks_operand(item: &Item) -> bool {
    match item.kind {
        // The parser supplies a missing operand as a hole of no width.
        ItemKind::Statement(_) => item.exprs.values().any(|expr| expr.range.is_empty()),
        // The result is meant to be missing: later entries take its place.
        ItemKind::Result(_) => false,
    }
}

/// The entry as a line of the program, with the `in` or `;` that lets another
/// entry follow it.
pub fn terminated(entry: &str) -> String {
    let entry = entry.trim_end();
    let completed = ENDINGS.map(|ending| format!("{entry}{ending}\n"));
    completed
        .into_iter()
        .min_by_key(|text| Flaws::of(text))
        .unwrap_or_default()
}

/// What is wrong with one way of ending an entry. Less is better, and the first
/// field weighs most.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Flaws {
    /// Whether the entry is the program's result, so that nothing can follow.
    is_result: bool,
    syntax_problems: usize,
}

impl Flaws {
    fn of(text: &str) -> Self {
        let file = parse(text);
        let result = file.items.last();
        Self {
            is_result: result.is_none_or(|result| !result.item.text.is_empty()),
            syntax_problems: file.problems.len(),
        }
    }
}
