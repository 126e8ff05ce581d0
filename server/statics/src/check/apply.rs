//! Application: of a function to an argument, and of a `typfun` to a type.
//!
//! Rule ESAp synthesizes the function, reads its type as an arrow, and analyzes
//! the argument against the parameter. This is where most casts come from. With
//! `f: ?`:
//!
//! ```text
//! f(1)   becomes   f⟨? ⇒ ? -> ?⟩(1⟨Int ⇒ ?⟩)
//! ```

use filbert_syntax::{
    Name, TextRange,
    ast::{ExprId, ExprKind, Field, TyId},
};

use super::{
    ItemChecker,
    expr::Checked::{self, Synthesized},
    label_builtins::LabelBuiltin,
};
use crate::{
    core::{BuiltinId, TermId, TermKind},
    info::Target,
    namespace::Namespace,
    problem::ProblemKind,
    types::{Type, TypeKind},
};

/// A term that is ready to be called: its type is `parameter -> result`.
pub(super) struct CallableTerm {
    pub term: TermId,
    pub parameter: Type,
    pub result: Type,
}

/// A built-in function that a call names directly.
pub(super) struct CalledBuiltin {
    pub id: BuiltinId,
    pub name: Name,
    pub parameter: Type,
}

impl ItemChecker<'_> {
    /// Checks `function(argument)`, or `argument |> function`.
    pub(super) fn apply(
        &mut self,
        function: ExprId,
        argument: ExprId,
        goal: &Type,
        range: TextRange,
    ) -> Checked {
        let item = self.item;

        // In `f(a, _)`, one argument is left for later. A pipe, in which the
        // argument comes first, cannot do that.
        let arguments = match &item[argument].kind {
            ExprKind::Tuple(fields) if !fields.is_empty() => fields.as_slice(),
            _ => &[Field { label: None, value: argument }],
        };
        let is_pipe = item[argument].range.start() < item[function].range.start();
        if !is_pipe && arguments.iter().any(|field| self.is_deferred(field)) {
            return self.deferred_call(function, arguments, goal, range);
        }

        // A call of a constructor or a built-in has its own form in the core.
        if let ExprKind::Constructor(name) = item[function].kind
            && !self.names_module(name, goal)
        {
            return self.construct(name, function, argument, goal, range);
        }
        if let Some(builtin) = self.called_builtin(function) {
            return self.apply_builtin(&builtin, argument, goal, range);
        }

        // ESAp
        let callable = self.callable(function);
        let argument = self.analyze(argument, &callable.parameter);
        let call = TermKind::Apply(callable.term, argument);
        Synthesized(self.term(call, callable.result, range))
    }

    /// Checks the expression that is called, and gives it its matched arrow
    /// type: the first three premises of ESAp.
    pub(super) fn callable(&mut self, id: ExprId) -> CallableTerm {
        let term = self.synthesize(id);
        let ty = self.type_of(term);

        // The paper goes on to analyze the expression against the arrow, so
        // that a hole here gets that type. The cast has the same effect.
        if let Some((parameter, result)) = ty.matched_arrow() {
            let term = self.cast(term, &Type::arrow(parameter.clone(), result.clone()));
            return CallableTerm { term, parameter, result };
        }

        let any_function = Type::arrow(Type::unknown(), Type::unknown());
        let problem = ProblemKind::NotAFunction(ty);
        let term = self.mark(term, &any_function, self.item[id].range, problem);
        CallableTerm {
            term,
            parameter: Type::unknown(),
            result: Type::unknown(),
        }
    }

    /// The built-in function that an expression names, if it names one. In that
    /// case the expression is recorded as checked, though it gets no term.
    fn called_builtin(&mut self, function: ExprId) -> Option<CalledBuiltin> {
        let ExprKind::Var(name) = self.item[function].kind else { return None };
        let resolution = self.look_up(Namespace::Value, name)?;
        let Target::Builtin(id) = resolution.target else { return None };
        let TypeKind::Arrow(parameter, _) = resolution.ty.kind() else { return None };

        self.refer(Namespace::Value, name, self.item[function].range, resolution.target);
        self.record(function, resolution.ty.clone(), &Type::open());
        Some(CalledBuiltin { id, name, parameter: parameter.clone() })
    }

    fn apply_builtin(
        &mut self,
        builtin: &CalledBuiltin,
        argument: ExprId,
        goal: &Type,
        range: TextRange,
    ) -> Checked {
        if let Some(which) = LabelBuiltin::named(builtin.name) {
            return self.apply_label_builtin(which, builtin, argument, goal, range);
        }
        let argument = self.analyze(argument, &builtin.parameter);
        Synthesized(self.builtin_call(builtin.id, builtin.name, argument, range))
    }

    /// The term that calls a built-in function. The argument must have the type
    /// of its parameter.
    pub(super) fn builtin_call(
        &mut self,
        id: BuiltinId,
        name: Name,
        argument: TermId,
        range: TextRange,
    ) -> TermId {
        // `print(e)` is `^^probe(e); ()`, so the value shows beside the call.
        if name.as_str() == "print" {
            let probe =
                self.term(TermKind::Probe(argument), self.type_of(argument), range);
            let prefix = self.discard(probe);
            let unit = self.plain_tuple_term(Vec::new(), range);
            return self.enclose(vec![prefix], unit);
        }

        let result = match self.builtins.ty(id).kind() {
            TypeKind::Arrow(_, result) => result.clone(),
            _ => Type::unknown(),
        };
        self.term(TermKind::Builtin(id, argument), result, range)
    }

    /// The term for a built-in that is named without being called.
    pub(super) fn builtin_value(
        &mut self,
        id: BuiltinId,
        name: Name,
        range: TextRange,
    ) -> TermId {
        let ty = self.builtins.ty(id);
        let TypeKind::Arrow(parameter, _) = ty.kind() else {
            return self.term(TermKind::Constant(id), ty.clone(), range);
        };
        self.wrap_in_function(name, parameter, range, |this, argument| {
            this.builtin_call(id, name, argument, range)
        })
    }

    /// Checks `function@<argument>`. It follows ESAp, with `poly a -> ?` in the
    /// place of `? -> ?`.
    pub(super) fn type_apply(
        &mut self,
        function: ExprId,
        argument: TyId,
        range: TextRange,
    ) -> TermId {
        let mut term = self.synthesize(function);
        let argument = self.written_type(argument);
        let ty = self.type_of(term);

        let any_poly = Type::new(TypeKind::Poly(Name::new("a"), Type::unknown()));
        let result = match ty.kind() {
            TypeKind::Poly(_, body) => body.instantiate(&argument),
            TypeKind::Unknown => {
                term = self.cast(term, &any_poly);
                ty
            }
            _ => {
                let problem = ProblemKind::NotPolymorphic(ty);
                term = self.mark(term, &any_poly, self.item[function].range, problem);
                Type::unknown()
            }
        };
        self.term(TermKind::TypeApply(term, argument), result, range)
    }
}
