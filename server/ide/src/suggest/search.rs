//! The search of one hole: the user's own, or the one inside a sketch.
//!
//! It works in rounds of rising cost. A round first tries every phrase of the
//! goal's type that has the round's cost, and then the `if`s that have come
//! within reach.

use filbert_dynamics::{InstanceId, Outcome, Score, Value, Verdict};

use super::{
    bank::Bank,
    clock::{Clock, Stopped},
    conditionals::Conditionals,
    costs::{self, Cost},
    grammar::{GOAL, Grammar},
    if_chain::IfChain,
    judge::{Judge, RatedFill},
    phrase::Phrase,
    sketch::{self, Sketch},
    surroundings::Surroundings,
};
use crate::document::Analysis;

/// The highest cost at which a phrase is tried on every test. Knowing which
/// tests it passes makes it useful as a branch, or as a fill that passes only
/// some. Costlier phrases are too many for that, so their trials end at the
/// first test that fails.
const MAX_THOROUGH_COST: Cost = 11;

/// The state of the search of one hole, between rounds.
pub(super) struct Search {
    bank: Bank,
    judge: Judge,
    conditionals: Conditionals,
    /// How many rounds this search lags behind that of the user's own hole.
    delay: Cost,
    /// The sketches that could go into this hole, each with this search's own
    /// sketch around it.
    inner_sketches: Vec<Sketch>,
    /// Whether the hole's closure has data from which to compute an answer.
    has_inputs: bool,
}

impl Search {
    /// Prepares to search a hole that has at least one instance. `sketch` is
    /// the text that was put around the hole, which is none for the user's own.
    /// Gives nothing if the hole does not stand for an expression.
    pub fn new(
        analysis: &Analysis,
        outcome: &Outcome,
        hole: usize,
        sketch: Sketch,
    ) -> Option<Self> {
        let surroundings = Surroundings::new(analysis, outcome, hole)?;
        let bindings = outcome.bindings(InstanceId { hole, index: 0 });
        let has_inputs = bindings.iter().any(|binding| is_input(binding.value));

        let inner_sketches = sketch::sketches_inside(&sketch, &surroundings);
        let delay = sketch.delay();
        let judge = Judge::new(outcome, hole, &surroundings, sketch);
        let conditionals = Conditionals::new(count_waiting_tests(outcome));
        let grammar = Grammar::new(&surroundings);
        let bank = Bank::new(grammar, surroundings.pool);
        Some(Self {
            bank,
            judge,
            conditionals,
            delay,
            inner_sketches,
            has_inputs,
        })
    }

    /// Hands over the sketches that could go into this hole, to be searched
    /// alongside.
    pub fn take_inner_sketches(&mut self) -> Vec<Sketch> {
        std::mem::take(&mut self.inner_sketches)
    }

    /// Tries the candidates that are due in a round.
    pub fn run_round(&mut self, round: Cost, clock: &mut Clock) {
        let cost = round - self.delay;
        if cost >= costs::VARIABLE {
            // A round that is cut short keeps what it found. If the reason is
            // a full bank, the other searches can still go on.
            let _ = self.try_cost(cost, clock);
        }
    }

    /// The fills that are worth remembering, in no particular order.
    pub fn into_fills(self) -> Vec<RatedFill> {
        self.judge.into_fills()
    }

    /// Tries the phrases of one cost, and then the `if`s that are due with it.
    fn try_cost(&mut self, cost: Cost, clock: &mut Clock) -> Result<(), Stopped> {
        let is_thorough = cost <= MAX_THOROUGH_COST;

        // Each phrase is tried as soon as it is built, because the time may run
        // out long before all those of this cost are.
        self.bank.visit_level(GOAL, cost, clock, &mut |bank, id, clock| {
            let phrase = &bank[id];
            let score = self.judge.trials.score(&phrase.candidate, is_thorough);
            self.conditionals.add_branch(id, phrase, score);

            // Where there is something to compute with, a copy of one test's
            // answer is not worth offering, even if it passes.
            let is_mere_copy = self.has_inputs && copies_an_answer(phrase, score);
            if !is_mere_copy {
                self.judge.record(bank, &IfChain::plain(id), score, clock);
            }
        })?;

        self.conditionals
            .run_round(cost, &mut self.bank, &mut self.judge, clock)
    }
}

/// Whether a value is data that a fill could compute with: a number, a string
/// that is not empty, or anything with parts.
fn is_input(value: &Value) -> bool {
    // A value's size counts the value itself, so two is enough to tell that
    // there is something in it.
    value.number().is_some() || value.size(2) > 1
}

/// Whether a phrase merely repeats what one test expects.
fn copies_an_answer(phrase: &Phrase, score: Score) -> bool {
    phrase.is_constant && phrase.has_test_literal && score.passes.count_ones() <= 1
}

/// How many tests a trial could decide. A paused test is indeterminate too, but
/// has no finished run to resume.
pub(super) fn count_waiting_tests(outcome: &Outcome) -> usize {
    let finished = outcome.tests().into_iter().filter(|test| !test.is_paused());
    finished.filter(|test| test.verdict == Verdict::Indeterminate).count()
}
