//! Subsumption and cast insertion.
//!
//! The surface language lets a term stand wherever its type is consistent with
//! the goal. The core wants equal types, so a cast goes in between, to check at
//! run time what could not be checked here.
//!
//! The paper casts every function, argument and ascription, even from a type to
//! itself. Here such identity casts are left out, and a cast that can fail is
//! moved inward. With `x: ?` and `y: ?`:
//!
//! ```text
//! (if c then x else y)⟨? ⇒ Int⟩   becomes
//! if c then x⟨? ⇒ Int⟩ else y⟨? ⇒ Int⟩
//! ```
//!
//! That blames the branch that fails, and leaves no cast waiting around the
//! whole `if` while its branch runs.

use filbert_syntax::{TextRange, deeper};

use super::ItemChecker;
use crate::{
    core::{TermId, TermKind},
    problem::ProblemKind,
    types::{Type, TypeKind},
};

/// The outcome of [`ItemChecker::join`].
pub(super) struct Joined {
    /// The type that all the terms now have.
    pub ty: Type,
    /// Why the terms have no merge, if they have none.
    pub conflict: Option<TypeConflict>,
}

/// Two inconsistent types among terms that should agree.
pub(super) struct TypeConflict {
    /// The merge of the types of the terms before the one that disagrees.
    pub earlier: Type,
    /// The type of the first term that disagrees.
    pub other: Type,
}

impl ItemChecker<'_> {
    /// Makes a term that has synthesized a type meet its goal: rule EASubsume.
    pub(super) fn subsume(
        &mut self,
        term: TermId,
        goal: &Type,
        range: TextRange,
    ) -> TermId {
        let found = self.type_of(term);
        match goal.met_by(&found) {
            Some(ty) => self.cast(term, &ty),
            // No rule of the paper applies, so make it a case of EANEHole.
            None => {
                let problem = ProblemKind::Mismatch { expected: goal.closed(), found };
                self.mark(term, goal, range, problem)
            }
        }
    }

    /// Gives a term the type `to`, which must be consistent with its own. The
    /// term may be changed in place, so only the result may be used afterwards.
    pub(super) fn cast(&mut self, term: TermId, to: &Type) -> TermId {
        let from = self.type_of(term);
        if from == *to {
            return term;
        }

        // A cast that only forgets gains nothing by moving inward.
        if !from.refines(to)
            && let Some(kind) = deeper(|| self.cast_parts(term, to))
        {
            let node = &mut self.out.terms[term];
            node.kind = kind;
            node.ty = to.clone();
            return term;
        }
        self.term(TermKind::Cast(term), to.clone(), self.out.terms[term].range)
    }

    /// The form of `term` with its parts cast so that the whole has the type
    /// `to`, if it is a form that allows that.
    fn cast_parts(&mut self, term: TermId, to: &Type) -> Option<TermKind> {
        let mut kind = self.out.terms[term].kind.clone();
        match (&mut kind, to.kind()) {
            // A hole takes the type, as if EAEHole had been given it.
            (TermKind::Hole(hole), _) => self.out.holes[*hole].ty = to.clone(),

            // These forms have the value of one of their parts.
            (TermKind::Let { body, .. } | TermKind::Filter { body, .. }, _) => {
                *body = self.cast(*body, to);
            }
            (TermKind::If { then, otherwise, .. }, _) => {
                *then = self.cast(*then, to);
                *otherwise = self.cast(*otherwise, to);
            }
            (TermKind::Case { rules, .. }, _) => {
                for (_, body) in rules {
                    *body = self.cast(*body, to);
                }
            }

            // These forms build a value, each part of which has a part of `to`.
            (TermKind::List(elements), TypeKind::List(element_type)) => {
                for element in elements {
                    *element = self.cast(*element, element_type);
                }
            }
            (TermKind::Tuple(_, fields), TypeKind::Tuple(_, field_types)) => {
                for (field, field_type) in fields.iter_mut().zip(field_types) {
                    *field = self.cast(*field, field_type);
                }
            }
            // A function's result can be cast in its body, but a change of
            // parameter type takes a cast of the whole.
            (TermKind::Fun { param, body, .. }, TypeKind::Arrow(parameter, result))
                if self.out.patterns[*param].ty == *parameter =>
            {
                *body = self.cast(*body, result);
            }
            (TermKind::TypeFun { level, body, .. }, TypeKind::Poly(name, poly_body)) => {
                let body_type = poly_body.instantiate(&Type::param(*level, *name));
                *body = self.cast(*body, &body_type);
            }
            _ => return None,
        }
        Some(kind)
    }

    /// Gives one type to terms that were each analyzed against `goal`, such as
    /// the branches of a `case`.
    ///
    /// They may have filled the open parts of the goal differently, so each is
    /// cast to the merge of their types, as in the rule for `case` in the
    /// paper's appendix. If there is no merge, the open parts become `?`.
    pub(super) fn join(&mut self, terms: &mut [TermId], goal: &Type) -> Joined {
        // With nothing to fill in, each term has the type of the goal already.
        if !goal.has_open() {
            return Joined { ty: goal.clone(), conflict: None };
        }

        let joined = match self.merge_types_of(terms, goal) {
            Ok(ty) => Joined { ty, conflict: None },
            Err(conflict) => Joined { ty: goal.closed(), conflict: Some(conflict) },
        };
        for term in terms {
            *term = self.cast(*term, &joined.ty);
        }
        joined
    }

    /// The merge of the goal and the types of all the terms.
    fn merge_types_of(
        &self,
        terms: &[TermId],
        goal: &Type,
    ) -> Result<Type, TypeConflict> {
        let mut earlier = goal.closed();
        for &term in terms {
            let other = self.type_of(term);
            match earlier.merge(&other) {
                Some(merged) => earlier = merged,
                None => return Err(TypeConflict { earlier, other }),
            }
        }
        Ok(earlier)
    }
}
