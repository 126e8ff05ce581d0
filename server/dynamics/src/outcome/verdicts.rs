//! The verdicts of tests.
//!
//! A test inside a function is evaluated at every call, and gets the worst
//! verdict of them all. The test in `map([1, 0], fun n -> test n > 0 end)` has
//! failed, and shows the evaluation in which `n` was 0.
//!
//! An evaluation that is still to come counts as indeterminate. So a test has
//! not passed while an unfinished item may call its function again.

use std::{collections::BTreeMap, sync::Arc};

use filbert_statics::core::TermKind;
use filbert_syntax::{TextRange, TextSize};
use filbert_vm::{
    Value,
    tape::{Entry, TestRecord},
    value::Op,
};

use super::Outcome;

/// How a test came out. A worse verdict compares greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    /// The condition was `true`.
    Passed,
    /// The condition was stuck on a hole or a failure, or has not finished.
    Indeterminate,
    /// The condition was `false`.
    Failed,
}

impl Verdict {
    /// The verdict of one evaluation of a test.
    pub(crate) fn of(record: &TestRecord) -> Self {
        match record.verdict.as_bool() {
            Some(true) => Self::Passed,
            Some(false) => Self::Failed,
            None => Self::Indeterminate,
        }
    }
}

/// A test, with the first evaluation that had its verdict.
pub struct TestOutcome<'a> {
    /// Where the test is in the file.
    pub range: TextRange,
    /// The description that the test is written with, if it has one.
    pub hint: Option<Arc<str>>,
    /// The worst verdict of all the times that it was evaluated.
    pub verdict: Verdict,
    /// The value of the condition.
    pub condition: &'a Value,
    /// The values of the two sides, if the condition is an `==`.
    pub sides: Option<&'a [Value; 2]>,
}

impl TestOutcome<'_> {
    /// Whether the condition is just `<paused>`: it has not finished, or has
    /// yet to start.
    #[doc(hidden)]
    pub fn is_paused(&self) -> bool {
        let stuck = self.condition.as_stuck();
        stuck.is_some_and(|stuck| matches!(stuck.op, Op::Paused))
    }
}

/// Tests by the start and the end of their ranges, and so in source order.
type TestsByRange<'a> = BTreeMap<(TextSize, TextSize), TestOutcome<'a>>;

/// The tests in source order, from the evaluations that `is_wanted` accepts.
pub(super) fn gather(
    outcome: &Outcome,
    is_wanted: impl Fn(usize, Verdict) -> bool,
) -> Vec<TestOutcome<'_>> {
    let mut by_range = recorded(outcome, &is_wanted);
    for pending in outcome.pending_tests() {
        let key = (pending.range.start(), pending.range.end());
        let is_undecided = match by_range.get(&key) {
            Some(earlier) => pending.may_repeat && earlier.verdict == Verdict::Passed,
            None => true,
        };
        if is_undecided && is_wanted(pending.item, Verdict::Indeterminate) {
            let test = TestOutcome {
                range: pending.range,
                hint: pending.hint.clone(),
                verdict: Verdict::Indeterminate,
                condition: &pending.condition,
                sides: None,
            };
            by_range.insert(key, test);
        }
    }
    by_range.into_values().collect()
}

/// The tests on the tapes, from the evaluations that `is_wanted` accepts.
fn recorded(
    outcome: &Outcome,
    is_wanted: impl Fn(usize, Verdict) -> bool,
) -> TestsByRange<'_> {
    let mut by_range = TestsByRange::new();
    for (_, entry) in outcome.entries() {
        let Entry::Test(record) = entry else { continue };
        let site = &record.site;
        let verdict = Verdict::of(record);
        if !outcome.item_of(site).is_some_and(|item| is_wanted(item, verdict)) {
            continue;
        }
        let Some(range) = outcome.range_of(site) else { continue };
        let Some(term) = site.term() else { continue };
        let TermKind::Test { hint, .. } = &site.core()[term].kind else { continue };

        // Only a worse verdict displaces an earlier evaluation.
        let key = (range.start(), range.end());
        if by_range.get(&key).is_none_or(|earlier| verdict > earlier.verdict) {
            let test = TestOutcome {
                range,
                hint: hint.clone(),
                verdict,
                condition: &record.verdict,
                sides: record.sides.as_ref(),
            };
            by_range.insert(key, test);
        }
    }
    by_range
}
