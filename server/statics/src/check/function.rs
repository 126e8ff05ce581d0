//! The forms that make functions: `fun`, `fix` and `typfun`.
//!
//! A function learns the type of its parameter from an annotation, from its
//! goal, or from both. What neither tells is `?`:
//!
//! ```text
//! fun x: Int -> x                   Int -> Int   (ESLam)
//! (fun x -> x) : Int -> Int         Int -> Int   (EALam)
//! fun x -> x                        ? -> ?
//! ```

use filbert_syntax::{
    Name, TextRange,
    ast::{Binder, ExprId, PatId, TyId},
};

use super::{ItemChecker, pattern::MatchedValue};
use crate::{
    core::{PatternId, PatternKind, TermId, TermKind},
    types::{Type, TypeKind},
};

impl ItemChecker<'_> {
    /// Checks `fun param -> body`: rules ESLam and EALam in one. `result` is
    /// the annotation `T` of `let f(param): T = body`.
    ///
    /// The term has yet to meet the goal by subsumption.
    pub(super) fn function(
        &mut self,
        param: PatId,
        result: Option<TyId>,
        body: ExprId,
        goal: &Type,
        range: TextRange,
    ) -> TermId {
        // If the goal is no function, synthesize, and subsumption will mark it.
        let (parameter_goal, result_goal) =
            goal.matched_arrow().unwrap_or((Type::open(), Type::open()));
        let argument = self.argument_for(param, parameter_goal);

        self.scoped(|this| {
            let pattern = this.inner_pattern(param, &argument);
            let sampling = this.sampling(pattern);
            this.require_coverage(&[pattern], &argument.known, this.item[param].range);

            let body_goal = match result {
                Some(annotation) => this.written_type(annotation),
                None => result_goal,
            };
            let body = this.analyze(body, &body_goal);
            let (pattern, body) = this.sampled_function(pattern, sampling, body);
            this.fun_term(None, pattern, body, range)
        })
    }

    /// What a function's parameter is matched against, given what the goal says
    /// of it.
    fn argument_for(&mut self, param: PatId, parameter_goal: Type) -> MatchedValue {
        // The pattern fills in what the goal leaves open. If the two conflict,
        // the goal wins, and so the pattern is what gets marked.
        let pattern_goal = self.pattern_goal(param);
        let known = parameter_goal
            .met_by(&pattern_goal)
            .unwrap_or(parameter_goal)
            .closed();

        // The function itself asks for all that its pattern says. Against
        // `? -> ?`, `fun x: Int -> x` takes an `Int`, and is cast to the goal.
        let arriving = match known.merge(&pattern_goal) {
            Some(merged) => merged.closed(),
            None => known.clone(),
        };
        MatchedValue::new(arriving, known)
    }

    /// Checks `fix pat -> body`, where the pattern and the body have one type.
    pub(super) fn fix(
        &mut self,
        pat: PatId,
        body: ExprId,
        goal: &Type,
        range: TextRange,
    ) -> TermId {
        // If the goal and the pattern conflict, the pattern wins, and
        // subsumption marks the `fix` as a whole.
        let pattern_goal = self.pattern_goal(pat);
        let ty = goal.merge(&pattern_goal).unwrap_or(pattern_goal).closed();
        self.scoped(|this| {
            let pattern = this.inner_pattern(pat, &MatchedValue::of_type(&ty));
            let sampling = this.fix_sampling(pattern);
            let body = this.analyze(body, &ty);
            let fix = this.term(TermKind::Fix(pattern, body), ty, range);
            this.sampled_fix(fix, sampling)
        })
    }

    /// Checks `typfun a -> body`, whose type is a `poly` over that of the body.
    pub(super) fn type_function(
        &mut self,
        binder: Binder,
        body: ExprId,
        goal: &Type,
        range: TextRange,
    ) -> TermId {
        self.scoped(|this| {
            let variable = this.define_type_variable(binder);
            let body_goal = match goal.kind() {
                TypeKind::Poly(_, poly_body) => poly_body.instantiate(&variable.ty()),
                // As with a matched arrow type, `?` acts as `poly a -> ?`.
                TypeKind::Unknown => Type::unknown(),
                _ => Type::open(),
            };
            let body = this.analyze(body, &body_goal);

            let poly_body = this.type_of(body).abstract_param(variable.level);
            let ty = Type::new(TypeKind::Poly(variable.name, poly_body));
            let kind = TermKind::TypeFun { name: None, level: variable.level, body };
            this.term(kind, ty, range)
        })
    }

    /// The term `fun param -> body`, which is printed as `name`.
    pub(super) fn fun_term(
        &mut self,
        name: Option<Name>,
        param: PatternId,
        body: TermId,
        range: TextRange,
    ) -> TermId {
        let parameter = self.out.patterns[param].ty.clone();
        let ty = Type::arrow(parameter, self.type_of(body));
        self.term(TermKind::Fun { name, param, body }, ty, range)
    }

    /// The term `fun x -> call(x)`, which is printed as `name`. The core has
    /// only calls of built-ins and constructors, so this is how one of those is
    /// passed around.
    pub(super) fn wrap_in_function(
        &mut self,
        name: Name,
        parameter: &Type,
        range: TextRange,
        call: impl FnOnce(&mut Self, TermId) -> TermId,
    ) -> TermId {
        let local = self.hidden_local(parameter, range);
        let param = self.new_pattern(PatternKind::Bind(local), parameter, range);
        let argument = self.local_term(local, range);
        let body = call(self, argument);
        self.fun_term(Some(name), param, body, range)
    }
}
