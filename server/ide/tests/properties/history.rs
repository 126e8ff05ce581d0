//! Generates the versions that a program goes through while someone works on
//! it: holes are filled, tokens are changed, lines move, and edits are undone.

use std::{fmt, ops::Range};

use filbert_ide::{TextEdit, TextRange};
use filbert_syntax::parse;

use crate::{
    generator::{HoleFill, Program},
    harness::Choices,
    support::{prefixes, range},
};

/// How many actions a history has. One action may give several versions.
const ACTION_COUNTS: Range<usize> = 1..8;

/// How many keys of a fill are typed one by one, before the rest comes at once.
const KEYS_TYPED: usize = 14;

/// What someone might try in a hole, one after another, whatever its type.
const ATTEMPTS: [&str; 7] = ["1", "1 +", "1 + 2", "1 + 2 * ?", "true", "[]", "{! 1 !}"];

/// How many of the [`ATTEMPTS`] one action makes.
const ATTEMPT_COUNTS: Range<usize> = 1..7;

/// The texts of one document over time.
#[derive(Clone, Debug)]
pub struct History {
    /// Oldest first. There are at least two.
    pub versions: Vec<String>,
}

/// What someone does to the newest version.
#[derive(Clone, Copy)]
enum Action {
    InsertLine,
    /// Puts a hole's fill in its place, in one edit.
    FillHole,
    /// Types a hole's fill in its place, key by key.
    TypeFill,
    /// Puts some of the [`ATTEMPTS`] in a hole's place, in turn.
    TryInHole,
    FillAllHoles,
    /// Goes back to an earlier version.
    Revert,
    ReplaceToken,
    ReplaceLiteral,
    SwapLines,
}

/// A generated hole that is in the text now.
#[derive(Clone)]
struct OpenHole<'a> {
    range: TextRange,
    fill: &'a str,
}

impl History {
    /// Generates a history that starts with `program`.
    pub fn of(program: Program, choices: &Choices) -> Self {
        let mut versions = vec![program.text];
        choices.list("action", ACTION_COUNTS, || {
            let newer = act(&versions, &program.fills, choices);
            versions.extend(newer);
        });
        Self { versions }
    }
}

impl fmt::Display for History {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        for (number, text) in self.versions.iter().enumerate() {
            writeln!(out, "# version {number} #\n{text}")?;
        }
        Ok(())
    }
}

/// Chooses an action, and gives the one or more versions that it leads through.
fn act(versions: &[String], fills: &[HoleFill], choices: &Choices) -> Vec<String> {
    let text = versions.last().unwrap();
    let holes = open_holes(text, fills);
    let with_hole = if holes.is_empty() { 0 } else { 1 };
    let action = choices.weighted(&[
        (Action::InsertLine, 1),
        (Action::FillHole, 3 * with_hole),
        (Action::TypeFill, 2 * with_hole),
        (Action::TryInHole, 2 * with_hole),
        (Action::FillAllHoles, with_hole),
        (Action::Revert, 2),
        (Action::ReplaceToken, 1),
        (Action::ReplaceLiteral, 1),
        (Action::SwapLines, 1),
    ]);
    match action {
        Action::InsertLine => vec![insert_line(text, choices)],
        Action::FillHole => vec![fill_holes(text, &[choices.pick(&holes)])],
        Action::TypeFill => type_fill(text, &choices.pick(&holes)),
        Action::TryInHole => {
            let hole = choices.pick(&holes);
            let attempts =
                choices.list("attempt", ATTEMPT_COUNTS, || choices.pick(&ATTEMPTS));
            attempts.iter().map(|new| replace(text, hole.range, new)).collect()
        }
        Action::FillAllHoles => vec![fill_holes(text, &holes)],
        Action::Revert => vec![choices.pick(versions)],
        Action::ReplaceToken => vec![replace_token(text, choices)],
        Action::ReplaceLiteral => {
            let old = choices.pick(&["1", "2", "true", "Int"]);
            let new = choices.pick(&["3", "?"]);
            vec![text.replacen(old, new, 1)]
        }
        Action::SwapLines => vec![swap_lines(text, choices)],
    }
}

/// Finds each `?name` in the text that has a fill, from left to right.
fn open_holes<'a>(text: &str, fills: &'a [HoleFill]) -> Vec<OpenHole<'a>> {
    let mut holes = Vec::new();
    for (start, _) in text.match_indices('?') {
        let mut words = text[start + 1..].split(|letter: char| !letter.is_alphanumeric());
        let name = words.next().unwrap_or_default();
        if let Some(fill) = fills.iter().find(|fill| fill.hole == name) {
            let end = start + 1 + name.len();
            holes.push(OpenHole { range: range(start, end), fill: &fill.text });
        }
    }
    holes
}

fn fill_holes(text: &str, holes: &[OpenHole]) -> String {
    let edits: Vec<_> = holes
        .iter()
        .map(|hole| TextEdit::new(hole.range, format!("({})", hole.fill)))
        .collect();
    TextEdit::apply_all(&edits, text)
}

fn type_fill(text: &str, hole: &OpenHole) -> Vec<String> {
    let stages = prefixes(hole.fill).take(KEYS_TYPED).chain([hole.fill]);
    stages.map(|typed| replace(text, hole.range, typed)).collect()
}

fn replace_token(text: &str, choices: &Choices) -> String {
    let file = parse(text);
    let tokens = file.tokens(file.range());
    let new = choices.pick(&["", "?", "2", "v1", "Int", "\"s\""]);
    if tokens.is_empty() {
        return new.into();
    }
    replace(text, choices.pick(&tokens).range, new)
}

fn insert_line(text: &str, choices: &Choices) -> String {
    let mut lines: Vec<_> = text.split('\n').collect();
    let index = choices.within(0..lines.len());
    let line = choices.pick(&["", "# note #", "let other = 5 in", "let v1 = ? in"]);
    lines.insert(index, line);
    lines.join("\n")
}

fn swap_lines(text: &str, choices: &Choices) -> String {
    let mut lines: Vec<_> = text.split('\n').collect();
    let first = choices.within(0..lines.len());
    let second = choices.within(0..lines.len());
    lines.swap(first, second);
    lines.join("\n")
}

fn replace(text: &str, range: TextRange, new: &str) -> String {
    TextEdit::apply_all(&[TextEdit::new(range, new)], text)
}
