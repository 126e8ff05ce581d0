//! The commands, one to a module. Each has a function that runs it, and an
//! `Options` struct if it takes arguments.

pub mod check;
pub mod fmt;
pub mod lsp;
pub mod repl;
pub mod run;
pub mod step;
pub mod suggest;
pub mod test;
pub mod trace;
