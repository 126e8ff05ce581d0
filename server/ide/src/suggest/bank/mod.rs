//! Enumerates expressions bottom-up, cheapest first.
//!
//! A *level* is all the phrases of one sort and one cost. To build it, each
//! production of that sort is applied to every combination of cheaper phrases
//! whose costs add up. Levels are built on demand and then kept.
//!
//! Each new phrase is evaluated on the rows of the samples, by applying one
//! operation to its operands' columns. If an earlier phrase has the same column
//! the two are observationally equivalent, and the new one is dropped, along
//! with all that would have been built from it:
//!
//! ```text
//! x        4  2  5     kept
//! x + x    8  4  10    kept
//! x * 1    4  2  5     dropped
//! x * 2    8  4  10    dropped
//! ```
//!
//! [`pruning`] has the exceptions to this rule, in both directions.

mod evaluation;
mod pruning;

use std::{cmp::Reverse, ops::Index, rc::Rc};

use rustc_hash::FxHashSet;

use super::{
    clock::{Clock, Stopped},
    costs::{self, Cost},
    grammar::{Grammar, LeafKind, Meaning, Production, ProductionId, SortId},
    phrase::{Phrase, PhraseId},
    samples::{Column, Pool, digest},
};

/// The most phrases in one bank. Each holds a column of values, so more would
/// take too much memory.
const CAPACITY: usize = 400_000;

/// All the phrases that have been built for one hole.
pub(super) struct Bank {
    pub grammar: Grammar,
    phrases: Vec<Phrase>,
    /// The finished levels, indexed by sort and then by cost.
    levels: Vec<Vec<Rc<[PhraseId]>>>,
    /// The sort and the digest of every column that has been met.
    seen: FxHashSet<(SortId, u64)>,
    /// The source of made-up results for recursive calls.
    pool: Pool,
}

/// A callback that is shown each phrase of a level.
pub(super) type Visitor<'a> = dyn FnMut(&Bank, PhraseId, &mut Clock) + 'a;

impl Bank {
    pub fn new(grammar: Grammar, pool: Pool) -> Self {
        Self {
            levels: vec![Vec::new(); grammar.sorts.len()],
            grammar,
            phrases: Vec::new(),
            seen: FxHashSet::default(),
            pool,
        }
    }

    /// The production that made a phrase.
    pub fn production_of(&self, phrase: &Phrase) -> &Production {
        &self.grammar.productions[phrase.production]
    }

    /// A phrase's operands, in order.
    pub fn operands_of(&self, phrase: &Phrase) -> impl Iterator<Item = &Phrase> {
        phrase.operands.iter().map(|&id| &self[id])
    }

    /// The phrases of one sort and cost, which are built if need be. Fails if
    /// the time runs out or the bank is full.
    pub fn level(
        &mut self,
        sort: SortId,
        cost: Cost,
        clock: &mut Clock,
    ) -> Result<Rc<[PhraseId]>, Stopped> {
        self.visit_level(sort, cost, clock, &mut |_, _, _| {})
    }

    /// Gives a level as [`Self::level`] does, and shows each of its phrases to
    /// `visit` as soon as that phrase is built.
    pub fn visit_level(
        &mut self,
        sort: SortId,
        cost: Cost,
        clock: &mut Clock,
        visit: &mut Visitor,
    ) -> Result<Rc<[PhraseId]>, Stopped> {
        if let Some(level) = self.levels[sort].get(cost as usize) {
            for &id in level.iter() {
                visit(self, id, clock);
            }
            return Ok(level.clone());
        }

        // The cheaper levels come first, so that of two equivalent phrases it
        // is the cheaper that is kept.
        if cost > 0 {
            self.level(sort, cost - 1, clock)?;
        }

        let mut level = Vec::new();
        let mut collect = |bank: &Bank, id: PhraseId, clock: &mut Clock| {
            level.push(id);
            visit(bank, id, clock);
        };
        for id in 0..self.grammar.productions.len() {
            let production = &self.grammar.productions[id];
            if production.result == sort {
                let budget = cost - production.cost;
                self.choose_operands(id, &mut Vec::new(), budget, clock, &mut collect)?;
            }
        }

        let level: Rc<[PhraseId]> = level.into();
        self.levels[sort].push(level.clone());
        Ok(level)
    }

