//! The ranges that "expand selection" goes through.
//!
//! From the `n` of `| Box(n) => n + 1` they are `n`, `n + 1`, the rule, its
//! `case`, and so on out to the item and the file.

use filbert_syntax::{
    TextRange, TextSize,
    ast::{ExprKind, Item},
};

use crate::document::Analysis;

/// How many ranges are given. The protocol nests each inside the one before,
/// and sending that recurses.
const MAX_RANGES: usize = 64;

/// Ever larger ranges around a cursor, each holding the one before.
pub fn selections(analysis: &Analysis, offset: TextSize) -> Vec<TextRange> {
    let item = analysis.item_at(offset);
    let mut ranges: Vec<_> = node_ranges(&item.checked.syntax)
        .map(|range| range + item.start)
        .chain([item.range(), analysis.program.file.range()])
        .chain(analysis.token_at(offset).map(|token| token.range))
        .filter(|range| range.contains_inclusive(offset))
        .collect();
    ranges.sort_by_key(|range| range.len());

    // Two neighbours may both touch the cursor, and only one of them can stay.
    ranges.dedup_by(|outer, inner| outer == inner || !outer.contains_range(*inner));
    ranges.truncate(MAX_RANGES);
    ranges
}

/// The range, within an item, of each expression, pattern, type, rule and
/// statement.
fn node_ranges(syntax: &Item) -> impl Iterator<Item = TextRange> {
    let exprs = syntax.exprs.values().map(|expr| expr.range);
    let patterns = syntax.pats.values().map(|pat| pat.range);
    let types = syntax.tys.values().map(|ty| ty.range);
    let parts = syntax.exprs.values().flat_map(|expr| rules_or_statements(&expr.kind));
    exprs.chain(patterns).chain(types).chain(parts)
}

/// The ranges of the parts of an expression that are no nodes of the tree.
fn rules_or_statements(kind: &ExprKind) -> Vec<TextRange> {
    match kind {
        ExprKind::Case { rules, .. } => rules.iter().map(|rule| rule.range).collect(),
        ExprKind::Block(statements, _) | ExprKind::Module(statements) => {
            statements.iter().map(|statement| statement.range).collect()
        }
        _ => Vec::new(),
    }
}
