//! Edits that lead into and out of pauses, for steps and for memory.
//!
//! A resumed item may finish where a fresh one is paused, as its earlier work
//! is free. Apart from that, the same items are paused as in a fresh run, and
//! they show at least as much.

use std::{collections::BTreeMap, fmt, ops::Range};

use filbert_dynamics::{InstanceId, Value, Verdict};
use filbert_ide::{Analysis, Limits, Outcome, Pause, Session, report::Report};
use proptest::{prelude::*, test_runner::TestCaseResult};

use super::{Editor, Pace, PacedHistory, first_difference, meaning};
use crate::{
    generator::costly::{ENDLESS_CALLS, HOG_LENGTH, MEMORY_BYTES, costly_program},
    harness::{Choices, Tally, for_all, generated},
    history::History,
};

/// The budgets of steps, each with how often it is chosen. The first is less
/// than a long replay takes. The last is past the head start, so that edits
/// come while an item is slow.
const BUDGETS: [(u64, usize); 3] = [(1_500, 2), (100_000, 4), (900_000, 1)];

/// How many times the program is edited freely, and then relieved of a cost.
const ROUND_COUNTS: Range<usize> = 1..3;

/// The bytes of a value that are compared.
const VALUE_BYTES: usize = 60;

#[test]
fn a_pause_hides_nothing_and_ends_with_its_cause() {
    let tallies = Tallies {
        reports: Tally::of("reports compared"),
        paused: Tally::of("versions with a pause compared"),
        facts: Tally::of("facts found in those"),
        steps_regained: Tally::of("versions that ended every pause for steps"),
        memory_regained: Tally::of("versions that ended every pause for memory"),
    };
    for_all(150, generated(CostlyHistory::choose), |CostlyHistory { paced, limits }| {
        // Sessions on one thread share its memory, so the fresh runs come
        // first.
        let versions = &paced.history.versions;
        let fresh_runs: Vec<_> = (versions.iter().zip(&paced.paces))
            .map(|(text, pace)| matches!(pace, Pace::Finish).then(|| run(text, limits)))
            .collect();

        let mut editor = Editor::new(limits);
        let mut earlier_pauses = Vec::new();
        for ((text, pace), fresh) in versions.iter().zip(paced.paces).zip(fresh_runs) {
            let analysis = editor.load(text);
            if let Pace::Slices(slices) = pace {
                (0..slices).for_each(|_| _ = editor.session.advance());
            }
            let Some(fresh) = fresh else { continue };

            let edited = Findings::of(&analysis, &editor.session.finish().unwrap());
            compare(&edited, &fresh, text, &tallies)?;
            tallies.count_ended_pauses(&earlier_pauses, &edited.pauses);
            earlier_pauses = edited.pauses;
        }
        Ok(())
    });
    tallies.reports.require(135);
    tallies.paused.require(440);
    tallies.facts.require(10_000);
    tallies.steps_regained.require(18);
    tallies.memory_regained.require(16);
}

/// Counts what the property has checked.
struct Tallies {
    reports: Tally,
    paused: Tally,
    facts: Tally,
    steps_regained: Tally,
    memory_regained: Tally,
}

impl Tallies {
    fn count_ended_pauses(&self, before: &[Option<Pause>], after: &[Option<Pause>]) {
        let has_ended =
            |pause| before.contains(&Some(pause)) && !after.contains(&Some(pause));
        if has_ended(Pause::OutOfSteps) {
            self.steps_regained.add();
        }
        if has_ended(Pause::OutOfMemory) {
            self.memory_regained.add();
        }
    }
}

/// The history of a costly program, and the limits that it runs within.
#[derive(Clone, Debug)]
struct CostlyHistory {
    paced: PacedHistory,
    limits: Limits,
}

impl CostlyHistory {
    fn choose(choices: &Choices) -> Self {
        let limits = Limits {
            steps: Some(choices.weighted(&BUDGETS)),
            memory: MEMORY_BYTES,
            goes_ahead: !choices.one_in(3),
        };
        let mut program = costly_program(choices);
        let rounds = choices.list("round", ROUND_COUNTS, || {
            let mut versions = History::of(program.clone(), choices).versions;
            program.text = relieve(versions.last().unwrap(), choices);
            versions.push(program.text.clone());
            versions
        });
        let history = History { versions: rounds.concat() };
        Self { paced: PacedHistory::of(history, choices), limits }
    }
}

impl fmt::Display for CostlyHistory {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}\n# {:?} #", self.paced, self.limits)
    }
}