    /// Builds every phrase of a production whose operands start with `chosen`,
    /// and whose remaining operands cost exactly `budget` together.
    fn choose_operands(
        &mut self,
        id: ProductionId,
        chosen: &mut Vec<PhraseId>,
        budget: Cost,
        clock: &mut Clock,
        visit: &mut Visitor,
    ) -> Result<(), Stopped> {
        let production = &self.grammar.productions[id];
        let Some(&sort) = production.operands.get(chosen.len()) else {
            // Every operand is chosen. With any budget left over or overspent,
            // the phrase belongs to another level.
            if budget == 0 {
                self.build(id, chosen, clock, visit)?;
            }
            return Ok(());
        };
        let is_commutative = production.is_commutative();

        // The last operand must use up the budget, so its range has one cost,
        // or none if the budget is too small for a variable. An earlier operand
        // must leave enough for a variable in each later place.
        let later_operands = (production.operands.len() - chosen.len() - 1) as Cost;
        let operand_costs = if later_operands == 0 {
            budget.max(costs::VARIABLE)..=budget
        } else {
            costs::VARIABLE..=budget - later_operands * costs::VARIABLE
        };

        for cost in operand_costs {
            for &operand in self.level(sort, cost, clock)?.iter() {
                // `a + b` and `b + a` have the same column, so one of them need
                // not even be evaluated.
                if is_commutative
                    && let Some(&first) = chosen.first()
                    && self.is_mirror_image(first, operand, cost)
                {
                    continue;
                }
                chosen.push(operand);
                self.choose_operands(id, chosen, budget - cost, clock, visit)?;
                chosen.pop();
            }
        }
        Ok(())
    }

    /// Whether these operands of a commutative operator are in the order that
    /// is skipped. The order that is built has the costlier operand first, or
    /// at equal cost the older.
    fn is_mirror_image(&self, left: PhraseId, right: PhraseId, right_cost: Cost) -> bool {
        (self[left].cost, Reverse(left)) < (right_cost, Reverse(right))
    }

    /// Applies a production to all its operands, and visits the phrase if it is
    /// worth keeping.
    fn build(
        &mut self,
        production: ProductionId,
        operands: &[PhraseId],
        clock: &mut Clock,
        visit: &mut Visitor,
    ) -> Result<(), Stopped> {
        clock.tick()?;
        if self.phrases.len() >= CAPACITY {
            return Err(Stopped);
        }
        if let Some(id) = self.add_if_new(production, operands) {
            visit(self, id, clock);
        }
        Ok(())
    }

    /// Adds a phrase, unless it is pointless or equivalent to an earlier one.
    fn add_if_new(
        &mut self,
        id: ProductionId,
        operand_ids: &[PhraseId],
    ) -> Option<PhraseId> {
        let grammar = &self.grammar;
        let production = &grammar.productions[id];
        let operands: Vec<&Phrase> =
            operand_ids.iter().map(|&operand| &self.phrases[operand]).collect();

        // Evaluating is the slow part, so first drop what can be ruled out
        // without it.
        if pruning::is_pointless(production, &operands) {
            return None;
        }
        let column = evaluation::column(grammar, id, &operands, &self.pool);
        if column.iter().all(Option::is_none) {
            return None;
        }

        // Columns are compared by digest alone. A collision would only lose one
        // candidate, and is far too rare to matter.
        let column_digest = digest(column.iter().map(Option::as_ref));
        let is_new = self.seen.insert((production.result, column_digest));

        // A new column is neither needed nor enough for a phrase to be kept:
        // see `pruning`.
        let operands_cost: Cost = operands.iter().map(|operand| operand.cost).sum();
        let cost = production.cost + operands_cost;
        let is_distinct = is_new
            || pruning::may_differ_elsewhere(grammar, id, operand_ids, cost, &column);
        if !is_distinct || pruning::fails_too_often(&column) {
            return None;
        }

        // Most phrases never get this far, so only now is a candidate built.
        let phrase = assemble(grammar, id, operand_ids, &operands, cost, column);
        self.phrases.push(phrase);
        Some(self.phrases.len() - 1)
    }
}

impl Index<PhraseId> for Bank {
    type Output = Phrase;

    fn index(&self, id: PhraseId) -> &Phrase {
        &self.phrases[id]
    }
}

/// Makes the phrase for a production and its operands, once it is known to be
/// worth keeping.
fn assemble(
    grammar: &Grammar,
    production: ProductionId,
    operand_ids: &[PhraseId],
    operands: &[&Phrase],
    cost: Cost,
    column: Column,
) -> Phrase {
    let meaning = &grammar.productions[production].meaning;
    let mut phrase = Phrase {
        production,
        operands: operand_ids.to_vec(),
        cost,
        candidate: evaluation::candidate(meaning, operands),
        column,
        is_constant: operands.iter().all(|operand| operand.is_constant),
        has_test_literal: operands.iter().any(|operand| operand.has_test_literal),
        is_recursive: operands.iter().any(|operand| operand.is_recursive),
    };

    // The flags are inherited from the operands, but have to start somewhere.
    match meaning {
        Meaning::Leaf { kind, .. } => {
            phrase.is_constant = *kind != LeafKind::Varying;
            phrase.has_test_literal = *kind == LeafKind::TestLiteral;
        }
        Meaning::Call { recursion: Some(_), .. } => {
            phrase.is_constant = false;
            phrase.is_recursive = true;
        }
        Meaning::Call { recursion: None, .. } | Meaning::Operation { .. } => {}
    }
    phrase
}
