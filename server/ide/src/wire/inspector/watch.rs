//! Watches: expressions that the user types into the inspector, and that are
//! evaluated at the cursor or at a hole near it.

use filbert_statics::{Fragment, TypeScopes};
use filbert_syntax::{TextRange, TextSize};

use crate::{
    document::LocatedExpr,
    live::{
        Live,
        calls::CallScope,
        fragment::{self, Locals, TypedValue},
        selection,
    },
};

/// The budget for a watch. It is small, since every watch runs again on each
/// move of the cursor.
const MAX_STEPS: u64 = 5_000_000;

/// Evaluates `text` for a cursor, or tells the user why not.
///
/// A hole near the cursor gives it the scope of its selected instance.
/// Otherwise it has the cursor's own scope, in the selected call. If it means
/// nothing in one of the two, the other is tried.
pub(super) fn evaluate(
    live: Live,
    offset: TextSize,
    text: &str,
) -> Result<TypedValue, String> {
    let hole = selection::inspected_hole(live, offset);
    let at_hole = || at_hole(live, hole, text);
    let at_cursor = || at_cursor(live, offset, text);
    if hole.is_some_and(|hole| selection::is_near(live, hole, offset)) {
        at_hole().or_else(|why| at_cursor().map_err(|_| why))
    } else {
        at_cursor().or_else(|why| at_hole().map_err(|_| why))
    }
}

/// Evaluates `text` at a hole. Without one, it has the scope of the result.
fn at_hole(live: Live, hole: Option<usize>, text: &str) -> Result<TypedValue, String> {
    let expr = hole.and_then(|hole| live.analysis.expr_of_hole(hole));
    let item = expr.map_or(live.analysis.result_item(), |expr| expr.item);
    let instance = hole.and_then(|hole| selection::selected(live, hole));
    in_scope(live, item, expr, text, |_| instance.map_or(Locals::None, Locals::Instance))
}

fn at_cursor(live: Live, offset: TextSize, text: &str) -> Result<TypedValue, String> {
    let cursor = CallScope::cursor_with_scope(live, offset);
    let Some(expr) = live.analysis.expr_at(cursor) else {
        return at_hole(live, None, text);
    };
    let place = TextRange::empty(cursor);
    in_scope(live, expr.item, Some(expr), text, |watch| {
        fragment::locals_for(live, watch, place)
    })
}

/// Evaluates `text` as if it stood at an expression, or else before an item.
fn in_scope(
    live: Live,
    item: usize,
    expr: Option<LocatedExpr>,
    text: &str,
    locals: impl FnOnce(&Fragment) -> Locals,
) -> Result<TypedValue, String> {
    let program = &live.analysis.program;
    let info = expr.as_ref().map(LocatedExpr::info);
    let watch = program.check_fragment(item, info, text, None);

    // A watch has no diagnostics of its own, so an error takes its value's
    // place.
    let mut problems = watch.checked.problems.iter();
    if let Some(error) = problems.find(|problem| !problem.kind.is_warning()) {
        return Err(error.kind.message());
    }

    let found = fragment::evaluate(live.outcome, &watch, &locals(&watch), MAX_STEPS)?;
    let place = expr.map_or(program.items[item].start, |expr| expr.range().start());
    let ty = TypeScopes::new(program).shown(&found.ty, place);
    Ok(TypedValue { ty, ..found })
}