/// Takes away one possible cause of a pause, if the text has any: it is made
/// cheap, or its line is deleted or moved to just before the result.
fn relieve(text: &str, choices: &Choices) -> String {
    let causes = || ENDLESS_CALLS.into_iter().chain([HOG_LENGTH]);
    let mut lines: Vec<_> = text.lines().map(String::from).collect();
    let costly: Vec<_> = (0..lines.len())
        .filter(|&index| causes().any(|cause| lines[index].contains(cause)))
        .collect();
    if costly.is_empty() {
        return text.into();
    }

    let index = choices.pick(&costly);
    let line = lines.remove(index);
    if choices.one_in(2) {
        lines.insert(index, causes().fold(line, |line, cause| line.replace(cause, "1")));
    } else if choices.one_in(2) {
        lines.insert(lines.len().saturating_sub(1), line);
    }
    lines.join("\n")
}

/// What an outcome shows, as plain data that holds none of its memory.
struct Findings {
    /// The pause of each item.
    pauses: Vec<Option<Pause>>,
    /// The report, if nothing is paused.
    report: Option<Report>,
    /// How often each sample, instance, verdict and failure is shown.
    facts: BTreeMap<String, usize>,
}

impl Findings {
    fn of(analysis: &Analysis, outcome: &Outcome) -> Self {
        let items = 0..analysis.program.items.len();
        let mut facts = BTreeMap::new();
        for fact in list_facts(outcome) {
            *facts.entry(fact).or_default() += 1;
        }
        Self {
            pauses: items.map(|item| outcome.pause(item)).collect(),
            report: meaning(analysis, outcome),
            facts,
        }
    }
}

/// Describes each thing that an outcome shows, and that more work cannot undo.
fn list_facts(outcome: &Outcome) -> Vec<String> {
    // More instances would change the numbers of those in a value.
    let print = |value: &Value| match outcome.instances_in(value, 1).is_empty() {
        true => outcome.print(value, VALUE_BYTES),
        false => "a value with holes".into(),
    };

    let mut facts = Vec::new();
    for probe in outcome.probes() {
        for sample in probe.samples {
            facts.push(format!("the probe at {:?} saw {}", probe.range, print(sample)));
        }
    }
    for (hole, shown) in outcome.holes.iter().enumerate() {
        for index in 0..shown.instance_count() {
            let bindings = outcome.bindings(InstanceId { hole, index });
            let values: Vec<_> =
                bindings.iter().map(|bound| print(bound.value)).collect();
            facts.push(format!("?{} has an instance with {values:?}", shown.named.name));
        }
    }
    for test in outcome.tests() {
        facts.push(format!("the test at {:?} is counted", test.range));
        if test.verdict != Verdict::Indeterminate {
            facts.push(format!("the test at {:?} has {:?}", test.range, test.verdict));
        }
    }
    for failure in outcome.failures() {
        facts.push(format!("there is a failure at {:?}", failure.range));
    }
    facts
}

/// Runs a text with nothing remembered, one item after another.
fn run(text: &str, limits: Limits) -> Findings {
    let analysis = Analysis::of(text);
    let mut session = Session::new(Limits { goes_ahead: false, ..limits });
    session.load(analysis.program.clone());
    Findings::of(&analysis, &session.finish().unwrap())
}

/// Checks what the edits have led to against a fresh run of the same text.
fn compare(
    edited: &Findings,
    fresh: &Findings,
    text: &str,
    tallies: &Tallies,
) -> TestCaseResult {
    // After an item that only the edited run has finished, the two go their own
    // ways: later items have more values to use, and less memory.
    let mut pauses = edited.pauses.iter().zip(&fresh.pauses).enumerate();
    if let Some((item, (pause, _))) =
        pauses.find(|(_, (a, b))| a.is_some() != b.is_some())
    {
        prop_assert_eq!(pause, &None, "A fresh run finishes item {} of:\n{}", item, text);
        return Ok(());
    }

    if let (Some(found), Some(expected)) = (&edited.report, &fresh.report) {
        tallies.reports.add();
        prop_assert!(
            found == expected,
            "The reports differ for:\n{}\nat report{}",
            text,
            first_difference(&serde_json::json!(found), &serde_json::json!(expected))
        );
        return Ok(());
    }

    tallies.paused.add();
    for (fact, count) in &fresh.facts {
        tallies.facts.add();
        let is_shown = edited.facts.get(fact).is_some_and(|found| found >= count);
        prop_assert!(is_shown, "Only a fresh run shows that {}, in:\n{}", fact, text);
    }
    Ok(())
}
