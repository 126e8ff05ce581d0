//! Holes, and the marking of errors.
//!
//! A hole has whatever type its context expects, or `?` if the context expects
//! nothing. That type and the variables in scope go into the hole context Δ.
//!
//! In the paper, an editor puts a non-empty hole around each inconsistency as
//! the program is written. Text has no such editor, so the checker does it:
//! `1 + true` is elaborated as `1 + {! true !}`, with a hole of type `Int`.

use filbert_syntax::{Name, TextRange};

use super::ItemChecker;
use crate::{
    core::{Hole, HoleId, HoleKind, TermId, TermKind},
    problem::ProblemKind,
    types::Type,
};

impl ItemChecker<'_> {
    /// Reports a problem with a term, and wraps the term in a hole that meets
    /// the goal, so that its context can carry on.
    pub(super) fn mark(
        &mut self,
        term: TermId,
        goal: &Type,
        range: TextRange,
        problem: ProblemKind,
    ) -> TermId {
        self.report(range, problem);
        self.non_empty_hole(term, goal, range)
    }

    /// Reports a token that means nothing where it stands, and reads it as an
    /// empty hole.
    pub(super) fn misplaced(
        &mut self,
        problem: ProblemKind,
        goal: &Type,
        range: TextRange,
    ) -> TermId {
        self.report(range, problem);
        self.empty_hole(None, goal, range)
    }

    /// The term for `?` or `?name`: rules EAEHole and ESEHole.
    pub(super) fn empty_hole(
        &mut self,
        name: Option<Name>,
        goal: &Type,
        range: TextRange,
    ) -> TermId {
        self.empty_holes += 1;
        let hole = self.declare_hole(HoleKind::Empty, name, goal, range);
        self.term(TermKind::Hole(hole), self.out.holes[hole].ty.clone(), range)
    }

    /// The term for a variable that is not in scope. It runs as an empty hole
    /// of that name does.
    pub(super) fn unbound_hole(
        &mut self,
        name: Name,
        goal: &Type,
        range: TextRange,
    ) -> TermId {
        let hole = self.declare_hole(HoleKind::Unbound, Some(name), goal, range);
        self.term(TermKind::Hole(hole), self.out.holes[hole].ty.clone(), range)
    }

    /// The term `{! inner !}`: rules EANEHole and ESNEHole.
    pub(super) fn non_empty_hole(
        &mut self,
        inner: TermId,
        goal: &Type,
        range: TextRange,
    ) -> TermId {
        let hole = self.declare_hole(HoleKind::NonEmpty, None, goal, range);
        let ty = self.out.holes[hole].ty.clone();
        self.term(TermKind::NonEmptyHole(hole, inner), ty, range)
    }

    /// Adds `u :: τ[Γ]` to the hole context, for the goal τ and the current
    /// scope Γ.
    fn declare_hole(
        &mut self,
        kind: HoleKind,
        name: Option<Name>,
        goal: &Type,
        range: TextRange,
    ) -> HoleId {
        self.out.holes.alloc(Hole {
            name,
            kind,
            ty: goal.closed(),
            range,
            scope: self.scope.innermost_local(),
            type_params: self.type_params,
        })
    }
}
