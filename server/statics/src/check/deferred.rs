//! Calls with deferred arguments, which elaborate to functions.
//!
//! ```text
//! f(_, b)   becomes   let g = f in let y = b in fun x -> g(x, y)
//! ```
//!
//! The `let`s make the function and the given arguments run once, where they
//! are written, rather than at each call. Several `_` make a function of a
//! tuple.

use filbert_syntax::{
    TextRange,
    ast::{ExprId, ExprKind, Field},
};

use super::{
    ItemChecker,
    apply::CallableTerm,
    expr::Checked::{self, Analyzed, Synthesized},
    statement::Prefix,
    tuple::TupleArrangement,
};
use crate::{
    core::{LocalId, PatternId, PatternKind, TermId, TermKind},
    labels::Labels,
    problem::ProblemKind,
    types::{Type, TypeKind},
};

impl ItemChecker<'_> {
    /// Whether an argument is `_`.
    pub(super) fn is_deferred(&self, argument: &Field<ExprId>) -> bool {
        self.item[argument.value].kind == ExprKind::Deferred
    }

    /// Checks a call in which at least one of the arguments is `_`.
    pub(super) fn deferred_call(
        &mut self,
        function: ExprId,
        arguments: &[Field<ExprId>],
        goal: &Type,
        range: TextRange,
    ) -> Checked {
        let callable = self.callable(function);
        let written = self.labels(arguments);

        // A lone `_` stands for the whole parameter, even if that is a tuple.
        let is_lone = written == [None];
        let arrangement = match callable.parameter.kind() {
            _ if is_lone => {
                Some(TupleArrangement::as_written(&written, &callable.parameter))
            }
            TypeKind::Unknown => {
                Some(TupleArrangement::as_written(&written, &Type::unknown()))
            }
            _ => TupleArrangement::against(&written, &callable.parameter),
        };
        let Some(arrangement) = arrangement else {
            return Analyzed(self.misfit_arguments(callable, arguments, goal, range));
        };

        // Give the function and each argument a variable. The new function
        // binds the variable of a `_`, and a `let` around it binds any other.
        let mut prefixes = Vec::new();
        let mut params = vec![None; arguments.len()];
        let function = self.evaluate_once(callable.term, &mut prefixes);
        let mut fields = Vec::new();
        for (&index, ty) in arrangement.order.iter().zip(&arrangement.goals) {
            let local = if self.is_deferred(&arguments[index]) {
                let local = self.hidden_local(ty, range);
                params[index] =
                    Some(self.new_pattern(PatternKind::Bind(local), ty, range));
                local
            } else {
                let value = self.analyze(arguments[index].value, ty);
                self.evaluate_once(value, &mut prefixes)
            };
            fields.push(self.local_term(local, range));
        }

        // Build `fun x -> g(x, y)` from those variables.
        let param = self.deferred_param(params, range);
        let argument = if is_lone {
            fields[0]
        } else {
            self.tuple_term(arrangement.labels, fields, range)
        };
        let function = self.local_term(function, range);
        let argument = self.cast(argument, &callable.parameter);
        let call = self.term(TermKind::Apply(function, argument), callable.result, range);
        let waiting = self.fun_term(None, param, call, range);
        Synthesized(self.enclose(prefixes, waiting))
    }

    /// Binds a term to a new hidden variable, by a `let` added to `prefixes`.
    fn evaluate_once(&mut self, value: TermId, prefixes: &mut Vec<Prefix>) -> LocalId {
        let ty = self.type_of(value);
        let range = self.out.terms[value].range;
        let local = self.hidden_local(&ty, range);
        let pattern = self.new_pattern(PatternKind::Bind(local), &ty, range);
        prefixes.push(Prefix::Let { pattern, value, start: range.start() });
        local
    }

    /// The parameter of the new function. `params` has an entry for each
    /// argument in the order written, with a pattern if that argument is `_`.
    fn deferred_param(
        &mut self,
        params: Vec<Option<PatternId>>,
        range: TextRange,
    ) -> PatternId {
        let parts: Vec<_> = params.into_iter().flatten().collect();
        if let [lone] = parts[..] {
            return lone;
        }
        let labels = Labels::plain(parts.len());
        let types = parts.iter().map(|&part| self.out.patterns[part].ty.clone());
        let ty = Type::tuple(labels, types.collect());
        self.new_pattern(PatternKind::Tuple(labels, parts), &ty, range)
    }

    /// Marks a call whose arguments do not fit the parameter. The mark holds
    /// the function and the given arguments, which are still checked and run.
    fn misfit_arguments(
        &mut self,
        callable: CallableTerm,
        arguments: &[Field<ExprId>],
        goal: &Type,
        range: TextRange,
    ) -> TermId {
        let mut parts = vec![callable.term];
        for argument in arguments {
            if !self.is_deferred(argument) {
                parts.push(self.synthesize(argument.value));
            }
        }
        let contents = self.plain_tuple_term(parts, range);
        let problem = ProblemKind::DeferredWidth {
            parameter: callable.parameter,
            found: arguments.len(),
        };
        self.mark(contents, goal, range, problem)
    }
}
