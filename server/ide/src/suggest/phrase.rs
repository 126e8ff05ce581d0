//! An expression as the search holds it: built, evaluated and priced.

use std::rc::Rc;

use filbert_dynamics::{Candidate, Value};

use super::{costs::Cost, samples::Column};

/// The position of a phrase in its bank.
pub(super) type PhraseId = usize;

/// An expression in the bank: one production of the grammar, applied to cheaper
/// phrases. It has no text until it is worth showing.
pub(super) struct Phrase {
    /// An index into the grammar's productions.
    pub production: usize,
    pub operands: Vec<PhraseId>,
    /// The cost of the production and of all the operands.
    pub cost: Cost,
    /// The phrase in the form that a trial can run.
    pub candidate: Rc<Candidate>,
    /// The phrase's value in each row of the samples.
    pub column: Column,
    /// Whether it is made only of literals and of names from earlier items,
    /// and of calls on those that are not recursive.
    pub is_constant: bool,
    /// Whether it contains a literal that occurs only in tests.
    pub has_test_literal: bool,
    /// Whether it contains a call of a function that the hole is in.
    pub is_recursive: bool,
}

impl Phrase {
    /// Whether the phrase has no operands. An idiom such as `n - 1` is a leaf.
    pub fn is_leaf(&self) -> bool {
        self.operands.is_empty()
    }

    /// The phrase's value at the hole's first instance.
    pub fn first_value(&self) -> Option<&Value> {
        self.column[0].as_ref()
    }

    /// Whether the phrase has a value that is not a string. A fill may well
    /// need a string from a test, such as a keyword or a message, but any other
    /// literal from a test is suspect.
    pub fn is_other_than_string(&self) -> bool {
        self.first_value().is_some_and(|value| value.as_str().is_none())
    }
}
