//! The structure of a file: its symbols, folds, nested selections and code
//! lenses.

mod folds;
mod lenses;
mod selections;
mod symbols;

pub use self::{
    folds::{Fold, folds},
    lenses::lenses,
    selections::selections,
    symbols::{Symbol, symbols},
};
