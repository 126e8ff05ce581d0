//! Instruction transitions `d → d'`: what a redex becomes.
//!
//! The paper's figure has `ITLam` and `ITApCast`, which are here, and five
//! rules for casts, which are in `casts.rs`. The other rules are beyond the
//! paper.
//!
//! The paper puts in brackets the premises that a part is final, and leaves it
//! open whether to ask for them. Here they always hold, as `context.rs`
//! evaluates the parts first.

use filbert_statics::{Labels, Type, TypeKind, core::LogicOp};
use filbert_vm::Value;

use super::{
    casts,
    expr::{Expr, ExprForm, ExprPattern, LetOrigin, PatternForm, PatternVariable, Var},
    matching::{bind, matching_rule, take_apart},
    primitive,
    rule::{Rule, Transition},
    substitution::{VarValue, substitute, substitute_type},
};

/// The transition that `d` takes, if any. Its strict parts must be final.
pub(super) fn transition(d: &Expr) -> Option<Transition> {
    match (&d.form, d.parts.as_slice()) {
        (ExprForm::Apply, [function, argument]) => apply(function, argument, &d.ty),
        (ExprForm::Cast, [inner]) => casts::transition(inner, &d.ty),

        // Everything from here on is beyond the paper.
        (ExprForm::TypeApply(argument), [function]) => {
            apply_to_type(function, argument, &d.ty)
        }

        // ITFix: `fix f -> body → [fix f -> body / f]body`. The result is
        // marked as closed, so that a function is still shown by its name.
        (ExprForm::Fix(pattern), [body]) => {
            let unfolded = substitute(body, &unfolding(pattern, d));
            Some(Rule::ITFix.gives(unfolded.closed()))
        }

        // ITLet: `let x = 1 in x + x → 1 + 1`.
        (ExprForm::Let(pattern, _), [value, body]) => {
            Some(Rule::ITLet.gives(substitute(body, &bind(pattern, value))))
        }
        (ExprForm::Missing(pattern, var), [value]) => {
            recover_missing(pattern, *var, value, &d.ty)
        }

        // ITIf: `if true then 1 else 2 → 1`.
        (ExprForm::If, [condition, then, otherwise]) => {
            let branch = if as_bool(condition)? { then } else { otherwise };
            Some(Rule::ITIf.gives(branch.clone()))
        }
        (ExprForm::Logic(op), [left, right]) => short_circuit(*op, left, right, &d.ty),

        // ITCase: `case [7] | [] => 0 | x :: _ => x end → 7`.
        (ExprForm::Case(patterns), [scrutinee, bodies @ ..]) => {
            let index = matching_rule(patterns, scrutinee)?;
            let replacements = bind(&patterns[index], scrutinee);
            Some(Rule::ITCase.gives(substitute(&bodies[index], &replacements)))
        }

        // ITOperator: `1 + 2 → 3`.
        (ExprForm::Unary(_) | ExprForm::Binary(_), _) => {
            Some(Rule::ITOperator.gives(primitive::apply(d)?))
        }

        // ITBuiltin: `string_length("ab") → 2`.
        (ExprForm::Builtin(_), _) => Some(Rule::ITBuiltin.gives(primitive::apply(d)?)),

        // ITTest: `test d end → ()`, whatever `d` came to. Only the machine
        // records verdicts.
        (ExprForm::Test, _) => {
            let unit = Expr::new(ExprForm::Tuple(Labels::plain(0)), [], &d.ty);
            Some(Rule::ITTest.gives(unit))
        }

        // ITProbe: `^^probe(1) → 1`.
        (ExprForm::Probe, [value]) => Some(Rule::ITProbe.gives(value.clone())),

        // ITFilter: `hide $e in 1 → 1`.
        (ExprForm::Filter(_), [body, _]) => Some(Rule::ITFilter.gives(body.clone())),

        _ => None,
    }
}

/// The transition of `function(argument)`, which has the type `ty`.
fn apply(function: &Expr, argument: &Expr, ty: &Type) -> Option<Transition> {
    match &function.form {
        // ITLam: `(fun x -> x + 1)(2) → 2 + 1`. Any hole in the body records
        // the substitution in its environment.
        ExprForm::Fun(_, parameter) => {
            let body = &function.parts[0];
            Some(Rule::ITLam.gives(substitute(body, &bind(parameter, argument))))
        }

        // ITApCast: a function cannot be checked until it is called, so its
        // cast becomes one of the argument and one of the result:
        //
        //     f⟨Int -> Bool ⇒ ? -> ?⟩(d) → f(d⟨? ⇒ Int⟩)⟨Bool ⇒ ?⟩
        //
        // Unlike the paper's rule, this one waits for a function to be inside
        // the casts. A call of a hole thus stays as it was written.
        ExprForm::Cast if function.uncast().is_introduction() => {
            let inner = &function.parts[0];
            let (parameter_type, result_type) = inner.ty.matched_arrow()?;
            let argument = argument.cast(&parameter_type);
            let call =
                Expr::new(ExprForm::Apply, [inner.clone(), argument], &result_type);
            Some(Rule::ITApCast.gives(call.cast(ty)))
        }

        _ => None,
    }
}

