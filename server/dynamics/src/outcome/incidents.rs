//! The tests and the failures of an outcome, as points that calls lead to.

use filbert_syntax::TextRange;
use filbert_vm::{tape::Entry, value::Fault};
use rustc_hash::FxHashMap;

use super::{Outcome, Verdict, failures};
use crate::trace::observers::Mark;

/// The first time that an item evaluated some test, failed at some place, or
/// reached some hole instance.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Incident {
    /// The item that was running.
    pub item: usize,
    pub(super) mark: Mark,
}

/// The incident that each test and each failure is shown with.
#[derive(Default)]
pub struct Incidents {
    tests: FxHashMap<TextRange, (Verdict, Incident)>,
    failures: FxHashMap<TextRange, Incident>,
    /// The first test in the text that has failed.
    first_failed_test: Option<Incident>,
    /// The first run-time error in the order of evaluation.
    first_error: Option<Incident>,
    /// The first call of a built-in that had no answer.
    first_unanswered: Option<Incident>,
}

impl Incidents {
    pub(super) fn of(outcome: &Outcome) -> Self {
        let mut incidents = Self::default();
        for (item, entry) in outcome.entries() {
            let Some(mark) = Mark::of(entry) else { continue };
            let incident = Incident { item, mark };
            match entry {
                Entry::Test(record) => {
                    let Some(range) = outcome.range_of(&record.site) else { continue };
                    incidents.add_test(range, Verdict::of(record), incident);
                }
                Entry::Stuck(value) => {
                    let Some(stuck) = value.as_stuck() else { continue };
                    let Some(fault) = stuck.fault else { continue };
                    incidents.add_failure(
                        failures::range(outcome, item, stuck),
                        fault,
                        incident,
                    );
                }
                Entry::Region(_) | Entry::Operand(_) | Entry::Probe(_) | Entry::Begun => {
                }
            }
        }

        let first_failed =
            incidents.failed_tests().min_by_key(|(range, _)| range.start());
        incidents.first_failed_test = first_failed.map(|(_, incident)| incident);
        incidents
    }

    fn add_test(&mut self, range: TextRange, verdict: Verdict, incident: Incident) {
        // Only a worse verdict displaces an earlier evaluation.
        let shown = self.tests.entry(range).or_insert((verdict, incident));
        if verdict > shown.0 {
            *shown = (verdict, incident);
        }
    }

    fn add_failure(&mut self, range: TextRange, fault: Fault, incident: Incident) {
        self.failures.entry(range).or_insert(incident);
        if fault == Fault::NoAnswer {
            self.first_unanswered.get_or_insert(incident);
        } else {
            self.first_error.get_or_insert(incident);
        }
    }

    /// The evaluation that gave its verdict to the test with this range.
    pub fn test(&self, range: TextRange) -> Option<Incident> {
        self.tests.get(&range).map(|&(_, incident)| incident)
    }

    /// The verdict of the test with this range, if it has been evaluated.
    pub fn verdict(&self, range: TextRange) -> Option<Verdict> {
        self.tests.get(&range).map(|&(verdict, _)| verdict)
    }

    /// The first failure with this range.
    pub fn failure(&self, range: TextRange) -> Option<Incident> {
        self.failures.get(&range).copied()
    }

    /// What most needs explaining: the first test in the text that has failed,
    /// or else the first failure.
    pub fn gravest(&self) -> Option<Incident> {
        self.first_failed_test.or(self.first_error).or(self.first_unanswered)
    }

    fn failed_tests(&self) -> impl Iterator<Item = (TextRange, Incident)> {
        let failed = self
            .tests
            .iter()
            .filter(|(_, (verdict, _))| *verdict == Verdict::Failed);
        failed.map(|(&range, &(_, incident))| (range, incident))
    }
}
