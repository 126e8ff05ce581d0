//! Inserts the closer that a form or a string lacks, where it belongs.
//!
//! The parser only guesses at that place. So the closer is tried
//! there and at the places nearby, and goes where it leaves the fewest syntax
//! errors. Type errors break a tie: `max(abs(1, 2)` becomes `max(abs(1), 2)`.
//!
//! One closer may show that another is lacking, as in `let a = abs(1`. Then the
//! mend inserts both.

use std::collections::VecDeque;

use filbert_syntax::{File, Mend, SyntaxProblem, TextRange, ast::ExprKind};

use super::{
    action::ActionKind,
    closer_places::{self, CloserPlace, Evidence, MAX_PLACES, insertion_at},
    offer::Offer,
};
use crate::document::{
    Analysis, EditedExcerpt, Excerpt, TextEdit, UNCLOSED, UNTERMINATED,
};

/// How many bytes may be parsed, and items checked, in trying the places for
/// one closer. That takes some milliseconds.
const WORK_BUDGET: usize = 12 << 10;

/// How many places are tried however large the excerpt is.
const MIN_PLACES: usize = 2;

/// How many closers one mend inserts at most. A line seldom leaves more open.
const MAX_CLOSERS: usize = 6;

/// A way of closing a form that causes no new syntax error.
struct Closing {
    edits: Vec<TextEdit>,
    /// The closers that the edits insert, first the one that was asked for.
    closers: Vec<String>,
    /// How many syntax problems the excerpt still has.
    problems: usize,
    /// How many operands the excerpt then lacks.
    missing_operands: usize,
    /// How many static errors the excerpt then has, with those that the rest of
    /// the program gains or loses.
    type_errors: isize,
    /// What speaks for the place of the first closer.
    evidence: Evidence,
}

/// Whether a problem is that of a lacking closer, which its mend inserts.
pub(super) fn is_lacking(problem: &SyntaxProblem, mend: &Mend) -> bool {
    [UNCLOSED, UNTERMINATED].contains(&problem.code) && mend.range.is_empty()
}

/// Offers to insert a lacking closer at the best place, if any will do.
pub(super) fn offer(offer: &mut Offer, problem: &SyntaxProblem, mend: &Mend) {
    let analysis = offer.analysis;
    let excerpt = Excerpt::around(analysis, problem.range.cover(mend.range));
    let places = if problem.code == UNTERMINATED {
        closer_places::in_token(analysis, problem.range, &mend.text)
    } else {
        let code = TextRange::new(problem.range.end(), excerpt.range.end());
        closer_places::in_code(analysis, code, mend)
    };

    // Without a type error to remove, the checker has no say.
    let items = &analysis.program.items[excerpt.items.clone()];
    let problems = items.iter().flat_map(|item| &item.checked.problems);
    let type_errors = problems.filter(|problem| !problem.kind.is_warning()).count();
    let work = usize::from(excerpt.range.len()) + analysis.program.items.len();
    let tries = (WORK_BUDGET / work.max(1)).clamp(MIN_PLACES, MAX_PLACES);

    let mut best: Option<Closing> = None;
    let mut places = VecDeque::from(places);
    for _ in 0..tries {
        let Some(place) = places.pop_front() else { break };
        let first_start = place.edit.range.start();
        let Some((mut closing, edited)) = close(analysis, &excerpt, problem, place)
        else {
            continue;
        };

        // A second closer that this one needed may be enough by itself.
        if let Some(edit) =
            closing.edits.iter().find(|it| it.range.start() != first_start)
        {
            places.push_front(CloserPlace {
                edit: edit.clone(),
                evidence: Evidence::Boundary,
            });
        }
        if type_errors > 0 {
            closing.type_errors =
                type_errors as isize + excerpt.static_errors_added(&edited);
        }
        if best.as_ref().is_none_or(|best| closing.is_better_than(best)) {
            best = Some(closing);
        }
        if best.as_ref().is_some_and(|best| best.is_flawless(analysis)) {
            break;
        }
    }
    if let Some(best) = best {
        offer.add_edits(&best.title(analysis), ActionKind::Mend, best.edits);
    }
}

