//! The code that the machine runs, and the verifier that stands before it.
//!
//! Each call has a frame of registers. The arguments arrive in its first
//! registers. The register just below the frame holds the running closure, and
//! takes the result. `fun (n: Int) -> n + 1` is roughly
//!
//! ```text
//! Check  { to: 0, from: 0 }             a call that is not trusted starts here
//! AddInt { to: 1, left: 0, right: 1 }   a trusted call starts here
//! Return { from: 1 }
//! ```
//!
//! A call is *trusted* if the caller knows that the argument has the
//! parameter's type, so that it needs no check.
//!
//! An instruction carries just enough for its *common case*. All else, such as
//! an operand that is stuck, is its *general case*. For that it has a [`Note`],
//! which leads back to the term.
//!
//! The compiler writes [`Unverified`] code. The machine runs only [`Code`], and
//! [`Code::verify`] is the one way to turn the first into the second.

mod code;
mod instruction;
mod verify;

pub(crate) use code::{Code, Entries, EntryPair, Unverified};
pub(crate) use instruction::{
    Address, Convention, Instruction, Note, Offset, Orderings, Register,
};
pub(crate) use verify::IndexLimits;
