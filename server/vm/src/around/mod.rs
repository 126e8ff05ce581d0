//! Operators, casts and patterns that go around what is stuck.
//!
//! An operation in `ops` or `builtins` may give no value. Its counterpart here
//! then records it on the tape, and gives the stuck operation as the value. So
//! `(1 + ?, 2 * 3)` goes on to be `(1 + ?, 6)`. Only running out of memory ends
//! the run.
//!
//! The machine calls these functions when an instruction's quick path does not
//! apply, and resumption calls them to try a stuck operation again. Most take
//! the operation's site as a closure, so that an operation that proceeds does
//! not pay for making one.

mod bind;
mod cast;
mod operations;

pub use bind::bind;
pub use cast::cast;
pub(crate) use cast::guarded_as_before;
pub use operations::{binary, builtin, unary};
