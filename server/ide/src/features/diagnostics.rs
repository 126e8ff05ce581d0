//! Everything that is wrong with a program, as the user is shown it.
//!
//! The parser and the checker find *problems*, and evaluation finds *failures*,
//! failed tests and paused items. Here they all become [`Diagnostic`]s. Those
//! of the text are apart from those of the run, since they are ready sooner.

use filbert_dynamics::{Outcome, Pause, TestOutcome, Value, Verdict};
use filbert_statics::{
    Adviser, ProblemKind, Program, TypeScopes,
    core::{HoleKind, TermKind},
};
use filbert_syntax::{MAX_SOURCE_BYTES, TextRange};
use rustc_hash::FxHashSet;
use serde::Serialize;

use super::{
    habits,
    half_typed::{HalfTyped, lines_with_open_strings},
    unequal_sides,
};
use crate::document::{
    Analysis, nearest_name,
    text::{cut, inert},
};

/// For how many unbound names the intended name is looked for. Each look reads
/// the whole scope, and a pasted text may have thousands of them.
const NAMES_SUGGESTED: usize = 20;

/// How many bytes of a value the message of a test shows.
const VALUE_BYTES: usize = 200;

/// The columns of a test's label: one line of a list.
const LABEL_WIDTH: usize = 80;

/// How many bytes of a test are read for its label: enough to fill one, even
/// with deep indentation.
const LABEL_BYTES: usize = 4096;

// The codes of what can go wrong in evaluating an expression.
const FAILED_CAST: &str = "failed-cast";
const RUN_TIME_ERROR: &str = "run-time-error";
const NO_ANSWER: &str = "no-answer";

// The codes of a failed test, and of an item that has reached a limit.
pub(super) const FAILED_TEST: &str = "failed-test";
const PAUSED: &str = "paused";
const LIMIT: &str = "limit";

/// A message about a part of the text.
#[derive(Clone, Debug, PartialEq)]
pub struct Diagnostic {
    /// The part of the text to mark.
    pub range: TextRange,
    /// How much it matters.
    pub severity: Severity,
    /// Which phase found it.
    pub phase: Phase,
    /// A stable name for its kind, such as `failed-cast`.
    pub code: &'static str,
    /// Plain text on one line, in which backticks mark code.
    pub message: String,
}

/// How much a diagnostic matters, the gravest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    /// Something is wrong, though the program still runs.
    Error,
    /// Something is probably not meant, such as an unused variable.
    Warning,
    /// Nothing need be wrong, as when an item is paused.
    Information,
    /// A mere mark, such as the one on an empty hole.
    Hint,
}

/// The phase that found a diagnostic.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Phase {
    /// Parsing.
    Syntax,
    /// Checking.
    Static,
    /// Evaluation.
    Dynamic,
}

impl Diagnostic {
    /// Whether it says that an item is paused.
    #[doc(hidden)]
    pub fn is_pause(&self) -> bool {
        self.phase == Phase::Dynamic && matches!(self.code, PAUSED | LIMIT)
    }

    /// Makes a diagnostic. The message is made inert, as it may quote the user.
    fn new(
        range: TextRange,
        severity: Severity,
        phase: Phase,
        code: &'static str,
        message: &str,
    ) -> Self {
        Self {
            range,
            severity,
            phase,
            code,
            message: inert(message).into_owned(),
        }
    }

    fn syntax_error(range: TextRange, code: &'static str, message: &str) -> Self {
        Self::new(range, Severity::Error, Phase::Syntax, code, message)
    }

    fn dynamic_error(range: TextRange, code: &'static str, message: &str) -> Self {
        Self::new(range, Severity::Error, Phase::Dynamic, code, message)
    }

    fn dynamic_warning(range: TextRange, code: &'static str, message: &str) -> Self {
        Self::new(range, Severity::Warning, Phase::Dynamic, code, message)
    }
}

/// The diagnostics that are known without evaluating, in source order.
pub fn of_text(analysis: &Analysis) -> Vec<Diagnostic> {
    habits::explain(analysis, of_problems(analysis))
}

/// A diagnostic for each problem, even one that only follows from a habit.
pub(crate) fn of_problems(analysis: &Analysis) -> Vec<Diagnostic> {
    if analysis.is_refused {
        let message = format!(
            "This file is over the limit of {} MiB, so it is neither checked nor run.",
            MAX_SOURCE_BYTES >> 20
        );
        return vec![Diagnostic::syntax_error(TextRange::default(), "limit", &message)];
    }

    let mut all = Vec::new();
    for problem in &analysis.program.file.problems {
        all.push(Diagnostic::syntax_error(problem.range, problem.code, &problem.message));
    }
    add_static_problems(analysis, &mut all);
    all.sort_by_key(|diagnostic| diagnostic.range.start());
    all
}

