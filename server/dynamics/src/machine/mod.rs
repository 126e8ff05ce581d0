//! The machine. A fiber is one evaluation: its frames are on the heap, so it can stop at any call.

mod dispatch;
mod general;

use crate::{
    Value,
    compile::code::{Instruction, Register, WHOLE},
    memory::{self, Charge, OutOfMemory},
};

/// Calls the function in its first register on the value in its second.
static START: [Instruction; 2] = [
    Instruction::Call {
        is_trusted: false,
        count: 1,
        base: 0,
        signature: WHOLE,
    },
    Instruction::Halt,
];

/// What runs when a guard is called. It starts at the second if the argument needs no check.
static GUARD: [Instruction; 5] = [
    Instruction::CheckArgument,
    Instruction::EnterGuard,
    Instruction::Call {
        is_trusted: false,
        count: 1,
        base: 1,
        signature: WHOLE,
    },
    Instruction::LeaveGuard,
    Instruction::Return { from: 1 },
];
const GUARD_REGISTERS: u32 = 3;

pub(crate) struct Fiber {
    /// Never shrinks. Registers above the live ones keep stale values until they are overwritten.
    stack: Vec<Value>,
    callers: Vec<Frame>,
    frame: Frame,
    /// The register that waits for a kept operand.
    awaited: Register,
    charge: Charge,
}

#[derive(Clone, Copy)]
struct Frame {
    /// The next instruction. The closure before the frame's window keeps its code alive.
    pc: *const Instruction,
    base: usize,
}

pub(crate) enum Exit {
    Done(Value),
    /// The fiber goes on once it is [supplied](Fiber::supply) with this operand of its thunk.
    Kept(u32),
    OutOfFuel,
}

impl Fiber {
    /// Evaluates a call of `function`, which must not be stuck.
    pub fn new(function: Value, argument: Value) -> Self {
        let mut stack = Vec::with_capacity(16);
        stack.extend([Value::default(), function, argument]);
        stack.resize(16, Value::default());
        let mut charge = Charge::default();
        charge.set(size_of_val(&*stack));
        Self {
            stack,
            callers: Vec::new(),
            frame: Frame { pc: START.as_ptr(), base: 1 },
            awaited: 0,
            charge,
        }
    }

    pub fn supply(&mut self, operand: Value) {
        self.stack[self.frame.base + self.awaited as usize] = operand;
    }

    #[cold]
    fn grow(&mut self, needed: usize) -> Result<(), OutOfMemory> {
        let len = needed.max(self.stack.len() * 3 / 2);
        memory::reserve((len - self.stack.len()) * size_of::<Value>())?;
        self.stack.reserve_exact(len - self.stack.len());
        self.stack.resize(len, Value::default());
        self.charge.set(
            size_of_val(&*self.stack) + self.callers.capacity() * size_of::<Frame>(),
        );
        Ok(())
    }
}
