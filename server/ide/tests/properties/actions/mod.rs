//! No code action, fill or renaming damages the user's text.
//!
//! [`texts`] makes programs as people leave them: with comments, tabs and
//! slips. Every action that is offered in them is applied, and [`damage`] says
//! what it must leave intact.

mod damage;
mod texts;

use filbert_ide::{
    Analysis, Live, Selection, Settings, TextEdit, TextRange,
    actions::{Action, ActionKind, actions, fill_hole},
    diagnostics,
    rename::rename,
};
use filbert_syntax::TokenKind;
use proptest::{prelude::*, test_runner::TestCaseResult};

use self::damage::Edited;
use crate::{
    harness::{Sampled, Tally, for_all, sampled},
    support::{WHOLE_VALUE, run},
};

/// How many cursors and selections are tried in a long text, apart from those
/// at its diagnostics.
const PLACES: usize = 5;

/// How many diagnostics and holes of a long text are visited.
const DIAGNOSTICS: usize = 6;

/// The name that renaming gives, in lower case and with a capital. No text has
/// it.
const NEW_NAMES: [&str; 2] = ["ñew", "Ñew"];

/// What a user might type into a hole, at several levels of precedence.
const FILLS: [&str; 3] = ["-1", "?, ?", "fun q -> q; q"];

/// The keywords of the stepper's filters.
const FILTERS: [&str; 4] = ["hide", "eval", "pause", "debug"];

/// How the title of each kind of action starts, with how many of that kind must
/// be applied to the short texts.
const KINDS: [(&str, u32); 14] = [
    ("Fill with case", 20),
    ("Fill with [", 8),
    ("Fill with", 90),
    ("Add the missing", 15),
    ("Change to", 6),
    ("Change `", 4),
    ("Define", 25),
    ("Insert", 12),
    ("Remove", 12),
    ("Rename to _", 6),
    ("Wrap in", 1700),
    ("Unwrap from", 25),
    (RENAMING, 230),
    (TYPED_FILL, 100),
];

/// The title that stands for a renaming, which is no code action.
const RENAMING: &str = "Rename the name";

/// The title that stands for a fill that the user gives.
const TYPED_FILL: &str = "Type into the hole";

#[test]
fn no_action_anywhere_in_a_short_text_damages_it() {
    let tallies = KINDS.map(|(kind, _)| Tally::of(kind));
    for_all(120, sampled(texts::short), |Sampled { case: text, .. }| {
        let analysis = Analysis::of(&text);
        let mut ranges = diagnosed(&analysis);
        ranges.extend(places(&analysis));
        check_actions_at(&text, &ranges, |title| {
            let kind = KINDS.iter().position(|(kind, _)| title.starts_with(kind));
            kind.inspect(|&kind| tallies[kind].add());
        })
    });
    for (tally, (_, least)) in tallies.iter().zip(KINDS) {
        tally.require(least);
    }
}

#[test]
fn no_action_damages_an_example_or_a_generated_program() {
    let applied = Tally::of("actions applied");
    for_all(60, sampled(texts::long), |Sampled { case: text, sample }| {
        let analysis = Analysis::of(&text);
        let mut ranges = sample.of(DIAGNOSTICS, diagnosed(&analysis));
        ranges.extend(sample.of(PLACES, places(&analysis)));
        check_actions_at(&text, &ranges, |_| applied.add())
    });
    applied.require(700);
}

/// The range of each diagnostic and of each hole.
fn diagnosed(analysis: &Analysis) -> Vec<TextRange> {
    let diagnostics = diagnostics::of_text(analysis);
    let holes = analysis.holes().iter().map(|hole| hole.range);
    diagnostics
        .iter()
        .map(|diagnostic| diagnostic.range)
        .chain(holes)
        .collect()
}

/// A cursor at each end of every token, and a selection of every expression.
fn places(analysis: &Analysis) -> Vec<TextRange> {
    let file = &analysis.program.file;
    let tokens = file.tokens(file.range());
    let ends = tokens
        .iter()
        .flat_map(|token| [token.range.start(), token.range.end()]);
    let mut places: Vec<_> = ends.map(TextRange::empty).collect();
    places.dedup();
    for placed in &file.items {
        places.extend(placed.item.exprs.values().map(|expr| expr.range + placed.start));
    }
    places
}

/// Applies each action that is offered at any of some ranges, checks the result
/// and calls `count` with the title.
fn check_actions_at(
    text: &str,
    ranges: &[TextRange],
    count: impl Fn(&str),
) -> TestCaseResult {
    let (analysis, outcome) = run(text);
    let live = Live {
        analysis: &analysis,
        outcome: &outcome,
        selection: &Selection::default(),
        settings: &Settings::default(),
    };
    let result = outcome.print(outcome.result(), WHOLE_VALUE);

    let mut applied: Vec<Vec<TextEdit>> = Vec::new();
    for &range in ranges {
        let mut offered = actions(&analysis, Some(live), range);
        offered.extend(renaming(&analysis, range));
        offered.extend(typed_fills(&analysis, range));
        for action in offered {
            if action.edits.is_empty() || applied.contains(&action.edits) {
                continue;
            }
            let edited = Edited::new(&analysis, &action);
            let found = edited.damage().or_else(|| edited.change_of_meaning(&result));
            prop_assert!(
                found.is_none(),
                "{:?} at {:?} gives\n{}\n{}",
                action.title,
                range,
                edited.text(),
                found.unwrap_or_default()
            );
            count(&action.title);
            applied.push(action.edits);
        }
    }
    Ok(())
}

/// The renaming of the name that starts at a cursor, as an action.
fn renaming(analysis: &Analysis, cursor: TextRange) -> Option<Action> {
    let tokens = analysis.program.file.tokens(cursor);
    tokens.iter().find(|token| {
        token.kind == TokenKind::Name && TextRange::empty(token.range.start()) == cursor
    })?;
    let edits = NEW_NAMES
        .iter()
        .find_map(|name| rename(analysis, cursor.start(), name).ok())?;
    Some(Action {
        title: RENAMING.into(),
        kind: ActionKind::Rewrite,
        edits,
        command: None,
    })
}

/// The fills of the hole at a range with texts of the user's own, as actions.
/// Those are not tried first, so only a text without a slip gets them.
fn typed_fills(analysis: &Analysis, range: TextRange) -> Vec<Action> {
    let hole = analysis.holes().iter().position(|hole| hole.range == range);
    let Some(hole) = hole.filter(|_| analysis.program.file.problems.is_empty()) else {
        return Vec::new();
    };

    // The template of a filter cannot start with a bracket: `hide (` is a call.
    let before = analysis.text()[..range.start().into()].trim_end();
    let last_line = before.lines().last().unwrap_or_default();
    if FILTERS.iter().any(|filter| last_line.contains(filter)) {
        return Vec::new();
    }

    let edits = FILLS.iter().filter_map(|fill| fill_hole(analysis, hole, fill));
    edits
        .map(|edit| Action {
            title: TYPED_FILL.into(),
            kind: ActionKind::Fill,
            edits: vec![edit],
            command: None,
        })
        .collect()
}
