//! Rates the candidates that pass tests, and remembers the best of them.
//!
//! A *solution* passes every test that waits for the hole. A *near miss* passes
//! only some, and is offered if there is nothing better. Solutions rank by
//! their cost, which here includes the doubt that [`plausibility`] casts on
//! them. Near misses rank first by how many tests they pass.
//!
//! [`plausibility`]: super::plausibility

use std::cmp::Reverse;

use filbert_dynamics::{Outcome, Score, Trials};

use super::{
    bank::Bank, clock::Clock, costs::Cost, if_chain::IfChain, plausibility::Expectations,
    sketch::Sketch, spelling::spell_chain, surroundings::Surroundings,
};

/// A near miss is dropped if this many others pass at least as many tests,
/// since no more than that are ever offered.
const MAX_NEAR_MISSES: usize = 5;

/// How many fills of one search survive a clear-out. That is more than can
/// become finalists, so none of those is lost.
const REMEMBERED: usize = 20;

/// Rates the candidates for one hole.
pub(super) struct Judge {
    /// Runs the tests with a candidate in the hole.
    pub trials: Trials,
    /// The text around the hole, which is part of every fill.
    sketch: Sketch,
    expectations: Expectations,
    /// The best fills so far, in no particular order.
    fills: Vec<RatedFill>,
}

/// The text of a fill for the user's hole, and how good it seems.
pub(super) struct RatedFill {
    pub text: String,
    pub is_solution: bool,
    /// How many evaluations of tests it passed in its trial.
    passed: u32,
    /// The cost of its sketch and its phrases, plus the doubt that it raises.
    cost: Cost,
    /// How many different names and keywords its text has.
    variety: usize,
}

/// The order of fills, best first. Earlier fields count for more.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    is_near_miss: bool,
    /// Zero for every solution: they all pass enough.
    passed: Reverse<u32>,
    cost: Cost,
    /// Of two fills that cost the same, the one that uses more of what is in
    /// scope is likelier: `x * y` rather than `x * x`.
    variety: Reverse<usize>,
}

impl Judge {
    pub fn new(
        outcome: &Outcome,
        hole: usize,
        surroundings: &Surroundings,
        sketch: Sketch,
    ) -> Self {
        Self {
            trials: Trials::new(outcome, hole),
            sketch,
            expectations: Expectations::new(surroundings),
            fills: Vec::new(),
        }
    }

    /// Remembers a candidate if the score of its trial is good enough, and
    /// tells the clock if it is a solution.
    pub fn record(
        &mut self,
        bank: &Bank,
        chain: &IfChain,
        score: Score,
        clock: &mut Clock,
    ) {
        let is_solution = score.is_perfect;
        let passed = score.passes.count_ones();
        if !is_solution && !self.wants_near_miss(passed) {
            return;
        }

        // Only now is the fill worth writing out. It is rated as the user would
        // see it, with its sketch around it.
        let text = self.sketch.around(&spell_chain(bank, chain));
        let appraisal = self.expectations.appraise(bank, chain, &text);
        let cost = self.sketch.cost + appraisal.size + appraisal.doubt;
        if is_solution {
            clock.note_solution(cost, appraisal.doubt);
        }
        let variety = appraisal.variety;
        self.fills
            .push(RatedFill { text, is_solution, passed, cost, variety });

        // Letting the list grow to twice its size keeps the sorting rare.
        if self.fills.len() > 2 * REMEMBERED {
            keep_best(&mut self.fills, REMEMBERED);
        }
    }

    /// The fills that were remembered, in no particular order.
    pub fn into_fills(self) -> Vec<RatedFill> {
        self.fills
    }

    /// Whether a near miss that passes this many tests could be offered.
    fn wants_near_miss(&self, passed: u32) -> bool {
        let rivals = self
            .fills
            .iter()
            .filter(|fill| !fill.is_solution && fill.passed >= passed);
        passed > 0 && rivals.count() < MAX_NEAR_MISSES
    }
}

/// Sorts fills, best first, and drops all but `count`. Equally good fills keep
/// their order.
pub(super) fn keep_best(fills: &mut Vec<RatedFill>, count: usize) {
    fills.sort_by_key(|fill| Rank {
        is_near_miss: !fill.is_solution,
        passed: Reverse(if fill.is_solution { 0 } else { fill.passed }),
        cost: fill.cost,
        variety: Reverse(fill.variety),
    });
    fills.truncate(count);
}
