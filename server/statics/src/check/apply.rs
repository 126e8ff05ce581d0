//! Calls: ordinary, deferred, of built-ins, and to a type.

use filbert_syntax::{
    Name, TextRange,
    ast::{ExprId, ExprKind, Field, TyId},
};

use super::{
    ItemChecker,
    binding::Prefix,
    data::arrange,
    expr::Checked::{self, Analyzed, Synthesized},
};
use crate::{
    Labels, Namespace, ProblemKind, Target, Type, TypeKind,
    core::{BuiltinId, LocalId, PatternKind, TermId, TermKind},
};

impl ItemChecker<'_> {
    pub(super) fn apply(
        &mut self,
        function: ExprId,
        argument: ExprId,
        goal: &Type,
        range: TextRange,
    ) -> Checked {
        let item = self.item;
        let arguments = match &item[argument].kind {
            ExprKind::Tuple(fields) if !fields.is_empty() => fields.as_slice(),
            _ => &[Field { label: None, value: argument }],
        };
        let is_call = item[function].range.start() <= item[argument].range.start();
        if is_call
            && arguments
                .iter()
                .any(|field| item[field.value].kind == ExprKind::Deferred)
        {
            return self.defer(function, arguments, goal, range);
        }
        match item[function].kind {
            ExprKind::Constructor(name) if !self.names_module(name, goal) => {
                return self.construct(name, function, argument, goal, range);
            }
            ExprKind::Var(name)
                if let Some(found) = self.find(Namespace::Value, name)
                    && let (Target::Builtin(id), TypeKind::Arrow(parameter, _)) =
                        (found.target, found.ty.kind()) =>
            {
                self.resolve(Namespace::Value, name, item[function].range);
                self.record(function, found.ty.clone(), &Type::open());
                return self
                    .label_builtin(id, name, argument, goal, range)
                    .unwrap_or_else(|| {
                        let argument = self.analyze(argument, parameter);
                        Synthesized(self.builtin_call(id, name, argument, range))
                    });
            }
            _ => {}
        }
        let (function, parameter, result) = self.callee(function);
        let argument = self.analyze(argument, &parameter);
        Synthesized(self.term(TermKind::Apply(function, argument), result, range))
    }

    /// A term of arrow type, with its parameter and result types.
    fn callee(&mut self, id: ExprId) -> (TermId, Type, Type) {
        let term = self.synthesize(id);
        let ty = self.ty_of(term);
        let (parameter, result) =
            ty.matched_arrow().unwrap_or((Type::unknown(), Type::unknown()));
        let arrow = Type::arrow(parameter.clone(), result.clone());
        let term = if ty.is_consistent_with(&arrow) {
            self.cast(term, &arrow)
        } else {
            self.mark(term, &arrow, self.item[id].range, ProblemKind::NotAFunction(ty))
        };
        (term, parameter, result)
    }

    pub(super) fn builtin_call(
        &mut self,
        id: BuiltinId,
        name: Name,
        argument: TermId,
        range: TextRange,
    ) -> TermId {
        if name.as_str() == "print" {
            let probe = self.term(TermKind::Probe(argument), self.ty_of(argument), range);
            let prefix = self.discard(probe);
            let unit = self.tuple_term(Labels::plain(0), Vec::new(), range);
            return self.enclose(vec![prefix], unit);
        }
        let result = self
            .builtins
            .ty(id)
            .matched_arrow()
            .map_or_else(Type::unknown, |arrow| arrow.1);
        self.term(TermKind::Builtin(id, argument), result, range)
    }

    pub(super) fn builtin_value(
        &mut self,
        id: BuiltinId,
        name: Name,
        range: TextRange,
    ) -> TermId {
        let ty = self.builtins.ty(id);
        match ty.kind() {
            TypeKind::Arrow(parameter, _) => {
                self.wrapper(Some(name), parameter.clone(), range, |this, argument| {
                    this.builtin_call(id, name, argument, range)
                })
            }
            _ => self.term(TermKind::Constant(id), ty.clone(), range),
        }
    }

    /// The function `fun x -> body(x)`.
    pub(super) fn wrapper(
        &mut self,
        name: Option<Name>,
        parameter: Type,
        range: TextRange,
        body: impl FnOnce(&mut Self, TermId) -> TermId,
    ) -> TermId {
        let local = self.hidden_local(range, parameter.clone());
        let param = self.new_pattern(PatternKind::Bind(local), &parameter, range);
        let argument = self.local_term(local, range);
        let body = body(self, argument);
        self.fun_term(name, param, body, range)
    }

    /// `f(_, b)` is `let g = f in let y = b in fun x -> g(x, y)`.
    fn defer(
        &mut self,
        function: ExprId,
        arguments: &[Field<ExprId>],
        goal: &Type,
        range: TextRange,
    ) -> Checked {
        let (function, parameter, result) = self.callee(function);
        let written = self.labels(arguments);
        let whole = |labels| {
            Some((
                labels,
                (0..written.len()).collect(),
                parameter.matched_tuple(written.len())?,
            ))
        };
        let layout: Option<(Labels, Vec<usize>, Vec<Type>)> = match parameter.kind() {
            _ if written == [None] => {
                Some((Labels::plain(1), vec![0], vec![parameter.clone()]))
            }
            TypeKind::Tuple(labels, types) => {
                arrange(&written, *labels).map(|order| (*labels, order, types.clone()))
            }
            _ => whole(Labels::new(&written)),
        };
        let is_deferred = |this: &Self, index: usize| {
            this.item[arguments[index].value].kind == ExprKind::Deferred
        };
        let Some((labels, order, types)) = layout else {
            let given: Vec<_> = (0..arguments.len())
                .filter(|&index| !is_deferred(self, index))
                .collect();
            let mut parts = vec![function];
            parts.extend(
                given.into_iter().map(|index| self.synthesize(arguments[index].value)),
            );
            let parts = self.tuple_term(Labels::plain(parts.len()), parts, range);
            let problem =
                ProblemKind::DeferredWidth { parameter, found: arguments.len() };
            return Analyzed(self.mark(parts, goal, range, problem));
        };

        let mut prefixes = Vec::new();
        let function = self.hold(function, &mut prefixes);
        let (mut fields, mut deferred) = (Vec::new(), Vec::new());
        for (index, ty) in order.into_iter().zip(&types) {
            let local = if is_deferred(self, index) {
                let local = self.hidden_local(range, ty.clone());
                deferred
                    .push((index, self.new_pattern(PatternKind::Bind(local), ty, range)));
                local
            } else {
                let value = self.analyze(arguments[index].value, ty);
                self.hold(value, &mut prefixes)
            };
            fields.push(self.local_term(local, range));
        }
        deferred.sort_by_key(|&(index, _)| index);
        let param = match deferred.as_slice() {
            [(_, lone)] => *lone,
            _ => self.tuple_pattern(
                Labels::plain(deferred.len()),
                deferred.iter().map(|part| part.1).collect(),
                range,
            ),
        };
        let argument = if written == [None] {
            fields[0]
        } else {
            self.tuple_term(labels, fields, range)
        };
        let call = TermKind::Apply(
            self.local_term(function, range),
            self.cast(argument, &parameter),
        );
        let call = self.term(call, result, range);
        let function = self.fun_term(None, param, call, range);
        Synthesized(self.enclose(prefixes, function))
    }

    fn hold(&mut self, value: TermId, prefixes: &mut Vec<Prefix>) -> LocalId {
        let (ty, range) = (self.ty_of(value), self.out.terms[value].range);
        let local = self.hidden_local(range, ty.clone());
        let pattern = self.new_pattern(PatternKind::Bind(local), &ty, range);
        prefixes.push(Prefix::Let { pattern, value, start: range.start() });
        local
    }

    pub(super) fn type_apply(
        &mut self,
        id: ExprId,
        argument: TyId,
        range: TextRange,
    ) -> Checked {
        let function = self.synthesize(id);
        let argument = self.ty(argument);
        let ty = self.ty_of(function);
        let ground = Type::new(TypeKind::Poly(Name::new("a"), Type::unknown()));
        let (function, result) = match ty.kind() {
            TypeKind::Poly(_, body) => (function, body.instantiate(&argument)),
            TypeKind::Unknown => (self.cast(function, &ground), ty),
            _ => (
                self.mark(
                    function,
                    &ground,
                    self.item[id].range,
                    ProblemKind::NotPolymorphic(ty),
                ),
                Type::unknown(),
            ),
        };
        Synthesized(self.term(TermKind::TypeApply(function, argument), result, range))
    }
}
