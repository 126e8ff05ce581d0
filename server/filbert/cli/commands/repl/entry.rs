//! Decides when an entry of the REPL is whole, and turns it into an item.
//!
//! The user types `let x = 1` or `x + 1`. To be followed by more entries, those
//! must become `let x = 1 in` and `x + 1;`. The parser is asked which ending
//! suits an entry, so nothing here repeats the grammar.

use std::collections::VecDeque;

use filbert_syntax::{
    File,
    ast::{ExprKind, ItemKind},
    parse,
};

use super::command::Command;

/// What may be added to an entry to end its item. The first wins a tie.
const ENDINGS: [&str; 3] = ["", ";", " in"];

/// The code of the syntax problem of a form that lacks its closer.
const UNCLOSED: &str = "unclosed";

/// The codes of a stray token, and of a string or a comment that its line does
/// not close. After either, there is no telling where the entry would end.
const PAST_MENDING: [&str; 2] = ["unexpected", "unterminated"];

/// Gathers lines into entries.
#[derive(Default)]
pub struct Entries {
    /// The entries that are ready to be obeyed, oldest first.
    whole: VecDeque<String>,
    /// The lines so far of an entry that goes on.
    unfinished: String,
}

impl Entries {
    /// The entries in a text that arrived at once, such as a paste. If it is a
    /// program, it is one entry. Otherwise its lines are taken one by one, as
    /// if they were typed.
    pub fn of_text(text: &str) -> Self {
        let mut entries = Self::default();
        let has_command = text.lines().any(|line| Command::with_colon(line).is_some());
        if !has_command && is_sound(text) && !is_unfinished(text) {
            entries.unfinished = text.into();
            entries.end_entry();
        } else {
            text.split('\n').for_each(|line| entries.add_line(line));
        }
        entries
    }

    /// Takes in a line, without its line break.
    pub fn add_line(&mut self, line: &str) {
        // A command or a blank line is the way out of an entry that the user
        // cannot finish.
        let is_command = Command::with_colon(line).is_some();
        if is_command {
            self.end_entry();
        }
        self.unfinished.push_str(line);
        if is_command || line.trim().is_empty() || !is_unfinished(&self.unfinished) {
            self.end_entry();
        } else {
            self.unfinished.push('\n');
        }
    }

    /// Takes the entry that goes on as it is, since no more of it will come.
    pub fn end_entry(&mut self) {
        let entry = std::mem::take(&mut self.unfinished);
        if !entry.trim().is_empty() {
            self.whole.push_back(entry);
        }
    }

    /// Whether the last entry needs more lines.
    pub fn goes_on(&self) -> bool {
        !self.unfinished.is_empty()
    }

    /// Removes the oldest whole entry.
    pub fn pop(&mut self) -> Option<String> {
        self.whole.pop_front()
    }
}

/// Whether more lines could finish an entry: it has an unclosed form, as
/// `(1, 2` has, or lacks its last operand, as `1 +` does. One that is past
/// mending is refused at once, and so takes no later line with it.
fn is_unfinished(entry: &str) -> bool {
    let file = parse(&terminated(entry));
    let has_problem = |code| file.problems.iter().any(|problem| problem.code == code);
    if PAST_MENDING.into_iter().any(has_problem) {
        return false;
    }
    has_problem(UNCLOSED) || gaps(&file).any(|gap| gap >= entry.trim_end().len())
}

/// Whether an entry can stand alone: it has no syntax problem, and does not
/// start with an operator.
fn is_sound(entry: &str) -> bool {
    let file = parse(&terminated(entry));
    let start = usize::from(file.items[0].start);
    file.problems.is_empty() && gaps(&file).all(|gap| gap > start)
}

/// The offsets at which operands are missing.
fn gaps(file: &File) -> impl Iterator<Item = usize> {
    // The result is meant to be missing: later entries take its place.
    let statements = &file.items[..file.items.len() - 1];
    statements.iter().flat_map(|placed| {
        // The parser supplies a missing operand as a hole of no width.
        let missing = placed.item.exprs.values().filter(|expr| expr.range.is_empty());
        missing.map(|expr| usize::from(placed.start + expr.range.start()))
    })
}

/// Two entries as one, if the second only makes sense as the rest of the first.
/// An entry is obeyed as soon as it is whole, so that is how a line such as
/// `in` or `|> f` finds its place.
pub fn joined(first: &str, second: &str) -> Option<String> {
    let both = format!("{first}\n{second}");
    let is_clean = || parse(&terminated(&both)).problems.is_empty();
    let follows_ending = terminated(first).trim_end() == first;
    (!follows_ending && !is_sound(second) && is_clean()).then_some(both)
}

/// The entry as a line of the program, with the `in` or `;` that lets another
/// entry follow it.
pub fn terminated(entry: &str) -> String {
    let entry = without_foreign_ending(entry.trim_end());
    let completed = ENDINGS.map(|ending| format!("{entry}{ending}\n"));
    completed
        .into_iter()
        .chain(with_result_in_brackets(entry))
        .min_by_key(|text| Flaws::of(text))
        .unwrap_or_default()
}

/// An entry without the `;;` of OCaml, or the `;` after a definition of one
/// line. Either would make the next entry a part of this one.
fn without_foreign_ending(entry: &str) -> &str {
    let is_short_definition = entry.starts_with("let ") && !entry.contains('\n');
    let ending = if is_short_definition && !entry.ends_with(";;") { ";" } else { ";;" };
    entry.strip_suffix(ending).unwrap_or(entry)
}

/// An entry with the expression that ends it as a cell in brackets. Without
/// them, an `if`, a `fun` or a tuple would take in the `;` and what follows.
fn with_result_in_brackets(entry: &str) -> Option<String> {
    let entry = entry.strip_suffix(';').unwrap_or(entry);
    let file = parse(entry);
    let result = file.items.last()?.range();
    let before = &entry[..result.start().into()];
    let after = &entry[result.end().into()..];
    let is_whole = file.problems.is_empty() && !result.is_empty();
    is_whole.then(|| format!("{before}({});{after}\n", &entry[result]))
}

/// Whether an entry has the form `x = 1`. That is a tuple with one label, but
/// is meant as a definition.
pub fn is_assignment(entry: &str) -> bool {
    let file = parse(entry);
    let [only] = file.items.as_slice() else { return false };
    let ItemKind::Result(root) = only.item.kind else { return false };
    let ExprKind::Tuple(fields) = &only.item[root].kind else { return false };
    file.problems.is_empty()
        && matches!(fields.as_slice(), [field] if field.name().is_some())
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
