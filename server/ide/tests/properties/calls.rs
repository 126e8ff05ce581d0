//! What is shown of calls is what a run computes. A probe is the oracle: it
//! records the values of an expression with no rerun and no twin.

use filbert_dynamics::calls::{CallName, Node, bare, sampled_term};
use filbert_ide::{
    Analysis, Document, Outcome, Session, TextEdit, TextRange, TextSize, Units,
    calls::trace::{self, TracedPlace, TreeRoots},
};
use filbert_statics::core::{Core, TermId, TermKind};
use proptest::prelude::*;
use serde_json::{Value as Json, json};

use crate::{
    generator::{Flavour, any_text, program},
    harness::{Sampled, Tally, for_all, generated, sampled},
    support::{LIMITS, errors, run},
};

/// How many expressions of each program are probed.
const PROBES_PER_PROGRAM: usize = 8;

/// The limit on printing that a trace has, in bytes.
const VALUE_BYTES: usize = 2_000;

/// How many samples a trace lists.
const SAMPLES_LISTED: usize = 100;

/// How many calls of each item are recorded.
const CALLS_RECORDED: u64 = 6;

#[test]
fn the_values_at_an_expression_are_those_of_a_probe_around_it() {
    let of_complete = Tally::of("probes in complete programs");
    let of_holey = Tally::of("probes in programs with holes");
    let of_ill_typed = Tally::of("probes in ill-typed programs");
    let in_calls = Tally::of("probes with samples in calls");
    for_all(400, sampled(any_text), |Sampled { case: text, sample }| {
        let (analysis, outcome) = run(&text);
        for range in sample.of(PROBES_PER_PROGRAM, expressions(&analysis)) {
            let Some(probed) = probe_samples(&analysis, &outcome, range) else {
                continue;
            };
            let place = TracedPlace::holding(&analysis, range).unwrap();
            let traced = trace::samples(&analysis, &outcome, place, None).unwrap();
            let values: Vec<_> =
                traced.samples.iter().map(|it| unnamed(&it.value)).collect();
            prop_assert_eq!(
                (traced.sample_count as usize, values),
                probed,
                "at `{}`",
                &text[range]
            );

            if !errors(&analysis).is_empty() {
                of_ill_typed.add();
            } else if analysis.holes().is_empty() {
                of_complete.add();
            } else {
                of_holey.add();
            }
            if traced.samples.iter().any(|sample| !sample.stack.is_empty()) {
                in_calls.add();
            }
        }
        Ok(())
    });
    of_complete.require(900);
    of_holey.require(850);
    of_ill_typed.require(500);
    in_calls.require(190);
}

/// An editor reads a whole call from its record, where `filbert trace` samples
/// one place. The two run different twins.
#[test]
fn the_record_of_a_call_has_the_values_that_are_sampled_in_it() {
    let compared = Tally::of("values compared");
    for_all(500, generated(any_text), |text| {
        let (analysis, outcome) = run(&text);
        let calls = outcome.calls();
        for item in (0..analysis.program.items.len()).filter(|&item| calls.has_run(item))
        {
            for number in 0..CALLS_RECORDED {
                let Some(record) = calls.record(item, CallName::Number(number)).unwrap()
                else {
                    break;
                };
                let function = record.call().function;
                let home = calls.item_with(function).unwrap();
                let core = &analysis.program.items[home].checked.core;
                let owner = (number > 0).then_some(function.term);

                for &term in calls.nesting(home).terms_of(owner) {
                    let term = sampled_term(core, term);
                    let wanted = calls.wanted(home, Node::Term(term)).unwrap();
                    let samples = calls.samples(item, wanted).unwrap();
                    if samples.count > samples.first.len() as u64 {
                        continue;
                    }
                    let own = samples.first.iter().find(|sample| {
                        sample.stack.first().map_or(0, |call| call.number) == number
                    });
                    let sampled =
                        own.map(|sample| outcome.print(&sample.value, VALUE_BYTES));
                    let recorded = record.value(term).cloned();
                    prop_assert_eq!(
                        recorded.as_ref().map(|it| outcome.print(it, VALUE_BYTES)),
                        sampled
                    );
                    compared.add();
                }
            }
        }
        Ok(())
    });
    compared.require(16_000);
}

