//! Offers the quick fix of each habit from another language at the cursor.

use filbert_syntax::TextRange;

use super::{
    action::{Action, ActionKind},
    offer::Offer,
};
use crate::{
    document::{Analysis, Habit},
    features::{
        diagnostics::{self, Diagnostic},
        habits,
    },
};

/// Offers the fixes. They were tried on the checker when they were found.
pub(super) fn offer(offer: &mut Offer) {
    for habit in habits_at(offer.analysis, offer.range) {
        offer.add_edits(&habit.title, ActionKind::Mend, habit.edits.clone());
    }
}

/// The habits to offer a fix for at a cursor or a selection: those whose marks
/// it touches, or else those on its line. The narrowest comes first.
fn habits_at(analysis: &Analysis, range: TextRange) -> Vec<&Habit> {
    let all = &analysis.habits().all;
    let line = analysis.lines.line_range(range.start()).cover(range);
    let touches = |left: TextRange, right| left.intersect(right).is_some();

    let mut found: Vec<_> = all.iter().filter(|it| touches(it.mark, range)).collect();
    if found.is_empty() {
        let changes_line =
            |it: &Habit| it.edits.iter().any(|edit| touches(edit.range, line));
        found.extend(all.iter().filter(|it| touches(it.mark, line) || changes_line(it)));
    }
    found.sort_by_key(|habit| (habit.mark != range, habit.mark.len()));
    found
}

/// The diagnostic of the habit that an action is the fix of, if any. An editor
/// should prefer that action to the others.
#[doc(hidden)]
pub fn habit_fixed_by(analysis: &Analysis, action: &Action) -> Option<Diagnostic> {
    let found = analysis.habits();
    let habit = found.all.iter().find(|habit| habit.edits == action.edits)?;
    let mut explained = diagnostics::of_problems(analysis);
    explained.retain(|problem| found.explain(problem.range, problem.code));
    Some(habits::diagnostic(analysis, habit, &explained))
}
