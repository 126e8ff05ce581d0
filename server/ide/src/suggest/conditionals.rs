//! Finds fills of the form `if … then … else …`, with two or three branches.
//!
//! Trying every condition with every pair of branches would take far too long,
//! so the branches are found first. A *choice* is a set of branches without
//! conditions. It is tried with an oracle that may take any branch each time
//! the hole is reached, and is *feasible* if some sequence of such picks passes
//! the tests. Few choices are, and conditions are looked for only for those.
//!
//! ```text
//! case xs | [] => 0 | x :: rest => ? end       counts the positive numbers
//! 1 + f(rest)  or  f(rest)                     is a feasible choice
//! if x > 0 then 1 + f(rest) else f(rest)       is the fill
//! ```

use std::rc::Rc;

use filbert_dynamics::{Candidate, Operation, Score};
use filbert_statics::Type;

use super::{
    bank::Bank,
    clock::{Clock, Stopped},
    costs::{self, Cost},
    grammar::GOAL,
    if_chain::{Clause, IfChain},
    judge::Judge,
    phrase::{Phrase, PhraseId},
};

/// The discount on a branch that passes some test by itself, and so is likely
/// to be one case of the answer.
const PROMISE: Cost = 2;

/// How many rounds past its cost a branch waits before it joins a pair, so that
/// fills without an `if` are found first.
const BRANCH_WAIT: Cost = 3;

/// The most choices that are accepted from one round's pairs, and again from
/// its triples. Weak tests make nearly every choice feasible.
const MAX_NEW_CHOICES: usize = 40;

/// How far the cost of a pair's conditions lags behind the round, since a
/// condition is only a part of its `if`.
const PAIR_CONDITION_LAG: Cost = 1;

/// A pair's lag grows by one for each so many choices that were found before
/// it. The first choices have the cheapest branches, and deserve the most
/// effort.
const CHOICES_PER_LAG: usize = 8;

/// The first round in which triples are tried, if no choice is feasible yet.
const FIRST_TRIPLE_ROUND: Cost = 7;

/// The round from which triples are tried in any case, the feasible pairs
/// having had their chance.
const ALWAYS_TRIPLE_ROUND: Cost = 10;

/// The most branches that triples are made from. Twelve make 220 triples.
const MAX_TRIPLE_BRANCHES: usize = 12;

/// So many of the cheapest branches join triples even if they pass no test, as
/// a recursive branch seldom does by itself.
const CHEAPEST_TRIPLE_BRANCHES: usize = 4;

/// How far the cost of a triple's conditions lags behind the round. A triple
/// needs two conditions, so its work grows with the square of their number.
const TRIPLE_CONDITION_LAG: Cost = 4;

/// The highest cost of a triple's condition, which allows for one comparison of
/// two variables.
const MAX_TRIPLE_CONDITION: Cost = 6;

/// The most pairs of conditions that a triple is tried with at each cost, so
/// that one triple cannot use up the time.
const MAX_CONDITION_PAIRS: usize = 4000;

/// The state of the search for `if`s in one hole.
pub(super) struct Conditionals {
    /// Every phrase of the goal's type so far. Each round sorts them by cost.
    branches: Vec<Branch>,
    /// The feasible choices, in the order in which they were found.
    choices: Vec<Choice>,
    /// How many tests are waiting for a hole.
    waiting_tests: usize,
}

/// A phrase of the goal's type, seen as one case of the answer.
#[derive(Clone, Copy)]
struct Branch {
    phrase: PhraseId,
    /// The phrase's cost, less any [`PROMISE`].
    cost: Cost,
    /// A bit for each evaluation of a test that the phrase passes by itself.
    passes: u64,
}

/// Branches that the right conditions could make into a solution.
#[derive(Clone, Copy)]
struct Choice {
    branches: BranchSet,
    /// The cost of the cheapest conditions that have not been tried with them.
    next_cost: Cost,
}

/// The branches of a choice, cheapest first.
#[derive(Clone, Copy)]
enum BranchSet {
    Pair([PhraseId; 2]),
    Triple([PhraseId; 3]),
}

impl BranchSet {
    fn phrases(&self) -> &[PhraseId] {
        match self {
            Self::Pair(phrases) => phrases,
            Self::Triple(phrases) => phrases,
        }
    }
}

impl Conditionals {
    pub fn new(waiting_tests: usize) -> Self {
        Self {
            branches: Vec::new(),
            choices: Vec::new(),
            waiting_tests,
        }
    }

    /// Takes in a phrase of the goal's type, with the score of its own trial.
    pub fn add_branch(&mut self, id: PhraseId, phrase: &Phrase, score: Score) {
        // It is no achievement to pass a test with a literal copied from it.
        let is_promising = score.passes != 0 && !phrase.has_test_literal;
        let cost = if is_promising { phrase.cost - PROMISE } else { phrase.cost };
        self.branches.push(Branch { phrase: id, cost, passes: score.passes });
    }

