//! Tells when it is too early to call a variable unused, or a name undefined.
//!
//! An item is *half typed* if it has a syntax error or lacks an operand. What
//! is yet to be typed there may use any variable in scope, and what has been
//! misread there may do so already.

use filbert_statics::Program;
use filbert_syntax::{SyntaxProblem, ast::ExprKind};
use rustc_hash::{FxHashMap, FxHashSet};

use super::habits::FOREIGN_SYNTAX;
use crate::document::{Analysis, UNTERMINATED};

/// Which items of a program are half typed.
pub(super) struct HalfTyped<'a> {
    program: &'a Program,
    /// The answer for each item that has a syntax error, or has been asked
    /// about.
    known: FxHashMap<usize, bool>,
    /// The index of the last item that has a syntax error.
    last_broken: Option<usize>,
}

impl<'a> HalfTyped<'a> {
    pub fn of(program: &'a Program) -> Self {
        let slips = program.file.problems.iter().filter(|problem| is_slip(problem));
        let broken = slips.map(|problem| program.item_at(problem.range.start()));
        Self {
            program,
            known: broken.clone().map(|index| (index, true)).collect(),
            last_broken: broken.max(),
        }
    }

    /// Whether the item at `index` is half typed.
    pub fn includes(&mut self, index: usize) -> bool {
        let mut exprs = self.program.items[index].checked.syntax.exprs.values();
        *self.known.entry(index).or_insert_with(|| {
            exprs.any(|expr| {
                matches!(expr.kind, ExprKind::Hole(_)) && expr.range.is_empty()
            })
        })
    }

    /// Whether an item after the one at `index` has a syntax error.
    pub fn has_slip_after(&self, index: usize) -> bool {
        self.last_broken.is_some_and(|last| last > index)
    }
}

/// Whether `problem` leaves the meaning of its item in doubt. A `let rec` or a
/// `// comment` does not.
fn is_slip(problem: &SyntaxProblem) -> bool {
    problem.code != FOREIGN_SYNTAX
}

/// The lines that have a string which is not closed. One quotation mark too
/// many turns the words of each later string on its line into undefined names.
pub(super) fn lines_with_open_strings(analysis: &Analysis) -> FxHashSet<u32> {
    let is_open_string = |problem: &&SyntaxProblem| {
        problem.code == UNTERMINATED && analysis.text()[problem.range].starts_with('"')
    };
    let open_strings = analysis.program.file.problems.iter().filter(is_open_string);
    open_strings
        .map(|problem| analysis.lines.line(problem.range.start()))
        .collect()
}
