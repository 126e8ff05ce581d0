//! Evaluation contexts, and steps `d ↦ d'`.
//!
//! The paper's rule Step splits `d` into a context and a redex, takes an
//! instruction transition of the redex, and puts the result back at the
//! context's mark. Here the context is the recursion itself: it goes down to
//! the redex, and builds each node anew on its way up.
//!
//! The paper lets any redex be chosen. Here it is always the leftmost of the
//! innermost, as in the machine: `(1 + 2) * (3 + 4) ↦ 3 * (3 + 4)`.

use filbert_syntax::deeper;

use super::{
    expr::{Expr, ExprForm},
    finals::finality,
    rule::{Rule, Transition},
    transition::transition,
};

/// A step `d ↦ d'`.
pub struct Step {
    /// The rule that the redex was reduced by.
    pub rule: Rule,
    /// The whole expression `d'`.
    pub result: Expr,
    /// The way from the root of `d` to the redex, as the index of a part at
    /// each node.
    pub path: Vec<usize>,
}

/// The step that `d` takes, or `None` if no rule applies.
pub(super) fn step(d: &Expr) -> Option<Step> {
    let mut step = step_with_reversed_path(d)?;
    step.path.reverse();
    Some(step)
}

/// The step that `d` takes, with a path that leads from the redex up to `d`.
fn step_with_reversed_path(d: &Expr) -> Option<Step> {
    // FHOuter: once its parts are final, `d` itself is the redex.
    let unfinished = strict_parts(d).iter().position(|part| finality(part).is_none());
    let Some(index) = unfinished else {
        let Transition { rule, result } = transition(d)?;
        return Some(Step { rule, result, path: Vec::new() });
    };

    // FHAp1, FHAp2, FHNEHoleInside, FHCastInside and FHFailedCast: the mark is
    // in the first part that is not final.
    let mut step = deeper(|| step_with_reversed_path(&d.parts[index]))?;

    // The result goes back in its place. But once a built-in's branch has been
    // taken there is no call left to show, and the result replaces all of `d`.
    let took_builtin_branch = matches!(d.form, ExprForm::BuiltinBranch(_))
        && index == 0
        && step.path.is_empty();
    if !took_builtin_branch {
        let mut parts = d.parts.clone();
        parts[index] = step.result;
        step.result = Expr::new(d.form.clone(), parts, &d.ty);
    }
    step.path.push(index);
    Some(step)
}

/// The parts of `d` that are evaluated before `d` itself. This is the grammar
/// of evaluation contexts: the mark may be in these parts and in no others.
pub(super) fn strict_parts(d: &Expr) -> &[Expr] {
    let count = match &d.form {
        // Evaluation does not go under a binder.
        ExprForm::Fun(..) | ExprForm::TypeFun(..) | ExprForm::Fix(_) => 0,

        // It goes into a hole's content, but not into its environment.
        ExprForm::Hole(hole) => hole.content_count(),

        // Bodies and branches wait for the first part, and a filter's template
        // is never run.
        ExprForm::Let(..)
        | ExprForm::If
        | ExprForm::Case(_)
        | ExprForm::Logic(_)
        | ExprForm::Filter(_) => 1,

        _ => d.parts.len(),
    };
    &d.parts[..count]
}

/// The paper's `d ↦* d'`, as far as it goes. Gives `None` if that takes `limit`
/// steps or more.
pub(super) fn evaluate(d: &Expr, limit: usize) -> Option<Expr> {
    let mut current = d.clone();
    for _ in 0..limit {
        let Some(step) = step(&current) else { return Some(current) };
        current = step.result;
    }
    None
}

/// Carries out the casts around a final expression. This needs no limit, as
/// casts always come to an end.
pub(super) fn finish_casts(mut d: Expr) -> Expr {
    while let Some(step) = step(&d) {
        d = step.result;
    }
    d
}
