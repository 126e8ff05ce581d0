//! The loop that runs the common case of each instruction.
//!
//! This is `unsafe` to leave out the bounds checks on registers and on the program counter, which
//! slow the benchmarks by up to a fifth. Both rest on what [`Function`](crate::compile::Function)
//! promises, and on each call making room for the callee's registers. Nothing rests on types: every
//! instruction tests the tags that it reads.
#![allow(unsafe_code)]

use std::mem::take;

use filbert_statics::Labels;

use super::{Exit, Fiber, Frame, GUARD, GUARD_REGISTERS, general::Window};
use crate::{
    Kind, Value, builtins,
    compile::code::{EQUAL, GREATER, Instruction::*, LESS, UNEQUAL, WHOLE},
    memory::OutOfMemory,
    ops,
    tape::Tape,
    value::Guard,
};

#[inline(always)]
fn holds_between<T: PartialOrd>(holds: u8, left: T, right: T) -> bool {
    let ordering = (u8::from(left < right) * LESS)
        | (u8::from(left == right) * EQUAL)
        | (u8::from(left > right) * GREATER);
    holds & ordering != 0
}

/// `==` or `!=` on strings, which no other comparison takes.
#[inline(always)]
fn holds_between_texts(holds: u8, left: &Value, right: &Value) -> Option<bool> {
    let (left, right) = (left.as_str()?, right.as_str()?);
    // A long comparison must be counted as work, and is left to the general case.
    (matches!(holds, EQUAL | UNEQUAL) && left.len() < 256)
        .then(|| (left == right) == (holds == EQUAL))
}

#[inline(always)]
fn modulo(dividend: i64, divisor: i64) -> Option<i64> {
    match (u32::try_from(dividend), u32::try_from(divisor)) {
        (_, Ok(divisor)) if divisor.is_power_of_two() => {
            Some(dividend & i64::from(divisor - 1))
        }
        // On many processors, dividing 32 bits is several times quicker.
        (Ok(dividend), Ok(divisor @ 1..)) => Some((dividend % divisor).into()),
        _ => (divisor > 0).then(|| dividend.rem_euclid(divisor)),
    }
}

#[inline(always)]
fn quotient(dividend: i64, divisor: i64) -> Option<i64> {
    match (u32::try_from(dividend), u32::try_from(divisor)) {
        (_, Ok(divisor)) if divisor.is_power_of_two() && dividend >= 0 => {
            Some(dividend >> divisor.ilog2())
        }
        (Ok(dividend), Ok(divisor @ 1..)) => Some((dividend / divisor).into()),
        _ => dividend.checked_div(divisor),
    }
}

