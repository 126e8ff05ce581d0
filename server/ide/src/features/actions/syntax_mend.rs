//! Offers the parser's own mends, if they help.
//!
//! The parser suggests a mend from one look at a slip. Here each is made in an
//! excerpt, which is parsed again: the problem must be gone, and no other may
//! have taken its place.

use std::slice;

use filbert_syntax::{Mend, SyntaxProblem, TextRange, TextSize};

use super::{action::ActionKind, closer, closer_places::CLOSING_BRACKETS, offer::Offer};
use crate::document::{Excerpt, TextEdit, remove_token};

/// How many problems have their mends tried. A selection may hold thousands.
const MAX_PROBLEMS: usize = 8;

/// Offers a mend for each syntax problem on the cursor's line. What is missing
/// has no width to put a cursor on, so anywhere on the line will do.
pub(super) fn offer(offer: &mut Offer) {
    let analysis = offer.analysis;
    let line = analysis.lines.line_range(offer.range.start()).cover(offer.range);
    let is_on_line = |range: TextRange| range.intersect(line).is_some();
    let problems = analysis.program.file.problems.iter();
    let mends = problems
        .filter(|problem| {
            // The mend of a comment that is left open also closes what it hid.
            analysis.text()[problem.range].starts_with('#')
                || !analysis.habits().explain(problem.range, problem.code)
        })
        .filter_map(|problem| Some((problem, problem.mend.as_ref()?)))
        .filter(|(problem, mend)| is_on_line(problem.range) || is_on_line(mend.range));

    for (problem, mend) in mends.take(MAX_PROBLEMS) {
        if closer::is_lacking(problem, mend) {
            closer::offer(offer, problem, mend);
        } else {
            try_as_suggested(offer, problem, mend);
        }
    }
}

/// Offers a mend that inserts no closer, if it helps.
fn try_as_suggested(offer: &mut Offer, problem: &SyntaxProblem, mend: &Mend) {
    if !mend.text.is_empty() {
        try_edit(offer, problem, &mend.title, TextEdit::new(mend.range, &mend.text));
        return;
    }

    // The line shows only the first of the stray brackets in `f(1)))`.
    let analysis = offer.analysis;
    let token = &analysis.text()[mend.range];
    let mut removed = mend.range;
    if CLOSING_BRACKETS.contains(&token) {
        let after = analysis.line_after(removed.end());
        let repeats = TextSize::of(after) - TextSize::of(after.trim_start_matches(token));
        removed = removed.cover_offset(removed.end() + repeats);
    }
    if try_edit(offer, problem, &mend.title, remove_token(analysis, removed)) {
        return;
    }

    // A bracket that cannot be spared is of the wrong kind, as in `[1, 2)`.
    if CLOSING_BRACKETS.contains(&token) {
        for other in CLOSING_BRACKETS {
            let title = format!("Insert `{other}` in place of `{token}`");
            try_edit(offer, problem, &title, TextEdit::new(mend.range, other));
        }
    }
}

/// Offers an edit if it removes a problem and causes none, and says whether it
/// passed.
fn try_edit(
    offer: &mut Offer,
    problem: &SyntaxProblem,
    title: &str,
    edit: TextEdit,
) -> bool {
    let excerpt = Excerpt::around(offer.analysis, problem.range.cover(edit.range));
    let edited = excerpt.edited(slice::from_ref(&edit));
    let helps = excerpt.is_unharmed(&edited) && !edited.still_has(problem);
    if helps {
        offer.add_edits(title, ActionKind::Mend, vec![edit]);
    }
    helps
}
