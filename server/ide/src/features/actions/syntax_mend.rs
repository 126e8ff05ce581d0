//! Offers the parser's own mends, if they help.
//!
//! The parser suggests a mend from one look at a slip. Here each is made in an
//! excerpt, which is parsed again: the problem must be gone, and no other may
//! have taken its place.

use std::slice;

use filbert_syntax::{Mend, SyntaxProblem, TextRange};

use super::{action::ActionKind, closer, offer::Offer};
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

fn try_as_suggested(offer: &mut Offer, problem: &SyntaxProblem, mend: &Mend) {
    let edit = if mend.text.is_empty() {
        remove_token(offer.analysis, mend.range)
    } else {
        TextEdit::new(mend.range, &mend.text)
    };
    let excerpt = Excerpt::around(offer.analysis, problem.range.cover(edit.range));
    let edited = excerpt.edited(slice::from_ref(&edit));
    if excerpt.is_unharmed(&edited) && !edited.still_has(problem) {
        offer.add_edits(&mend.title, ActionKind::Mend, vec![edit]);
    }
}
