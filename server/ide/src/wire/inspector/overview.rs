//! What an editor shows without being asked: the state of evaluation for its
//! status bar, and marks to draw in the text.

use filbert_dynamics::{NamedHole, TestOutcome};
use serde::Serialize;

use super::shown::VALUE_BYTES;
use crate::{
    document::{Analysis, Span, text::inert},
    features::diagnostics::{test_label, test_message},
    live::{Live, TestCount, display::effort},
    wire::spelling::{hole_kind_name, live_status_name, verdict_name},
};

/// How many marks of each kind are sent. An overview follows every keystroke,
/// and an editor is slow to draw more.
const MAX_MARKS: usize = 2_000;

/// The state of evaluation, and the marks to draw in the text.
#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Overview {
    /// The version of the text that this is about.
    pub version: i32,
    /// `value`, `indeterminate`, `paused` or `running`.
    pub status: &'static str,
    /// The start of the program's result.
    pub result: String,
    /// A sentence on how many steps evaluation took, and how many it saved.
    pub effort: String,
    /// How many tests have each verdict.
    pub test_count: TestCount,
    /// The first holes, in source order.
    pub holes: Vec<HoleMark>,
    /// The first places where a cast failed, in source order.
    pub failed_casts: Vec<Span>,
    /// The first tests, in source order.
    pub tests: Vec<TestMark>,
}

/// A hole to be marked in the text.
#[derive(Debug, Serialize)]
pub struct HoleMark {
    /// The hole's name or number, without the `?`.
    pub name: String,
    /// `empty`, `nonEmpty` or `unbound`.
    pub kind: &'static str,
    /// Its place in the text.
    pub range: Span,
}

/// A test to be marked in the text, and listed.
#[derive(Debug, Serialize)]
pub struct TestMark {
    /// The test's hint, or else its condition on one line.
    pub label: String,
    /// Its place in the text.
    pub range: Span,
    /// `passed`, `failed` or `indeterminate`.
    pub verdict: &'static str,
    /// A sentence with the verdict, and the values that led to it.
    pub message: String,
}

/// The overview of a text and its outcome so far.
pub(crate) fn overview(live: Live) -> Overview {
    let Live { analysis, outcome, .. } = live;
    let holes = analysis
        .open_holes()
        .iter()
        .map(|named| HoleMark::new(analysis, named));
    let tests = outcome.tests().into_iter().map(|test| TestMark::new(live, &test));
    let failed_casts = outcome
        .failures()
        .into_iter()
        .filter(|failure| failure.is_cast)
        .map(|failure| analysis.lines.span(failure.range));

    Overview {
        version: analysis.version,
        status: live_status_name(outcome),
        result: inert(&outcome.print(outcome.result(), VALUE_BYTES)).into(),
        effort: effort(outcome),
        test_count: TestCount::of(outcome),
        holes: holes.take(MAX_MARKS).collect(),
        failed_casts: failed_casts.take(MAX_MARKS).collect(),
        tests: tests.take(MAX_MARKS).collect(),
    }
}

impl HoleMark {
    fn new(analysis: &Analysis, named: &NamedHole) -> Self {
        Self {
            name: named.name.clone(),
            kind: hole_kind_name(named.hole.kind),
            range: analysis.lines.span(named.range),
        }
    }
}

impl TestMark {
    fn new(live: Live, test: &TestOutcome) -> Self {
        Self {
            label: test_label(live.analysis, test),
            range: live.analysis.lines.span(test.range),
            verdict: verdict_name(test.verdict),
            message: inert(&test_message(live.outcome, test)).into(),
        }
    }
}
