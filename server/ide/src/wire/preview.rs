//! What the program would give with a fill, shown while the user types it.
//!
//! The fill goes into a copy of the text, and a fork of the session runs that.
//! The fork remembers the document's runs, so it resumes them, and the document
//! itself is left as it was.

use filbert_dynamics::{Limits, Session};
use filbert_syntax::{TextRange, TextSize};
use serde::Serialize;

use crate::{
    document::{Analysis, Span, TextEdit},
    features::{
        actions::fill_hole,
        diagnostics::{self, Severity},
    },
    live::{TestCount, display::value_in_width},
};

/// The limits for a preview. Its budget is small, since it runs on every key
/// and holds up the program's own evaluation.
const LIMITS: Limits = Limits { steps: Some(10_000_000), ..Limits::BATCH };

/// The columns of the result, which is shown under an input box.
const RESULT_WIDTH: usize = 200;

/// What a fill would lead to, and the edit that would make it.
#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Preview {
    /// The version of the text that the edit is for.
    pub version: i32,
    /// The result of the filled program.
    pub result: String,
    /// The verdicts of the filled program's tests.
    pub tests: TestCount,
    /// The message of the first syntax or type error that touches the fill.
    pub error: Option<String>,
    /// The part of the text that the edit replaces.
    pub range: Span,
    /// The fill, with the brackets and blanks that it needs.
    pub new_text: String,
}

/// Previews filling the hole at `offset` with `text`, if there is a hole there.
/// The `session` is the one that evaluates the analysed text.
pub fn fill(
    analysis: &Analysis,
    session: &Session,
    offset: TextSize,
    text: &str,
) -> Option<Preview> {
    let hole = analysis.hole_at(offset)?;
    let edit = fill_hole(analysis, hole, text)?;
    let filled_text = TextEdit::apply_all(std::slice::from_ref(&edit), analysis.text());
    let filled = Analysis::of(&filled_text);

    let mut fork = session.fork(LIMITS);
    fork.load(filled.program.clone());
    let outcome = fork.finish()?;

    let fill_range = TextRange::at(edit.range.start(), TextSize::of(&edit.text));
    Some(Preview {
        version: analysis.version,
        result: value_in_width(&outcome, outcome.result(), RESULT_WIDTH),
        tests: TestCount::of(&outcome),
        error: first_error_in(&filled, fill_range),
        range: analysis.lines.span(edit.range),
        new_text: edit.text,
    })
}

/// The message of the first syntax or type error that touches a range.
fn first_error_in(analysis: &Analysis, range: TextRange) -> Option<String> {
    diagnostics::of_problems(analysis)
        .into_iter()
        .filter(|diagnostic| diagnostic.severity == Severity::Error)
        .find(|error| range.intersect(error.range).is_some())
        .map(|error| error.message)
}
