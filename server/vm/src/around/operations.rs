//! Applies an operator or a native built-in, or records why it could not.

use filbert_statics::core::{BinaryOp, BuiltinId, UnaryOp};
use smallvec::smallvec;

use crate::{
    builtins,
    memory::OutOfMemory,
    ops::{self, Stop},
    tape::Tape,
    value::{Fault, Op, Operands, Site, Value},
};

/// Applies an operator to its one operand. The result may be stuck.
pub fn unary(
    tape: &mut Tape,
    site: impl FnOnce() -> Site,
    op: UnaryOp,
    operand: &Value,
) -> Result<Value, OutOfMemory> {
    ops::unary(op, operand, &mut tape.work).or_else(|stop| {
        let operands = smallvec![operand.clone()];
        go_around(tape, stop, site(), Op::Unary(op), operands)
    })
}

/// Applies an operator to two operands. The result may be stuck.
pub fn binary(
    tape: &mut Tape,
    site: impl FnOnce() -> Site,
    op: BinaryOp,
    [left, right]: [&Value; 2],
) -> Result<Value, OutOfMemory> {
    ops::binary(op, left, right, &mut tape.work).or_else(|stop| {
        let operands = smallvec![left.clone(), right.clone()];
        go_around(tape, stop, site(), Op::Binary(op), operands)
    })
}

/// Calls a built-in that is written in Rust, with arguments as
/// [`builtins::call`] takes them. The result may be stuck.
pub fn builtin(
    tape: &mut Tape,
    site: impl FnOnce() -> Site,
    id: BuiltinId,
    arguments: &[Value],
) -> Result<Value, OutOfMemory> {
    builtins::call(id, arguments, &mut tape.work).or_else(|stop| {
        let operands = arguments.iter().cloned().collect();
        go_around(tape, stop, site(), Op::Builtin(id), operands)
    })
}

/// Records an operation that gave no value, and gives what stands for its
/// result.
#[cold]
fn go_around(
    tape: &mut Tape,
    stop: Stop,
    site: Site,
    op: Op,
    operands: Operands,
) -> Result<Value, OutOfMemory> {
    match stop {
        Stop::Waiting => Ok(tape.stuck(site, op, operands, None)),
        Stop::Fault(fault) => Ok(tape.stuck(site, op, operands, Some(fault))),
        Stop::Undefined => Ok(tape.stuck(site, op, operands, Some(Fault::NoAnswer))),
        Stop::OutOfMemory => Err(OutOfMemory),
        Stop::HugeInteger => {
            tape.needs_huge_integer = true;
            Err(OutOfMemory)
        }
    }
}