    /// Looks for new feasible choices, and then tries costlier conditions with
    /// all the choices so far.
    pub fn run_round(
        &mut self,
        round: Cost,
        bank: &mut Bank,
        judge: &mut Judge,
        clock: &mut Clock,
    ) -> Result<(), Stopped> {
        // A choice between Booleans is an `&&` or an `||`, which the bank
        // builds. Besides, an oracle could make nearly any such pair pass.
        if bank.grammar.sorts[GOAL] == Type::bool() {
            return Ok(());
        }

        self.branches.sort_by_key(|branch| branch.cost);
        self.keep_feasible(self.due_pairs(round), bank, judge, clock)?;

        // Three branches are far more work than two, so they come later.
        let first_triple_round = if self.choices.is_empty() {
            FIRST_TRIPLE_ROUND
        } else {
            ALWAYS_TRIPLE_ROUND
        };
        if round >= first_triple_round {
            self.keep_feasible(self.triples(bank), bank, judge, clock)?;
        }

        // Each choice goes on from the conditions that it has been tried with.
        for (position, choice) in self.choices.iter_mut().enumerate() {
            let max_cost = max_condition_cost(choice.branches, position, round);
            while choice.next_cost <= max_cost {
                try_conditions(choice.branches, choice.next_cost, bank, judge, clock)?;
                choice.next_cost += 1;
            }
        }
        Ok(())
    }

    /// The pairs of branches that first come within reach in this round. A pair
    /// is within reach when the round covers the cost of both branches, and the
    /// costlier one has waited for [`BRANCH_WAIT`] rounds.
    fn due_pairs(&self, round: Cost) -> Vec<BranchSet> {
        let max_cost = round - BRANCH_WAIT;
        let ready_count = self.branches.partition_point(|branch| branch.cost <= max_cost);
        let ready = &self.branches[..ready_count];

        // The branches are sorted, so each loop can end at the first that is
        // too costly.
        let mut pairs = Vec::new();
        for (index, first) in ready.iter().enumerate() {
            if 2 * first.cost > round {
                break;
            }
            for second in &ready[index + 1..] {
                let total = first.cost + second.cost;
                if total > round {
                    break;
                }

                // Each pair must come up in one round only: the one in which
                // the later of the two requirements is first met.
                if total == round || second.cost == max_cost {
                    pairs.push(BranchSet::Pair([first.phrase, second.phrase]));
                }
            }
        }
        pairs
    }

    /// The triples that are worth asking the oracle about.
    fn triples(&self, bank: &Bank) -> Vec<BranchSet> {
        let branches = self.branches_for_triples(bank);
        let mut triples = Vec::new();
        for (i, &first) in branches.iter().enumerate() {
            for (j, &second) in branches.iter().enumerate().skip(i + 1) {
                for &third in &branches[j + 1..] {
                    let triple = [first, second, third];
                    if !self.includes_a_choice(&triple) {
                        triples.push(BranchSet::Triple(triple));
                    }
                }
            }
        }
        triples
    }

    /// The cheapest branches, and then each that passes a test which no cheaper
    /// one does.
    fn branches_for_triples(&self, bank: &Bank) -> Vec<PhraseId> {
        let mut chosen = Vec::new();
        let mut covered = 0;
        for (position, branch) in self.branches.iter().enumerate() {
            // Each case of the answer should explain some test that the others
            // do not. A literal copied from a test explains nothing.
            let passes_more =
                !bank[branch.phrase].has_test_literal && branch.passes & !covered != 0;
            if passes_more {
                covered |= branch.passes;
            }
            if passes_more || position < CHEAPEST_TRIPLE_BRANCHES {
                chosen.push(branch.phrase);
            }
            if chosen.len() == MAX_TRIPLE_BRANCHES {
                break;
            }
        }
        chosen
    }

    /// Whether some or all of these branches are a feasible choice already. If
    /// so the oracle would accept them, and that would say nothing new.
    fn includes_a_choice(&self, branches: &[PhraseId]) -> bool {
        self.choices.iter().any(|choice| {
            choice.branches.phrases().iter().all(|id| branches.contains(id))
        })
    }

    /// Asks the oracle about each set of branches, and keeps the feasible ones.
    fn keep_feasible(
        &mut self,
        sets: Vec<BranchSet>,
        bank: &Bank,
        judge: &Judge,
        clock: &mut Clock,
    ) -> Result<(), Stopped> {
        let max_choices = self.choices.len() + MAX_NEW_CHOICES;
        for branches in sets {
            if self.only_restates_tests(branches, bank) {
                continue;
            }
            clock.tick()?;
            if self.choices.len() < max_choices
                && judge.trials.is_feasible(&with_oracle(branches, bank))
            {
                self.choices.push(Choice { branches, next_cost: costs::VARIABLE });
            }
        }
        Ok(())
    }