/// Makes an insertion, and then adds each closer that is found to be lacking
/// too. There is no closing if another new problem comes up.
fn close(
    analysis: &Analysis,
    excerpt: &Excerpt,
    problem: &SyntaxProblem,
    place: CloserPlace,
) -> Option<(Closing, EditedExcerpt)> {
    let mut closers = vec![place.edit.text.trim().to_string()];
    let mut edits = vec![place.edit];
    while closers.len() <= MAX_CLOSERS {
        let edited = excerpt.edited(&edits);
        if edited.still_has(problem) {
            return None;
        }
        let Some(next) = edited.new_problems.first() else {
            let closing = Closing {
                edits,
                closers,
                problems: edited.file.problems.len(),
                missing_operands: missing_operands(&edited.file),
                type_errors: 0,
                evidence: place.evidence,
            };
            return excerpt.is_unharmed(&edited).then_some((closing, edited));
        };

        let insertion = next_insertion(analysis, &edited, next)?;
        let offset = insertion.range.start();
        closers.push(insertion.text.trim().into());
        match edits.iter_mut().find(|edit| edit.range.contains_inclusive(offset)) {
            Some(earlier) => earlier.text += &insertion.text,
            None => edits.push(insertion),
        }
        edits.sort_by_key(|edit| edit.range.start());
        if edits
            .windows(2)
            .any(|pair| pair[0].range.end() > pair[1].range.start())
        {
            return None;
        }
    }
    None
}

/// The edit of the file that inserts the closer that a problem of an edited
/// excerpt lacks. It is only for a tile or a comment, since the end of a string
/// is too uncertain.
fn next_insertion(
    analysis: &Analysis,
    edited: &EditedExcerpt,
    problem: &SyntaxProblem,
) -> Option<TextEdit> {
    let mend = problem.mend.as_ref()?;
    let offset = edited.offset_before(mend.range.start());
    match problem.code {
        UNCLOSED => Some(insertion_at(analysis, offset, &mend.text)),
        UNTERMINATED if mend.text == "#" => Some(TextEdit::insert(offset, " #")),
        _ => None,
    }
}

impl Closing {
    /// Whether this should be preferred to a closing that was tried before it.
    fn is_better_than(&self, other: &Self) -> bool {
        let flaws = (self.problems, self.closers.len());
        let other_flaws = (other.problems, other.closers.len());
        if flaws != other_flaws {
            return flaws < other_flaws;
        }

        // Cutting an operand off would get rid of its type errors too.
        if self.missing_operands > other.missing_operands {
            return false;
        }

        // So may swallowing more code than the parser did, by chance.
        let is_later = self.edits[0].range.start() > other.edits[0].range.start();
        if is_later && other.evidence == Evidence::Guessed {
            let has_reason =
                self.type_errors <= 0 || self.missing_operands < other.missing_operands;
            return has_reason && self.type_errors < other.type_errors;
        }
        let doubts = |it: &Self| (it.type_errors, it.missing_operands, it.evidence);
        doubts(self) < doubts(other)
    }

    /// Whether no other place need be tried.
    fn is_flawless(&self, analysis: &Analysis) -> bool {
        let before = &analysis.text()[..self.edits[0].range.start().into()];
        self.problems == 0
            && self.closers.len() == 1
            && self.type_errors <= 0
            && self.evidence != Evidence::OperandEnd
            && !before.ends_with(',')
    }

    fn title(&self, analysis: &Analysis) -> String {
        let quoted: Vec<_> = self.closers.iter().map(|it| format!("`{it}`")).collect();
        let mut title = format!("Insert {}", quoted.join(" and "));
        if let Some(edit) = self.edits.iter().find(|edit| !edit.range.is_empty()) {
            title += &format!(" in place of `{}`", &analysis.text()[edit.range]);
        }
        title
    }
}

fn missing_operands(file: &File) -> usize {
    let exprs = file.items.iter().flat_map(|placed| placed.item.exprs.values());
    exprs
        .filter(|expr| expr.kind == ExprKind::Hole(None) && expr.range.is_empty())
        .count()
}
