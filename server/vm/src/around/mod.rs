//! Operators, casts and patterns that go around what is stuck, by recording it on the tape.

mod bind;
mod cast;

pub use bind::bind;
pub use cast::cast;
pub(crate) use cast::guarded_as_before;
use filbert_statics::core::{BinaryOp, BuiltinId, UnaryOp};
use smallvec::{SmallVec, smallvec};

use crate::{
    builtins,
    memory::OutOfMemory,
    ops::{self, Stop},
    tape::Tape,
    value::{Op, Site, Value},
};

pub fn unary(
    tape: &mut Tape,
    site: impl FnOnce() -> Site,
    op: UnaryOp,
    operand: &Value,
) -> Result<Value, OutOfMemory> {
    ops::unary(op, operand, &mut tape.work).or_else(|stop| {
        go_around(tape, stop, site(), Op::Unary(op), smallvec![operand.clone()])
    })
}

pub fn binary(
    tape: &mut Tape,
    site: impl FnOnce() -> Site,
    op: BinaryOp,
    [left, right]: [&Value; 2],
) -> Result<Value, OutOfMemory> {
    ops::binary(op, left, right, &mut tape.work).or_else(|stop| {
        go_around(
            tape,
            stop,
            site(),
            Op::Binary(op),
            smallvec![left.clone(), right.clone()],
        )
    })
}

/// The arguments are the fields of the built-in's parameter, or else that as one value.
pub fn builtin(
    tape: &mut Tape,
    site: impl FnOnce() -> Site,
    id: BuiltinId,
    arguments: &[Value],
) -> Result<Value, OutOfMemory> {
    builtins::call(id, arguments, &mut tape.work).or_else(|stop| {
        go_around(
            tape,
            stop,
            site(),
            Op::Builtin(id),
            arguments.iter().cloned().collect(),
        )
    })
}

#[cold]
fn go_around(
    tape: &mut Tape,
    stop: Stop,
    site: Site,
    op: Op,
    operands: SmallVec<[Value; 2]>,
) -> Result<Value, OutOfMemory> {
    Ok(match stop {
        Stop::Waiting => tape.stuck(site, op, operands, None),
        Stop::Fault(fault) => tape.stuck(site, op, operands, Some(fault)),
        Stop::Undefined => tape.stuck(site, Op::Undefined, SmallVec::new(), None),
        Stop::OutOfMemory => return Err(OutOfMemory),
    })
}
