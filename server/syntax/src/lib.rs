//! Hazel text to a surface tree. Every text has one: what is missing becomes a
//! hole, so `2 *` is read as `2 * ?`.
//!
//! [`parse`] reads a text once, and a [`Source`] follows it through edits. Both
//! give a [`File`]: a flat list of top-level [items](ast::Item), and the
//! problems that were found.
//!
//! # How a text is read
//!
//! 1. The tree-sitter grammar matches delimiters and nothing more. Where one is
//!    lacking it supplies a token of zero width, so it takes any text.
//! 2. If the delimiters do not match, `repair` finds the likeliest patch that
//!    makes them, and the patched text is parsed instead.
//! 3. `tiles` turns the tree into flat rows of tokens and *tiles*. A tile is a
//!    form with fixed delimiters, such as `( … )` or `let … = … in`.
//! 4. `lower` applies precedence to the rows, and builds the [`ast`].
//! 5. `reparse` drives those steps. After an edit it tries to repeat them for
//!    only a few items.
//!
//! Each of those modules uses only the ones before it, which is also the best
//! order in which to read them.

pub mod ast;
mod encoding;
mod indent;
mod limits;
mod lower;
mod name;
mod operators;
mod placed_item;
mod problem;
mod quoting;
mod repair;
mod reparse;
mod tiles;
mod tokens;

pub use encoding::{DecodeError, Encoding, decode};
pub use limits::{MAX_NESTING, MAX_SOURCE_BYTES, deeper};
pub use name::{Name, spell_label};
pub use operators::{Level, Side};
pub use placed_item::PlacedItem;
pub use problem::{Mend, SyntaxProblem};
#[doc(hidden)]
pub use quoting::{quote_label, quote_string};
pub use reparse::{
    file::File,
    source::{Source, parse},
};
pub use text_size::{TextRange, TextSize};
pub use tokens::{KEYWORDS, Token, TokenKind};