/// Adds a diagnostic for each problem that the checker found.
fn add_static_problems(analysis: &Analysis, all: &mut Vec<Diagnostic>) {
    let items = &analysis.program.items;
    let within_items = items.iter().enumerate().flat_map(|(index, item)| {
        item.checked.problems.iter().map(move |problem| (index, problem))
    });

    // Whether a top-level variable is used depends on the whole program, so no
    // single item knows.
    let mut half_typed = HalfTyped::of(&analysis.program);
    let mut unused = analysis.program.unused();
    unused.retain(|&(index, _)| !half_typed.has_slip_after(index));
    let unused = unused.iter().map(|(index, problem)| (*index, problem));

    let quoted_lines = lines_with_open_strings(analysis);
    let adviser = Adviser::new(&analysis.program);
    let mut suggestions_left = NAMES_SUGGESTED;
    for (index, problem) in within_items.chain(unused) {
        let kind = &problem.kind;
        let range = problem.range + items[index].start;
        let is_too_early = match kind {
            ProblemKind::Unused(_) => half_typed.includes(index),
            ProblemKind::Unbound(..) => {
                quoted_lines.contains(&analysis.lines.line(range.start()))
            }
            _ => false,
        };
        if is_too_early {
            continue;
        }
        let mut message = adviser.message(index, problem);
        if let ProblemKind::Unbound(namespace, name) = kind
            && suggestions_left > 0
        {
            suggestions_left -= 1;
            if let Some(nearest) = nearest_name(analysis, range, *namespace, *name) {
                message += &format!(" Did you mean `{nearest}`?");
            }
        }
        let severity =
            if kind.is_warning() { Severity::Warning } else { Severity::Error };
        all.push(Diagnostic::new(range, severity, Phase::Static, kind.code(), &message));
    }
}

/// The message of the error that has put a range of an item into a hole. A hole
/// that the user wrote has none.
pub(crate) fn error_at(
    analysis: &Analysis,
    index: usize,
    range: TextRange,
) -> Option<String> {
    let overlaps =
        |other: TextRange| other.intersect(range).is_some_and(|it| !it.is_empty());
    let item = &analysis.program.items[index];
    let errors = item
        .checked
        .problems
        .iter()
        .filter(|problem| !problem.kind.is_warning());
    let inside =
        errors.filter(|problem| range.contains_range(problem.range + item.start));
    let of_checker = inside.max_by_key(|problem| problem.range.len());
    let of_parser = analysis.program.file.problems.iter().find(|it| overlaps(it.range));
    if of_checker.is_none() && of_parser.is_none() {
        return None;
    }

    if let Some(habit) = analysis.habits().all.iter().find(|habit| overlaps(habit.range))
    {
        return Some(habit.message.clone());
    }
    match of_checker {
        Some(problem) => Some(Adviser::new(&analysis.program).message(index, problem)),
        None => of_parser.map(|problem| problem.message.to_string()),
    }
}

/// A mark on each empty hole, so that an editor can list the holes and go from
/// one to the next.
pub fn of_holes(analysis: &Analysis) -> impl Iterator<Item = Diagnostic> {
    // A file may well end in `in` or `;`, so what its result lacks is not
    // marked.
    let result_start = analysis.program.items[analysis.result_item()].start;
    let is_meant =
        move |range: TextRange| !range.is_empty() || range.start() < result_start;

    let scopes = TypeScopes::new(&analysis.program);
    analysis
        .holes()
        .iter()
        .filter(move |named| named.hole.kind == HoleKind::Empty && is_meant(named.range))
        .map(move |named| {
            let ty = scopes.shown(&named.hole.ty, named.range.start());
            let message = format!("Hole ?{}: {ty}", named.name);
            Diagnostic::new(named.range, Severity::Hint, Phase::Static, "hole", &message)
        })
}

/// The diagnostics that evaluation found, without the failures that only
/// follow from a habit.
#[doc(hidden)]
pub fn of_intended_run(analysis: &Analysis, outcome: &Outcome) -> Vec<Diagnostic> {
    let mut all = of_run(outcome);
    all.retain(|found| {
        // Tests and pauses are counted elsewhere, so each keeps its message.
        let is_failure = matches!(found.code, FAILED_CAST | RUN_TIME_ERROR | NO_ANSWER);
        let item = analysis.program.item_at(found.range.start());
        !(is_failure && analysis.habits().explain_failure(item, found.range))
    });
    all
}

