//! Bidirectional checking, marking and elaboration. Every surface tree has a type and a core term.

mod builtins;
mod check;
pub mod core;
mod coverage;
mod globals;
mod info;
mod labels;
mod problem;
mod program;
mod types;

pub use builtins::Builtins;
pub use check::extend_fields;
pub use info::{
    CheckedItem, Definition, DefinitionId, DefinitionKind, ExprInfo, Members,
    ModuleShape, Namespace, Reference, Target,
};
pub use labels::Labels;
pub use problem::{Problem, ProblemKind};
pub use program::{Checker, Fragment, FragmentLink, Link, Program, ProgramItem};
pub use types::{Number, Type, TypeKind, Variant};
