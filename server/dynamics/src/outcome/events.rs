//! Tests and probes, gathered by their place in the source.

use std::{collections::BTreeMap, sync::Arc};

use filbert_statics::core::TermKind;
use filbert_syntax::TextRange;

use super::Outcome;
use filbert_vm::{Value, tape::Entry};

/// Ordered so that a test's verdict is the greatest of those of its runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    Passed,
    Indeterminate,
    Failed,
}

/// A test that was reached, with the first of its runs that had its verdict.
pub struct TestOutcome<'a> {
    pub range: TextRange,
    pub hint: Option<Arc<str>>,
    pub verdict: Verdict,
    pub condition: &'a Value,
    /// The two sides, if the condition is an `==`.
    pub sides: Option<&'a [Value; 2]>,
}

/// A `^^probe` or `print` that was reached.
pub struct Probe<'a> {
    pub range: TextRange,
    pub samples: Vec<&'a Value>,
}

impl Outcome {
    /// In source order.
    pub fn tests(&self) -> Vec<TestOutcome<'_>> {
        self.tests_where(|_, _| true)
    }

    /// From only those runs of tests that are wanted, by the item that the test is in and the verdict.
    pub fn tests_where(
        &self,
        is_wanted: impl Fn(usize, Verdict) -> bool,
    ) -> Vec<TestOutcome<'_>> {
        let mut tests = BTreeMap::<_, TestOutcome>::new();
        for (_, entry) in self.entries() {
            let Entry::Test(test) = entry else { continue };
            let verdict = match test.verdict.as_bool() {
                Some(true) => Verdict::Passed,
                Some(false) => Verdict::Failed,
                None => Verdict::Indeterminate,
            };
            if !self
                .item_of_run
                .get(&test.site.activation.run())
                .is_some_and(|&item| is_wanted(item, verdict))
            {
                continue;
            }
            let Some(((_, range), term)) = self.locate(&test.site).zip(test.site.term())
            else {
                continue;
            };
            let key = (range.start(), range.end());
            if let TermKind::Test { hint, .. } = &test.site.core()[term].kind
                && tests.get(&key).is_none_or(|known| known.verdict < verdict)
            {
                tests.insert(
                    key,
                    TestOutcome {
                        range,
                        hint: hint.clone(),
                        verdict,
                        condition: &test.verdict,
                        sides: test.sides.as_ref(),
                    },
                );
            }
        }
        tests.into_values().collect()
    }

    /// In source order.
    pub fn probes(&self) -> Vec<Probe<'_>> {
        let mut probes = BTreeMap::new();
        for (_, entry) in self.entries() {
            if let Entry::Probe(probe) = entry
                && let Some((_, range)) = self.locate(&probe.site)
            {
                probes
                    .entry((range.start(), range.end()))
                    .or_insert(Probe { range, samples: Vec::new() })
                    .samples
                    .push(&probe.sample);
            }
        }
        probes.into_values().collect()
    }
}
