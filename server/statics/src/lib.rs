//! Bidirectional checking, marking and elaboration. Every surface tree has a type and a core term.

pub mod core;
mod labels;
mod types;

pub use labels::Labels;
pub use types::{Number, Type, TypeKind, Variant};
