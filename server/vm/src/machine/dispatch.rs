//! The machine's loop, which runs the common case of each instruction.
//!
//! An arm of the loop's `match` tests the tags of its operands. If they are as
//! expected, it does the work and goes on to the next instruction. Otherwise it
//! falls out of the `match`, and `general` runs the instruction from the start.
//!
//! The loop is one long function, and its helpers are macros, so that they can
//! go on to the next instruction and share its local state without a call.
//!
//! # Safety
//! The loop checks no bounds on registers or jumps. That rests on four things.
//!
//! - The code is either [verified](crate::bytecode::Code::verify), or one of
//!   the two short pieces in `call`.
//! - Every call makes room for the callee's frame, and the stack never shrinks.
//! - The running closure lies below its frame, where no register reaches, and
//!   keeps its code alive. Only a return, a tail call or the swap for a twin
//!   replaces it, and each then leaves that code.
//! - The safe code in this folder keeps its part: `general` gives back only
//!   offsets that the instruction or its note holds, and `call` gives each
//!   entry with the frame size of the same code.
#![allow(unsafe_code)]

use std::ops::{Add as _, Div as _, Mul as _, Sub as _};

use filbert_statics::Labels;

use super::{
    Exit, Fiber, Frame,
    call::{self, Callee, GUARD_ARGUMENT, GUARD_CALL},
    general::ActiveCall,
    quick,
    registers::Registers,
    watch::{self, Passing, Watcher},
};
use crate::{
    builtins,
    bytecode::{Convention, Instruction::*},
    kind::Kind,
    memory::OutOfMemory,
    tape::Tape,
    value::{Value, certificate},
};

