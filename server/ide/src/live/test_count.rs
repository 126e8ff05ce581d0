//! How many tests have each verdict.

use filbert_dynamics::{Outcome, Verdict};
use serde::Serialize;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
pub struct TestCount {
    pub passed: usize,
    pub failed: usize,
    pub indeterminate: usize,
}

impl TestCount {
    pub fn of(outcome: &Outcome) -> Self {
        let tests = outcome.tests();
        let count = |verdict| tests.iter().filter(|test| test.verdict == verdict).count();
        Self {
            passed: count(Verdict::Passed),
            failed: count(Verdict::Failed),
            indeterminate: count(Verdict::Indeterminate),
        }
    }

    pub fn total(self) -> usize {
        self.passed + self.failed + self.indeterminate
    }
}

impl std::fmt::Display for TestCount {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} passed", self.passed)?;
        [(self.failed, "failed"), (self.indeterminate, "indeterminate")]
            .into_iter()
            .filter(|part| part.0 > 0)
            .try_for_each(|(count, word)| write!(f, ", {count} {word}"))
    }
}
