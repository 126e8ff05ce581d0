//! Finds out what happened in any call, by running its item again.
//!
//! The language is pure, so an ordinary run need record nothing. A question
//! such as "what was `total` in the second call of `mean`?" gets an *observer*,
//! which watches a *rerun* of one item and keeps only its answer. Memory thus
//! follows the depth of the calls, and not their number.
//!
//! A rerun has the very imports of the run that it repeats, so no other item
//! runs again. Its hole instances take the ids of that run's, and so print with
//! the same labels.
//!
//! | File | Job |
//! |---|---|
//! | `nesting` | Which function each term of an item is in. |
//! | `stack` | The calls that are under way in a rerun. |
//! | `observers` | One observer for each kind of question. |
//! | `rerun` | Runs an item under the eyes of some observers. |
//! | `tracer` | Remembers answers, and decides which rerun is next. |

mod nesting;
pub(crate) mod observers;
mod rerun;
mod stack;
mod tracer;

pub use nesting::Nesting;
pub(crate) use rerun::Subject;
pub use stack::Call;
pub(crate) use tracer::Extent;
pub use tracer::{Pending, Traced, Tracer};
