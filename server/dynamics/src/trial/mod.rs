//! Tries out fills of a hole against the program's tests.
//!
//! A search tries many thousands of fills, which would be far too slow if each
//! were written into the text, checked and compiled. A *trial* does none of
//! that. It resumes the runs that the outcome has, with their code unchanged,
//! and whenever the machine reaches the hole, a *filler* interprets the
//! [`Candidate`] in its place. For
//!
//! ```text
//! let double = fun n -> ? in
//! test double(2) == 4 end;
//! test double(3) == 6 end
//! ```
//!
//! the candidate `n * n` passes the first test, and `n + n` is perfect.
//!
//! | File | Job |
//! |---|---|
//! | `candidate` | The expressions that are tried. |
//! | `apply` | Applies one operation of a candidate to values. |
//! | `choices` | Goes through the ways that a candidate's choices can fall. |
//! | `filler` | Evaluates a candidate at the hole, within limits. |
//! | `affected` | The items that a fill could change, and their resumption. |
//! | `score` | Adds up how a candidate does, item by item. |

mod affected;
mod apply;
mod candidate;
mod choices;
mod filler;
mod score;

use std::{rc::Rc, sync::Arc};

use filbert_statics::core::{Core, HoleId};

use self::{
    affected::{AffectedItem, ItemTrial, affected_items},
    filler::{Allowance, Filler},
    score::Scorecard,
};
pub use self::{
    candidate::{Candidate, Operation},
    score::Score,
};
use crate::{
    outcome::Outcome,
    resume::{Run, Successor, Successors},
};

/// How many sequences of choices are tried for one item before it is given the
/// benefit of the doubt. That covers every way for seven choices between two.
const SEQUENCES_TRIED: u32 = 130;

/// With fewer affected items than this, there may be too few short tests to
/// prove a candidate, so passing one of them earns the generous allowance.
const FEW_ITEMS: usize = 4;

/// Tries candidate fills of one hole against the program's tests.
pub struct Trials {
    /// The core term of the item that has the hole.
    core: Arc<Core>,
    /// The hole's id in that term.
    hole: HoleId,
    /// The items that each trial resumes, in order.
    items: Vec<AffectedItem>,
    /// What has become of each run of the outcome. A trial overwrites the entry
    /// of an affected item before any later item reads it.
    successors: Successors,
}

impl Trials {
    /// Prepares trials for the hole at index `hole` among the outcome's holes.
    pub fn new(outcome: &Outcome, hole: usize) -> Self {
        let named = &outcome.holes[hole].named;
        let successors = Successors::default();
        for run in outcome.items.iter().filter_map(|item| item.run.as_ref()) {
            successors.set(run.id(), Successor::Itself);
        }
        Self {
            core: outcome.program.items[named.item].checked.core.clone(),
            hole: named.id,
            items: affected_items(outcome),
            successors,
        }
    }

    /// Runs the tests with a candidate in the hole.
    ///
    /// Unless `is_thorough`, it stops at the first item that rules the
    /// candidate out, and the score then lacks the passes of later items.
    pub fn score(&self, candidate: &Rc<Candidate>, is_thorough: bool) -> Score {
        let card = self.score_within(Allowance::USUAL, candidate, is_thorough);

        // Most recursive candidates are wrong, and must be cheap to refuse.
        // Only one that has passed all it could finish gets time for the long
        // tests.
        let is_promising =
            card.is_perfect && (card.is_proven() || self.items.len() < FEW_ITEMS);
        if card.is_cut_short && is_promising {
            return self
                .score_within(Allowance::GENEROUS, candidate, is_thorough)
                .score();
        }
        card.score()
    }

    /// Whether a candidate with a [`Choice`](Operation::Choice) in it could
    /// pass the tests, if each choice fell the right way.
    ///
    /// So the branches of an `if` can be tried before any condition is sought.
    /// Each item is tried with one sequence of choices after another. The
    /// answer is `true` if no item fails with them all, and some item that made
    /// a choice did not fail.
    pub fn is_feasible(&self, candidate: &Rc<Candidate>) -> bool {
        let filler = self.filler(candidate, Allowance::USUAL);
        let mut runs = Vec::new();
        let mut is_confirmed = false;
        for item in &self.items {
            let Some(trial) = self.search_choices(item, &runs, &filler) else {
                return false;
            };

            // An item that met no choice says nothing for the branches, and
            // neither does one whose search was given up.
            is_confirmed |= trial.is_good && filler.choices.any_made();
            self.accept(trial.run, &mut runs);
        }
        is_confirmed
    }

    /// Resumes each affected item in turn, and adds up how the candidate does.
    fn score_within(
        &self,
        allowance: Allowance,
        candidate: &Rc<Candidate>,
        is_thorough: bool,
    ) -> Scorecard {
        let filler = self.filler(candidate, allowance);
        let mut card = Scorecard::new();
        let mut runs = Vec::new();
        for item in &self.items {
            // Without this item's run, later items would lack their imports.
            let Some(trial) = item.resume(&runs, &filler, &self.successors) else {
                card.is_perfect = false;
                break;
            };
            card.add(&trial);
            if !card.is_perfect && !is_thorough {
                break;
            }
            self.accept(trial.run, &mut runs);
        }

        // To fail no test is not enough, if the candidate passes none either.
        card.is_perfect &= card.has_passes();
        card
    }

    /// Resumes an item with one sequence of choices after another, until one is
    /// good. If there are too many to try, it gives the last trial as it is.
    fn search_choices(
        &self,
        item: &AffectedItem,
        earlier: &[Run],
        filler: &Rc<Filler>,
    ) -> Option<ItemTrial> {
        filler.choices.clear();
        for _ in 1..SEQUENCES_TRIED {
            let trial = item.resume(earlier, filler, &self.successors);
            if trial.as_ref().is_some_and(|trial| trial.is_good) {
                return trial;
            }
            if !filler.choices.next_sequence() {
                return None;
            }
        }
        item.resume(earlier, filler, &self.successors)
    }

    /// Makes an item's new run the one on which later items of this trial
    /// build.
    fn accept(&self, run: Run, runs: &mut Vec<Run>) {
        if let Some(origin) = &run.origin {
            self.successors
                .set(origin.old_run, Successor::Resumed(origin.clone()));
        }
        runs.push(run);
    }

    fn filler(&self, candidate: &Rc<Candidate>, allowance: Allowance) -> Rc<Filler> {
        Rc::new(Filler::new(self.core.clone(), self.hole, candidate.clone(), allowance))
    }
}
