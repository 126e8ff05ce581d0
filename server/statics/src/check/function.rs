//! `fun`, `fix` and `typfun`.

use filbert_syntax::{
    Name, TextRange,
    ast::{Binder, ExprId, PatId, TyId},
};

use super::{
    ItemChecker,
    expr::Checked::{self, Synthesized},
};
use crate::{
    Type, TypeKind,
    core::{PatternId, TermId, TermKind},
};

impl ItemChecker<'_> {
    pub(super) fn fun_term(
        &mut self,
        name: Option<Name>,
        param: PatternId,
        body: TermId,
        range: TextRange,
    ) -> TermId {
        let ty = Type::arrow(self.out.patterns[param].ty.clone(), self.ty_of(body));
        self.term(TermKind::Fun { name, param, body }, ty, range)
    }

    /// `result` is the annotation in `let f(x): T = …`.
    pub(super) fn function(
        &mut self,
        param: PatId,
        result: Option<TyId>,
        body: ExprId,
        goal: &Type,
        range: TextRange,
    ) -> Checked {
        let (parameter_goal, result_goal) =
            goal.matched_arrow().unwrap_or((Type::open(), Type::open()));
        let shape = self.shape(param);
        let known = parameter_goal
            .met_by(&shape)
            .unwrap_or_else(|| parameter_goal.clone())
            .closed();
        // The function asks for all that its pattern says, and is cast to the goal from there.
        let arriving = known.merge(&shape).unwrap_or_else(|| known.clone()).closed();
        Synthesized(self.scoped(|this| {
            let pattern = this.inner_pattern(param, &arriving, &known);
            this.require_coverage(&[pattern], &known, this.item[param].range);
            let body = match result {
                Some(result) => {
                    let result = this.ty(result);
                    this.analyze(body, &result)
                }
                None => this.analyze(body, &result_goal),
            };
            this.fun_term(None, pattern, body, range)
        }))
    }

    pub(super) fn fix(
        &mut self,
        pat: PatId,
        body: ExprId,
        goal: &Type,
        range: TextRange,
    ) -> Checked {
        let shape = self.shape(pat);
        let ty = goal.merge(&shape).unwrap_or(shape).closed();
        Synthesized(self.scoped(|this| {
            let kind =
                TermKind::Fix(this.inner_pattern(pat, &ty, &ty), this.analyze(body, &ty));
            this.term(kind, ty.clone(), range)
        }))
    }

    pub(super) fn type_function(
        &mut self,
        binder: Binder,
        body: ExprId,
        goal: &Type,
        range: TextRange,
    ) -> Checked {
        let level = self.type_params;
        let (name, body) = self.scoped(|this| {
            let (name, param) = this.define_type_variable(binder);
            let body_goal = match goal.kind() {
                TypeKind::Poly(_, inner) => inner.instantiate(&param),
                TypeKind::Unknown => Type::unknown(),
                _ => Type::open(),
            };
            (name, this.analyze(body, &body_goal))
        });
        let ty = Type::new(TypeKind::Poly(name, self.ty_of(body).abstract_param(level)));
        Synthesized(self.term(TermKind::TypeFun { name: None, level, body }, ty, range))
    }

    /// Gives a function the name that it is bound to, to be printed by.
    pub(super) fn name_function(&mut self, mut term: TermId, bound: Name) {
        loop {
            term = match &mut self.out.terms[term].kind {
                TermKind::Cast(inner) => *inner,
                TermKind::TypeFun { name, body, .. } => {
                    name.get_or_insert(bound);
                    *body
                }
                TermKind::Fun { name, .. } => {
                    name.get_or_insert(bound);
                    return;
                }
                _ => return,
            }
        }
    }
}
