//! Checks, marks and elaborates Hazel programs. Every surface tree, however
//! unfinished or ill-typed, gets a type and a core term that can run.
//!
//! This is the static semantics of *Live Functional Programming with Typed
//! Holes* (Omar, Voysey, Chugh and Hammer, POPL 2019), called "the paper" here,
//! extended to the whole language. Comments name its rules, such as `ESAp`.
//!
//! # Four ideas
//!
//! **Synthesis** finds the type of an expression from the expression alone:
//! `1 + 2` synthesizes `Int`. An empty hole synthesizes the unknown type, `?`.
//!
//! **Analysis** checks an expression against a *goal*, the type that its
//! context expects. In `let f: Int -> Bool = fun n -> ? in f`, the goal
//! `Int -> Bool` gives `n` the type `Int` and the hole the type `Bool`. A type
//! meets a goal if the two are *consistent*: equal, apart from any `?`.
//!
//! **Marking** wraps an ill-typed expression in a non-empty hole, which fits
//! any goal. `1 + true` becomes `1 + {! true !}` and one [`Problem`], and the
//! rest of the program is checked and run as usual.
//!
//! **Cast insertion** leaves a run-time check wherever two types are consistent
//! but not equal. With `x: ?`, the expression `x + 1` becomes the term
//! `x⟨? ⇒ Int⟩ + 1`. Turning an expression into such a term is *elaboration*.
//!
//! # Reading order
//!
//! | Module | Holds |
//! |---|---|
//! | `types` | Types, with consistency, matched types and ground types |
//! | [`core`] | Terms: the paper's internal language |
//! | `check` | The rules, for one top-level item; start at `check/expr.rs` |
//! | `coverage` | The values that patterns miss, and the rules never reached |
//! | `problem` | Errors and warnings, and their wording |
//! | `advice` | What to do about a problem, where the code shows that |
//! | `info` | What checking learns about an item, for an editor to show |
//! | `checker` | The [`Checker`], which checks a file and reuses results |
//! | `program` | The checked [`Program`], and questions about it |
//! | `type_scopes` | What the names of types mean at each place |

mod advice;
mod builtins;
mod check;
mod checker;
pub mod core;
mod coverage;
mod fields;
mod globals;
mod hash;
mod info;
mod labels;
mod namespace;
mod oddities;
mod prelude;
mod problem;
mod program;
#[cfg(test)]
mod testing;
mod type_scopes;
mod types;

#[doc(hidden)]
pub use advice::Adviser;
pub use builtins::Builtins;
pub use checker::Checker;
pub use fields::extend_fields;
pub use globals::Link;
pub use info::{
    CheckedItem, Definition, DefinitionId, DefinitionKind, ExprInfo, ExprTerm, Members,
    ModuleShape, Reference, Target,
};
pub use labels::Labels;
pub use namespace::Namespace;
pub use problem::{Problem, ProblemKind};
pub use program::{Fragment, FragmentLink, Program, ProgramItem};
#[doc(hidden)]
pub use type_scopes::TypeScopes;
#[doc(hidden)]
pub use types::TypeNames;
pub use types::{Number, Type, TypeKind, Variant};
