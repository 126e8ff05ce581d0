//! The filters `hide`, `eval`, `pause` and `debug`, which choose the steps to
//! show. They are beyond the paper, and change no result.
//!
//! | Filter | Applies to a step when its template matches | The step is |
//! |---|---|---|
//! | `hide` | the redex | hidden |
//! | `pause` | the redex | shown |
//! | `eval` | the redex or anything around it | hidden |
//! | `debug` | the redex or anything around it | shown |
//!
//! Of the filters that apply, the innermost decides. So
//! `eval $e in pause fib($v) in fib(4)` shows only the calls of `fib`.

use std::mem::discriminant;

use filbert_statics::core::FilterAction;
use filbert_syntax::deeper;

use super::{
    expr::{Expr, ExprForm},
    finals::finality,
};

/// Whether to show the step whose redex is at `path` in `root`.
pub(super) fn shows(root: &Expr, path: &[usize]) -> bool {
    // Only the expressions on the way down to the redex have a say.
    let mut spine = vec![root];
    let mut current = root;
    for &index in path {
        current = &current.parts[index];
        spine.push(current);
    }

    for (depth, expr) in spine.iter().enumerate().rev() {
        let ExprForm::Filter(action) = expr.form else { continue };
        let template = &expr.parts[1];
        if applies(action, template, &spine[depth + 1..]) {
            return matches!(action, FilterAction::Pause | FilterAction::Debug);
        }
    }
    true
}

/// Whether a filter applies to a step. `inside` has the expressions from the
/// filter's body down to the redex, and is empty if the filter is the redex.
fn applies(action: FilterAction, template: &Expr, inside: &[&Expr]) -> bool {
    match action {
        FilterAction::Hide | FilterAction::Pause => {
            inside.last().is_some_and(|redex| fits_template(template, redex))
        }
        FilterAction::Eval | FilterAction::Debug => {
            inside.iter().any(|expr| fits_template(template, expr))
        }
    }
}

/// Whether a template matches an expression. Casts are ignored on both sides,
/// as the user wrote none.
fn fits_template(template: &Expr, expr: &Expr) -> bool {
    let template = template.uncast();
    let expr = expr.uncast();

    // `fib` has been substituted in the template too. The two copies may be
    // unfolded to different depths, so only their names are compared.
    if let Some(wanted) = template.function_name()
        && let Some(found) = expr.function_name()
    {
        return wanted == found;
    }

    match (&template.form, &expr.form) {
        (ExprForm::Meta { values_only: false }, _) => true,
        (ExprForm::Meta { values_only: true }, _) => finality(expr).is_some(),
        (ExprForm::Hole(_), ExprForm::Hole(_)) => true,
        (wanted, found) => {
            is_same_form(wanted, found) && parts_fit(&template.parts, &expr.parts)
        }
    }
}

/// Whether each part of a template matches the expression's part in its place.
fn parts_fit(templates: &[Expr], parts: &[Expr]) -> bool {
    let mut pairs = templates.iter().zip(parts);
    templates.len() == parts.len()
        && pairs.all(|(template, part)| deeper(|| fits_template(template, part)))
}

/// Whether two forms are alike enough for a template, apart from their parts.
fn is_same_form(left: &ExprForm, right: &ExprForm) -> bool {
    match (left, right) {
        (ExprForm::Constant(left), ExprForm::Constant(right)) => {
            left.digest() == right.digest()
        }
        (ExprForm::Var(left), ExprForm::Var(right)) => left.name == right.name,
        (ExprForm::Unary(left), ExprForm::Unary(right)) => left == right,
        (ExprForm::Binary(left), ExprForm::Binary(right)) => left == right,
        (ExprForm::Logic(left), ExprForm::Logic(right)) => left == right,
        (ExprForm::Builtin(left), ExprForm::Builtin(right)) => left == right,
        (ExprForm::Construct(left), ExprForm::Construct(right)) => left == right,
        (ExprForm::Fun(_, left), ExprForm::Fun(_, right))
        | (ExprForm::Let(left, _), ExprForm::Let(right, _)) => left.text == right.text,
        _ => discriminant(left) == discriminant(right),
    }
}
