//! Operators and matching, which give a value or say why they cannot.

mod arithmetic;
mod equality;
mod ground;
mod matching;

pub use arithmetic::MAX_INTEGER_BITS;
pub(crate) use arithmetic::{arithmetic, words};
pub use equality::equal;
use filbert_statics::{
    Number,
    core::{BinaryOp, NumberOp, UnaryOp},
    extend_fields,
};
use filbert_syntax::Name;
pub(crate) use ground::closure_type;
pub use ground::ground_of;
pub(crate) use matching::{MatchResult, split, try_match};

use crate::{
    kind::Kind,
    memory::{self, OutOfMemory},
    value::{Fault, Value},
};

/// What one cell of a list takes up.
pub(crate) const CONS_BYTES: usize = 48;

/// Why a primitive operation gave no value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// A part that it must inspect is stuck.
    Waiting,
    Undefined,
    Fault(Fault),
    OutOfMemory,
}

pub type Attempt<T = Value> = Result<T, Stop>;

impl From<Fault> for Stop {
    fn from(fault: Fault) -> Self {
        Self::Fault(fault)
    }
}

impl From<OutOfMemory> for Stop {
    fn from(_: OutOfMemory) -> Self {
        Self::OutOfMemory
    }
}

/// Casts have given every operand its type, so one that cannot be read is stuck.
pub(crate) fn known<T>(operand: Option<T>) -> Attempt<T> {
    operand.ok_or(Stop::Waiting)
}

/// The elements of a list whose end is known.
pub(crate) fn whole_list<'a>(list: &'a Value, work: &mut u64) -> Attempt<Vec<&'a Value>> {
    let mut elements = list.elements();
    let all: Vec<_> = elements.by_ref().collect();
    *work += all.len() as u64;
    known((elements.rest.kind() == Kind::Nil).then_some(all))
}

pub(crate) fn tuple_fields(tuple: &Value) -> Attempt<Vec<(Option<Name>, Value)>> {
    known((!tuple.is_stuck()).then_some(()))?;
    Ok(tuple.labeled_fields().ok_or(Fault::NotATuple)?)
}

pub fn unary(op: UnaryOp, operand: &Value, work: &mut u64) -> Attempt {
    match op {
        UnaryOp::Not => Ok(Value::bool(!known(operand.as_bool())?)),
        UnaryOp::Negate(Number::Float) => Ok(Value::float(-known(operand.as_float())?)),
        UnaryOp::Negate(number) => {
            arithmetic(number, NumberOp::Subtract, &Value::int(0), operand, work)
        }
        UnaryOp::Project(label) if operand.is_list() => {
            let rows =
                whole_list(operand, work)?.into_iter().map(|row| field(row, label));
            Ok(Value::list(rows.collect::<Attempt<Vec<_>>>()?))
        }
        UnaryOp::Project(label) => field(operand, label),
    }
}

pub(crate) fn field(tuple: &Value, label: Name) -> Attempt {
    known((!tuple.is_stuck()).then_some(()))?;
    let index = tuple.labels().ok_or(Fault::NotATuple)?.position(label);
    Ok(tuple.fields()[index.ok_or(Fault::NoSuchLabel)?].clone())
}

pub fn binary(op: BinaryOp, left: &Value, right: &Value, work: &mut u64) -> Attempt {
    known((!left.is_stuck() && !right.is_stuck()).then_some(()))?;
    match op {
        BinaryOp::Number(number, op) => arithmetic(number, op, left, right, work),
        BinaryOp::Equal | BinaryOp::FloatEqual => {
            equal(left, right, work).map(Value::bool)
        }
        BinaryOp::NotEqual | BinaryOp::FloatNotEqual => {
            Ok(Value::bool(!equal(left, right, work)?))
        }
        BinaryOp::Append => {
            let front = whole_list(left, work)?;
            memory::reserve(front.len() * CONS_BYTES)?;
            Ok(Value::prepend(front.into_iter().cloned(), right.clone()))
        }
        BinaryOp::Concat => {
            let bytes = known(left.as_str())?.len() + known(right.as_str())?.len();
            memory::reserve(bytes)?;
            *work += 1 + bytes as u64 / 64;
            known(Value::concatenation(left, right))
        }
        BinaryOp::Extend => {
            Ok(Value::labeled(extend_fields(tuple_fields(left)?, tuple_fields(right)?)))
        }
    }
}
