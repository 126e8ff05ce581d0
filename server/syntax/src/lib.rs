//! Hazel text to a surface tree. Every text has one: what is missing becomes a hole.

pub mod ast;
mod name;

pub use name::Name;
pub use text_size::{TextRange, TextSize};

/// Runs one level of a recursion over a tree, on a new stack segment if this one is nearly full.
#[inline]
pub fn deeper<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(128 << 10, 4 << 20, level)
}
