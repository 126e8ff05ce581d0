//! The machine's values as expressions.
//!
//! This reads back the result of an operator. It also lets a selection be
//! stepped by itself: for `f(x)`, the values that a run gave to `f` and `x` are
//! put in their places.
//!
//! The machine's casts into `?` are implicit, so they are written out here: the
//! value `1` at the type `?` becomes `1⟨Int ⇒ ?⟩`. A closure becomes its code
//! with the captured values substituted.

use std::cell::RefCell;

use filbert_statics::{Fragment, Type, TypeKind, core::Core};
use filbert_syntax::deeper;
use filbert_vm::{
    Kind, Value,
    facts::Variable,
    ops::ground_of,
    value::{Closure, Identity},
};
use rustc_hash::FxHashMap;

use super::{
    expr::{Expr, ExprForm, Var, VarOwner},
    substitution::{VarValue, substitute, substitute_type},
    transition::unfolding,
    translate::Translator,
};
use crate::outcome::Outcome;

/// Data of this size or more is only quoted. The machine shares parts that an
/// expression would have to spell out.
const MAX_DATA_SIZE: usize = 20_000;

/// A function that is reached through this many others is only quoted, since a
/// program can build a chain of closures of any length.
const MAX_CLOSURE_DEPTH: usize = 24;

/// About how many bytes of a quoted value are shown: enough to recognise it,
/// and few enough to leave the step around it readable.
const QUOTE_LENGTH: usize = 60;

/// A fragment with these values for its imports.
pub(super) fn closed_fragment(
    fragment: &Fragment,
    imports: &[Value],
    outcome: &Outcome,
) -> Expr {
    let core = &fragment.checked.core;
    let reifier = Reifier { outcome, closures: RefCell::default() };
    let imports = reifier.imports(core, imports, MAX_CLOSURE_DEPTH);
    Translator::new(core, VarOwner::Fragment, imports).term(core.root)
}

/// A value as an expression of the type `ty`. Whatever in it is not data, which
/// is each function and each stuck part, is left to `reify_other`.
pub(super) fn reify_data(
    value: &Value,
    ty: &Type,
    reify_other: &dyn Fn(&Value) -> Expr,
) -> Expr {
    if value.is_stuck() || value.is_function() {
        return cast_to_any(&reify_other(value), ty);
    }

    // A part whose type `ty` does not give has the type `?`.
    let reify_part = |part: &Value, part_type: Option<Type>| {
        let part_type = part_type.unwrap_or_else(Type::unknown);
        deeper(|| reify_data(part, &part_type, reify_other))
    };

    // Data at the type `?` needs its tag. A label has no type but `?`, and so
    // no tag.
    if ty.is_unknown() && value.kind() != Kind::Label {
        return reify_part(value, Some(ground_of(value))).cast(ty);
    }

    if let Some(labels) = value.labels() {
        let types = ty.matched_tuple(labels.width()).unwrap_or_default();
        let mut fields = Vec::with_capacity(labels.width());
        for (index, field) in value.fields().iter().enumerate() {
            fields.push(reify_part(field, types.get(index).cloned()));
        }
        Expr::new(ExprForm::Tuple(labels), fields, ty)
    } else if let Some((head, tail)) = value.as_cons() {
        let head = reify_part(head, ty.matched_list());
        let tail = reify_part(tail, Some(ty.clone()));
        Expr::new(ExprForm::Cons, [head, tail], ty)
    } else if let Some(name) = value.constructor_name() {
        let mut parts = Vec::new();
        if let Some(payload) = value.payload() {
            let payload_type = ty.variant(name).and_then(|variant| variant.payload);
            parts.push(reify_part(&payload, payload_type));
        }
        Expr::new(ExprForm::Construct(name), parts, ty)
    } else if value.kind() == Kind::Nil {
        Expr::new(ExprForm::Nil, [], ty)
    } else {
        Expr::new(ExprForm::Constant(value.clone()), [], ty)
    }
}

/// Casts `d` to any type. A cast is well typed only between consistent types,
/// so any other goes by way of `?`.
fn cast_to_any(d: &Expr, to: &Type) -> Expr {
    if d.ty.is_consistent_with(to) {
        d.cast(to)
    } else {
        d.cast(&Type::unknown()).cast(to)
    }
}

