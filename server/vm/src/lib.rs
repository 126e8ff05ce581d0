//! The virtual machine: runs one item's core term, going around what is stuck.
//!
//! A term is compiled to register bytecode, which is verified and then run in
//! *slices*, a limited number of steps at a time. When an operation cannot
//! proceed, as in `1 + ?`, it is *stuck*. The machine records it on a *tape*
//! and carries on with that record as the operation's value.
//! `filbert-dynamics` builds sessions and fill-and-resume on top of this.
//!
//! Each module uses only those above it in this table.
//!
//! | Module | Job |
//! |---|---|
//! | `memory` | Counts the bytes that evaluation holds, against a limit. |
//! | `kind` | The tags of values, and sets of them. |
//! | `facts` | What is known of a term before it runs, such as free variables. |
//! | `bytecode` | Instructions, and the verifier that all code must pass. |
//! | `value` | Run-time values: data, closures, guards and stuck operations. |
//! | `ops` | Operators and matching, which give a value or say why they cannot. |
//! | `builtins` | The table of built-in functions. |
//! | `print` | Values as source text. |
//! | `tape` | The record of one run. |
//! | `around` | Operators, casts and patterns that record what is stuck. |
//! | `compile` | Core terms to bytecode. |
//! | `machine` | The interpreter. |
//!
//! Apart from declaring the C parser, all of Filbert's `unsafe` code is in this
//! crate, in `value` and `machine`.
//!
//! The modules are hidden from the documentation because they are public only
//! for `filbert-dynamics`, and may change in any release. Depend on that crate,
//! which re-exports the stable items below.

#[doc(hidden)]
pub mod around;
#[doc(hidden)]
pub mod builtins;
mod bytecode;
#[doc(hidden)]
pub mod compile;
#[doc(hidden)]
pub mod facts;
mod kind;
#[doc(hidden)]
pub mod machine;
#[doc(hidden)]
pub mod memory;
#[doc(hidden)]
pub mod ops;
#[doc(hidden)]
pub mod print;
#[doc(hidden)]
pub mod tape;
#[doc(hidden)]
pub mod value;

pub use builtins::{Builtin, builtins, table as builtin_table};
pub use kind::Kind;
pub use memory::used as memory_used;
pub use value::{Elements, Value};
