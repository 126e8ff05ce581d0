//! Where a call starts, and the two pieces of code that the machine has itself.
//!
//! A closure runs its own verified code. A guard has none, so it runs [`GUARD`]
//! in a frame like any other. Casts around a call thus need no special frames.

use crate::{
    bytecode::{Convention, Instruction},
    value::Value,
};

/// Starts a fiber: calls the function in register 0 on the value in register 1.
pub(super) static START: [Instruction; 2] = [untrusted_call(0), Instruction::Halt];

/// The function and its argument.
pub(super) const START_REGISTERS: usize = 2;

/// The register in which a guard gets its argument.
pub(super) const GUARD_ARGUMENT: u32 = 0;
/// The register in which a guard calls its function, and gets the result. The
/// next one takes a copy of the argument.
pub(super) const GUARD_CALL: u32 = 1;
/// A guard's frame ends with that copy.
const GUARD_REGISTERS: u32 = GUARD_CALL + 2;
/// The steps that a call of a guard counts for: one for each of its casts.
const GUARD_WEIGHT: u16 = 2;

/// The code of every guard, which is the paper's rule ITApCast.
static GUARD: [Instruction; 5] = [
    Instruction::CheckArgument,
    Instruction::EnterGuard,
    untrusted_call(GUARD_CALL),
    Instruction::LeaveGuard,
    Instruction::Return { from: GUARD_CALL },
];

const fn untrusted_call(base: u32) -> Instruction {
    Instruction::Call {
        is_trusted: false,
        count: 1,
        base,
        convention: Convention::WHOLE,
    }
}

/// What it takes to enter a function.
pub(super) struct Callee {
    /// Its first instruction, which lives as long as the function does.
    pub entry: *const Instruction,
    /// How many registers its frame has.
    pub registers: u32,
    /// The steps that the call counts for.
    pub weight: u16,
}

impl Callee {
    /// Finds the entry of a function that [`accepts`] the convention.
    #[inline(always)]
    pub fn of(function: &Value, convention: Convention, is_trusted: bool) -> Self {
        if let Some(function) = function.function() {
            return Self {
                entry: function.code.entry(convention, is_trusted),
                registers: function.code.registers(),
                weight: function.code.weight(),
            };
        }

        // A guard skips its first instruction if the argument needs no check.
        let guard = function.as_guard();
        let checks =
            guard.is_some_and(|guard| guard.contract.checks_argument(is_trusted));
        Self {
            entry: GUARD.as_ptr().wrapping_add(usize::from(!checks)),
            registers: GUARD_REGISTERS,
            weight: GUARD_WEIGHT,
        }
    }
}

/// Whether a value is a function that can take its argument in this way. A
/// guard takes it only whole.
#[inline(always)]
pub(super) fn accepts(value: &Value, convention: Convention) -> bool {
    match value.function() {
        Some(function) => function.code.accepts(convention),
        None => convention == Convention::WHOLE && value.is_function(),
    }
}

/// The function inside a guard that has nothing to check in this call.
#[inline(always)]
pub(super) fn inside_idle_guard(value: &Value, is_trusted: bool) -> Option<&Value> {
    let guard = value.as_guard()?;
    guard.contract.is_idle(is_trusted).then_some(&guard.function)
}
