//! The result of trying an operator or a built-in.
//!
//! An operation reads its operands with [`known`] and `?`, so it stops at the
//! first stuck value that it needs and ignores those that it does not need.
//! That is why `length([?, ?])` is `2`, while `length(1 :: ?)` waits.

use crate::{
    memory::OutOfMemory,
    value::{Fault, Value},
};

/// What an operation gave, or why it gave nothing.
pub type Attempt<T = Value> = Result<T, Stop>;

/// Why an operator or a built-in gave no value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// A value that the operation must inspect is stuck, as in `1 + ?`.
    Waiting,
    /// The result is `undefined`, as in `head([])`.
    Undefined,
    /// The operation is a run-time error, as in `1 / 0`.
    Fault(Fault),
    /// The result would take too much memory.
    OutOfMemory,
    /// The result would be an integer that is too long to compute with.
    HugeInteger,
}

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

/// Takes what was read from an operand, as in `known(operand.as_bool())?`.
///
/// Casts have given every operand its type. One that cannot be read as that
/// type must therefore be stuck, and the operation waits for it.
pub(crate) fn known<T>(reading: Option<T>) -> Attempt<T> {
    reading.ok_or(Stop::Waiting)
}

/// Makes the operation wait if the value is stuck.
#[inline]
pub(crate) fn wait_for(value: &Value) -> Attempt<()> {
    if value.is_stuck() { Err(Stop::Waiting) } else { Ok(()) }
}
