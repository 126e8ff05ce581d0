//! Rewrites an operator that other languages use on more types than Hazel does:
//! `1.5 + 2.5`, `"a" + "b"` and `[1] ++ [2]`.
//!
//! A whole calculation is one habit, since its operators must change together.

use filbert_statics::{CheckedItem, Number, ProgramItem, TypeKind};
use filbert_syntax::{
    TextRange,
    ast::{BinaryOp, ExprId, ExprKind, Literal, NumberOp, UnaryOp},
};
use rustc_hash::FxHashSet;

use super::rewrite::{Rewrite, Topic};
use crate::document::edit::TextEdit;

/// Operators of one family, with the operands that they join.
#[derive(Default)]
struct Calculation {
    operators: Vec<(BinaryOp, TextRange)>,
    operands: Vec<ExprId>,
}

/// A rewrite for each calculation of an item whose operands want other
/// operators.
pub(super) fn rewrites(item: &ProgramItem) -> Vec<Rewrite> {
    let checked = &item.checked;
    let mut inner = FxHashSet::default();
    let mut all = Vec::new();

    // An expression comes after its parts, so each calculation is met at its
    // root.
    for (id, expr) in checked.syntax.exprs.iter().rev() {
        if let ExprKind::Binary { op, .. } = expr.kind
            && !inner.contains(&id)
        {
            let calculation = calculation(checked, id, op, &mut inner);
            all.extend(rewrite(item, expr.range, &calculation));
        }
    }
    all
}

/// The calculation at `root`, whose operations are added to `inner`.
fn calculation(
    checked: &CheckedItem,
    root: ExprId,
    root_op: BinaryOp,
    inner: &mut FxHashSet<ExprId>,
) -> Calculation {
    let is_arithmetic = |op| match op {
        BinaryOp::Number(op) | BinaryOp::Float(op) => !op.is_comparison(),
        _ => false,
    };
    let is_numeric = matches!(root_op, BinaryOp::Number(_) | BinaryOp::Float(_));

    let mut calculation = Calculation::default();
    let mut pending = vec![root];
    while let Some(id) = pending.pop() {
        match checked.syntax[id].kind {
            ExprKind::Parens(operand) | ExprKind::Unary(UnaryOp::Negate, operand) => {
                pending.push(operand);
            }
            ExprKind::Binary { op, op_range, left, right }
                if id == root
                    || if is_numeric { is_arithmetic(op) } else { op == root_op } =>
            {
                inner.insert(id);
                calculation.operators.push((op, op_range));
                pending.extend([right, left]);
            }
            _ => calculation.operands.push(id),
        }
    }
    calculation
}

/// The rewrite of a calculation for the first of its operands that is a float,
/// a string or a list.
fn rewrite(
    item: &ProgramItem,
    range: TextRange,
    calculation: &Calculation,
) -> Option<Rewrite> {
    let checked = &item.checked;

    // An operator with no operand after it may yet get its dot.
    if calculation
        .operands
        .iter()
        .any(|&id| checked.syntax[id].range.is_empty())
    {
        return None;
    }
    let mut types = calculation.operands.iter().filter_map(|&id| checked.exprs.get(id));
    let (joiner, reason) = types.find_map(|info| match info.actual.kind() {
        TypeKind::Number(Number::Float) => {
            Some((None, "Floats have their own operators, such as `+.` and `<.`."))
        }
        TypeKind::String => Some((Some(BinaryOp::Concat), "Strings are joined by `++`.")),
        TypeKind::List(_) => Some((Some(BinaryOp::Append), "Lists are joined by `@`.")),
        _ => None,
    })?;

    let mut edits = Vec::new();
    let mut titles = Vec::new();
    for &(old, range) in &calculation.operators {
        let new = match (old, joiner) {
            (BinaryOp::Number(op) | BinaryOp::Float(op), None) => BinaryOp::Float(op),
            (
                BinaryOp::Number(NumberOp::Add) | BinaryOp::Concat | BinaryOp::Append,
                Some(joiner),
            ) => joiner,
            _ => return None,
        };
        if new != old {
            edits.push(TextEdit::new(range + item.start, new.as_str()));
            titles.push(format!("Change `{}` to `{}`", old.as_str(), new.as_str()));
        }
    }
    titles.dedup();
    if titles.is_empty() {
        return None;
    }

    // Integer literals would do as they are, but read better as floats.
    for &operand in &calculation.operands {
        let expr = &checked.syntax[operand];
        if joiner.is_none() && matches!(expr.kind, ExprKind::Literal(Literal::Int(_))) {
            edits.push(TextEdit::insert(expr.range.end() + item.start, ".0"));
        }
    }
    edits.sort_by_key(|edit| (edit.range.start(), edit.range.end()));
    Some(Rewrite {
        title: if titles.len() == 1 { titles.pop() } else { None },
        ..Rewrite::new(range + item.start, edits, Topic::Arithmetic, reason)
    })
}
