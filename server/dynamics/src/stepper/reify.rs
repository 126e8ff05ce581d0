//! The machine's values as expressions.

use filbert_statics::{Fragment, Type, TypeKind};
use filbert_syntax::deeper;

use super::{
    Expr,
    expr::{Form, Var},
    transition::unfolding,
    translate::{FOREIGN, FRAGMENT, Translator},
};
use crate::Outcome;
use filbert_vm::{
    Kind, Value,
    facts::Variable,
    ops::ground_of,
    value::{Closure, Identity},
};

/// A larger value is only quoted, and so is a function behind this many others.
const LARGEST: usize = 20_000;
const DEEPEST: usize = 24;

/// `other` gives each function and each stuck part.
pub(super) fn reify_data(
    value: &Value,
    ty: &Type,
    other: &dyn Fn(&Value) -> Expr,
) -> Expr {
    let part = |part: &Value, ty: Option<Type>| {
        deeper(|| reify_data(part, &ty.unwrap_or_else(Type::unknown), other))
    };
    match value.kind() {
        _ if value.is_stuck() || value.is_function() => {
            let expr = other(value);
            if expr.ty.is_consistent_with(ty) {
                expr.cast(ty)
            } else {
                expr.cast(&Type::unknown()).cast(ty)
            }
        }
        _ if ty.is_unknown() && value.kind() != Kind::Label => {
            part(value, Some(ground_of(value))).cast(ty)
        }
        _ if let Some(labels) = value.labels() => {
            let types = ty.matched_tuple(labels.width()).unwrap_or_default();
            Expr::new(
                Form::Tuple(labels),
                Vec::from_iter(
                    value
                        .fields()
                        .iter()
                        .enumerate()
                        .map(|(index, field)| part(field, types.get(index).cloned())),
                ),
                ty,
            )
        }
        _ if let Some((head, tail)) = value.as_cons() => Expr::new(
            Form::Cons,
            [part(head, ty.matched_list()), part(tail, Some(ty.clone()))],
            ty,
        ),
        _ if let Some(name) = value.constructor_name() => {
            let payload = value.payload().map(|payload| {
                part(&payload, ty.variant(name).and_then(|variant| variant.payload))
            });
            Expr::new(Form::Construct(name), Vec::from_iter(payload), ty)
        }
        Kind::Nil => Expr::new(Form::Nil, [], ty),
        _ => Expr::new(Form::Constant(value.clone()), [], ty),
    }
}

impl Expr {
    /// A fragment, with the values that a run has given its imports.
    pub fn of_fragment(
        fragment: &Fragment,
        imports: &[Value],
        outcome: &Outcome,
    ) -> Self {
        let (core, reader) =
            (&fragment.checked.core, Reader { outcome, closures: Default::default() });
        let imports = imports
            .iter()
            .zip(&core.imports)
            .map(|(value, import)| reader.reify(value, &import.ty, DEEPEST));
        Translator::new(core, FRAGMENT, imports.collect()).term(core.root)
    }
}

struct Reader<'a> {
    outcome: &'a Outcome,
    /// Functions that use each other form a graph, which must not be unfolded to a tree.
    closures: std::cell::RefCell<rustc_hash::FxHashMap<Identity, Option<Expr>>>,
}

impl Reader<'_> {
    fn reify(&self, value: &Value, ty: &Type, depth: usize) -> Expr {
        let quoted = |value: &Value, ty: &Type| {
            Expr::new(Form::Quoted(self.outcome.print(value, 60).into()), [], ty)
        };
        if value.is_determinate() && value.size(LARGEST) == LARGEST {
            return quoted(value, ty);
        }
        let other = |value: &Value| match value.as_guard() {
            Some(guard) => self.reify(&guard.function, &guard.contract.ty, depth),
            None => self
                .closure(value, depth)
                .unwrap_or_else(|| quoted(value, &Type::unknown())),
        };
        reify_data(value, ty, &other).closed()
    }

    fn closure(&self, closure: &Value, depth: usize) -> Option<Expr> {
        let Closure { group, index, activation, captured } = closure.as_closure()?;
        let depth = depth.checked_sub(1)?;
        if let Some(known) = self.closures.borrow().get(&closure.identity()) {
            return known.clone();
        }
        let core = &activation.code().core;
        let imports = activation
            .imports()
            .iter()
            .zip(&core.imports)
            .map(|(value, import)| self.reify(value, &import.ty, depth));
        let mut expr = Translator::new(core, FOREIGN, imports.collect()).term(group.term);
        let types = captured.last().and_then(Value::as_types).unwrap_or_default();
        expr = (0..)
            .zip(types)
            .fold(expr, |expr, (level, ty)| expr.substitute_type(level, ty));
        let bound =
            group.captures.iter().zip(captured).filter_map(|(variable, value)| {
                let Variable::Local(local) = *variable else { return None };
                let ty = core[local]
                    .ty
                    .substitute_params(|level| types.get(level as usize).cloned());
                Some((
                    Var { unit: FOREIGN, local, name: core[local].name },
                    self.reify(value, &ty, depth),
                ))
            });
        expr = expr.substitute(&bound.collect::<Vec<_>>());
        let expr = match &expr.form {
            Form::Fix(pattern) if matches!(expr.ty.kind(), TypeKind::Tuple(..)) => {
                unfolding(pattern, &expr)
                    .into_iter()
                    .nth(index as usize)
                    .map(|part| part.1.closed())
            }
            _ => Some(expr.closed()),
        };
        self.closures.borrow_mut().insert(closure.identity(), expr.clone());
        expr
    }
}
