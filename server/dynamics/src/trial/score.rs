//! Adds up how a candidate does on the tests, item by item.
//!
//! An item may be *undecided*: the candidate used up its allowance there, as a
//! right fill of `fib` would on `test fib(20) == 6765 end`. That does not rule
//! the candidate out, but it is not perfect until a longer trial has decided.

use super::affected::{ItemTrial, verdicts};
use crate::outcome::Verdict;

/// How many passes show that a candidate is more than a lucky guess.
const PASSES_TO_PROVE: u32 = 2;

/// How a candidate does on the tests that a fill could change.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Score {
    /// A bit for each of the first 64 evaluations of tests, lowest first, which
    /// is set if it passed.
    pub passes: u64,
    /// Whether the candidate passes some test, fails none that a fill could
    /// pass, and has a value wherever a test needs one.
    pub is_perfect: bool,
}

/// The score of a trial that is under way.
pub(super) struct Scorecard {
    /// Whether nothing has ruled the candidate out. Undecided items do not.
    pub is_perfect: bool,
    /// Whether some item was undecided.
    pub is_cut_short: bool,
    /// The bits of [`Score::passes`] so far.
    passes: u64,
    /// How many evaluations of tests there have been.
    test_count: u32,
}

impl Scorecard {
    /// The card of a candidate that has met no item yet.
    pub fn new() -> Self {
        Self {
            is_perfect: true,
            is_cut_short: false,
            passes: 0,
            test_count: 0,
        }
    }

    /// Adds how the candidate did in the next item.
    pub fn add(&mut self, trial: &ItemTrial) {
        for verdict in verdicts(&trial.run) {
            if verdict == Verdict::Passed && self.test_count < u64::BITS {
                self.passes |= 1 << self.test_count;
            }
            self.test_count += 1;
        }
        if trial.is_good {
            return;
        }

        // Undecided items are the slowest, and a runaway candidate would have
        // many. Any candidate is allowed one, and a proven one any number.
        let may_be_undecided = !self.is_cut_short || self.is_proven();
        if trial.is_exhausted && may_be_undecided {
            self.is_cut_short = true;
        } else {
            self.is_perfect = false;
        }
    }

    /// Whether the candidate has passed any test.
    pub fn has_passes(&self) -> bool {
        self.passes != 0
    }

    /// Whether the candidate has passed enough tests to be worth more time.
    pub fn is_proven(&self) -> bool {
        self.passes.count_ones() >= PASSES_TO_PROVE
    }

    /// The final score, in which an undecided item counts against the
    /// candidate.
    pub fn score(&self) -> Score {
        Score {
            passes: self.passes,
            is_perfect: self.is_perfect && !self.is_cut_short,
        }
    }
}
