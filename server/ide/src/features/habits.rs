//! Shows each habit from another language as one diagnostic.

use super::diagnostics::{Diagnostic, Phase, Severity};
use crate::document::{Analysis, Habit, text::inert};

/// The code of a habit that stands for no problem, or for several of syntax.
pub(super) const FOREIGN_SYNTAX: &str = "foreign-syntax";

/// Puts a diagnostic for each habit in the place of the problems that follow
/// from it. Both lists are in source order.
pub(super) fn explain(analysis: &Analysis, problems: Vec<Diagnostic>) -> Vec<Diagnostic> {
    let habits = analysis.habits();
    let (explained, mut all): (Vec<_>, Vec<_>) =
        problems.into_iter().partition(|it| habits.explain(it.range, it.code));
    all.extend(habits.all.iter().map(|habit| diagnostic(analysis, habit, &explained)));
    all.sort_by_key(|diagnostic| diagnostic.range.start());
    all
}

/// The diagnostic of a habit. It takes its code from the errors in its text, so
/// that swapped arguments are still a `type-mismatch` to a tool.
pub(super) fn diagnostic(
    analysis: &Analysis,
    habit: &Habit,
    explained: &[Diagnostic],
) -> Diagnostic {
    let is_error = |found: &&Diagnostic| found.severity == Severity::Error;
    let mut errors: Vec<_> = explained.iter().filter(is_error).collect();

    // A file with an error must show one, even if `{x = 1}` causes it
    // elsewhere.
    let must_be_error =
        !errors.is_empty() && analysis.habits().all.iter().all(|habit| habit.is_legal);
    errors.retain(|error| error.range.intersect(habit.range).is_some());
    let is_warning = habit.is_legal && errors.is_empty() && !must_be_error;

    let model = model(&errors);
    let own_phase = if habit.is_legal { Phase::Static } else { Phase::Syntax };
    Diagnostic {
        range: habit.mark,
        severity: if is_warning { Severity::Warning } else { Severity::Error },
        phase: model.map_or(own_phase, |error| error.phase),
        code: model.map_or(FOREIGN_SYNTAX, |error| error.code),
        message: inert(&habit.message).into_owned(),
    }
}

/// The one of a habit's errors whose phase and code it takes: the only syntax
/// error, or the first error if none is of syntax.
fn model<'a>(errors: &[&'a Diagnostic]) -> Option<&'a Diagnostic> {
    let mut of_syntax = errors.iter().filter(|error| error.phase == Phase::Syntax);
    match (of_syntax.next(), of_syntax.next()) {
        (None, _) => errors.first().copied(),
        (Some(only), None) => Some(only),
        (Some(_), Some(_)) => None,
    }
}
