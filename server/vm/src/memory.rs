//! Counts the memory that evaluation holds on this thread, against a limit.
//!
//! Values never leave their thread, so the count is a plain thread-local
//! number. Allocating a value only adds to it and cannot fail. The limit is
//! enforced by [`reserve`], which is called between slices of a run and before
//! any single operation that may allocate much.

use std::cell::Cell;

/// The limit until a session sets its own: 1 GiB.
const DEFAULT_LIMIT: usize = 1 << 30;

/// A value's block stores its length in 32 bits, so no one allocation may
/// reach this size.
const BLOCK_LIMIT: usize = u32::MAX as usize;

thread_local! {
    static USED: Cell<usize> = const { Cell::new(0) };
    static LIMIT: Cell<usize> = const { Cell::new(DEFAULT_LIMIT) };
}

/// An operation would take evaluation past its memory limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OutOfMemory;

/// The bytes that values on this thread take up.
pub fn used() -> usize {
    USED.get()
}

/// Sets how many bytes evaluation on this thread may hold.
pub fn set_limit(bytes: usize) {
    LIMIT.set(bytes);
}

/// Counts bytes that have been allocated.
#[inline]
pub(crate) fn charge(bytes: usize) {
    USED.set(USED.get().wrapping_add(bytes));
}

/// Stops counting bytes that have been freed.
#[inline]
pub(crate) fn refund(bytes: usize) {
    USED.set(USED.get().wrapping_sub(bytes));
}

/// Asks whether `bytes` more would fit, so that one operation cannot leap far
/// past the limit. It counts nothing itself.
#[inline]
pub fn reserve(bytes: usize) -> Result<(), OutOfMemory> {
    let fits = bytes < BLOCK_LIMIT && used().saturating_add(bytes) <= LIMIT.get();
    if fits { Ok(()) } else { Err(OutOfMemory) }
}

/// Counts memory outside the values, such as a stack, until it is dropped.
#[derive(Default)]
pub struct Charge {
    bytes: usize,
}

impl Charge {
    /// Counts `bytes` in place of whatever this counted before.
    pub fn set(&mut self, bytes: usize) {
        refund(self.bytes);
        charge(bytes);
        self.bytes = bytes;
    }
}

impl Drop for Charge {
    fn drop(&mut self) {
        refund(self.bytes);
    }
}
