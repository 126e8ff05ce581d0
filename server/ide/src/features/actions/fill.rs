//! The edit that puts some given text into a hole.

use filbert_syntax::{Level, ast::ExprKind, parse};

use crate::document::{Analysis, TextEdit, replace_expr};

/// The edits that fill every hole of a name, such as `?scale` or `1`, with
/// `text`. There are none if no hole has the name.
pub fn fill(analysis: &Analysis, name: &str, text: &str) -> Option<Vec<TextEdit>> {
    let name = name.trim_start_matches('?');
    let holes = analysis.holes();
    let edits: Vec<_> = (0..holes.len())
        .filter(|&hole| holes[hole].name == name)
        .filter_map(|hole| fill_hole(analysis, hole, text))
        .collect();
    if edits.is_empty() { None } else { Some(edits) }
}

/// The edit that fills the hole at an index with `text`, in brackets if it
/// needs them there.
pub fn fill_hole(analysis: &Analysis, hole: usize, text: &str) -> Option<TextEdit> {
    let expr = analysis.expr_of_hole(hole)?;
    Some(replace_expr(expr, text.trim(), level_of(text)))
}

/// The precedence of the expression in a text, or the loosest if in doubt.
fn level_of(text: &str) -> Level {
    // Brackets keep a `let` from being read as an item of its own, and the line
    // break ends any comment that the text leaves open.
    let file = parse(&format!("({text}\n )"));
    let item = &file.items[0].item;

    // An expression is stored after its parts, so the last brackets are these.
    let inside = item.exprs.values().rev().find_map(|expr| match expr.kind {
        ExprKind::Parens(inner) => Some(inner),
        _ => None,
    });
    inside.map_or(Level::Open, |inner| item[inner].kind.level())
}