/// A resumed run never made the calls that are shown of it, and numbers its
/// hole instances by a tape that was replayed.
#[test]
fn the_calls_of_a_resumed_run_are_those_of_a_fresh_one() {
    let resumed_count = Tally::of("resumed runs with calls");
    let texts = sampled(|choices| program(choices, &[Flavour::Holey]).text);
    for_all(800, texts, |Sampled { case: text, sample }| {
        let mut document = Document::new(&text, Units::Utf16);
        let before = document.analyze();
        let mut session = Session::new(LIMITS);
        session.load(before.program.clone());
        whole_tree(&before, &session.finish().unwrap());

        let written =
            before.holes().iter().filter(|hole| text[hole.range].starts_with('?'));
        let Some(hole) = sample.of(1, written).pop() else { return Ok(()) };
        document.edit(&TextEdit { range: hole.range, text: "(?; ?)".into() });
        let after = document.analyze();
        session.load(after.program.clone());
        let resumed = session.finish().unwrap();

        let (analysis, fresh) = run(after.text());
        let tree = whole_tree(&after, &resumed);
        if resumed.saved_steps.is_some() && tree["callCount"] != 0 {
            resumed_count.add();
        }
        prop_assert_eq!(
            tree,
            whole_tree(&analysis, &fresh),
            "after the edit:\n{}",
            after.text()
        );
        Ok(())
    });
    resumed_count.require(250);
}

fn whole_tree(analysis: &Analysis, outcome: &Outcome) -> Json {
    json!(
        trace::tree(analysis, outcome, &TreeRoots::Program, 20)
            .unwrap()
            .unwrap()
    )
}

/// The ranges of the expressions that have values of their own.
fn expressions(analysis: &Analysis) -> Vec<TextRange> {
    let mut ranges = Vec::new();
    for item in &analysis.program.items {
        let syntax = &item.checked.syntax;
        let core = &item.checked.core;
        for (id, elaborated) in item.checked.terms.iter() {
            if !syntax[id].range.is_empty()
                && !is_recursive_definition(core, elaborated.term)
            {
                ranges.push(syntax[id].range + item.start);
            }
        }
    }
    ranges
}

/// Whether a term is the body of a `fix`, or a field of that. A probe around it
/// makes the `fix` run again at each recursive call.
fn is_recursive_definition(core: &Core, term: TermId) -> bool {
    let is_term = |&other: &TermId| bare(core, other) == bare(core, term);
    core.terms.values().any(|fix| {
        let TermKind::Fix(_, body) = fix.kind else { return false };
        match &core[bare(core, body)].kind {
            TermKind::Tuple(_, fields) => is_term(&body) || fields.iter().any(is_term),
            _ => is_term(&body),
        }
    })
}

/// How many samples a probe around a range takes, and the first of them. There
/// are none if the probe changes the program, as one around a `_` does.
fn probe_samples(
    analysis: &Analysis,
    outcome: &Outcome,
    range: TextRange,
) -> Option<(usize, Vec<String>)> {
    let mut text = analysis.text().to_string();
    text.insert(range.end().into(), ')');
    text.insert_str(range.start().into(), "^^probe(");
    let (probed_analysis, probed) = run(&text);

    let result = |outcome: &Outcome| outcome.print(outcome.result(), VALUE_BYTES);
    if errors(&probed_analysis) != errors(analysis) || result(&probed) != result(outcome)
    {
        return None;
    }
    let probe = probed.probes().into_iter().rfind(|probe| {
        probe.range.start() == range.start()
            && probe.range.len() == range.len() + TextSize::of("^^probe()")
    });
    let samples = probe.map(|probe| probe.samples).unwrap_or_default();
    let listed = samples.iter().take(SAMPLES_LISTED);
    Some((
        samples.len(),
        listed
            .map(|sample| unnamed(&probed.print(sample, VALUE_BYTES)))
            .collect(),
    ))
}

/// A printed value without the names of its functions. A `let` does not name a
/// function that is inside a probe.
fn unnamed(value: &str) -> String {
    let mut parts = value.split("<fun ");
    let first = parts.next().unwrap_or_default();
    let later = parts.map(|part| part.split_once('>').map_or("", |(_name, rest)| rest));
    std::iter::once(first).chain(later).collect::<Vec<_>>().join("<fun>")
}
