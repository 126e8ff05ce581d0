//! Hazel text to a surface tree. Every text has one: what is missing becomes a hole.

pub mod ast;
mod derailment;
mod encoding;
mod layout;
mod lower;
mod name;
mod operators;
mod problem;
mod reading;
mod source;
mod tiles;
mod tokens;
mod window;

pub use encoding::{DecodeError, Encoding, decode};
pub use name::{Name, spell_label};
pub use operators::{Level, Side};
pub use problem::{Mend, SyntaxProblem};
pub use source::{File, PlacedItem, Source, parse};
pub use text_size::{TextRange, TextSize};
pub use tokens::{KEYWORDS, Token, TokenKind};

/// Longer texts are refused.
pub const MAX_SOURCE_BYTES: usize = 16 << 20;

/// What lies deeper in brackets and other enclosing forms is read as a hole.
pub const MAX_NESTING: u32 = 10_000;

/// Runs one level of a recursion over a tree, on a new stack segment if this one is nearly full.
#[inline]
pub fn deeper<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(128 << 10, 4 << 20, level)
}
