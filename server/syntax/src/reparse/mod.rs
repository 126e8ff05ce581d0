//! Drives the parser, and after an edit reparses as little as it can.
//!
//! A [`Source`](source::Source) sums up its edits as one [`damage`]. When asked
//! for a [`file`](mod@file), it looks for a [`window`]: a few items around the
//! damage that can be parsed alone, and spliced into the [`last_parse`]. If
//! there is none, it parses the whole text. Either way, [`reading`] takes the
//! text to its items.
//!
//! The result always equals that of a fresh parse. Whenever that is in doubt,
//! the window is refused.

mod damage;
pub(crate) mod file;
mod last_parse;
mod reading;
pub(crate) mod source;
mod window;
