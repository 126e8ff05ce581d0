//! Lists: `[a, b]`, `head :: tail` and `left @ right`.
//!
//! Each form passes on what its goal says of the elements, so `[1, 2]` against
//! `[Float]` is a list of floats. If the goal is no list, the form synthesizes,
//! and subsumption marks it as a whole.

use filbert_syntax::{TextRange, ast::ExprId};

use super::ItemChecker;
use crate::{
    core::{BinaryOp, TermId, TermKind},
    problem::ProblemKind,
    types::Type,
};

impl ItemChecker<'_> {
    /// Checks `[a, b, …]`.
    pub(super) fn list(
        &mut self,
        elements: &[ExprId],
        goal: &Type,
        range: TextRange,
    ) -> TermId {
        let element_goal = element_goal(goal);
        let mut terms: Vec<_> = elements
            .iter()
            .map(|&element| self.analyze(element, &element_goal))
            .collect();
        let joined = self.join(&mut terms, &element_goal);
        if let Some(conflict) = joined.conflict {
            self.warn_of_mixing(conflict.earlier, conflict.other, range);
        }
        self.term(TermKind::List(terms), Type::list(joined.ty), range)
    }

    /// Checks `head :: tail`, in which the head decides the type of the tail.
    pub(super) fn cons(
        &mut self,
        head: ExprId,
        tail: ExprId,
        goal: &Type,
        range: TextRange,
    ) -> TermId {
        let head = self.analyze(head, &element_goal(goal));
        let ty = Type::list(self.type_of(head));
        let tail = self.analyze(tail, &ty);
        self.term(TermKind::Cons(head, tail), ty, range)
    }

    /// Checks `left @ right`.
    pub(super) fn append(
        &mut self,
        left: ExprId,
        right: ExprId,
        goal: &Type,
        range: TextRange,
    ) -> TermId {
        let list_goal = Type::list(element_goal(goal));
        let mut sides = [self.analyze(left, &list_goal), self.analyze(right, &list_goal)];
        let joined = self.join(&mut sides, &list_goal);
        if let Some(conflict) = joined.conflict {
            let earlier = element_goal(&conflict.earlier);
            self.warn_of_mixing(earlier, element_goal(&conflict.other), range);
        }

        let [left, right] = sides;
        self.term(TermKind::Binary(BinaryOp::Append, left, right), joined.ty, range)
    }

    /// Reports two inconsistent types of element. Hazel itself accepts
    /// `[0, "x"]`, so that is only a warning, and nothing is marked.
    fn warn_of_mixing(&mut self, earlier: Type, other: Type, range: TextRange) {
        self.report(range, ProblemKind::ElementsDisagree(earlier, other));
    }
}

/// What the goal of a list says of its elements.
fn element_goal(goal: &Type) -> Type {
    goal.matched_list().unwrap_or_else(Type::open)
}
