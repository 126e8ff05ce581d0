//! Runs one item, afresh or by resuming an earlier run of it.
//!
//! This is the paper's *fill-and-resume*: to fill a hole in a program's result
//! and go on evaluating gives the same value as to run the filled program. The
//! paper substitutes the fill into the result. Here a run has a tape of its
//! stuck operations, and resuming tries each of them again. The program
//!
//! ```text
//! let f = fun n -> (slow(n), double(?)) in f(30)
//! ```
//!
//! evaluates to `(832040, ? * 2)`. When `n + 1` is typed into the hole:
//!
//! | | Old tape | What resuming does | New value |
//! |---|---|---|---|
//! | 0 | the hole, where `n` is 30 | evaluates `n + 1` there | 31 |
//! | 1 | entry 0 `* 2` | multiplies | 62 |
//!
//! The old result is then rebuilt with the new value of entry 1. `slow(n)` met
//! no hole, so it is not on the tape and does not run again.
//!
//! | File | Job |
//! |---|---|
//! | `run` | A finished run, and what has become of older ones. |
//! | `diff` | Finds whether new code is old code with holes filled. |
//! | `region` | Finds the operands that an edit around a hole has kept. |
//! | `code_map` | Takes a term or a variable of old code to its counterpart. |
//! | `migrate` | Carries a value of an old run over to the new one. |
//! | `replay` | Tries one entry of the old tape again. |
//! | `runner` | Drives the machine and the replay, a slice at a time. |
//!
//! Resuming is only a short cut. If it meets something that has no counterpart
//! in the new program, the item runs afresh.

mod code_map;
mod diff;
mod migrate;
mod region;
mod replay;
mod run;
mod runner;

pub(crate) use diff::CodeChange;
pub(crate) use run::{Run, Successor, Successors};
pub(crate) use runner::{Runner, SLICE_STEPS, SliceEnd};