    /// Whether an `if` over these branches would be a table of the tests: it
    /// has a constant for each test, or computes with a literal from one.
    fn only_restates_tests(&self, branches: BranchSet, bank: &Bank) -> bool {
        let mut phrases = branches.phrases().iter().map(|&id| &bank[id]);
        let constants = phrases.clone().filter(|phrase| phrase.is_constant).count();
        constants >= self.waiting_tests
            || phrases.any(|phrase| phrase.has_test_literal && !phrase.is_leaf())
    }
}

/// The candidate in which an oracle picks among the branches.
fn with_oracle(branches: BranchSet, bank: &Bank) -> Rc<Candidate> {
    let operands = branches.phrases().iter().map(|&id| bank[id].candidate.clone());
    Rc::new(Candidate {
        operation: Operation::Choice,
        operands: operands.collect(),
    })
}

/// The highest cost of the conditions to try in a round, for the choice at
/// `position` in the order of discovery.
fn max_condition_cost(branches: BranchSet, position: usize, round: Cost) -> Cost {
    match branches {
        BranchSet::Pair(_) => {
            round - PAIR_CONDITION_LAG - (position / CHOICES_PER_LAG) as Cost
        }
        BranchSet::Triple(_) => (round - TRIPLE_CONDITION_LAG).min(MAX_TRIPLE_CONDITION),
    }
}

/// Tries each `if` over some branches whose costliest condition has this cost.
fn try_conditions(
    branches: BranchSet,
    cost: Cost,
    bank: &mut Bank,
    judge: &mut Judge,
    clock: &mut Clock,
) -> Result<(), Stopped> {
    let newest = conditions_of_cost(cost, bank, clock)?;

    // Cheaper conditions have been tried with these branches already. A triple
    // needs them again, as partners for the newest.
    let chains = match branches {
        BranchSet::Pair(pair) => two_way_chains(pair, &newest),
        BranchSet::Triple(triple) => {
            let mut all = Vec::new();
            for cost in costs::VARIABLE..=cost {
                all.extend(conditions_of_cost(cost, bank, clock)?);
            }
            three_way_chains(triple, &all, &newest)
        }
    };

    // An `if` is of no interest unless it is a solution, so the first test that
    // fails ends its trial.
    let is_thorough = false;
    for chain in chains {
        clock.tick()?;
        let score = judge.trials.score(&chain.candidate(bank), is_thorough);
        if score.is_perfect {
            judge.record(bank, &chain, score, clock);
        }
    }
    Ok(())
}

/// The Boolean phrases of one cost that are not constant.
fn conditions_of_cost(
    cost: Cost,
    bank: &mut Bank,
    clock: &mut Clock,
) -> Result<Vec<PhraseId>, Stopped> {
    // The parts of a large goal may have left no room for `Bool` as a sort.
    let sort = bank.grammar.sort_of(&Type::bool()).ok_or(Stopped)?;
    let level = bank.level(sort, cost, clock)?;
    Ok(level.iter().copied().filter(|&id| !bank[id].is_constant).collect())
}

/// Each condition with the two branches, both ways round.
fn two_way_chains(pair: [PhraseId; 2], conditions: &[PhraseId]) -> Vec<IfChain> {
    let [cheaper, costlier] = pair;
    let mut chains = Vec::new();
    for &condition in conditions {
        for [branch, otherwise] in [[costlier, cheaper], [cheaper, costlier]] {
            let clauses = vec![Clause { condition, branch }];
            chains.push(IfChain { clauses, otherwise });
        }
    }
    chains
}

/// Each two of `all` the conditions with the three branches, in every order.
/// One of the two must be among the `newest`, or they were tried before.
fn three_way_chains(
    triple: [PhraseId; 3],
    all: &[PhraseId],
    newest: &[PhraseId],
) -> Vec<IfChain> {
    let condition_pairs = all
        .iter()
        .flat_map(|&outer| all.iter().map(move |&inner| [outer, inner]))
        .filter(|[outer, inner]| outer != inner)
        .filter(|[outer, inner]| newest.contains(outer) || newest.contains(inner))
        .take(MAX_CONDITION_PAIRS);

    let [a, b, c] = triple;
    let orders = [[a, b, c], [a, c, b], [b, a, c], [b, c, a], [c, a, b], [c, b, a]];

    let mut chains = Vec::new();
    for [outer, inner] in condition_pairs {
        for [first, second, otherwise] in orders {
            let clauses = vec![
                Clause { condition: outer, branch: first },
                Clause { condition: inner, branch: second },
            ];
            chains.push(IfChain { clauses, otherwise });
        }
    }
    chains
}