/// Turns the values of one outcome into closed expressions. In each method,
/// `depth` is how many more closures may be opened, one inside another.
struct Reifier<'a> {
    outcome: &'a Outcome,
    /// What each closure has been turned into. Functions that use each other
    /// form a graph, which could be exponentially larger as a tree.
    closures: RefCell<FxHashMap<Identity, Option<Expr>>>,
}

impl Reifier<'_> {
    /// The values of the imports of `core`, each at the type that it is used
    /// at.
    fn imports(&self, core: &Core, values: &[Value], depth: usize) -> Vec<Expr> {
        let imports = values.iter().zip(&core.imports);
        imports
            .map(|(value, import)| self.value(value, &import.ty, depth))
            .collect()
    }

    /// Any value, as an expression of the type `ty`.
    fn value(&self, value: &Value, ty: &Type, depth: usize) -> Expr {
        if value.is_determinate() && value.size(MAX_DATA_SIZE) == MAX_DATA_SIZE {
            return self.quote(value, ty);
        }
        reify_data(value, ty, &|part| self.function_or_stuck(part, depth)).closed()
    }

    /// A value that is not data, at whatever type it has.
    fn function_or_stuck(&self, value: &Value, depth: usize) -> Expr {
        // A guard is the machine's form of a cast around a function.
        if let Some(guard) = value.as_guard() {
            return self.value(&guard.function, &guard.contract.ty, depth);
        }
        self.function(value, depth)
            .unwrap_or_else(|| self.quote(value, &Type::unknown()))
    }

    /// A closure as a function. Gives `None` for any other value, and for a
    /// closure that lies too deep.
    fn function(&self, value: &Value, depth: usize) -> Option<Expr> {
        let closure = value.as_closure()?;
        let depth = depth.checked_sub(1)?;
        if let Some(known) = self.closures.borrow().get(&value.identity()) {
            return known.clone();
        }

        let group = self.group(closure, depth);
        let function = member_of_group(group, closure.index).map(Expr::closed);
        self.closures.borrow_mut().insert(value.identity(), function.clone());
        function
    }

    /// The code that a closure shares with the rest of its group, with all that
    /// it has captured substituted in it.
    fn group(&self, closure: Closure, depth: usize) -> Expr {
        let Closure { group, activation, captured, .. } = closure;
        let core = &activation.code().core;
        let owner = VarOwner::Foreign;
        let imports = self.imports(core, activation.imports(), depth);
        let mut code = Translator::new(core, owner, imports).term(group.term);

        // The arguments of the enclosing `typfun`s, if any, are captured last.
        let types = captured.last().and_then(Value::as_types).unwrap_or_default();
        for (level, argument) in (0..).zip(types) {
            code = substitute_type(&code, level, argument);
        }

        let mut replacements = Vec::new();
        for (variable, value) in group.captures.iter().zip(captured) {
            let Variable::Local(local) = *variable else { continue };
            let declared = &core[local].ty;
            let ty =
                declared.substitute_params(|level| types.get(level as usize).cloned());
            let var = Var { owner, local, name: core[local].name };
            replacements.push(VarValue { var, value: self.value(value, &ty, depth) });
        }
        substitute(&code, &replacements)
    }

    /// A value as its text, which can be shown and passed on but not used.
    fn quote(&self, value: &Value, ty: &Type) -> Expr {
        let text = self.outcome.print(value, QUOTE_LENGTH);
        Expr::new(ExprForm::Quoted(text.into()), [], ty)
    }
}

/// The function at `index` of a group. Mutually recursive functions are the
/// `fix` of a tuple, and any other group is just one function.
fn member_of_group(group: Expr, index: u32) -> Option<Expr> {
    match &group.form {
        ExprForm::Fix(pattern) if matches!(group.ty.kind(), TypeKind::Tuple(..)) => {
            let member = unfolding(pattern, &group).into_iter().nth(index as usize)?;
            Some(member.value)
        }
        _ => Some(group),
    }
}
