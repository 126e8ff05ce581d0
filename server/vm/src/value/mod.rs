//! Run-time values.
//!
//! A [`Value`] is two words: a tag, and either a scalar or a pointer to a block
//! with a reference count. Values never change, and a closure reaches the
//! functions of its own recursive group by index, so there are no cycles and
//! counting frees everything.
//!
//! Besides data and functions, a value may be a [`StuckOp`], which stands for
//! the result of an operation that could not proceed. That is the paper's
//! *indeterminate* result. Data may hold such values, as `[1, ? + 1]` does.
//!
//! `heap` has the layout and all of this folder's `unsafe` code. The other
//! files are safe code on top of it.

mod activation;
pub(crate) mod certificate;
mod data;
mod function;
mod guard;
mod heap;
pub mod placeholder;
mod stuck;

pub use activation::{Activation, ItemCode, RunId, RunTerm, Thunk};
pub use data::Elements;
pub(crate) use function::Function;
pub use function::{Closure, Group, Sampling};
pub use guard::{Contract, Guard};
pub use heap::{Identity, Value};
pub use stuck::{Fault, Op, Operands, Site, StuckId, StuckOp};
