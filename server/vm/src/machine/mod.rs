//! The interpreter.
//!
//! A [`Fiber`] is one evaluation. Its frames are on the heap, so recursion is
//! limited only by memory, and it can stop at any call and go on later. It runs
//! on *fuel*, which is counted in steps, so no program holds its thread for
//! long.
//!
//! All frames share one stack of values, and a callee's frame overlaps the end
//! of its caller's, so arguments are never copied:
//!
//! ```text
//! | caller | its registers … | callee | arguments | other registers … |
//!                                     ^ the callee's base
//! ```
//!
//! `dispatch` runs the common case of each instruction as quickly as it can,
//! and hands every other case to `general`, which is safe code. `watch` lets
//! a run be followed from outside.

mod call;
mod dispatch;
mod general;
mod quick;
mod registers;
mod watch;

pub use self::watch::{NewFrame, Watcher};
use crate::{
    bytecode::{Instruction, Register},
    memory::{self, Charge, OutOfMemory},
    tape::Tape,
    value::{Closure, RunTerm, Value},
};

/// How many values the stack has room for at first. The search for fills starts
/// a great many short fibers, so this is small.
const INITIAL_STACK: usize = 16;

// No call makes room for the first frame, or for the value below it.
const _: () = assert!(INITIAL_STACK > call::START_REGISTERS);

/// One evaluation, which can be run a slice at a time.
pub struct Fiber {
    /// The registers of all frames. It never shrinks, and the registers above
    /// the live ones keep stale values until they are overwritten.
    stack: Vec<Value>,
    /// Where each unfinished call returns to, innermost last.
    callers: Vec<Frame>,
    /// Where to go on. There is none while the fiber runs, or once it has ended
    /// with a value, an error or a panic: its code may then have been freed.
    suspended: Option<Frame>,
    /// The register that waits for [`Fiber::supply`].
    awaited: Register,
    /// Counts the stack against the memory limit.
    charge: Charge,
}

/// A call that is not running at the moment.
#[derive(Clone, Copy)]
struct Frame {
    /// The next instruction. The closure below the frame keeps its code alive.
    pc: *const Instruction,
    /// The index in the stack of the frame's first register.
    base: usize,
}

/// Why a fiber stopped running.
pub enum Exit {
    /// It has ended with this value.
    Done(Value),
    /// It goes on once it is [supplied](Fiber::supply) with the value of the
    /// subterm at this index among those that its thunk reuses.
    NeedsOperand(u32),
    /// It goes on when it is run with more fuel.
    OutOfFuel,
}

impl Fiber {
    /// Prepares a call of `function`, which must not be stuck.
    pub fn new(function: Value, argument: Value) -> Self {
        // The first frame runs the machine's own code, so no closure is below
        // it.
        let mut stack = Vec::with_capacity(INITIAL_STACK);
        stack.extend([Value::default(), function, argument]);
        stack.resize(INITIAL_STACK, Value::default());
        let first_frame = Frame { pc: call::START.as_ptr(), base: 1 };

        let mut charge = Charge::default();
        charge.set(size_of_val(stack.as_slice()));
        Self {
            stack,
            callers: Vec::new(),
            suspended: Some(first_frame),
            awaited: 0,
            charge,
        }
    }

    /// Runs until the evaluation ends, needs an operand, or has used up `fuel`,
    /// which may leave that a little below zero.
    ///
    /// # Panics
    /// If the fiber has ended before, with a value or for want of memory.
    pub fn run(&mut self, tape: &mut Tape, fuel: &mut i64) -> Result<Exit, OutOfMemory> {
        let frame = self.take_up();
        dispatch::run::<false, dyn Watcher>(self, frame, tape, fuel, None)
    }

    /// Runs as [`run`](Self::run) does, and tells `watcher` of every call.
    pub fn run_watched(
        &mut self,
        tape: &mut Tape,
        fuel: &mut i64,
        watcher: &mut impl Watcher,
    ) -> Result<Exit, OutOfMemory> {
        let frame = self.take_up();
        dispatch::run::<true, _>(self, frame, tape, fuel, Some(watcher))
    }

    /// The frame from which to go on.
    fn take_up(&mut self) -> Frame {
        self.suspended.take().expect("a fiber is not run after it has ended")
    }

    /// The user's functions among the innermost `count` frames.
    pub fn innermost_functions(&self, count: usize) -> impl Iterator<Item = RunTerm> {
        let frames = self.suspended.iter().chain(self.callers.iter().rev());
        frames
            .take(count)
            .filter_map(|frame| self.stack[frame.base - 1].as_closure())
            .filter(|closure| closure.is_written())
            .map(Closure::function)
    }

    /// Answers an [`Exit::NeedsOperand`].
    pub fn supply(&mut self, operand: Value) {
        let frame = self.suspended.expect("only a suspended fiber needs an operand");
        self.stack[frame.base + self.awaited as usize] = operand;
    }

    /// Makes the stack at least `needed` values long.
    #[cold]
    fn grow(&mut self, needed: usize) -> Result<(), OutOfMemory> {
        // Growing by half, where a vector would double, lets a deep recursion
        // come closer to the memory limit.
        let len = needed.max(self.stack.len() * 3 / 2);
        let added = len - self.stack.len();
        memory::reserve(added * size_of::<Value>())?;
        self.stack.reserve_exact(added);
        self.stack.resize(len, Value::default());

        let caller_bytes = self.callers.capacity() * size_of::<Frame>();
        self.charge.set(size_of_val(self.stack.as_slice()) + caller_bytes);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use filbert_statics::Checker;

    use super::*;
    use crate::{
        builtins::builtins,
        compile,
        value::{Activation, ItemCode, RunId},
    };

    /// A fiber that evaluates a program of one expression, and its tape.
    fn start(text: &str) -> (Fiber, Tape) {
        let program = Checker::new(builtins()).check(filbert_syntax::parse(text).into());
        let code = ItemCode::new(program.items[0].checked.core.clone());
        let activation = Activation::new(RunId::fresh(), &code, &[]);
        let fiber = Fiber::new(compile::root(&activation), Value::UNIT);
        (fiber, Tape::new(activation.run()))
    }

    const SUM: &str = "(let sum: Int -> Int = fun n -> \
                       if n == 0 then 0 else n + sum(n - 1) in sum(1000))";

    #[test]
    fn a_fiber_goes_on_where_its_fuel_ran_out() {
        let (mut fiber, mut tape) = start(SUM);
        let mut slices = 1;
        let result = loop {
            match fiber.run(&mut tape, &mut 10) {
                Ok(Exit::Done(result)) => break result,
                Ok(Exit::OutOfFuel) => slices += 1,
                _ => panic!("the sum needs no operand and little memory"),
            }
        };
        assert_eq!(result.as_int(), Some(500_500));
        assert!(slices > 50);
    }

    #[test]
    #[should_panic(expected = "not run after it has ended")]
    fn a_fiber_that_is_done_refuses_to_run() {
        let (mut fiber, mut tape) = start("1 + 1");
        assert!(matches!(fiber.run(&mut tape, &mut 100), Ok(Exit::Done(_))));
        let _ = fiber.run(&mut tape, &mut 100);
    }

    #[test]
    #[should_panic(expected = "not run after it has ended")]
    fn a_fiber_that_ran_out_of_memory_refuses_to_run() {
        let (mut fiber, mut tape) = start(SUM);
        memory::set_limit(memory::used());
        assert!(fiber.run(&mut tape, &mut 1_000_000).is_err());
        let _ = fiber.run(&mut tape, &mut 100);
    }
}