/// Runs a fiber from the frame at which it was suspended. See [`Fiber::run`].
///
/// There is a `watcher` just if `IS_WATCHED`. The ordinary copy of the loop
/// thus has no trace of one.
pub(super) fn run<const IS_WATCHED: bool, W: Watcher + ?Sized>(
    fiber: &mut Fiber,
    start: Frame,
    tape: &mut Tape,
    fuel: &mut i64,
    mut watcher: Option<&mut W>,
) -> Result<Exit, OutOfMemory> {
    let mut pc = start.pc;
    let mut frame = Registers::new(&mut fiber.stack, start.base);
    let mut fuel_left = *fuel;

    // SAFETY: see the module's comment. As `Registers` requires, `frame` is
    // made anew whenever the stack has been borrowed, and no reference to a
    // register is used after a write to it.
    unsafe {
        /// Writes an instruction's result, and goes on to the next instruction.
        macro_rules! finish {
            ($register:expr, $value:expr) => {{
                frame.put($register, $value);
                continue;
            }};
        }
        /// Skips some instructions.
        macro_rules! jump {
            ($offset:expr) => {{
                pc = pc.offset($offset as isize);
                continue;
            }};
        }
        /// The running call, in the form in which it can be taken up later.
        macro_rules! saved {
            () => {
                Frame { pc, base: frame.base(fiber.stack.as_ptr()) }
            };
        }
        /// Leaves the loop so that the fiber can go on later.
        macro_rules! suspend {
            ($exit:expr) => {{
                fiber.suspended = Some(saved!());
                *fuel = fuel_left;
                return Ok($exit);
            }};
        }
        /// Counts some steps, and goes on if there is fuel left. Every call and
        /// every general case ends here, so no loop escapes the count.
        macro_rules! spend {
            ($steps:expr) => {{
                fuel_left -= $steps as i64;
                if fuel_left < 0 {
                    suspend!(Exit::OutOfFuel);
                }
                continue;
            }};
        }
        /// Runs safe code that borrows the stack, and may even move it.
        macro_rules! with_stack {
            (|$base:ident| $work:expr) => {{
                let $base = frame.base(fiber.stack.as_ptr());
                let result: Result<_, OutOfMemory> = $work;
                frame = Registers::new(&mut fiber.stack, $base);
                result.inspect_err(|_| *fuel = fuel_left)?
            }};
        }
        /// Runs safe code on the running call, at the current instruction.
        macro_rules! with_call {
            (|$call:pat_param| $work:expr) => {
                with_stack!(|base| {
                    let $call = ActiveCall::new(&mut fiber.stack, base, pc.sub(1), tape);
                    $work
                })
            };
        }
        /// Finds the callee in the register `base`. If that is stuck, the call
        /// is recorded as stuck too, and the loop goes on past it.
        macro_rules! resolve {
            ($base:ident, $count:ident, $convention:ident, $is_trusted:ident) => {{
                // A guard with nothing to check needs no frame. But the caller
                // trusted the guard's type, not that of the function inside.
                if let Some(inner) =
                    call::inside_idle_guard(frame.get($base), $is_trusted)
                {
                    frame.put($base, inner.clone());
                    $is_trusted = false;
                }

                // Either the function wants its argument whole, or it is stuck.
                if !call::accepts(frame.get($base), $convention) {
                    if !with_call!(|mut call| Ok(call.prepare_call(
                        $base,
                        $count,
                        $convention
                    ))) {
                        continue;
                    }
                    $convention = Convention::WHOLE;
                    $count = 1;
                }
                (Callee::of(frame.get($base), $convention, $is_trusted), $count)
            }};
        }
        /// Does something only in a watched run.
        macro_rules! if_watched {
            (|$watcher:ident| $work:expr) => {
                if IS_WATCHED && let Some($watcher) = watcher.as_deref_mut() {
                    $work
                }
            };
        }
        /// What a watcher is to hear of the call that this instruction makes.
        /// It must be taken before the frame changes.
        macro_rules! passing {
            ($convention:expr, $is_trusted:expr) => {
                Passing {
                    convention: $convention,
                    is_trusted: $is_trusted,
                    site: if IS_WATCHED {
                        watch::site(frame.running(), pc.sub(1))
                    } else {
                        None
                    },
                }
            };
        }
        /// Starts a callee whose arguments are in the current frame.
        macro_rules! enter {
            ($callee:expr) => {{
                let Callee { entry, registers, weight } = $callee;
                if !frame.has_room(registers) {
                    with_stack!(|base| fiber.grow(base + registers as usize));
                }
                pc = entry;
                spend!(weight)
            }};
        }
        /// In a watched run, starts the current frame as its watcher wishes.
        macro_rules! enter_if_watched {
            ($passing:expr) => {
                if_watched!(|watcher| {
                    let height = fiber.callers.len();
                    enter!(with_stack!(|base| Ok(watch::enter(
                        watcher,
                        &mut fiber.stack,
                        base,
                        height,
                        $passing
                    ))))
                })
            };
        }
        /// Applies an operator to two small `Int`s, unless it gives `None`.
        macro_rules! on_ints {
            ($to:ident, $left:ident, literal $right:ident, $operator:expr) => {
                if let Some(left) = frame.get($left).as_int()
                    && let Some(result) = $operator(left, $right.into())
                {
                    finish!($to, Value::int(result))
                }
            };
            ($to:ident, $left:ident, $right:ident, $operator:expr) => {
                if let Some(right) = frame.get($right).as_int() {
                    on_ints!($to, $left, literal right, $operator)
                }
            };
        }
        /// Applies an operator to two `Float`s.
        macro_rules! on_floats {
            ($to:ident, $left:ident, $right:ident, $operator:expr) => {
                if let Some(left) = frame.get($left).as_float()
                    && let Some(right) = frame.get($right).as_float()
                {
                    finish!($to, Value::float($operator(left, right)))
                }
            };
        }
        /// Writes the result of a quick comparison, if it gave one.
        macro_rules! compare {
            ($to:ident, $comparison:expr) => {
                if let Some(holds) = $comparison {
                    finish!($to, Value::bool(holds))
                }
            };
        }
        /// Branches on a quick comparison, if it gave a result. When it holds,
        /// this skips the `If` that is there for the general case.
        macro_rules! branch {
            ($comparison:expr, $otherwise:ident) => {
                match $comparison {
                    Some(true) => jump!(1),
                    Some(false) => jump!($otherwise),
                    None => {}
                }
            };
        }
        /// Runs a pattern's test, unless the value is stuck.
        macro_rules! test {
            ($from:ident, $otherwise:ident, |$value:ident| $passes:expr) => {{
                let $value = frame.get($from);
                if $passes {
                    continue;
                }
                if !$value.is_stuck() {
                    jump!($otherwise)
                }
            }};
        }

        loop {
            let instruction = &*pc;
            pc = pc.add(1);
            match *instruction {
                // Loads.
                Move { to, from } => finish!(to, frame.get(from).clone()),
                Int { to, value } => finish!(to, Value::int(value)),
                Float { to, value } => finish!(to, Value::float(value)),
                Bool { to, value } => finish!(to, Value::bool(value)),
                Nil { to } => finish!(to, Value::NIL),
                Tag { to, name } => finish!(to, Value::tag(name)),
                Constant { to, index } => {
                    if let Some(function) = frame.running().function() {
                        finish!(to, function.constants[index as usize].clone())
                    }
                }
                Capture { to, index } => {
                    finish!(to, frame.running().captured(index).clone())
                }
                Import { to, index } => {
                    finish!(to, frame.running().activation().import(index).clone())
                }
                Sibling { to, index } => finish!(to, frame.running().sibling(index)),

                // Operators.
                Add { to, left, right } => on_ints!(to, left, right, i64::checked_add),
                Subtract { to, left, right } => {
                    on_ints!(to, left, right, i64::checked_sub)
                }
                Multiply { to, left, right } => {
                    on_ints!(to, left, right, i64::checked_mul)
                }
                Divide { to, left, right } => on_ints!(to, left, right, quick::quotient),
                Modulo { to, left, right } => on_ints!(to, left, right, quick::modulo),
                AddInt { to, left, right } => {
                    on_ints!(to, left, literal right, i64::checked_add)
                }
                SubtractInt { to, left, right } => {
                    on_ints!(to, left, literal right, i64::checked_sub)
                }
                MultiplyInt { to, left, right } => {
                    on_ints!(to, left, literal right, i64::checked_mul)
                }
                DivideInt { to, left, right } => {
                    on_ints!(to, left, literal right, quick::quotient)
                }
                ModuloInt { to, left, right } => {
                    on_ints!(to, left, literal right, quick::modulo)
                }
                AddFloat { to, left, right } => on_floats!(to, left, right, f64::add),
                SubtractFloat { to, left, right } => {
                    on_floats!(to, left, right, f64::sub)
                }
                MultiplyFloat { to, left, right } => {
                    on_floats!(to, left, right, f64::mul)
                }
                DivideFloat { to, left, right } => on_floats!(to, left, right, f64::div),
                Compare { holds, to, left, right } => {
                    let left = frame.get(left);
                    let right = frame.get(right);
                    compare!(to, quick::compare_ints(holds, left, right));
                    compare!(to, quick::compare_strings(holds, left, right));
                }
                CompareFloat { holds, to, left, right } => {
                    let left = frame.get(left);
                    let right = frame.get(right);
                    compare!(to, quick::compare_floats(holds, left, right));
                }
                Word { number, op, to, left, right } => {
                    let left = frame.get(left);
                    let right = frame.get(right);
                    if let Some(result) = quick::on_words(number, op, left, right) {
                        finish!(to, result)
                    }
                }
                Not { to, from } => {
                    if let Some(operand) = frame.get(from).as_bool() {
                        finish!(to, Value::bool(!operand))
                    }
                }
                Project { to, from, index } => {
                    if let Some(field) = frame.get(from).fields().get(index as usize) {
                        finish!(to, field.clone())
                    }
                }
                Field { to, from, label } => {
                    if let Some(field) = quick::field(frame.get(from), label) {
                        finish!(to, field.clone())
                    }
                }
                Builtin { id, first, count } => {
                    let mut work = 0;
                    let arguments = frame.range(first, count);
                    if let Ok(result) = &mut builtins::call(id, arguments, &mut work) {
                        frame.put(first, result.take());
                        spend!(work)
                    }
                }

                // Casts.
                Check { to, from, kinds } if kinds.has(frame.get(from).kind()) => {
                    if to != from {
                        frame.put(to, frame.get(from).clone());
                    }
                    continue;
                }
                // Guarding a closure is common enough to have a quick case.
                Check { to, from, .. } if frame.get(from).kind() == Kind::Closure => {
                    if let Some(guard) = with_call!(|call| Ok(call.guard_as_before(from)))
                    {
                        finish!(to, guard)
                    }
                }
                // These two skip one instruction for `true`, and none for
                // `false`.
                Callable { value } => jump!(frame.get(value).is_callable()),
                Certified { value, fingerprint } => {
                    jump!(certificate::is_certified(frame.get(value), fingerprint))
                }
                Certify { value, fingerprint } => {
                    certificate::certify(frame.get(value), fingerprint);
                    continue;
                }

                // Construction.
                Tuple { first, count, labels } => {
                    finish!(first, Value::tuple(labels, frame.range(first, count)))
                }
                Record { first, count, name } => {
                    let labels = Labels::plain(count as usize);
                    let payload = Value::tuple(labels, frame.range(first, count));
                    finish!(first, Value::variant(name, payload))
                }
                Cons { to, head, tail } => {
                    let head = frame.get(head).clone();
                    let tail = frame.get(tail).clone();
                    finish!(to, Value::cons(head, tail))
                }
                Variant { to, payload, name } => {
                    finish!(to, Value::variant(name, frame.get(payload).clone()))
                }
                Closure { to } => {
                    let closure = with_call!(|call| Ok(call.make_closure()));
                    if_watched!(|watcher| watcher.make(&closure));
                    finish!(to, closure)
                }

                // Branches.
                Jump { to } => jump!(to),
                If { condition, otherwise, stuck } => {
                    match frame.get(condition).as_bool() {
                        Some(true) => continue,
                        Some(false) => jump!(otherwise),
                        None => jump!(stuck),
                    }
                }
                IfCompare { holds, left, right, otherwise } => {
                    let left = frame.get(left);
                    let right = frame.get(right);
                    branch!(quick::compare_ints(holds, left, right), otherwise);
                    branch!(quick::compare_strings(holds, left, right), otherwise);
                }
                IfCompareInt { holds, left, right, otherwise } => {
                    let left = frame.get(left).as_int();
                    branch!(
                        left.map(|left| holds.between(left, right.into())),
                        otherwise
                    );
                }
                IfCompareFloat { holds, left, right, otherwise } => {
                    let left = frame.get(left);
                    let right = frame.get(right);
                    branch!(quick::compare_floats(holds, left, right), otherwise);
                }

                // Patterns.
                IsNil { from, otherwise } => {
                    test!(from, otherwise, |found| found.kind() == Kind::Nil)
                }
                IsInt { from, value, otherwise } => {
                    test!(from, otherwise, |found| found.as_int() == Some(value.into()))
                }
                IsTag { from, name, otherwise } => {
                    test!(from, otherwise, |found| quick::is_named(
                        found,
                        Kind::Tag,
                        name
                    ))
                }
                IsVariant { from, name, otherwise } => {
                    test!(from, otherwise, |found| quick::is_named(
                        found,
                        Kind::Variant,
                        name
                    ))
                }
                IsTuple { from, labels, otherwise } => {
                    test!(from, otherwise, |found| quick::is_tuple(found, labels))
                }
                // The verifier has shown that `from` is not among the registers
                // that these two write, so the fields outlive the writes.
                Uncons { to, from, otherwise } => {
                    let list = frame.get(from);
                    if let Some((head, tail)) = list.as_cons() {
                        frame.put(to, head.clone());
                        finish!(to + 1, tail.clone())
                    }
                    if !list.is_stuck() {
                        jump!(otherwise)
                    }
                }
                Unpack { to, from, count } => {
                    let whole = frame.get(from);
                    let fields = whole.fields();
                    if fields.len() == count as usize && !whole.is_stuck() {
                        for (register, field) in (to..).zip(fields) {
                            frame.put(register, field.clone());
                        }
                        continue;
                    }
                }
                Payload { to, from } => {
                    finish!(to, frame.get(from).payload().unwrap_or_default())
                }

                // Calls.
                Call { mut is_trusted, mut count, base, mut convention } => {
                    let (callee, _) = resolve!(base, count, convention, is_trusted);
                    let passing = passing!(Some(convention), is_trusted);
                    fiber.callers.push(saved!());
                    frame = frame.of_callee(base);
                    enter_if_watched!(passing);
                    enter!(callee)
                }
                TailCall { mut is_trusted, mut count, base, mut convention } => {
                    let (callee, count) = resolve!(base, count, convention, is_trusted);
                    let passing = passing!(Some(convention), is_trusted);
                    frame.replace_frame(base, count);
                    enter_if_watched!(passing);
                    enter!(callee)
                }
                Recurse { weight, base, entry, registers } => {
                    // The new frame needs the closure below it, like any other.
                    frame.put(base, frame.running().clone());
                    let passing = passing!(None, true);
                    fiber.callers.push(saved!());
                    frame = frame.of_callee(base);
                    enter_if_watched!(passing);
                    let entry = pc.offset(entry as isize);
                    enter!(Callee { entry, registers, weight })
                }
                Loop { weight, first, mut moved, entry } => {
                    while moved != 0 {
                        let parameter = moved.trailing_zeros();
                        frame.put(parameter, frame.take(first + parameter));
                        // Clears the lowest bit that is set.
                        moved &= moved - 1;
                    }
                    let passing = passing!(None, true);
                    enter_if_watched!(passing);
                    pc = pc.offset(entry as isize);
                    spend!(weight)
                }
                Return { from } => {
                    if_watched!(|watcher| {
                        watcher.leave(fiber.callers.len(), frame.get(from));
                    });
                    let caller =
                        fiber.callers.pop().expect("the first frame never returns");
                    frame.put_result(frame.take(from));
                    frame = frame.of_caller(fiber.stack.as_mut_ptr(), caller.base);
                    pc = caller.pc;
                    continue;
                }
                EnterGuard if let Some(guard) = frame.running().as_guard() => {
                    frame.put(GUARD_CALL, guard.function.clone());
                    finish!(GUARD_CALL + 1, frame.get(GUARD_ARGUMENT).clone())
                }
                LeaveGuard
                    if let Some(guard) = frame.running().as_guard()
                        && guard
                            .contract
                            .plain_results
                            .has(frame.get(GUARD_CALL).kind()) =>
                {
                    continue;
                }

                // A twin's reports.
                Sample { from } => {
                    if_watched!(|watcher| {
                        let value = Some(frame.get(from));
                        watch::report(watcher, frame.running(), pc.sub(1), value);
                    });
                    continue;
                }
                Reach => {
                    if_watched!(|watcher| {
                        watch::report(watcher, frame.running(), pc.sub(1), None);
                    });
                    continue;
                }

                // Leaving the loop.
                Reuse { to, index } => {
                    fiber.awaited = to;
                    suspend!(Exit::NeedsOperand(index))
                }
                Halt => {
                    *fuel = fuel_left;
                    return Ok(Exit::Done(frame.take(0)));
                }

                // These have no quick case, or it did not apply. Naming them
                // spares the jump table a test of its bounds.
                Binary { .. }
                | Unary { .. }
                | Check { .. }
                | List { .. }
                | IsConstant { .. }
                | Refute { .. }
                | Bind { .. }
                | TypeArgument { .. }
                | EnterTypeFun { .. }
                | CheckArgument
                | EnterGuard
                | LeaveGuard
                | Stuck { .. }
                | Begin { .. }
                | EndRegion { .. }
                | EndOperand { .. }
                | Test { .. }
                | Probe { .. } => {}
            }

            // The hint leaves the processor's registers to the common cases.
            std::hint::cold_path();

            // No instruction that gets here is the last of its code, so there
            // is a next one for a fused comparison to look at.
            let offset = with_call!(|mut call| call.execute(*instruction, *pc));
            if_watched!(|watcher| watcher.read(tape));
            pc = pc.offset(offset as isize);
            spend!(std::mem::take(&mut tape.work))
        }
    }
}
