//! How many tests have each verdict.

use std::fmt;

use filbert_dynamics::{Outcome, Verdict};
use serde::Serialize;

/// How many tests have each verdict. It is shown as, for example,
/// `3 passed, 1 failed`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
pub struct TestCount {
    /// The tests whose condition was true.
    pub passed: usize,
    /// The tests whose condition was false.
    pub failed: usize,
    /// The tests whose condition is stuck on a hole or a failure, or has not
    /// finished.
    pub indeterminate: usize,
}

impl TestCount {
    /// Counts the tests of an outcome.
    pub fn of(outcome: &Outcome) -> Self {
        let mut count = Self::default();
        for test in outcome.tests() {
            match test.verdict {
                Verdict::Passed => count.passed += 1,
                Verdict::Failed => count.failed += 1,
                Verdict::Indeterminate => count.indeterminate += 1,
            }
        }
        count
    }

    /// The number of tests, whatever their verdict.
    pub fn total(self) -> usize {
        self.passed + self.failed + self.indeterminate
    }
}

impl fmt::Display for TestCount {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} passed", self.passed)?;
        if self.failed > 0 {
            write!(f, ", {} failed", self.failed)?;
        }
        if self.indeterminate > 0 {
            write!(f, ", {} indeterminate", self.indeterminate)?;
        }
        Ok(())
    }
}
