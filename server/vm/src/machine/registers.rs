//! Access to the running frame without bounds checks.
//!
//! Checking each register and jump slows the benchmarks by up to a fifth. The
//! verifier has made those checks once for all, so the machine's loop reads its
//! frame through a bare pointer.
#![allow(unsafe_code)]

use std::slice;

use crate::{bytecode::Register, value::Value};

/// A pointer to the first register of the running frame.
///
/// # Safety
/// Each `unsafe` method here has the same three conditions.
///
/// 1. The stack has been neither moved nor borrowed since [`Registers::new`].
/// 2. The registers that are named lie inside the stack. This holds for those
///    of a verified instruction once the frame [has room](Registers::has_room).
/// 3. A reference that a method gives is not used after its register is
///    written.
#[derive(Clone, Copy)]
pub(super) struct Registers {
    first: *mut Value,
    /// The end of the stack.
    end: *mut Value,
}

impl Registers {
    /// The frame that starts at `base`, which is at least 1.
    #[inline(always)]
    pub fn new(stack: &mut Vec<Value>, base: usize) -> Self {
        let start = stack.as_mut_ptr();
        Self {
            first: start.wrapping_add(base),
            end: start.wrapping_add(stack.len()),
        }
    }

    /// Whether the stack is long enough for a frame of `count` registers here.
    #[inline(always)]
    pub fn has_room(self, count: u32) -> bool {
        self.first.wrapping_add(count as usize) <= self.end
    }

    /// The index of the frame in the stack that starts at `start`.
    #[inline(always)]
    pub unsafe fn base(self, start: *const Value) -> usize {
        // SAFETY: both point into the one stack, by condition 1.
        unsafe { self.first.offset_from_unsigned(start) }
    }

    /// The frame of a call whose function is in the register `function`.
    #[inline(always)]
    pub fn of_callee(self, function: Register) -> Self {
        Self {
            first: self.first.wrapping_add(function as usize + 1),
            end: self.end,
        }
    }

    /// The frame at `base` in the stack that starts at `start`.
    #[inline(always)]
    pub fn of_caller(self, start: *mut Value, base: usize) -> Self {
        Self { first: start.wrapping_add(base), end: self.end }
    }

    #[inline(always)]
    pub unsafe fn get<'a>(self, register: Register) -> &'a Value {
        // SAFETY: the type's conditions.
        unsafe { &*self.first.add(register as usize) }
    }

    /// Writes a register, and drops its old value.
    #[inline(always)]
    pub unsafe fn put(self, register: Register, value: Value) {
        // SAFETY: the type's conditions.
        drop(unsafe { self.first.add(register as usize).replace(value) });
    }

    /// Moves the value out of a register. See [`Value::take`].
    #[inline(always)]
    pub unsafe fn take(self, register: Register) -> Value {
        // SAFETY: the type's conditions.
        unsafe { (*self.first.add(register as usize)).take() }
    }

    /// `count` consecutive registers.
    #[inline(always)]
    pub unsafe fn range<'a>(self, first: Register, count: u32) -> &'a mut [Value] {
        // SAFETY: the type's conditions.
        unsafe {
            slice::from_raw_parts_mut(self.first.add(first as usize), count as usize)
        }
    }

    /// The closure or guard that is running, which lies just below its frame.
    #[inline(always)]
    pub unsafe fn running<'a>(self) -> &'a Value {
        // SAFETY: the type's conditions, and no frame starts at index 0.
        unsafe { &*self.first.sub(1) }
    }

    /// Replaces the running function with its result. That may free its code.
    #[inline(always)]
    pub unsafe fn put_result(self, result: Value) {
        // SAFETY: as for `running`.
        drop(unsafe { self.first.sub(1).replace(result) });
    }

    /// For a tail call: moves the function in the register `function` to the
    /// place of the running one, and its `count` arguments to the first
    /// registers. That may free the running code.
    #[inline(always)]
    pub unsafe fn replace_frame(self, function: Register, count: u8) {
        // Every value moves down, so going upwards overwrites none too early.
        for index in 0..=usize::from(count) {
            // SAFETY: as for `running`. Each target is below its source.
            unsafe {
                let value = (*self.first.add(function as usize + index)).take();
                drop(self.first.sub(1).add(index).replace(value));
            }
        }
    }
}
