//! Each feature as a person would see it. `$0` marks the cursor, and `$1` the end of a selection.
//! `UPDATE_EXPECT=1` rewrites the expectations.
#![allow(clippy::unwrap_used)]

mod actions;
mod editing;
mod language;
mod live;
mod navigation;

use filbert_ide::{
    Analysis, Limits, Live, Selection, Session, Settings, TextEdit, TextRange, TextSize,
};

fn with_live<T>(marked: &str, feature: impl FnOnce(Live, TextRange) -> T) -> T {
    let start = marked.find("$0").unwrap_or(0);
    let end = marked.replace("$0", "").find("$1").unwrap_or(start);
    let analysis = Analysis::of(&marked.replace("$0", "").replace("$1", ""));
    let mut session = Session::new(Limits { steps: Some(1_000_000), ..Limits::BATCH });
    session.load(analysis.program.clone());
    let live = Live {
        analysis: &analysis,
        outcome: &session.finish().unwrap(),
        selection: &Selection::default(),
        settings: &Settings::default(),
    };
    feature(live, TextRange::new(TextSize::new(start as u32), TextSize::new(end as u32)))
}

/// The text with each note in guillemets after its range, which is in square ones.
fn drawn(
    analysis: &Analysis,
    notes: impl IntoIterator<Item = (TextRange, String)>,
) -> String {
    let marks = |(range, note): (TextRange, String)| {
        let (open, close) = if range.is_empty() { ("", " ") } else { ("⟦", "⟧") };
        let note = if note.is_empty() { note } else { format!("«{note}»") };
        [
            TextEdit::insert(range.start(), open),
            TextEdit::insert(range.end(), format!("{close}{note}")),
        ]
    };
    let mut edits: Vec<_> = notes.into_iter().flat_map(marks).collect();
    edits.sort_by_key(|edit| edit.range.start());
    TextEdit::apply_all(&edits, analysis.text())
}
