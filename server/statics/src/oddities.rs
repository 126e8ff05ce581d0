//! Finds the expressions that are legal, but are another language's way to
//! write something else.
//!
//! `[1; 2]` is a list of one sequence, which drops the `1`. That is worth doing
//! only for a test or a probe, as in `[print(1); 2]`. `{x = 1}` is a module
//! that drops a tuple, and has no members.

use filbert_syntax::{
    TextRange,
    ast::{ExprId, ExprKind, Item, Statement, StatementKind},
};
use la_arena::ArenaMap;

use crate::{info::ExprInfo, types::TypeKind};

/// The range of each such expression in an item.
pub(crate) fn oddities(
    item: &Item,
    exprs: &ArenaMap<ExprId, ExprInfo>,
) -> Vec<TextRange> {
    let is_odd = |kind: &ExprKind| match kind {
        ExprKind::List(elements) => {
            let &[only] = elements.as_slice() else { return false };
            let ExprKind::Block(dropped, _) = &item[only].kind else { return false };
            dropped.iter().all(|statement| drops_a_value(item, exprs, statement))
        }
        ExprKind::Module(members) => {
            !members.is_empty()
                && members.iter().all(|member| drops_a_field(item, member))
        }
        _ => false,
    };
    item.exprs
        .values()
        .filter(|expr| is_odd(&expr.kind))
        .map(|expr| expr.range)
        .collect()
}

/// Whether a statement is an expression that is of no use but for its value.
fn drops_a_value(
    item: &Item,
    exprs: &ArenaMap<ExprId, ExprInfo>,
    statement: &Statement,
) -> bool {
    let StatementKind::Expr(id) = statement.kind else { return false };
    match (&item[id].kind, exprs.get(id).map(|info| info.actual.kind())) {
        (ExprKind::Projector(..) | ExprKind::Hole(_), _) | (_, None) => false,
        (_, Some(TypeKind::Tuple(_, fields))) => !fields.is_empty(),
        // A call of unknown type may be there for the tests that it runs.
        (ExprKind::Apply { .. }, Some(TypeKind::Unknown)) => false,
        _ => true,
    }
}

/// Whether a statement is a bare tuple with labels, such as `x = 1`.
fn drops_a_field(item: &Item, statement: &Statement) -> bool {
    let StatementKind::Expr(id) = statement.kind else { return false };
    let ExprKind::Tuple(fields) = &item[id].kind else { return false };
    fields.iter().any(|field| field.label.is_some())
}
