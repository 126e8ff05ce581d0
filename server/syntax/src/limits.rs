//! The limits that keep any text from exhausting memory or the native stack.

/// The length of the longest text that is accepted.
pub const MAX_SOURCE_BYTES: usize = 16 << 20;

/// How deeply brackets and other enclosing forms may nest. What lies deeper is
/// reported, and read as a hole.
pub const MAX_NESTING: u32 = 10_000;

/// The stack that one level of a recursion may count on. It must cover all the
/// frames between two calls of [`deeper`], even in a debug build.
const STACK_RESERVE: usize = 128 << 10;

/// The size of each new piece of stack: large enough that few are needed.
const STACK_GROWTH: usize = 4 << 20;

/// Runs one level of a recursion over a tree, on a new piece of stack if the
/// current one is nearly full.
#[inline]
pub fn deeper<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(STACK_RESERVE, STACK_GROWTH, level)
}
