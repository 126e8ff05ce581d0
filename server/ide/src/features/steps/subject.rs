//! Decides what **Show steps** starts from.
//!
//! | The user has | It steps |
//! |---|---|
//! | Selected an expression | That expression. |
//! | The cursor in a test | The test. |
//! | The cursor in a call | The innermost call. |
//! | The cursor elsewhere in a function | The function's body. |
//! | The cursor elsewhere in an item | The item's expression. |
//! | Anything else, or the cursor at the very start | The whole program. |
//!
//! An expression whose local variables have no values is passed over for the
//! next one around the cursor.

use filbert_dynamics::stepper::Expr;
use filbert_syntax::{
    TextRange, TextSize,
    ast::{ExprKind, ItemKind, StatementKind},
};

use crate::{
    document::{Analysis, LocatedExpr},
    live::{Live, fragment},
};

/// How many of the expressions around a cursor are tried. Each is checked anew,
/// and there may be thousands.
const MAX_CANDIDATES: usize = 8;

/// The expression to step for a selection or a cursor. The error tells the user
/// why there is none.
pub(super) fn of(live: Live, range: TextRange) -> Result<Expr, String> {
    let analysis = live.analysis;
    let candidates = if analysis.text()[range].trim().is_empty() {
        at_cursor(analysis, range.start())
    } else if fragment::means_whole_program(analysis, range) {
        Vec::new()
    } else {
        vec![range]
    };

    let mut first_refusal = None;
    for candidate in candidates {
        match close(live, candidate) {
            Ok(expr) => return Ok(expr),
            Err(refusal) => first_refusal = first_refusal.or(Some(refusal)),
        }
    }
    match first_refusal {
        Some(refusal) => Err(refusal),
        None => Ok(Expr::of_program(&analysis.program)),
    }
}

/// The text at `range` as an expression, with values for its variables.
fn close(live: Live, range: TextRange) -> Result<Expr, String> {
    let selected = fragment::of_range(live.analysis, range);
    let locals = fragment::locals_for(live, &selected, range);
    let imports = fragment::imports(live.outcome, &selected, &locals)?;
    Ok(Expr::of_fragment(&selected, &imports, live.outcome))
}

/// The ranges that a cursor may mean, likeliest first. There are none if it
/// means the whole program.
fn at_cursor(analysis: &Analysis, cursor: TextSize) -> Vec<TextRange> {
    // A client that has no cursor to send sends the start of the text.
    if cursor == TextSize::new(0) {
        return Vec::new();
    }
    let Some(root) = item_on_line(analysis, cursor) else { return Vec::new() };

    // A filter that is an item applies only to the steps of the whole program.
    if (0..root.item).any(|item| is_filter(analysis, item)) {
        return Vec::new();
    }

    // A cursor just after `f(1)` is no longer in that call.
    let mut around = analysis.exprs_around(TextRange::empty(cursor));
    around.retain(|expr| expr.item == root.item && cursor < expr.range().end());

    let tests = around
        .iter()
        .filter(|expr| matches!(expr.kind(), ExprKind::Test { .. }));
    let mut candidates: Vec<_> = tests.copied().collect();
    candidates.extend(calls_among(&around));
    let functions = around.iter().filter(|expr| matches!(expr.kind(), ExprKind::Fun(..)));
    candidates.extend(functions.copied().map(body_of));
    candidates.truncate(MAX_CANDIDATES - 1);
    candidates.push(body_of(root));

    let mut ranges: Vec<_> = candidates.iter().map(LocatedExpr::range).collect();
    ranges.retain(|range| !range.is_empty());
    ranges.dedup();
    ranges
}

/// The expression of the item that the cursor is in, or else of an item that is
/// on the cursor's line.
fn item_on_line(analysis: &Analysis, cursor: TextSize) -> Option<LocatedExpr<'_>> {
    let items = &analysis.program.items;
    let line = analysis.lines.line_range(cursor);
    let latest = analysis.program.item_at(cursor);

    // The result of a file that ends in `;` is a hole with no text.
    let is_on_line = |item: &usize| {
        let range = items.get(*item).map(|item| item.range());
        range.is_some_and(|range| !range.is_empty() && range.intersect(line).is_some())
    };
    let item = [latest, latest.saturating_sub(1), latest + 1]
        .into_iter()
        .find(is_on_line)?;
    let id = match &items[item].checked.syntax.kind {
        ItemKind::Result(id) => *id,
        ItemKind::Statement(_) if is_filter(analysis, item) => return None,
        ItemKind::Statement(statement) => statement.kind.expr()?,
    };
    Some(LocatedExpr { analysis, item, id })
}

fn is_filter(analysis: &Analysis, item: usize) -> bool {
    let syntax = &analysis.program.items[item].checked.syntax;
    let ItemKind::Statement(statement) = &syntax.kind else { return false };
    matches!(statement.kind, StatementKind::Filter { .. })
}

/// The calls among some nested expressions, which are given innermost first.
/// `Some(1)` is no call, and `add(1)(2)` is one.
fn calls_among<'a>(nested: &[LocatedExpr<'a>]) -> Vec<LocatedExpr<'a>> {
    let mut calls: Vec<LocatedExpr> = Vec::new();
    for &expr in nested {
        let ExprKind::Apply { function, .. } = *expr.kind() else { continue };
        if !matches!(expr.with_id(function).kind(), ExprKind::Constructor(_)) {
            calls.pop_if(|inner| inner.id == function);
            calls.push(expr);
        }
    }
    calls
}

/// The body of a function, since the function itself has no steps. Any other
/// expression is left as it is.
fn body_of(mut expr: LocatedExpr<'_>) -> LocatedExpr<'_> {
    while let ExprKind::Fun(_, body) | ExprKind::TypeFun(_, body) =
        *expr.with_id(expr.syntax().bare(expr.id)).kind()
    {
        expr = expr.with_id(body);
    }
    expr
}
