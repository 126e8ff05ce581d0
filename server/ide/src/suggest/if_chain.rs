//! A whole candidate for a hole: phrases joined by `if`s, or a single phrase.

use std::rc::Rc;

use filbert_dynamics::{Candidate, Operation};

use super::{bank::Bank, phrase::PhraseId};

/// `if c1 then b1 else if c2 then b2 else b3`, with any number of conditions.
pub(super) struct IfChain {
    pub clauses: Vec<Clause>,
    /// The branch that is taken if no condition holds.
    pub otherwise: PhraseId,
}

/// One `if condition then branch` of a chain.
#[derive(Clone, Copy)]
pub(super) struct Clause {
    pub condition: PhraseId,
    pub branch: PhraseId,
}

impl IfChain {
    /// A chain with no conditions, which is just the phrase.
    pub fn plain(phrase: PhraseId) -> Self {
        Self { clauses: Vec::new(), otherwise: phrase }
    }

    /// The conditions and branches, in the order in which they are written.
    pub fn parts(&self) -> impl Iterator<Item = PhraseId> {
        self.clauses
            .iter()
            .flat_map(|clause| [clause.condition, clause.branch])
            .chain([self.otherwise])
    }

    /// The branches, in the order in which they are written.
    pub fn branches(&self) -> impl Iterator<Item = PhraseId> {
        self.clauses
            .iter()
            .map(|clause| clause.branch)
            .chain([self.otherwise])
    }

    /// The chain in the form that a trial can run.
    pub fn candidate(&self, bank: &Bank) -> Rc<Candidate> {
        let mut chain = bank[self.otherwise].candidate.clone();
        for clause in self.clauses.iter().rev() {
            let condition = bank[clause.condition].candidate.clone();
            let branch = bank[clause.branch].candidate.clone();
            chain = Rc::new(Candidate {
                operation: Operation::If,
                operands: vec![condition, branch, chain],
            });
        }
        chain
    }
}
