//! Applies one operation of a candidate to values.
//!
//! Nothing here goes around what is stuck. Where the machine would record a
//! stuck `1 / 0` and carry on, a candidate simply has no value. The same goes
//! for a call that takes too long and for a value that grows too large, since a
//! search tries many candidates that run away.

use std::rc::Rc;

use filbert_statics::{
    Labels, Type,
    core::{BinaryOp, BuiltinId, LogicOp},
};
use filbert_vm::{
    Value, builtins, compile,
    machine::{Exit, Fiber},
    ops,
    tape::Tape,
    value::RunId,
};

use super::{candidate::Operation, filler::Filler};

/// The steps that one call may take: plenty for the small examples in a test,
/// and only a tenth of a slice to lose on an endless loop.
pub(super) const STEPS_PER_CALL: u64 = 20_000;

/// A value of this size is the sign of a candidate that has run away.
pub(super) const RUNAWAY_SIZE: usize = 2_000;

/// Applies an operation to its operands. Within a trial, `filler` fills the
/// hole again if a call comes back to it.
pub(super) fn apply(
    operation: &Operation,
    operands: &mut [Value],
    filler: Option<&Rc<Filler>>,
) -> Option<Value> {
    // The first four give a value that exists already. Only a new one is
    // checked for being stuck or too large.
    let passed_on = match (operation, operands) {
        (Operation::Value(value), _) => value,
        (Operation::Logic(op), [left, right]) => {
            if short_circuits(*op, left)? {
                left
            } else {
                right
            }
        }
        (Operation::Extreme(op), [left, right]) => {
            if binary(*op, left, right)?.as_bool()? { left } else { right }
        }
        (Operation::If, [condition, then, otherwise]) => {
            if condition.as_bool()? {
                then
            } else {
                otherwise
            }
        }
        (_, operands) => {
            let value = compute(operation, operands, filler)?;

            // Measuring takes time. Within a trial, the filler's limit on calls
            // bounds whatever grows by one block at a time. But an operator or
            // a built-in can leap, as `s ++ s` does.
            let may_leap =
                matches!(operation, Operation::Binary(_) | Operation::Builtin(_));
            let needs_measuring = may_leap || filler.is_none();
            if needs_measuring && is_too_large(&value) {
                return None;
            }
            return value.is_determinate().then_some(value);
        }
    };
    Some(passed_on.clone())
}

/// Whether the left operand of `&&` or `||` is the result, whatever the right
/// one is. Gives `None` if it is not a Boolean.
pub(super) fn short_circuits(op: LogicOp, left: &Value) -> Option<bool> {
    let left = left.as_bool()?;
    Some(match op {
        LogicOp::And => !left,
        LogicOp::Or => left,
    })
}

/// Applies an operation that makes a new value.
fn compute(
    operation: &Operation,
    operands: &mut [Value],
    filler: Option<&Rc<Filler>>,
) -> Option<Value> {
    match (operation, operands) {
        (Operation::Unary(op), [operand]) => {
            let mut uncounted_work = 0;
            ops::unary(*op, operand, &mut uncounted_work).ok()
        }
        (Operation::Binary(op), [left, right]) => binary(*op, left, right),
        (Operation::Cons, [head, tail]) if tail.is_list() => {
            Some(Value::cons(head.clone(), tail.clone()))
        }
        (Operation::List, elements) => Some(Value::list(elements.iter().cloned())),
        (Operation::Tuple(labels), fields) => Some(Value::tuple(*labels, fields)),
        (Operation::Construct(name, labels), fields) => {
            Some(Value::constructor(*name, pack(*labels, fields)))
        }
        (Operation::Call(labels), [function, fields @ ..]) => {
            call(function, pack(*labels, fields)?, filler)
        }
        (Operation::Instantiate, [function]) => {
            call(function, Value::types(vec![Type::unknown()]), filler)
        }
        (Operation::Builtin(id), arguments) => call_builtin(*id, arguments),
        _ => None,
    }
}

fn binary(op: BinaryOp, left: &Value, right: &Value) -> Option<Value> {
    let mut uncounted_work = 0;
    ops::binary(op, left, right, &mut uncounted_work).ok()
}

/// Makes one value of some operands: a tuple if there are labels, and otherwise
/// the first operand, if there is one.
fn pack(labels: Option<Labels>, fields: &mut [Value]) -> Option<Value> {
    match labels {
        Some(labels) => Some(Value::tuple(labels, fields)),
        None => fields.first().cloned(),
    }
}

/// Calls a built-in, whether it is written in Rust or in Hazel.
fn call_builtin(id: BuiltinId, arguments: &mut [Value]) -> Option<Value> {
    let Some(function) = compile::builtin_closure(id) else {
        let mut uncounted_work = 0;
        return builtins::call(id, arguments, &mut uncounted_work).ok();
    };

    // A built-in that is written in Hazel takes several arguments as a tuple.
    let labels = (arguments.len() > 1).then(|| Labels::plain(arguments.len()));
    call(&function, pack(labels, arguments)?, None)
}

/// Calls a function on the machine, for at most [`STEPS_PER_CALL`] steps.
fn call(function: &Value, argument: Value, filler: Option<&Rc<Filler>>) -> Option<Value> {
    if !function.is_function() {
        return None;
    }

    // The tape is thrown away, so it needs no run of its own.
    let mut tape = Tape::new(RunId::PRELUDE);
    if let Some(filler) = filler {
        tape.filler = Some(filler.clone());
    }

    let mut fiber = Fiber::new(function.clone(), argument);
    let mut fuel = STEPS_PER_CALL as i64;
    match fiber.run(&mut tape, &mut fuel) {
        Ok(Exit::Done(value)) => Some(value),
        _ => None,
    }
}

fn is_too_large(value: &Value) -> bool {
    // Small integers are by far the most common results, and need no walk.
    value.as_int().is_none() && value.size(RUNAWAY_SIZE) >= RUNAWAY_SIZE
}
