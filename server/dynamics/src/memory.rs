//! How much memory evaluation holds on this thread, and how much it may.

use std::cell::Cell;

thread_local! {
    static USED: Cell<usize> = const { Cell::new(0) };
    static LIMIT: Cell<usize> = const { Cell::new(1 << 30) };
}

/// An operation would take evaluation past its memory limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OutOfMemory;

/// The bytes that values on this thread take up.
pub fn used() -> usize {
    USED.get()
}

pub(crate) fn set_limit(bytes: usize) {
    LIMIT.set(bytes);
}

#[inline]
pub(crate) fn charge(bytes: usize) {
    USED.set(USED.get().wrapping_add(bytes));
}

#[inline]
pub(crate) fn refund(bytes: usize) {
    USED.set(USED.get().wrapping_sub(bytes));
}

/// Asks before allocating, so that one operation cannot leap far past the limit.
#[inline]
pub(crate) fn reserve(bytes: usize) -> Result<(), OutOfMemory> {
    let fits = bytes < u32::MAX as usize && used().saturating_add(bytes) <= LIMIT.get();
    if fits { Ok(()) } else { Err(OutOfMemory) }
}

/// Memory outside the values, such as a stack, counted for as long as this lives.
#[derive(Default)]
pub(crate) struct Charge(usize);

impl Charge {
    pub fn set(&mut self, bytes: usize) {
        refund(std::mem::replace(&mut self.0, bytes));
        charge(bytes);
    }
}

impl Drop for Charge {
    fn drop(&mut self) {
        refund(self.0);
    }
}
