//! Type assignment `Δ; Γ ⊢ d : τ`.
//!
//! Each node claims a type, so there is nothing to infer. This module checks
//! that each claim follows by a rule from the claims of the node's parts.
//! Evaluation never needs that: it is here so that tests can state the paper's
//! theorems, such as that a step preserves the type.
//!
//! There is no subsumption. If `f` takes `?`, then `f(1)` is ill-typed and must
//! be `f(1⟨Int ⇒ ?⟩)`.
//!
//! Unlike in the paper, there is no hole context Δ. A hole has whatever type it
//! claims.

use filbert_statics::{
    Type, TypeKind,
    core::{BinaryOp, UnaryOp},
};
use filbert_syntax::{Name, deeper};
use filbert_vm::{builtins, ops::ground_of};

use super::{
    casts::passes_for,
    expr::{Expr, ExprForm, ExprPattern, PatternForm, Var},
    print::{Style, print},
};

/// The typing context Γ: each variable in scope with its type, innermost last.
type TypingContext = Vec<(Var, Type)>;

/// Checks every claim in a closed expression. The error quotes the innermost
/// part that no rule gives its type.
pub(super) fn check(d: &Expr) -> Result<(), String> {
    check_in(&mut TypingContext::new(), d)
}

/// The judgement `d complete`: there is no hole, no cast and no `?` in a type.
/// The paper also allows identity casts, which are never made here.
pub(super) fn is_complete(d: &Expr) -> bool {
    !matches!(d.form, ExprForm::Hole(_) | ExprForm::Cast | ExprForm::FailedCast)
        && d.ty.is_precise()
        && d.parts.iter().all(|part| deeper(|| is_complete(part)))
}

/// Checks the claims of `d`'s parts, which are the premises, and then its own.
fn check_in(context: &mut TypingContext, d: &Expr) -> Result<(), String> {
    for (index, part) in d.parts.iter().enumerate() {
        if is_recorded_value(d, index) {
            continue;
        }
        let outer_len = context.len();
        if let Some(pattern) = pattern_over_part(d, index) {
            for variable in pattern.variables() {
                context.push((variable.var, variable.ty.clone()));
            }
        }
        deeper(|| check_in(context, part))?;
        context.truncate(outer_len);
    }

    if follows_rule(context, d) {
        Ok(())
    } else {
        Err(format!("`{}` does not have the type {}", print(d, Style::Casts), d.ty))
    }
}

/// Whether a part of `d` is only the record of a substitution, in a hole's
/// environment or among a built-in's parameters. Such a value was checked where
/// it came from. The first part may be a content or a branch, so never counts.
fn is_recorded_value(d: &Expr, index: usize) -> bool {
    matches!(d.form, ExprForm::Hole(_) | ExprForm::BuiltinBranch(_))
        && index > 0
        && d.parts[index].is_closed.get()
}

/// The pattern of `d` whose variables are in scope in one of its parts.
fn pattern_over_part(d: &Expr, index: usize) -> Option<&ExprPattern> {
    match (&d.form, index) {
        (ExprForm::Fun(_, pattern) | ExprForm::Fix(pattern), 0) => Some(pattern),
        (ExprForm::Let(pattern, _), 1) => Some(pattern),
        (ExprForm::Case(patterns), 1..) => Some(&patterns[index - 1]),
        _ => None,
    }
}

/// Whether a rule gives `d` the type that it claims, if its parts have theirs.
fn follows_rule(context: &TypingContext, d: &Expr) -> bool {
    let ty = &d.ty;
    match (&d.form, d.parts.as_slice()) {
        // TAConst: `1 : Int`.
        (ExprForm::Constant(value), []) => same(ty, &ground_of(value)),

        // TAVar: a variable has the type that Γ gives it.
        (ExprForm::Var(var), []) => {
            let entry = context.iter().rfind(|(bound, _)| bound == var);
            entry.is_some_and(|(_, bound_type)| same(ty, bound_type))
        }

        // TALam: `fun x: Int -> true` has the type `Int -> Bool`.
        (ExprForm::Fun(_, parameter), [body]) => {
            let arrow = Type::arrow(parameter.ty.clone(), body.ty.clone());
            is_typed_pattern(parameter) && same(ty, &arrow)
        }

        // TAAp: the argument has exactly the type that the function takes.
        (ExprForm::Apply, [function, argument]) => {
            same(&function.ty, &Type::arrow(argument.ty.clone(), ty.clone()))
        }

        // TAEHole and TANEHole: the content may have any type, and σ has been
        // checked with the other parts.
        (ExprForm::Hole(_), _) => true,

        // TACast: the two types are consistent. Beyond the paper, a tuple may
        // shed labels and a recursive type may be unrolled.
        (ExprForm::Cast, [inner]) => {
            let from = &inner.ty;
            from.is_consistent_with(ty)
                || passes_for(from, ty)
                || from.unroll().is_consistent_with(&ty.unroll())
        }

        // TAFailedCast: the two types differ. The paper has them ground too,
        // but here a constructor can fail against any sum that lacks it.
        (ExprForm::FailedCast, [inner]) => !same(&inner.ty, ty),

        _ => follows_added_rule(d),
    }
}