/// The diagnostics that evaluation found, in source order.
pub fn of_run(outcome: &Outcome) -> Vec<Diagnostic> {
    let mut all = Vec::new();
    for failure in outcome.failures() {
        let code = if failure.is_cast { FAILED_CAST } else { RUN_TIME_ERROR };
        all.push(Diagnostic::dynamic_error(failure.range, code, &failure.message));
    }
    for call in outcome.unanswered_calls() {
        all.push(Diagnostic::dynamic_warning(call.range, NO_ANSWER, &call.message));
    }
    for test in outcome.tests_where(|_, verdict| verdict == Verdict::Failed) {
        let message = test_message(outcome, &test);
        all.push(Diagnostic::dynamic_error(test.range, FAILED_TEST, &message));
    }
    for index in 0..outcome.program.items.len() {
        if let Some(pause) = outcome.pause(index) {
            all.extend(of_pause(outcome, index, pause));
        }
    }
    all.sort_by_key(|diagnostic| diagnostic.range.start());
    all
}

/// The diagnostic of a paused item. One that is still running has none.
fn of_pause(outcome: &Outcome, index: usize, pause: Pause) -> Option<Diagnostic> {
    // A definition is marked at its name, rather than over all its lines.
    let item = &outcome.program.items[index];
    let core = &item.checked.core;
    let range = match core.exports.first() {
        Some(&variable) => core[variable].range + item.start,
        None => item.range(),
    };

    let message = match pause {
        Pause::Running => return None,
        Pause::OutOfSteps => {
            "Paused: this has used up its steps. It may be slow, or endless."
        }
        Pause::Cancelled => "Paused: the run was cancelled.",
        Pause::OutOfMemory => {
            let message = memory_message(outcome, index);
            return Some(Diagnostic::dynamic_warning(range, LIMIT, &message));
        }
    };
    Some(Diagnostic::new(range, Severity::Information, Phase::Dynamic, PAUSED, message))
}

/// Why an item is paused for memory, as far as that is known.
fn memory_message(outcome: &Outcome, item: usize) -> String {
    if outcome.needs_huge_integer(item) {
        let digits = Outcome::MAX_INTEGER_BITS as f64 * std::f64::consts::LOG10_2;
        let millions = (digits / 1e6) as u32;
        return format!(
            "Paused: this needs an integer of over {millions} million digits, \
             which is the limit."
        );
    }
    let question = if may_recurse(&outcome.program, item) {
        " Does a recursion never end?"
    } else {
        ""
    };
    format!("Paused: this needs more memory than the limit allows.{question}")
}

/// Whether an item, or any that it builds on, has a recursive definition.
fn may_recurse(program: &Program, item: usize) -> bool {
    let mut pending = vec![item];
    let mut seen = FxHashSet::default();
    while let Some(index) = pending.pop() {
        let item = &program.items[index];
        let mut terms = item.checked.core.terms.values();
        if terms.any(|term| matches!(term.kind, TermKind::Fix(..))) {
            return true;
        }
        let sources = item.links.iter().map(|link| link.item as usize);
        pending.extend(sources.filter(|&source| seen.insert(source)));
    }
    false
}

/// A sentence with a test's verdict, and the values that led to it.
pub fn test_message(outcome: &Outcome, test: &TestOutcome) -> String {
    let subject = match &test.hint {
        Some(hint) => format!("The test \"{hint}\""),
        None => "The test".into(),
    };
    match (test.verdict, test.sides) {
        (Verdict::Passed, _) => format!("{subject} passed."),
        (Verdict::Failed, Some(sides)) => {
            format!("{subject} failed{}", unequal_sides::in_full(outcome, sides))
        }
        (Verdict::Failed, None) => format!("{subject} failed."),
        (Verdict::Indeterminate, _) if test.is_paused() => {
            format!("{subject} is indeterminate: its run has not finished.")
        }
        (Verdict::Indeterminate, _) => {
            let condition = outcome.print(test.condition, VALUE_BYTES);
            format!("{subject} is indeterminate: `{condition}`.")
        }
    }
}

/// The lines that say where the sides of a failed test first differ, for
/// showing below the two sides. There are none if they would add nothing.
#[doc(hidden)]
pub fn difference_lines(outcome: &Outcome, sides: &[Value; 2]) -> Vec<String> {
    unequal_sides::beyond_the_sides(outcome, sides)
}

/// A name for a test in a list: its hint, or else its condition on one line.
pub fn test_label(analysis: &Analysis, test: &TestOutcome) -> String {
    if let Some(hint) = &test.hint {
        return cut(hint, LABEL_WIDTH);
    }

    // Blanks within a line stay, as they may be all that two strings differ in.
    let text = &analysis.text()[test.range];
    let start = &text[..text.floor_char_boundary(LABEL_BYTES)];
    let lines = start.split(['\n', '\r']).map(str::trim);
    let lines: Vec<_> = lines.filter(|line| !line.is_empty()).collect();
    let one_line = lines.join(" ");
    let condition = one_line.trim_start_matches("test ").trim_end_matches(" end");
    cut(condition, LABEL_WIDTH)
}
