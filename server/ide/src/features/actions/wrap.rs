//! Puts an expression into `{! !}` or `^^probe( )`, and takes it out again.

use filbert_syntax::{Level, ast::ExprKind};

use super::{action::ActionKind, offer::Offer};
use crate::document::{LocatedExpr, TextEdit, replace_expr};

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

/// Offers to remove the nearest wrapper, and to wrap the innermost expression.
pub(super) fn offer(offer: &mut Offer) {
    let analysis = offer.analysis;
    let around = analysis.exprs_around(analysis.trimmed(offer.range));
    offer_unwrapping(offer, &around);
    if let Some(&innermost) = around.first() {
        offer_wrapping(offer, innermost);
    }
}

/// Offers to unwrap the first of some expressions that is a wrapper.
fn offer_unwrapping(offer: &mut Offer, around: &[LocatedExpr]) {
    for &wrapper in around {
        let (name, inner) = match *wrapper.kind() {
            ExprKind::NonEmptyHole(inner) => ("{! !}".to_string(), inner),
            ExprKind::Projector(projector, inner) => (format!("^^{projector}"), inner),
            _ => continue,
        };
        let inner = wrapper.with_id(inner);
        let edit = replace_expr(wrapper, inner.text(), inner.kind().level());
        offer.add_edits(&format!("Unwrap from {name}"), ActionKind::Rewrite, vec![edit]);
        return;
    }
}

fn offer_wrapping(offer: &mut Offer, innermost: LocatedExpr) {
    // A `?`, the `_` of `f(_, 1)` and a label have no value to look at.
    if matches!(
        innermost.kind(),
        ExprKind::Hole(_) | ExprKind::Deferred | ExprKind::Label(_)
    ) {
        return;
    }
    let expr = call_of(innermost).unwrap_or(innermost);

    // A `let`, `fun` or `if` is innermost wherever the cursor is on one of its
    // keywords or patterns, so it is wrapped only if something is selected.
    if offer.range.is_empty() && expr.kind().level() <= Level::Prefix {
        return;
    }

    for Wrapper { name, open, close } in WRAPPERS {
        let edits = vec![
            TextEdit::insert(expr.range().start(), open),
            TextEdit::insert(expr.range().end(), close),
        ];
        offer.add_edits(&format!("Wrap in {name}"), ActionKind::Rewrite, edits);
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
