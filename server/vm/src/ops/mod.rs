//! Operators and matching, which give a value or say why they cannot.
//!
//! Nothing here touches the tape. `1 + 2` gives `3`, `1 + ?` gives
//! [`Stop::Waiting`], and `1 / 0` gives a [`Stop::Fault`]. The caller decides
//! what to make of that: the machine records a stuck operation by way of
//! `around`, and the stepper leaves the term as it is.
//!
//! A parameter named `work` is a count of steps. An operation adds to it in
//! rough proportion to the time that it takes, whether or not it succeeds, so
//! that a budget of steps also bounds a program with huge lists or numbers.
//! Each rate, such as that of bytes copied to a step, is a rough estimate.

mod arithmetic;
mod attempt;
mod difference;
mod equality;
mod ground;
mod matching;
mod operands;
mod operators;

pub use arithmetic::MAX_INTEGER_BITS;
pub(crate) use arithmetic::words;
pub use attempt::{Attempt, Stop};
pub(crate) use attempt::{known, wait_for};
pub use difference::{Turn, UnequalParts, first_difference};
pub use equality::equal;
pub(crate) use ground::closure_type;
pub use ground::ground_of;
pub(crate) use matching::{MatchResult, split, try_match};
pub(crate) use operands::{CONS_BYTES, LabeledValue, field, tuple_fields, whole_list};
pub use operators::{binary, unary};
