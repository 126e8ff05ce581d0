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
        let element_type = self.join_or_warn(&mut terms, &element_goal, range);
        self.term(TermKind::List(terms), Type::list(element_type), range)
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
        let ty = self.join_or_warn(&mut sides, &list_goal, range);

        let [left, right] = sides;
        self.term(TermKind::Binary(BinaryOp::Append, left, right), ty, range)
    }

    /// Joins the parts of a list, and gives their type. Hazel itself accepts
    /// `[0, "x"]`, so a conflict is only a warning, and nothing is marked.
    fn join_or_warn(
        &mut self,
        terms: &mut [TermId],
        goal: &Type,
        range: TextRange,
    ) -> Type {
        let joined = self.join(terms, goal);
        if let Some(conflict) = joined.conflict {
            let problem = ProblemKind::ElementsDisagree(conflict.earlier, conflict.other);
            self.report(range, problem);
        }
        joined.ty
    }
}

/// What the goal of a list says of its elements.
fn element_goal(goal: &Type) -> Type {
    goal.matched_list().unwrap_or_else(Type::open)
}
