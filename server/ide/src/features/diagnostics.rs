//! Everything that is wrong with a program, from all three phases.

use filbert_dynamics::{Outcome, Pause, TestOutcome, Verdict};
use filbert_statics::{Problem, ProblemKind, core::HoleKind};
use filbert_syntax::{MAX_SOURCE_BYTES, TextRange, TextSize};
use serde::Serialize;

use crate::document::{Analysis, text::inert};

/// Looking for the name that was meant reads the whole scope, so only this many get it.
const NAMES_SUGGESTED: usize = 20;
const VALUE_WIDTH: usize = 200;

#[derive(Clone, Debug, PartialEq)]
pub struct Diagnostic {
    pub range: TextRange,
    pub severity: Severity,
    pub phase: Phase,
    pub code: &'static str,
    pub message: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    Error,
    Warning,
    Information,
    Hint,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Phase {
    Syntax,
    Static,
    Dynamic,
}

fn diagnostic(
    range: TextRange,
    severity: Severity,
    phase: Phase,
    code: &'static str,
    message: &str,
) -> Diagnostic {
    Diagnostic {
        range,
        severity,
        phase,
        code,
        message: inert(message).into_owned(),
    }
}

/// What is known without evaluating, in source order.
pub fn of_text(analysis: &Analysis) -> Vec<Diagnostic> {
    let program = &analysis.program;
    if analysis.is_refused {
        let message = format!(
            "This file is over the limit of {} MiB, so it is neither checked nor run.",
            MAX_SOURCE_BYTES >> 20
        );
        return vec![diagnostic(
            TextRange::default(),
            Severity::Error,
            Phase::Syntax,
            "limit",
            &message,
        )];
    }
    let syntax = program.file.problems.iter();
    let mut all: Vec<_> = syntax
        .map(|problem| {
            diagnostic(
                problem.range,
                Severity::Error,
                Phase::Syntax,
                problem.code,
                &problem.message,
            )
        })
        .collect();

    let unused = program.unused();
    let own = program.items.iter().flat_map(|item| {
        item.checked.problems.iter().map(|problem| (item.start, problem))
    });
    let mut suggested = 0..NAMES_SUGGESTED;
    for (start, Problem { range, kind }) in own.chain(
        unused
            .iter()
            .map(|(item, problem)| (program.items[*item].start, problem)),
    ) {
        let (range, mut message) = (*range + start, kind.message());
        if let ProblemKind::Unbound(namespace, name) = kind
            && let Some(nearest) = suggested
                .next()
                .and_then(|_| analysis.nearest_name(range, *namespace, *name))
        {
            message += &format!(" Did you mean `{nearest}`?");
        }
        let severity =
            if kind.is_warning() { Severity::Warning } else { Severity::Error };
        all.push(diagnostic(range, severity, Phase::Static, kind.code(), &message));
    }
    all.sort_by_key(|diagnostic| diagnostic.range.start());
    all
}

/// A mark on each empty hole, so that an editor can list them and go from one to the next.
pub fn of_holes(analysis: &Analysis) -> impl Iterator<Item = Diagnostic> {
    // A file may well end in `in` or `;`.
    let is_meant = |range: TextRange| {
        !range.is_empty()
            || range.start()
                < analysis
                    .program
                    .items
                    .last()
                    .map_or(TextSize::new(0), |item| item.start)
    };
    analysis
        .holes()
        .iter()
        .filter(move |named| named.hole.kind == HoleKind::Empty && is_meant(named.range))
        .map(|named| {
            diagnostic(
                named.range,
                Severity::Hint,
                Phase::Static,
                "hole",
                &format!("Hole ?{}: {}", named.name, named.hole.ty),
            )
        })
}

/// What evaluation found, in source order.
pub fn of_run(outcome: &Outcome) -> Vec<Diagnostic> {
    let error = |range, code, message: &str| {
        diagnostic(range, Severity::Error, Phase::Dynamic, code, message)
    };
    let failures = outcome.failures().into_iter();
    let mut all: Vec<_> = failures
        .map(|failure| {
            error(
                failure.range,
                if failure.is_cast { "failed-cast" } else { "run-time-error" },
                &failure.message,
            )
        })
        .collect();
    let failed = outcome
        .tests_where(|_, verdict| verdict == Verdict::Failed)
        .into_iter();
    all.extend(
        failed
            .map(|test| error(test.range, "failed-test", &test_message(outcome, &test))),
    );
    for (index, item) in outcome.program.items.iter().enumerate() {
        let (severity, code, message) = match outcome.pause(index) {
            None | Some(Pause::Running) => continue,
            Some(Pause::OutOfSteps) => (
                Severity::Information,
                "paused",
                "Paused: this has used up its steps. It may be slow, or endless.".into(),
            ),
            Some(Pause::Cancelled) => {
                (Severity::Information, "paused", "Paused: the run was cancelled.".into())
            }
            Some(Pause::OutOfMemory) => {
                let digits = (Outcome::MAX_INTEGER_BITS as f64
                    * std::f64::consts::LOG10_2
                    / 1e6) as u32;
                let message = format!(
                    "Paused: this needs more memory than the limit allows, or an integer of over {digits} million digits. Does a recursion never end?"
                );
                (Severity::Warning, "limit", message)
            }
        };
        let core = &item.checked.core;
        let range = core
            .exports
            .first()
            .map_or(item.range(), |&local| core[local].range + item.start);
        all.push(diagnostic(range, severity, Phase::Dynamic, code, &message));
    }
    all.sort_by_key(|diagnostic| diagnostic.range.start());
    all
}

pub fn test_message(outcome: &Outcome, test: &TestOutcome) -> String {
    let name = test
        .hint
        .as_ref()
        .map_or("The test".into(), |hint| format!("The test \"{hint}\""));
    let print = |value| outcome.print(value, VALUE_WIDTH);
    match (test.verdict, test.sides) {
        (Verdict::Passed, _) => format!("{name} passed."),
        (Verdict::Failed, Some([left, right])) => format!(
            "{name} failed: the left side is `{}` and the right side is `{}`.",
            print(left),
            print(right)
        ),
        (Verdict::Failed, None) => format!("{name} failed."),
        (Verdict::Indeterminate, _) => {
            format!("{name} is indeterminate: `{}`.", print(test.condition))
        }
    }
}

/// A test's hint, or else its condition on one line.
pub fn test_label(analysis: &Analysis, test: &TestOutcome) -> String {
    let words = || {
        analysis.text()[test.range]
            .split_whitespace()
            .take(40)
            .collect::<Vec<_>>()
            .join(" ")
    };
    let condition =
        || words().trim_start_matches("test ").trim_end_matches(" end").into();
    crate::document::text::cut(
        &test.hint.as_deref().map_or_else(condition, String::from),
        80,
    )
}
