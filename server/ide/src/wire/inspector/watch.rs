//! Watches: expressions that the user types into the inspector, and that are
//! evaluated at the hole in focus.

use filbert_statics::TypeScopes;
use filbert_syntax::TextSize;

use crate::{
    document::LocatedExpr,
    live::{
        Live,
        fragment::{self, TypedValue},
        selection,
    },
};

/// The budget for a watch. It is small, since every watch runs again on each
/// move of the cursor.
const MAX_STEPS: u64 = 5_000_000;

/// Evaluates `text` in the selected instance of the hole in focus at a cursor,
/// or tells the user why not. Without a hole, it has the scope of the result.
pub(super) fn evaluate(
    live: Live,
    offset: TextSize,
    text: &str,
) -> Result<TypedValue, String> {
    let analysis = live.analysis;
    let hole = selection::hole_in_focus(live, offset);
    let expr = hole.and_then(|hole| analysis.expr_of_hole(hole));
    let item = expr.map_or(analysis.result_item(), |expr| expr.item);
    let info = expr.as_ref().map(LocatedExpr::info);
    let watch = analysis.program.check_fragment(item, info, text, None);

    // A watch has no diagnostics of its own, so an error takes its value's
    // place.
    let mut problems = watch.checked.problems.iter();
    if let Some(error) = problems.find(|problem| !problem.kind.is_warning()) {
        return Err(error.kind.message());
    }

    let instance = hole.and_then(|hole| selection::selected(live, hole));
    let found = fragment::evaluate(live.outcome, &watch, instance, MAX_STEPS)?;
    let place =
        expr.map_or(analysis.program.items[item].start, |expr| expr.range().start());
    let ty = TypeScopes::new(&analysis.program).shown(&found.ty, place);
    Ok(TypedValue { ty, ..found })
}