/// Whether `d` has the type that it claims, for the forms beyond the paper.
fn follows_added_rule(d: &Expr) -> bool {
    let ty = &d.ty;
    match (&d.form, d.parts.as_slice()) {
        // Polymorphism.
        (ExprForm::TypeFun(name, level), [body]) => {
            is_typed_type_fun(*name, *level, &body.ty, ty)
        }
        (ExprForm::TypeApply(argument), [function]) => {
            is_typed_type_apply(&function.ty, argument, ty)
        }

        // Binding and branching.
        (ExprForm::Fix(pattern), [body]) => accepts(pattern, ty) && same(&body.ty, ty),
        (ExprForm::Let(pattern, _), [value, body]) => {
            accepts(pattern, &value.ty) && same(&body.ty, ty)
        }
        (ExprForm::If, [condition, then, otherwise]) => {
            is_bool(&condition.ty) && same(&then.ty, ty) && same(&otherwise.ty, ty)
        }
        (ExprForm::Case(patterns), [scrutinee, bodies @ ..]) => {
            patterns.iter().all(|pattern| accepts(pattern, &scrutinee.ty))
                && bodies.iter().all(|body| same(&body.ty, ty))
        }

        // Operators and built-ins.
        (ExprForm::Logic(_), [left, right]) => {
            is_bool(&left.ty) && is_bool(&right.ty) && is_bool(ty)
        }
        (ExprForm::Unary(op), [operand]) => is_typed_unary(*op, &operand.ty, ty),
        (ExprForm::Binary(op), [left, right]) => {
            is_typed_binary(*op, &left.ty, &right.ty, ty)
        }
        (ExprForm::Builtin(id), [argument]) => {
            let used_at = Type::arrow(argument.ty.clone(), ty.clone());
            builtins().ty(*id).is_consistent_with(&used_at)
        }

        // Data.
        (ExprForm::Tuple(labels), fields) => {
            let types = fields.iter().map(|field| field.ty.clone());
            same(ty, &Type::tuple(*labels, types.collect()))
        }
        (ExprForm::Nil, []) => matches!(ty.unroll().kind(), TypeKind::List(_)),
        (ExprForm::Cons, [head, tail]) => {
            same(ty, &Type::list(head.ty.clone())) && same(ty, &tail.ty)
        }
        (ExprForm::Construct(name), parts) => {
            is_typed_constructor(*name, parts.first(), ty)
        }

        // Forms that only watch their first part.
        (ExprForm::Test, [condition]) => {
            let is_unit = ty.fields().is_some_and(|fields| fields.is_empty());
            is_bool(&condition.ty) && is_unit
        }
        (
            ExprForm::Probe | ExprForm::Filter(_) | ExprForm::BuiltinBranch(_),
            [inner, ..],
        ) => same(&inner.ty, ty),

        // Like a hole, these may stand for an expression of any type.
        (
            ExprForm::Undefined
            | ExprForm::Meta { .. }
            | ExprForm::Missing(..)
            | ExprForm::Quoted(_),
            _,
        ) => true,

        // The form has the wrong number of parts.
        _ => false,
    }
}

/// Whether two types are equal, where a recursive type equals its unrolling.
fn same(left: &Type, right: &Type) -> bool {
    left == right || left.unroll() == right.unroll()
}

fn is_bool(ty: &Type) -> bool {
    same(ty, &Type::bool())
}

/// Whether `ty` is the `poly` type of a `typfun` whose body has the type
/// `body`.
fn is_typed_type_fun(name: Option<Name>, level: u32, body: &Type, ty: &Type) -> bool {
    let unrolled = ty.unroll();
    let TypeKind::Poly(bound_name, scheme) = unrolled.kind() else { return false };
    let variable = Type::param(level, name.unwrap_or(*bound_name));
    same(&scheme.instantiate(&variable), body)
}

