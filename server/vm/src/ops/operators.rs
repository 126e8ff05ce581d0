//! The strict operators, such as `!`, `+`, `==` and `@`.
//!
//! `&&` and `||` are not here. They may skip an operand, so they are compiled
//! as branches.

use filbert_statics::{
    Number,
    core::{BinaryOp, NumberOp, UnaryOp},
    extend_fields,
};
use filbert_syntax::Name;

use super::{
    arithmetic::arithmetic,
    attempt::{Attempt, known, wait_for},
    equality::equal,
    operands::{CONS_BYTES, field, tuple_fields, whole_list},
};
use crate::{memory, value::Value};

/// How many bytes `++` copies for each step that it counts.
const BYTES_COPIED_PER_STEP: u64 = 64;

/// Applies an operator to its one operand.
pub fn unary(op: UnaryOp, operand: &Value, work: &mut u64) -> Attempt {
    match op {
        UnaryOp::Not => Ok(Value::bool(!known(operand.as_bool())?)),
        UnaryOp::Negate(Number::Float) => Ok(Value::float(-known(operand.as_float())?)),
        UnaryOp::Negate(number) => {
            arithmetic(number, NumberOp::Subtract, &Value::int(0), operand, work)
        }
        UnaryOp::Project(label) if operand.is_list() => column(operand, label, work),
        UnaryOp::Project(label) => field(operand, label),
    }
}

/// Applies an operator to two operands. It waits if either is itself stuck.
pub fn binary(op: BinaryOp, left: &Value, right: &Value, work: &mut u64) -> Attempt {
    wait_for(left)?;
    wait_for(right)?;
    match op {
        BinaryOp::Number(number, op) => arithmetic(number, op, left, right, work),
        BinaryOp::Equal | BinaryOp::FloatEqual => {
            Ok(Value::bool(equal(left, right, work)?))
        }
        BinaryOp::NotEqual | BinaryOp::FloatNotEqual => {
            Ok(Value::bool(!equal(left, right, work)?))
        }
        BinaryOp::Append => append(left, right, work),
        BinaryOp::Concat => concatenate(left, right, work),
        BinaryOp::Extend => extend(left, right),
    }
}

/// Projects a label from each row of a table: `[(a=1), (a=2)].a` is `[1, 2]`.
fn column(table: &Value, label: Name, work: &mut u64) -> Attempt {
    let rows = whole_list(table, work)?;
    let fields = rows.into_iter().map(|row| field(row, label));
    Ok(Value::list(fields.collect::<Attempt<Vec<_>>>()?))
}

/// `left @ right`, which copies the left list and shares the right one.
fn append(left: &Value, right: &Value, work: &mut u64) -> Attempt {
    let front = whole_list(left, work)?;
    memory::reserve(front.len() * CONS_BYTES)?;
    Ok(Value::prepend(front.into_iter().cloned(), right.clone()))
}

/// `left ++ right`, which copies both strings.
fn concatenate(left: &Value, right: &Value, work: &mut u64) -> Attempt {
    let bytes = known(left.as_str())?.len() + known(right.as_str())?.len();
    memory::reserve(bytes)?;
    *work += 1 + bytes as u64 / BYTES_COPIED_PER_STEP;
    known(Value::concatenation(left, right))
}

/// `left ... right`, in which a field of the right tuple replaces any of the
/// left that has the same label.
fn extend(left: &Value, right: &Value) -> Attempt {
    let fields = extend_fields(tuple_fields(left)?, tuple_fields(right)?);
    Ok(Value::labeled(fields))
}
