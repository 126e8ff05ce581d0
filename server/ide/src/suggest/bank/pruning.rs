//! The exceptions to keeping exactly one phrase for each column.
//!
//! Some phrases are dropped although their column is new, because no person
//! would write them. Some conditions are kept although theirs is not: a column
//! of Booleans holds so little that different conditions often share one.

use filbert_dynamics::{Operation, Value};
use filbert_statics::{Type, core::BinaryOp};

use crate::suggest::{
    costs::{self, Cost},
    grammar::{GOAL, Grammar, Meaning, Production, ProductionId},
    phrase::{Phrase, PhraseId},
    samples::{Column, ROWS},
};

/// The fewest rows in which a phrase must have a value. It need not have one in
/// all: `head(xs)` is useful under a condition that `xs` is not empty.
const MIN_ROWS_WITH_VALUE: usize = ROWS / 4;

/// The highest cost of a comparison between two variables or basic constants.
/// These are few, and all of them are kept.
const SIMPLE_COMPARISON: Cost = 2 * costs::VARIABLE + costs::RARE_OPERATOR;

/// The highest cost of a comparison that is kept if its column is not new, as
/// long as it is true in some rows and false in others.
const CHEAP_COMPARISON: Cost = 8;

/// The highest cost of an `&&` or `||` that is kept if its column is not new.
/// It is that of `a < b && b < c`.
const CHEAP_CONNECTIVE: Cost = 9;

/// Whether a phrase is not even worth evaluating.
pub(super) fn is_pointless(production: &Production, operands: &[&Phrase]) -> bool {
    match &production.meaning {
        Meaning::Operation { operation, .. } => {
            computes_a_constant(operation, operands)
                || singles_out_a_test(operation, operands)
        }
        // A recursive call must get nearer to an end. Each style of call has a
        // production of its own, with its own cost.
        Meaning::Call { recursion: Some(call), .. } => {
            call.function.style_of_call(operands) != Some(call.style)
        }
        Meaning::Call { recursion: None, .. } | Meaning::Leaf { .. } => false,
    }
}

/// Whether an operation only makes one more constant out of others. With enough
/// constants, any answer could be made to fit.
fn computes_a_constant(operation: &Operation, operands: &[&Phrase]) -> bool {
    let computes = matches!(
        operation,
        Operation::Binary(_)
            | Operation::Extreme(_)
            | Operation::Logic(_)
            | Operation::Builtin(_)
            | Operation::Unary(_)
    );
    computes && operands.iter().all(|operand| operand.is_constant)
}

/// Whether an operation checks for equality with a literal from a test, as in
/// `n == 17`, which recognises that test and nothing else.
fn singles_out_a_test(operation: &Operation, operands: &[&Phrase]) -> bool {
    matches!(operation, Operation::Binary(BinaryOp::Equal | BinaryOp::NotEqual))
        && operands.iter().any(|operand| operand.has_test_literal)
        && operands.iter().any(|operand| operand.is_other_than_string())
}

/// Whether a phrase has a value in too few rows to be of use.
pub(super) fn fails_too_often(column: &Column) -> bool {
    column.iter().flatten().count() < MIN_ROWS_WITH_VALUE
}

/// Whether to keep a phrase whose column an earlier phrase has too, because the
/// two may well differ on values that the samples lack.
pub(super) fn may_differ_elsewhere(
    grammar: &Grammar,
    production: ProductionId,
    operands: &[PhraseId],
    cost: Cost,
    column: &Column,
) -> bool {
    let production = &grammar.productions[production];
    match operands {
        // Leaves are few, and two that agree here are still different things.
        [] => true,
        [left, right] if left != right => {
            is_cheap_comparison(grammar, production, cost, column)
                || is_cheap_connective(production, cost)
        }
        _ => false,
    }
}

/// Whether a phrase with two operands is a cheap test of things that are not
/// Booleans. So few rows cannot be trusted to tell `x > 0` from `x > 1`.
fn is_cheap_comparison(
    grammar: &Grammar,
    production: &Production,
    cost: Cost,
    column: &Column,
) -> bool {
    cost <= CHEAP_COMPARISON
        && grammar.sorts[production.result] == Type::bool()
        && grammar.sorts[production.operands[0]] != Type::bool()
        && (cost <= SIMPLE_COMPARISON || varies(column))
}

/// Whether a phrase is a cheap `&&` or `||` that could be the whole fill. Most
/// conjunctions are false in most rows, so they look alike.
fn is_cheap_connective(production: &Production, cost: Cost) -> bool {
    let is_connective = matches!(
        production.meaning,
        Meaning::Operation { operation: Operation::Logic(_), .. }
    );
    is_connective && production.result == GOAL && cost <= CHEAP_CONNECTIVE
}

/// Whether a column has two different values.
fn varies(column: &Column) -> bool {
    let mut digests = column.iter().flatten().map(Value::digest);
    let Some(first) = digests.next() else { return false };
    digests.any(|other| other != first)
}