/// Whether `result` is the `poly` type `function` at the type `argument`.
fn is_typed_type_apply(function: &Type, argument: &Type, result: &Type) -> bool {
    let unrolled = function.unroll();
    let TypeKind::Poly(_, scheme) = unrolled.kind() else { return false };
    same(&scheme.instantiate(argument), result)
}

/// Whether a unary operator can have these types.
fn is_typed_unary(op: UnaryOp, operand: &Type, result: &Type) -> bool {
    match op {
        UnaryOp::Not => is_bool(operand) && is_bool(result),
        UnaryOp::Negate(number) => {
            same(operand, &Type::number(number)) && same(result, operand)
        }
        // Nothing is checked if the operand is `?` or a list of tuples.
        UnaryOp::Project(label) => {
            operand.field(label).is_none_or(|field| same(&field, result))
        }
    }
}

/// Whether a binary operator can have these types.
fn is_typed_binary(op: BinaryOp, left: &Type, right: &Type, result: &Type) -> bool {
    let takes = |operand: &Type| same(left, operand) && same(right, operand);
    match op {
        BinaryOp::Number(number, op) if op.is_comparison() => {
            takes(&Type::number(number)) && is_bool(result)
        }
        BinaryOp::Number(number, _) => {
            let number = Type::number(number);
            takes(&number) && same(result, &number)
        }
        // The operands of `==` are not cast, so their types may differ.
        BinaryOp::Equal | BinaryOp::NotEqual => is_bool(result),
        BinaryOp::FloatEqual | BinaryOp::FloatNotEqual => {
            takes(&Type::float()) && is_bool(result)
        }
        BinaryOp::Append => result.matched_list().is_some() && takes(result),
        BinaryOp::Concat => takes(&Type::string()) && same(result, &Type::string()),
        BinaryOp::Extend => {
            let may_be_tuple = |ty: &Type| ty.is_unknown() || ty.fields().is_some();
            may_be_tuple(left) && may_be_tuple(right) && may_be_tuple(result)
        }
    }
}

/// Whether a constructor with this payload belongs to the type `sum`.
fn is_typed_constructor(name: Name, payload: Option<&Expr>, sum: &Type) -> bool {
    // An open sum takes any other constructor, with a payload of type `?`.
    let Some(variant) = sum.variant(name) else {
        let is_open = sum.variants().is_some_and(|(_, is_open)| is_open);
        return is_open && payload.is_none_or(|payload| payload.ty.is_unknown());
    };
    match (&variant.payload, payload) {
        (Some(wanted), Some(payload)) => same(wanted, &payload.ty),
        (None, None) => true,
        (Some(_), None) | (None, Some(_)) => false,
    }
}

/// Whether a pattern is well typed, and expects a value of the type `ty`.
fn accepts(pattern: &ExprPattern, ty: &Type) -> bool {
    is_typed_pattern(pattern) && same(&pattern.ty, ty)
}

/// Whether each subpattern expects the type of the part that arrives there.
fn is_typed_pattern(pattern: &ExprPattern) -> bool {
    match &pattern.form {
        // The value is cast as the variable is bound.
        PatternForm::Bind(_, ty) => ty.is_consistent_with(&pattern.ty),
        PatternForm::Hole => true,
        _ => pattern.parts.iter().enumerate().all(|(index, part)| {
            arriving_type(pattern, index).is_some_and(|ty| same(&ty, &part.ty))
                && deeper(|| is_typed_pattern(part))
        }),
    }
}

/// The type of the part that arrives at a subpattern, or `None` if values of
/// the pattern's type have no such part.
fn arriving_type(pattern: &ExprPattern, index: usize) -> Option<Type> {
    let ty = &pattern.ty;
    if ty.is_unknown() {
        return Some(Type::unknown());
    }
    match &pattern.form {
        PatternForm::Tuple(_) => {
            ty.matched_tuple(pattern.parts.len())?.get(index).cloned()
        }
        // The tail of a list has the type of the whole.
        PatternForm::Cons if index == 1 => Some(ty.clone()),
        PatternForm::Cons | PatternForm::List => ty.matched_list(),
        PatternForm::Construct(name) => match ty.variant(*name) {
            Some(variant) => variant.payload,
            // An open sum takes any other constructor, with a payload of type
            // `?`.
            None => Some(Type::unknown()),
        },
        _ => None,
    }
}
