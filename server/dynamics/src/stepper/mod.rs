//! The paper's dynamics, rule by rule, extended to the whole language.
//!
//! This is the specification: the machine is tested against it. It works by substitution on terms
//! with explicit casts, and shares only the primitive operations with the machine.

mod casts;
mod context;
mod expr;
mod filter;
mod finals;
mod matching;
mod primitive;
mod print;
mod reify;
mod substitution;
mod transition;
mod translate;
mod typing;

pub use context::Step;
pub use expr::Expr;
pub use finals::Final;
pub use print::Style;
pub use transition::Rule;
