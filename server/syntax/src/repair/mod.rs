//! Guesses what a text whose delimiters do not match was meant to say.
//!
//! The grammar takes any text, but it does so greedily: a tile that lacks its
//! closer runs on for as long as it can, and a stray token ends every tile
//! around it. So such a text is given a [`patch`] that makes its delimiters
//! match, and the patched text is parsed in its place:
//!
//! ```text
//! let f = fun x ->        let f = fun x ->
//!   let a = abs(x           let a = abs(x ) in
//!   a + x ]                 a + x
//! in f(1)                 in f(1)
//! ```
//!
//! The text is first reduced to [`lexeme`]s. The [`matcher`] reads those as the
//! grammar would, by the table in [`form`], with its open tiles on a [`stack`].
//! [`regions`] uses it to find the items that have a defect. Around each, the
//! [`search`] extends each [`guess`] by [`moves`], some of them prompted by
//! [`clues`], and takes the guess whose [`cost`] is least. A large part of that
//! is the [`liveness`] of variables.
//!
//! A text whose delimiters and quotes all match gets no patch, however it is
//! indented.

mod clues;
mod cost;
mod form;
mod guess;
mod lexeme;
mod liveness;
mod matcher;
mod moves;
pub(crate) mod patch;
pub(crate) mod regions;
mod search;
mod stack;
#[cfg(test)]
mod tests;
