//! Each feature as a person would see it.
//!
//! A test is a program and an expected text. In the program, `$0` marks the
//! cursor, and `$1` the end of a selection. `UPDATE_EXPECT=1` rewrites the
//! expected texts.
#![allow(clippy::unwrap_used)]

mod actions;
mod calls;
mod completion;
mod diagnostics;
mod editing;
mod evaluation;
mod habits;
mod hints;
mod language;
mod live;
mod mends;
mod messages;
mod navigation;
mod pauses;
mod steps;

use filbert_ide::{
    Analysis, Limits, Live, Selection, Session, Settings, TextEdit, TextRange, TextSize,
};

/// Enough steps for every program here that ends, and few enough that one that
/// does not is soon paused.
const LIMITS: Limits = Limits { steps: Some(1_000_000), ..Limits::BATCH };

/// Evaluates a marked program, and calls `feature` with it and with the marked
/// range. Without marks, the cursor is at the start.
fn with_live<T>(marked: &str, feature: impl FnOnce(Live, TextRange) -> T) -> T {
    let start = marked.find("$0").unwrap_or(0);
    let without_start = marked.replace("$0", "");
    let end = without_start.find("$1").unwrap_or(start);
    let text = without_start.replace("$1", "");

    let analysis = Analysis::of(&text);
    let mut session = Session::new(LIMITS);
    session.load(analysis.program.clone());
    let live = Live {
        analysis: &analysis,
        outcome: &session.finish().unwrap(),
        selection: &Selection::default(),
        settings: &Settings::default(),
    };
    feature(live, TextRange::new(TextSize::new(start as u32), TextSize::new(end as u32)))
}

/// Draws ranges and their notes into the text, as `⟦range⟧«note»`. An empty
/// range or an empty note has no brackets.
fn drawn(
    analysis: &Analysis,
    notes: impl IntoIterator<Item = (TextRange, String)>,
) -> String {
    let mut edits = Vec::new();
    for (range, note) in notes {
        if range.is_empty() {
            edits.push(TextEdit::insert(range.end(), " "));
        } else {
            edits.push(TextEdit::insert(range.start(), "⟦"));
            edits.push(TextEdit::insert(range.end(), "⟧"));
        }
        if !note.is_empty() {
            edits.push(TextEdit::insert(range.end(), format!("«{note}»")));
        }
    }
    edits.sort_by_key(|edit| edit.range.start());
    TextEdit::apply_all(&edits, analysis.text())
}

/// Joins texts, with a line break after each.
fn lines(texts: impl IntoIterator<Item = String>) -> String {
    texts.into_iter().map(|text| text + "\n").collect()
}
