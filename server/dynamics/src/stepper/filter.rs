//! `hide`, `eval`, `pause` and `debug`.
//!
//! `hide` and `pause` are about the one step whose redex their template matches; `eval` and `debug`
//! are about every step inside a match. Of the filters that apply, the innermost decides.

use filbert_statics::core::FilterAction;
use filbert_syntax::deeper;

use super::{
    Expr,
    expr::{Form, Pattern},
};

pub(super) fn shows(root: &Expr, path: &[usize]) -> bool {
    let spine = path.iter().scan(root, |expr, &index| {
        *expr = &expr.parts[index];
        Some(*expr)
    });
    let spine: Vec<_> = [root].into_iter().chain(spine).collect();
    let verdict = |(depth, expr): (usize, &&Expr)| {
        let Form::Filter(action) = expr.form else { return None };
        let inside = &spine[depth + 1..];
        let candidates = if matches!(action, FilterAction::Eval | FilterAction::Debug) {
            inside
        } else {
            &inside[inside.len().saturating_sub(1)..]
        };
        candidates
            .iter()
            .any(|candidate| matches(&expr.parts[1], candidate))
            .then_some(matches!(action, FilterAction::Pause | FilterAction::Debug))
    };
    spine.iter().enumerate().rev().find_map(verdict).unwrap_or(true)
}

fn matches(template: &Expr, expr: &Expr) -> bool {
    let (template, expr) = (template.uncast(), expr.uncast());
    if let Some(names) = template.function_name().zip(expr.function_name()) {
        return names.0 == names.1;
    }
    let is_alike = |left: &Pattern, right: &Pattern| left.text == right.text;
    let has_same_form = match (&template.form, &expr.form) {
        (Form::Meta { values_only }, _) => {
            return !values_only || expr.finality().is_some();
        }
        (Form::Hole(_), Form::Hole(_)) => return true,
        (Form::Constant(left), Form::Constant(right)) => left.digest() == right.digest(),
        (Form::Var(left), Form::Var(right)) => left.name == right.name,
        (Form::Unary(left), Form::Unary(right)) => left == right,
        (Form::Binary(left), Form::Binary(right)) => left == right,
        (Form::Logic(left), Form::Logic(right)) => left == right,
        (Form::Builtin(left), Form::Builtin(right)) => left == right,
        (Form::Construct(left), Form::Construct(right)) => left == right,
        (
            Form::Fun(_, left) | Form::Let(left, _),
            Form::Fun(_, right) | Form::Let(right, _),
        ) if !is_alike(left, right) => false,
        (left, right) => std::mem::discriminant(left) == std::mem::discriminant(right),
    };
    has_same_form
        && template.parts.len() == expr.parts.len()
        && template
            .parts
            .iter()
            .zip(&expr.parts)
            .all(|(template, part)| deeper(|| matches(template, part)))
}
