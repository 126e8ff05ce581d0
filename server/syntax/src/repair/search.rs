//! Finds the likeliest edits that make the delimiters of a region match.
//!
//! The search reads from left to right, and keeps a few guesses at once. At
//! each lexeme a guess may go on in several ways, each with its cost. Guesses
//! that reach the same state are merged, and those that fall far behind are
//! dropped. Sound, indented text gives a guess hardly any reason to branch.

use text_size::TextSize;

use super::{
    cost::{self, Cost},
    guess::Guess,
    lexeme::Lexeme,
    moves::{Effort, Mover},
    patch::Edit,
};

/// How many bytes the best guess must read without a defect before the search
/// ends. Until then, a closer may yet show that a tile was ended too soon.
pub(super) const HORIZON: TextSize = TextSize::new(800);

/// The horizon of a guess that has ended a scope against the evidence of its
/// variables. That may be the head of a long function with no indentation.
const DISTANT_HORIZON: TextSize = TextSize::new(32 << 10);

/// How far behind the cheapest guess another may fall and still be kept.
const MAX_LAG: Cost = 260;

/// The cost from which a region is hardly a program, and gets a hasty search.
const HOPELESS: Cost = 100 * cost::CLOSER;

/// How many guesses a search may make before it has to save on them.
const INITIAL_ALLOWANCE: isize = 100_000;

/// How many guesses each lexeme adds to the allowance. Sound text needs fewer.
/// The search is hasty while it is overdrawn, which bounds its time and memory.
const ALLOWANCE_PER_LEXEME: isize = 8;

/// The edits for a region, and where it ends.
pub(super) struct Repair {
    /// The edits, in the order of the text.
    pub edits: Vec<Edit>,
    /// The index of the first lexeme after the region.
    pub end: usize,
}

/// Repairs the region that starts with the lexeme at `start`, where no tile is
/// open. It ends no sooner than `least_end`.
pub(super) fn repair(lexemes: &[Lexeme], start: usize, least_end: usize) -> Repair {
    let mut mover = Mover::new(lexemes, start);
    let mut guesses = vec![Guess::default()];
    let mut successors = Vec::new();
    let mut allowance = INITIAL_ALLOWANCE;
    while mover.index() < lexemes.len() {
        if mover.index() >= least_end
            && let Some(guess) = decision(&guesses, lexemes, mover.index())
        {
            return Repair {
                edits: mover.history.edits(guess),
                end: mover.index(),
            };
        }

        let is_hasty = guesses[0].cost >= HOPELESS || allowance < 0;
        let effort = if is_hasty { Effort::HASTY } else { Effort::THOROUGH };
        mover.read_lexeme(&guesses, effort, &mut successors);
        allowance += ALLOWANCE_PER_LEXEME - successors.len().cast_signed();

        // The sort is stable, so of two equal guesses the plainer is kept.
        successors.sort_by_key(|guess| guess.cost);
        guesses.clear();
        keep_best(&successors, effort, &mover, &mut guesses);
        successors.clear();
    }

    let finished = guesses.iter().map(|&guess| mover.finish(guess));
    let best = finished.min_by_key(|guess| guess.cost).unwrap_or_default();
    Repair {
        edits: mover.history.edits(best),
        end: lexemes.len(),
    }
}

/// The best guess, if it is between items and long past its last defect.
/// `index` is that of the next lexeme.
fn decision(guesses: &[Guess], lexemes: &[Lexeme], index: usize) -> Option<Guess> {
    let best = *guesses.iter().min_by_key(|guess| guess.cost_with_debts())?;
    let next = &lexemes[index];
    let defect = &lexemes[best.last_defect?];
    let horizon = if best.has_lost_variable { DISTANT_HORIZON } else { HORIZON };
    let is_decided = best.state.is_at_rest()
        && !best.is_in_quote
        && !next.follows_quote()
        && next.range.start() - defect.range.start() >= horizon;
    is_decided.then_some(best)
}

/// Adds to `kept` those of `guesses` that are worth following. The cheapest
/// come first in both.
fn keep_best(guesses: &[Guess], effort: Effort, mover: &Mover, kept: &mut Vec<Guess>) {
    for guess in guesses {
        if kept.len() == effort.guesses || guess.cost - guesses[0].cost > MAX_LAG {
            return;
        }
        if !kept.iter().any(|cheaper| cheaper.has_future_of(guess, &mover.frames)) {
            kept.push(*guess);
        }
    }
}
