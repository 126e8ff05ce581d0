//! Puts an expression into `{! !}` or `^^probe( )`.

use filbert_syntax::{
    Level,
    ast::{ExprId, ExprKind},
};

use super::{action::ActionKind, offer::Offer};
use crate::document::{Excerpt, LocatedExpr, wrap_expr};

/// A form that goes around an expression.
struct Wrapper {
    /// What a title calls it.
    name: &'static str,
    open: &'static str,
    close: &'static str,
}

const WRAPPERS: [Wrapper; 2] = [
    Wrapper { name: "^^probe", open: "^^probe(", close: ")" },
    Wrapper { name: "{! !}", open: "{! ", close: " !}" },
];

/// Offers to wrap the innermost expression at the cursor.
pub(super) fn offer(offer: &mut Offer) {
    let analysis = offer.analysis;
    let around = analysis.exprs_around(analysis.trimmed(offer.range));
    let Some(&innermost) = around.first() else { return };
    if !has_value(innermost) {
        return;
    }
    let expr = call_of(innermost).unwrap_or(innermost);

    // A `let`, `fun` or `if` is innermost wherever the cursor is on one of its
    // keywords or patterns, so it is wrapped only if something is selected.
    if offer.range.is_empty() && expr.kind().level() <= Level::Prefix {
        return;
    }

    // Wrapping is offered nearly everywhere, so it is tried on the parser only
    // where it could change how a slip is read.
    let is_near_slip = !Excerpt::problems_near(analysis, expr.range()).is_empty();
    for Wrapper { name, open, close } in WRAPPERS {
        let title = format!("Wrap in {name}");
        let edits = wrap_expr(expr, open, close);
        if is_near_slip {
            offer.try_rewrite(&title, edits);
        } else {
            offer.add_edits(&title, ActionKind::Rewrite, edits);
        }
    }
}

/// Whether an expression has a value to look at. A `?` and a label have none,
/// and nor have the `_` and the whole argument of `f(_, 1)`.
fn has_value(expr: LocatedExpr) -> bool {
    let is_deferred = |id: ExprId| expr.syntax()[id].kind == ExprKind::Deferred;
    match expr.kind() {
        ExprKind::Hole(_) | ExprKind::Deferred | ExprKind::Label(_) => false,
        ExprKind::Tuple(fields)
            if fields.iter().any(|field| is_deferred(field.value)) =>
        {
            false
        }
        // The argument of `f()` has no text.
        _ => !expr.range().is_empty(),
    }
}

/// The call whose function an expression is. On the `f` of `f(1)`, the user
/// means to wrap the call.
fn call_of(expr: LocatedExpr<'_>) -> Option<LocatedExpr<'_>> {
    let parent = expr.parent()?;
    match parent.kind() {
        ExprKind::Apply { function, .. } if *function == expr.id => Some(parent),
        _ => None,
    }
}