impl Fiber {
    /// Runs until the fuel is used up, which may leave it a little below zero.
    pub fn run(&mut self, tape: &mut Tape, tank: &mut i64) -> Result<Exit, OutOfMemory> {
        let (mut pc, mut fuel) = (self.frame.pc, *tank);
        // SAFETY: see the module's comment. `regs` and `limit` are derived anew whenever the stack
        // has been borrowed, and no reference to a register lives across a write to it.
        unsafe {
            let mut regs = self.stack.as_mut_ptr().add(self.frame.base);
            let mut limit = self.stack.as_mut_ptr().add(self.stack.len());
            macro_rules! get {
                ($register:expr) => {
                    (&*regs.add($register as usize))
                };
            }
            macro_rules! slot {
                ($register:expr) => {
                    (&mut *regs.add($register as usize))
                };
            }
            macro_rules! owner {
                () => {
                    (&*regs.sub(1))
                };
            }
            macro_rules! span {
                ($first:expr, $count:expr) => {
                    std::slice::from_raw_parts_mut(
                        regs.add($first as usize),
                        $count as usize,
                    )
                };
            }
            macro_rules! put {
                ($register:expr, $value:expr) => {{
                    let value = $value;
                    drop(regs.add($register as usize).replace(value));
                }};
            }
            macro_rules! finish {
                ($register:expr, $value:expr) => {{
                    put!($register, $value);
                    continue;
                }};
            }
            macro_rules! jump {
                ($offset:expr) => {{
                    pc = pc.offset($offset as isize);
                    continue;
                }};
            }
            macro_rules! base {
                () => {
                    regs.offset_from_unsigned(self.stack.as_ptr())
                };
            }
            /// Runs something that borrows the stack.
            macro_rules! aside {
                ($base:ident => $work:expr) => {{
                    let $base = base!();
                    let result = $work;
                    regs = self.stack.as_mut_ptr().add($base);
                    limit = self.stack.as_mut_ptr().add(self.stack.len());
                    result.inspect_err(|_: &OutOfMemory| *tank = fuel)?
                }};
            }
            macro_rules! exit {
                ($exit:expr) => {{
                    (self.frame, *tank) = (Frame { pc, base: base!() }, fuel);
                    return Ok($exit);
                }};
            }
            macro_rules! spend {
                ($steps:expr) => {{
                    fuel -= $steps as i64;
                    if fuel < 0 {
                        exit!(Exit::OutOfFuel);
                    }
                    continue;
                }};
            }
            macro_rules! make_room {
                ($registers:expr) => {
                    if regs.wrapping_add($registers as usize) > limit {
                        aside!(base => self.grow(base + $registers as usize));
                    }
                };
            }
            macro_rules! push_frame {
                ($callee:expr) => {
                    self.callers.push(Frame { pc, base: base!() });
                    regs = regs.add($callee as usize + 1);
                };
            }
            macro_rules! window {
                ($base:expr) => {
                    Window::new(&mut self.stack, $base, pc.sub(1), tape)
                };
            }
            /// The entry, registers and weight of a call, whose arguments it adapts if need be.
            macro_rules! resolve {
                ($base:expr, $count:ident, $signature:expr, $is_trusted:expr) => {{
                    let (mut signature, mut is_trusted) = ($signature, $is_trusted);
                    if let Some(guard) = get!($base).get::<Guard>().filter(|guard| guard.contract.is_idle(is_trusted)) {
                        put!($base, guard.function.clone());
                        is_trusted = false;
                    }
                    let fits = match get!($base).function() {
                        Some(f) => f.signature == signature || signature == WHOLE,
                        None => signature == WHOLE && get!($base).is_function(),
                    };
                    if !fits {
                        if !aside!(base => window!(base).prepare_call($base, $count, signature)) {
                            continue;
                        }
                        (signature, $count) = (WHOLE, 1);
                    }
                    match get!($base).function() {
                        Some(f) => {
                            let entry = f.entries[usize::from(f.signature == signature)][usize::from(is_trusted)];
                            (f.code.as_ptr().add(entry as usize), f.registers, f.weight)
                        }
                        None => {
                            let checks = |guard: &Guard| guard.contract.checks_argument[usize::from(is_trusted)];
                            let entry = usize::from(!get!($base).get().is_some_and(checks));
                            (GUARD.as_ptr().add(entry), GUARD_REGISTERS, 2)
                        }
                    }
                }};
            }
            macro_rules! int {
                ($to:expr, $left:expr, $right:expr, $op:expr) => {
                    if let (Some(a), Some(b)) = (get!($left).as_int(), $right)
                        && let Some(n) = $op(a, b)
                    {
                        finish!($to, Value::int(n))
                    }
                };
            }
            macro_rules! float {
                ($to:expr, $left:ident $op:tt $right:ident) => {
                    if let (Some(a), Some(b)) = (get!($left).as_float(), get!($right).as_float()) {
                        finish!($to, Value::float(a $op b))
                    }
                };
            }
            macro_rules! branch {
                ($holds:expr, $left:expr, $right:expr, $otherwise:expr) => {
                    if let (Some(a), Some(b)) = ($left, $right) {
                        if holds_between($holds, a, b) {
                            jump!(1)
                        } else {
                            jump!($otherwise)
                        }
                    }
                };
            }
            macro_rules! test {
                ($value:ident = $from:expr, $passes:expr, $otherwise:expr) => {{
                    let $value = get!($from);
                    if $passes {
                        continue;
                    } else if !$value.is_stuck() {
                        jump!($otherwise)
                    }
                }};
            }

            loop {
                let instruction = &*pc;
                pc = pc.add(1);
                // An arm that falls through leaves the instruction to the general case.
                match *instruction {
                    Move { to, from } => finish!(to, get!(from).clone()),
                    Int { to, value } => finish!(to, Value::int(value)),
                    Float { to, value } => finish!(to, Value::float(value)),
                    Bool { to, value } => finish!(to, Value::bool(value)),
                    Nil { to } => finish!(to, Value::NIL),
                    Tag { to, name } => finish!(to, Value::tag(name)),
                    Constant { to, index } => {
                        if let Some(function) = owner!().function() {
                            finish!(to, function.constants[index as usize].clone())
                        }
                    }
                    Capture { to, index } => {
                        finish!(to, owner!().fields()[index as usize].clone())
                    }
                    Import { to, index } => {
                        finish!(to, owner!().fields()[0].fields()[index as usize].clone())
                    }
                    Sibling { to, index } => finish!(to, owner!().sibling(index)),

                    Add { to, left, right } => {
                        int!(to, left, get!(right).as_int(), i64::checked_add)
                    }
                    Subtract { to, left, right } => {
                        int!(to, left, get!(right).as_int(), i64::checked_sub)
                    }
                    Multiply { to, left, right } => {
                        int!(to, left, get!(right).as_int(), i64::checked_mul)
                    }
                    Divide { to, left, right } => {
                        int!(to, left, get!(right).as_int(), quotient)
                    }
                    Modulo { to, left, right } => {
                        int!(to, left, get!(right).as_int(), modulo)
                    }
                    AddInt { to, left, right } => {
                        int!(to, left, Some(right.into()), i64::checked_add)
                    }
                    SubtractInt { to, left, right } => {
                        int!(to, left, Some(right.into()), i64::checked_sub)
                    }
                    MultiplyInt { to, left, right } => {
                        int!(to, left, Some(right.into()), i64::checked_mul)
                    }
                    DivideInt { to, left, right } => {
                        int!(to, left, Some(right.into()), quotient)
                    }
                    ModuloInt { to, left, right } => {
                        int!(to, left, Some(right.into()), modulo)
                    }
                    AddFloat { to, left, right } => float!(to, left + right),
                    SubtractFloat { to, left, right } => float!(to, left - right),
                    MultiplyFloat { to, left, right } => float!(to, left * right),
                    DivideFloat { to, left, right } => float!(to, left / right),
                    Compare { holds, to, left, right } => {
                        if let (Some(a), Some(b)) =
                            (get!(left).as_int(), get!(right).as_int())
                        {
                            finish!(to, Value::bool(holds_between(holds, a, b)))
                        }
                        if let Some(is_true) =
                            holds_between_texts(holds, get!(left), get!(right))
                        {
                            finish!(to, Value::bool(is_true))
                        }
                    }
                    CompareFloat { holds, to, left, right } => {
                        if let (Some(a), Some(b)) =
                            (get!(left).as_float(), get!(right).as_float())
                        {
                            finish!(to, Value::bool(holds_between(holds, a, b)))
                        }
                    }
                    Word { number, op, to, left, right } => {
                        let word = |value: &Value| {
                            value.as_word().filter(|_| value.number() == Some(number))
                        };
                        if let (Some(a), Some(b)) = (word(get!(left)), word(get!(right)))
                            && let Some(result) = ops::words(number, op, a, b)
                        {
                            finish!(to, result)
                        }
                    }
                    Not { to, from } => {
                        if let Some(b) = get!(from).as_bool() {
                            finish!(to, Value::bool(!b))
                        }
                    }
                    Builtin { id, first, count } => {
                        let mut work = 0;
                        if let Ok(value) =
                            &mut builtins::call(id, span!(first, count), &mut work)
                        {
                            put!(first, value.take());
                            spend!(work)
                        }
                    }
                    Callable { value } => jump!(get!(value).is_callable()),
                    Certified { value, fingerprint } => {
                        jump!(get!(value).is_certified(fingerprint))
                    }
                    Certify { value, fingerprint } => {
                        get!(value).certify(fingerprint);
                        continue;
                    }
                    Closure { to } => {
                        let closure = aside!(base => Ok(window!(base).closure()));
                        finish!(to, closure)
                    }
                    Project { to, from, index } => {
                        if let Some(field) = get!(from).fields().get(index as usize) {
                            finish!(to, field.clone())
                        }
                    }
                    Field { to, from, label } => {
                        if let Some(index) =
                            get!(from).labels().and_then(|all| all.position(label))
                        {
                            finish!(to, get!(from).fields()[index].clone())
                        }
                    }
                    Check { to, from, kinds } if kinds.admits(get!(from)) => {
                        if to != from {
                            put!(to, get!(from).clone());
                        }
                        continue;
                    }
                    Check { to, from, .. } if get!(from).kind() == Kind::Closure => {
                        if let Some(guarded) =
                            aside!(base => Ok(window!(base).guarded(from)))
                        {
                            finish!(to, guarded)
                        }
                    }

                    Tuple { first, count, labels } => {
                        finish!(
                            first,
                            Value::tuple(Labels::from_raw(labels), span!(first, count))
                        )
                    }
                    Record { first, count, name } => {
                        finish!(
                            first,
                            Value::variant(
                                name,
                                Value::tuple(
                                    Labels::plain(count as usize),
                                    span!(first, count)
                                )
                            )
                        )
                    }
                    Cons { to, head, tail } => {
                        finish!(to, Value::cons(get!(head).clone(), get!(tail).clone()))
                    }
                    Variant { to, payload, name } => {
                        finish!(to, Value::variant(name, get!(payload).clone()))
                    }

                    Jump { to } => jump!(to),
                    If { condition, otherwise, stuck } => match get!(condition).as_bool()
                    {
                        Some(true) => continue,
                        Some(false) => jump!(otherwise),
                        None => jump!(stuck),
                    },
                    IfCompare { holds, left, right, otherwise } => {
                        branch!(
                            holds,
                            get!(left).as_int(),
                            get!(right).as_int(),
                            otherwise
                        );
                        if let Some(is_true) =
                            holds_between_texts(holds, get!(left), get!(right))
                        {
                            jump!(if is_true { 1 } else { otherwise })
                        }
                    }
                    IfCompareInt { holds, left, right, otherwise } => {
                        branch!(holds, get!(left).as_int(), Some(right.into()), otherwise)
                    }
                    IfCompareFloat { holds, left, right, otherwise } => {
                        branch!(
                            holds,
                            get!(left).as_float(),
                            get!(right).as_float(),
                            otherwise
                        )
                    }

                    IsNil { from, otherwise } => {
                        test!(v = from, v.kind() == Kind::Nil, otherwise)
                    }
                    IsInt { from, value, otherwise } => {
                        test!(v = from, v.as_int() == Some(value.into()), otherwise)
                    }
                    IsTag { from, name, otherwise } => {
                        test!(
                            v = from,
                            v.kind() == Kind::Tag && v.detail() == name,
                            otherwise
                        )
                    }
                    IsVariant { from, name, otherwise } => {
                        test!(
                            v = from,
                            v.kind() == Kind::Variant && v.detail() == name,
                            otherwise
                        )
                    }
                    IsTuple { from, labels, otherwise } => {
                        test!(
                            v = from,
                            v.labels().is_some_and(|found| found.to_raw() == labels
                                || Labels::from_raw(labels).admits(found)),
                            otherwise
                        )
                    }
                    Uncons { to, from, otherwise } => {
                        if let Some((head, tail)) = get!(from).as_cons() {
                            put!(to, head.clone());
                            finish!(to + 1, tail.clone())
                        } else if !get!(from).is_stuck() {
                            jump!(otherwise)
                        }
                    }
                    Unpack { to, from, count } => {
                        let fields = get!(from).fields();
                        if fields.len() == count as usize && !get!(from).is_stuck() {
                            (to..)
                                .zip(fields)
                                .for_each(|(to, field)| put!(to, field.clone()));
                            continue;
                        }
                    }
                    Payload { to, from } => {
                        finish!(to, get!(from).payload().unwrap_or_default())
                    }

                    Call { is_trusted, mut count, base, signature } => {
                        let (entry, registers, weight) =
                            resolve!(base, count, signature, is_trusted);
                        let _ = count;
                        push_frame!(base);
                        make_room!(registers);
                        pc = entry;
                        spend!(weight)
                    }
                    TailCall { is_trusted, mut count, base, signature } => {
                        let (entry, registers, weight) =
                            resolve!(base, count, signature, is_trusted);
                        for index in 0..=usize::from(count) {
                            let value = slot!(base as usize + index).take();
                            drop(regs.sub(1).add(index).replace(value));
                        }
                        make_room!(registers);
                        pc = entry;
                        spend!(weight)
                    }
                    Recurse { weight, base, entry, registers } => {
                        put!(base, owner!().clone());
                        push_frame!(base);
                        make_room!(registers);
                        pc = pc.offset(entry as isize);
                        spend!(weight)
                    }
                    Loop { weight, first, mut moved, entry } => {
                        while moved != 0 {
                            let index = moved.trailing_zeros();
                            put!(index, slot!(first + index).take());
                            moved &= moved - 1;
                        }
                        pc = pc.offset(entry as isize);
                        spend!(weight)
                    }
                    Return { from } => {
                        let caller = self
                            .callers
                            .pop()
                            .expect("the first frame halts and never returns");
                        drop(regs.sub(1).replace(slot!(from).take()));
                        (pc, regs) =
                            (caller.pc, self.stack.as_mut_ptr().add(caller.base));
                        continue;
                    }
                    EnterGuard if let Some(guard) = owner!().get::<Guard>() => {
                        put!(1, guard.function.clone());
                        finish!(2, get!(0).clone())
                    }
                    LeaveGuard
                        if let Some(guard) = owner!().get::<Guard>()
                            && guard.contract.plain_results.admits(get!(1)) =>
                    {
                        continue;
                    }
                    Kept { to, index } => {
                        self.awaited = to;
                        exit!(Exit::Kept(index))
                    }
                    Halt => exit!(Exit::Done(slot!(0).take())),
                    // Naming these spares the jump table a test of its bounds.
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
                let offset = aside!(base => window!(base).execute(*instruction, *pc));
                pc = pc.offset(offset as isize);
                spend!(take(&mut tape.work))
            }
        }
    }
}
