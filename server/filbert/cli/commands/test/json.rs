//! The lines of `filbert test --json`: one for each file, with all its tests.

use filbert_dynamics::{TestOutcome, Verdict};
use filbert_ide::{
    Analysis, Outcome, Span, calls::cause_of_test, diagnostics, report::TestCount,
};
use serde::Serialize;

use crate::cli::reruns;

/// The tests of one file.
#[derive(Serialize)]
pub struct FileTests {
    file: String,
    #[serde(flatten)]
    count: TestCount,
    /// The tests that have a verdict, in source order.
    tests: Vec<Test>,
}

/// One test, with the worst verdict of all the times that it was evaluated.
#[derive(Serialize)]
struct Test {
    /// The test's hint, or else the start of its condition.
    name: String,
    range: Span,
    /// `passed`, `failed` or `indeterminate`.
    status: &'static str,
    /// The verdict as a sentence, with the values that explain it.
    message: String,
}

impl FileTests {
    /// Gathers the tests from the outcome of a file's run.
    pub fn new(file: &str, analysis: &Analysis, outcome: &Outcome) -> Self {
        let tests = outcome.tests();
        Self {
            file: file.into(),
            count: TestCount::of(outcome),
            tests: tests.iter().map(|test| Test::new(analysis, outcome, test)).collect(),
        }
    }
}

impl Test {
    fn new(analysis: &Analysis, outcome: &Outcome, test: &TestOutcome) -> Self {
        // A script may look a test up by its hint, so that is never cut short.
        let name = match &test.hint {
            Some(hint) => hint.to_string(),
            None => diagnostics::test_label(analysis, test),
        };
        let status = match test.verdict {
            Verdict::Passed => "passed",
            Verdict::Failed => "failed",
            Verdict::Indeterminate => "indeterminate",
        };

        let mut message = diagnostics::test_message(outcome, test);
        if test.verdict == Verdict::Failed
            && let Some(cause) =
                reruns::wait_for(outcome, || cause_of_test(outcome, test.range))
            && let Some((_, innermost)) = cause.calls.first()
        {
            message += &format!(" In `{innermost}`.");
        }
        Self {
            name,
            range: analysis.lines.span(test.range),
            status,
            message,
        }
    }
}
