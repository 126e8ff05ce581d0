//! What the program would give with a fill, found by resuming a copy of its session.

use filbert_dynamics::{Limits, Session};
use filbert_syntax::{TextRange, TextSize};
use serde::Serialize;

use crate::{
    document::{Analysis, Span, TextEdit, text::cut},
    features::{
        actions::fill_hole,
        diagnostics::{self, Severity},
    },
    live::TestCount,
};

/// A preview runs between the program's own slices, and on every key.
const STEPS: u64 = 10_000_000;

#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Preview {
    pub version: i32,
    pub result: String,
    pub tests: TestCount,
    /// The first error inside the fill.
    pub error: Option<String>,
    pub range: Span,
    pub new_text: String,
}

/// None if there is no hole at the offset.
pub fn fill(
    analysis: &Analysis,
    session: &Session,
    offset: TextSize,
    text: &str,
) -> Option<Preview> {
    let edit = fill_hole(analysis, analysis.hole_at(offset)?, text)?;
    let filled =
        Analysis::of(&TextEdit::apply_all(std::slice::from_ref(&edit), analysis.text()));
    let mut session = session.fork(Limits { steps: Some(STEPS), ..Limits::BATCH });
    session.load(filled.program.clone());
    let (outcome, inside) =
        (session.finish()?, TextRange::at(edit.range.start(), TextSize::of(&edit.text)));
    let error = diagnostics::of_text(&filled).into_iter().find(|found| {
        found.severity == Severity::Error && inside.intersect(found.range).is_some()
    });
    Some(Preview {
        version: analysis.version,
        result: cut(&outcome.print(outcome.result(), 800), 200),
        tests: TestCount::of(&outcome),
        error: error.map(|found| found.message),
        range: analysis.lines.span(edit.range),
        new_text: edit.text,
    })
}