/// The transition of `function@<argument>`, which has the type `ty`. Its two
/// rules mirror `ITLam` and `ITApCast`.
fn apply_to_type(function: &Expr, argument: &Type, ty: &Type) -> Option<Transition> {
    match &function.form {
        // ITTypLam: `(typfun a -> fun x: a -> x)@<Int> → fun x: Int -> x`.
        // Types are passed at run time, as a cast to `a` must check for `Int`.
        ExprForm::TypeFun(_, level) => {
            let body = &function.parts[0];
            Some(Rule::ITTypLam.gives(substitute_type(body, *level, argument)))
        }

        // ITTypApCast: the cast moves from the function to its result:
        //
        //     f⟨poly a -> [a] ⇒ poly a -> ?⟩@<Int> → f@<Int>⟨[Int] ⇒ ?⟩
        ExprForm::Cast if function.uncast().is_introduction() => {
            let inner = &function.parts[0];
            let inner_type = inner.ty.unroll();
            let TypeKind::Poly(_, body) = inner_type.kind() else { return None };
            let form = ExprForm::TypeApply(argument.clone());
            let call = Expr::new(form, [inner.clone()], &body.instantiate(argument));
            Some(Rule::ITTypApCast.gives(call.cast(ty)))
        }

        _ => None,
    }
}

/// `ITLet` for a variable whose part of `value` was missing. It applies only
/// after a fill: the `a` of `let (a, b) = ?` becomes `1` once the hole is
/// `(1, 2)`.
fn recover_missing(
    pattern: &ExprPattern,
    var: Var,
    value: &Expr,
    ty: &Type,
) -> Option<Transition> {
    if take_apart(pattern, value).is_err() {
        return None;
    }
    let replacements = bind(pattern, value);
    let found = replacements.iter().find(|replacement| replacement.var == var)?;
    Some(Rule::ITLet.gives(found.value.cast(ty)))
}

/// `ITLogic`: `false && d → false` and `true && d → d`, and the reverse for
/// `||`.
fn short_circuit(
    op: LogicOp,
    left: &Expr,
    right: &Expr,
    ty: &Type,
) -> Option<Transition> {
    let left = as_bool(left)?;
    let result = match (op, left) {
        (LogicOp::And, false) | (LogicOp::Or, true) => {
            Expr::new(ExprForm::Constant(Value::bool(left)), [], ty)
        }
        (LogicOp::And, true) | (LogicOp::Or, false) => right.clone(),
    };
    Some(Rule::ITLogic.gives(result))
}

/// The condition of `d`, if that is a test and its condition is a boolean.
pub(super) fn verdict(d: &Expr) -> Option<bool> {
    let (ExprForm::Test, [condition]) = (&d.form, d.parts.as_slice()) else {
        return None;
    };
    // A cast around the boolean has yet to be carried out.
    condition.finality()?;
    as_bool(condition)
}

/// The boolean that a final condition is, or `None` if it is indeterminate.
fn as_bool(condition: &Expr) -> Option<bool> {
    match &condition.uncast().form {
        ExprForm::Constant(value) => value.as_bool(),
        _ => None,
    }
}

/// What each variable of a `fix` stands for in its body.
///
/// In `fix f -> body`, `f` is the whole `fix`. In `fix (even, odd) -> body`,
/// `even` is its part of the whole: `let (even, odd) = fix … in even`.
pub(super) fn unfolding(pattern: &ExprPattern, fix: &Expr) -> Vec<VarValue> {
    let mut replacements = Vec::new();
    for PatternVariable { var, ty, .. } in pattern.variables() {
        let whole = fix.clone().closed();
        let value = if let PatternForm::Bind(..) = pattern.form {
            whole.cast(ty)
        } else {
            let variable = Expr::new(ExprForm::Var(var), [], ty);
            let form = ExprForm::Let(pattern.clone(), LetOrigin::Inner);
            Expr::new(form, [whole, variable], ty)
        };
        replacements.push(VarValue { var, value });
    }
    replacements
}
