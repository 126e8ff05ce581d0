//! Subsumption, and where casts go.

use filbert_syntax::{TextRange, deeper};

use super::ItemChecker;
use crate::{
    ProblemKind, Type, TypeKind,
    core::{TermId, TermKind},
};

impl ItemChecker<'_> {
    /// Casts a synthesised term to its goal, or marks it.
    pub(super) fn subsume(
        &mut self,
        term: TermId,
        goal: &Type,
        range: TextRange,
    ) -> TermId {
        let found = self.ty_of(term);
        match goal.met_by(&found) {
            Some(ty) => self.cast(term, &ty),
            None => self.mark(
                term,
                goal,
                range,
                ProblemKind::Mismatch { expected: goal.closed(), found },
            ),
        }
    }

    /// Gives a term a consistent type. A cast that checks something moves inward as far as it can,
    /// which keeps tail calls in tail position and blames the branch that fails.
    pub(super) fn cast(&mut self, term: TermId, to: &Type) -> TermId {
        let from = self.ty_of(term);
        if from == *to {
            return term;
        }
        let kind =
            if from.refines(to) { None } else { deeper(|| self.cast_inside(term, to)) };
        match kind {
            Some(kind) => {
                let node = &mut self.out.terms[term];
                (node.kind, node.ty) = (kind, to.clone());
                term
            }
            None => {
                self.term(TermKind::Cast(term), to.clone(), self.out.terms[term].range)
            }
        }
    }

    fn cast_inside(&mut self, term: TermId, to: &Type) -> Option<TermKind> {
        let mut kind = self.out.terms[term].kind.clone();
        match (&mut kind, to.kind()) {
            (TermKind::Hole(hole), _) => self.out.holes[*hole].ty = to.clone(),
            (TermKind::Let { body, .. } | TermKind::Filter { body, .. }, _) => {
                *body = self.cast(*body, to)
            }
            (TermKind::If { then, otherwise, .. }, _) => {
                (*then, *otherwise) = (self.cast(*then, to), self.cast(*otherwise, to));
            }
            (TermKind::Case { rules, .. }, _) => {
                rules.iter_mut().for_each(|(_, body)| *body = self.cast(*body, to));
            }
            (TermKind::List(elements), TypeKind::List(element)) => {
                elements.iter_mut().for_each(|term| *term = self.cast(*term, element));
            }
            (TermKind::Tuple(_, fields), TypeKind::Tuple(_, types)) => {
                fields
                    .iter_mut()
                    .zip(types)
                    .for_each(|(field, ty)| *field = self.cast(*field, ty));
            }
            (TermKind::Fun { param, body, .. }, TypeKind::Arrow(parameter, result))
                if self.out.patterns[*param].ty == *parameter =>
            {
                *body = self.cast(*body, result);
            }
            (TermKind::TypeFun { level, body, .. }, TypeKind::Poly(name, inner)) => {
                *body = self.cast(*body, &inner.instantiate(&Type::param(*level, *name)));
            }
            _ => return None,
        }
        Some(kind)
    }

    /// Casts terms that met one goal to the merge of their types, and gives that.
    /// If there is none they get the goal's own type, and two that disagree are the error.
    pub(super) fn join(
        &mut self,
        terms: &mut [TermId],
        goal: &Type,
    ) -> (Type, Option<(Type, Type)>) {
        let mut merged = goal.closed();
        let mut conflict = None;
        if goal.has_open() {
            for &term in terms.iter() {
                let ty = self.ty_of(term);
                match merged.merge(&ty) {
                    Some(next) => merged = next,
                    None => {
                        conflict =
                            Some((std::mem::replace(&mut merged, goal.closed()), ty));
                        break;
                    }
                }
            }
            terms.iter_mut().for_each(|term| *term = self.cast(*term, &merged));
        }
        (merged, conflict)
    }
}
