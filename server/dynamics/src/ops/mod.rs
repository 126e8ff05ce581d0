//! The operations on values, in the general form that goes around whatever is stuck.

mod arithmetic;
mod check;
mod equality;
mod matching;

pub(crate) use arithmetic::{MAX_INTEGER_BITS, arithmetic, words};
pub(crate) use check::{ground_of, guarded_as_before, needs_check};
pub(crate) use equality::equal;
use filbert_statics::{
    Number,
    core::{BinaryOp, BuiltinId, NumberOp, UnaryOp},
    extend_fields,
};
use filbert_syntax::Name;
pub(crate) use matching::{Verdict, binders, verdict};
use smallvec::{SmallVec, smallvec};

use crate::{
    Kind, Value, builtins,
    memory::{self, OutOfMemory},
    tape::Tape,
    value::{Op, Site},
};

/// What one cell of a list takes up.
pub(crate) const CONS_BYTES: usize = 48;

/// A run-time error. Evaluation goes around it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    Cast,
    NoRule,
    NoMatch,
    DivideByZero,
    NegativeExponent,
    NegativeDivisor,
    OutOfBounds,
    InvalidConversion,
    NegativeNat,
    IntegerTooBig,
    NotFinite,
    BadEscape,
    BadRegex,
    ComparesFunctions,
    ComparesTypes,
    NoSuchLabel,
    NotATuple,
    NotAString,
}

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

impl Tape {
    pub fn unary(
        &mut self,
        site: impl FnOnce() -> Site,
        op: UnaryOp,
        operand: &Value,
    ) -> Result<Value, OutOfMemory> {
        unary(op, operand, &mut self.work).or_else(|stop| {
            self.go_around(stop, site(), Op::Unary(op), smallvec![operand.clone()])
        })
    }

    pub fn binary(
        &mut self,
        site: impl FnOnce() -> Site,
        op: BinaryOp,
        [left, right]: [&Value; 2],
    ) -> Result<Value, OutOfMemory> {
        binary(op, left, right, &mut self.work).or_else(|stop| {
            self.go_around(
                stop,
                site(),
                Op::Binary(op),
                smallvec![left.clone(), right.clone()],
            )
        })
    }

    /// The arguments are the fields of the built-in's parameter, or else that as one value.
    pub fn builtin(
        &mut self,
        site: impl FnOnce() -> Site,
        id: BuiltinId,
        arguments: &[Value],
    ) -> Result<Value, OutOfMemory> {
        builtins::call(id, arguments, &mut self.work).or_else(|stop| {
            self.go_around(
                stop,
                site(),
                Op::Builtin(id),
                arguments.iter().cloned().collect(),
            )
        })
    }

    #[cold]
    fn go_around(
        &mut self,
        stop: Stop,
        site: Site,
        op: Op,
        operands: SmallVec<[Value; 2]>,
    ) -> Result<Value, OutOfMemory> {
        Ok(match stop {
            Stop::Waiting => self.stuck(site, op, operands, None),
            Stop::Fault(fault) => self.stuck(site, op, operands, Some(fault)),
            Stop::Undefined => self.stuck(site, Op::Undefined, SmallVec::new(), None),
            Stop::OutOfMemory => return Err(OutOfMemory),
        })
    }
}
