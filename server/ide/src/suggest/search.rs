//! Tries candidates for one hole: first plain expressions, then choices between them.
//!
//! Conditions are the costly part of an `if`, so branches are first tried with an oracle in their
//! place. Only if some sequence of choices passes the tests is a condition looked for.

use std::{cmp::Reverse, rc::Rc, sync::Arc};

use filbert_dynamics::{Candidate, Operation, Outcome, Score, Trials};
use filbert_statics::Type;
use filbert_syntax::Level;

use super::{
    Clock,
    bank::{Bank, TermId},
    grammar::{Grammar, VARIABLE},
    plausibility::{Appraisal, Expectations},
    scope::Scope,
    sketch::{Sketch, sketches},
};
use crate::{document::Analysis, live::TestCount};

const GOAL: usize = 0;
/// How many imperfect fills are remembered.
const NEAR_MISSES: usize = 5;
const REMEMBERED: usize = 20;
/// Costlier candidates are dropped at their first failure, without counting the tests that they pass.
const THOROUGH: i32 = 11;
/// A branch that passes tests by itself is tried this much sooner.
const PROMISE: i32 = 2;
/// How many branches of one round are given conditions, and how many take part in three-way choices.
const CHOICES: usize = 40;
const TRIPLE_BRANCHES: usize = 12;

pub(super) struct Found {
    pub text: String,
    pub cost: u32,
    pub is_perfect: bool,
    passed: u32,
    /// The variables and calls that it uses, the more the likelier.
    variety: usize,
}

impl Found {
    pub fn rank(&self) -> impl Ord + use<> {
        (
            !self.is_perfect,
            Reverse(if self.is_perfect { 0 } else { self.passed }),
            self.cost,
            Reverse(self.variety),
        )
    }
}

/// A term of the goal's sort, its cost as a branch, and the tests that it passes.
type Branch = (TermId, i32, u64);

pub(super) struct Search {
    pub found: Vec<Found>,
    judge: Judge,
    bank: Bank,
    sketches: Vec<Sketch>,
    branches: Vec<Branch>,
    /// Branches that some conditions could make right, with the cost up to which those were tried.
    choices: Vec<(Vec<TermId>, i32)>,
}

struct Judge {
    trials: Trials,
    sketch: Sketch,
    /// The tests that depend on the hole.
    tests: usize,
    /// Whether the hole's variables say anything, so that a bare answer from a test ignores them.
    has_inputs: bool,
    expectations: Expectations,
}

impl Search {
    pub fn new(
        analysis: &Arc<Analysis>,
        outcome: &Outcome,
        hole: usize,
        sketch: Sketch,
    ) -> Option<Self> {
        let scope = Scope::new(analysis, outcome, hole)?;
        let bindings = outcome.bindings(filbert_dynamics::InstanceId { hole, index: 0 });
        let has_inputs = bindings
            .iter()
            .any(|binding| binding.value.number().is_some() || binding.value.size(2) > 1);
        let inner = if sketch.is_final { Vec::new() } else { sketches(&scope) };
        let sketches = inner.into_iter().map(|inner| inner.inside(&sketch)).collect();
        let judge = Judge {
            trials: Trials::new(outcome, hole),
            sketch,
            tests: TestCount::of(outcome).indeterminate,
            has_inputs,
            expectations: Expectations::new(&scope),
        };
        let grammar = Grammar::new(&scope);
        Some(Self {
            found: Vec::new(),
            judge,
            bank: Bank::new(grammar, scope.pool),
            sketches,
            branches: Vec::new(),
            choices: Vec::new(),
        })
    }

    pub fn sketches(&self) -> Vec<Sketch> {
        self.sketches.clone()
    }

    /// Tries what costs this much, less the sketch's delay.
    pub fn round(&mut self, cost: u32, clock: &mut Clock) {
        let cost = cost as i32 - self.judge.sketch.delay() as i32;
        if cost >= VARIABLE && self.plain(cost, clock).is_some() {
            self.conditional(cost, clock);
        }
    }

    fn plain(&mut self, cost: i32, clock: &mut Clock) -> Option<()> {
        let (judge, found, branches) = (&self.judge, &mut self.found, &mut self.branches);
        let level = self.bank.visit_level(GOAL, cost, clock, &mut |bank, id, clock| {
            let term = &bank.terms[id];
            let score = judge.trials.score(&term.candidate, cost <= THOROUGH);
            branches.push((
                id,
                cost - if score.passes != 0 && !term.has_example { PROMISE } else { 0 },
                score.passes,
            ));
            let spells_out = term.is_constant
                && term.has_example
                && judge.has_inputs
                && score.passes.count_ones() < 2;
            if !spells_out {
                judge.record(found, bank, &[id], score, clock);
            }
            Some(())
        });
        level.map(drop)
    }

    fn conditional(&mut self, round: i32, clock: &mut Clock) -> Option<()> {
        // A choice between truths is an `&&` or an `||`, and an oracle could make any such pair pass.
        if self.bank.grammar.sorts[GOAL] == Type::bool() {
            return Some(());
        }
        self.branches.sort_by_key(|branch| branch.1);
        let usable = |branch: &&Branch| branch.1 <= round - 3;
        let branches: Vec<_> = self.branches.iter().filter(usable).copied().collect();
        let mut pairs = Vec::new();
        for (index, first) in branches
            .iter()
            .enumerate()
            .take_while(|(_, first)| 2 * first.1 <= round)
        {
            let is_due =
                |second: &&Branch| first.1 + second.1 == round || second.1 == round - 3;
            pairs.extend(
                branches[index + 1..]
                    .iter()
                    .take_while(|second| first.1 + second.1 <= round)
                    .filter(is_due)
                    .map(|second| vec![first.0, second.0]),
            );
        }
        self.consider(pairs, clock)?;
        if self.choices.is_empty() || round >= THOROUGH - 1 {
            self.consider(self.triples(round), clock)?;
        }
        for index in 0..self.choices.len() {
            let (branches, done) = self.choices[index].clone();
            let most = if branches.len() == 2 {
                round - 1 - (index / 8) as i32
            } else {
                (round - 4).min(6)
            };
            for cost in done + 1..=most {
                self.conditions(&branches, cost, clock)?;
                self.choices[index].1 = cost;
            }
        }
        Some(())
    }

    /// Threes among the cheapest branches and those that pass tests which no cheaper one does.
    fn triples(&self, round: i32) -> Vec<Vec<TermId>> {
        let mut covered = 0;
        let is_useful = |&(rank, &(id, _, passes)): &(usize, &Branch)| {
            let is_new = !self.bank.terms[id].has_example && covered & passes != passes;
            covered |= if is_new { passes } else { 0 };
            rank < 4 || is_new
        };
        let useful: Vec<_> = self
            .branches
            .iter()
            .enumerate()
            .filter(is_useful)
            .take(TRIPLE_BRANCHES)
            .map(|(_, branch)| branch.0)
            .collect();
        let mut all = Vec::new();
        for (i, &a) in useful.iter().enumerate().filter(|_| round >= 7) {
            for (j, &b) in useful.iter().enumerate().skip(i + 1) {
                all.extend(useful[j + 1..].iter().map(|&c| vec![a, b, c]));
            }
        }
        all.retain(|triple| {
            self.choices
                .iter()
                .all(|(known, _)| !known.iter().all(|id| triple.contains(id)))
        });
        all
    }

    fn consider(&mut self, choices: Vec<Vec<TermId>>, clock: &mut Clock) -> Option<()> {
        let known = self.choices.len();
        for branches in choices {
            let terms = || branches.iter().map(|&id| &self.bank.terms[id]);
            // With an answer for each test, an `if` is only a table of the examples.
            if terms().filter(|term| term.is_constant).count() >= self.judge.tests
                || terms().any(|term| term.has_example && !term.operands.is_empty())
            {
                continue;
            }
            clock.tick()?;
            let operands = terms().map(|term| term.candidate.clone()).collect();
            if self.choices.len() < known + CHOICES
                && self.judge.trials.is_feasible(&Rc::new(Candidate {
                    operation: Operation::Choice,
                    operands,
                }))
            {
                self.choices.push((branches, VARIABLE - 1));
            }
        }
        Some(())
    }

    /// Tries the conditions of one cost, and with three branches each cheaper one as the other.
    fn conditions(
        &mut self,
        branches: &[TermId],
        cost: i32,
        clock: &mut Clock,
    ) -> Option<()> {
        let sort = self.bank.grammar.sort(&Type::bool())?;
        let mut level = |cost| {
            Some(Vec::from_iter(
                self.bank
                    .level(sort, cost, clock)?
                    .iter()
                    .copied()
                    .filter(|&id| !self.bank.terms[id].is_constant),
            ))
        };
        let newest = level(cost)?;
        let mut shapes = Vec::new();
        match *branches {
            [a, b] => {
                shapes.extend(newest.iter().flat_map(|&c| [vec![c, b, a], vec![c, a, b]]))
            }
            [a, b, c] => {
                let all =
                    (VARIABLE..=cost).map(level).collect::<Option<Vec<_>>>()?.concat();
                let pairs =
                    all.iter().flat_map(|&p| all.iter().map(move |&q| (p, q))).filter(
                        |(p, q)| p != q && (newest.contains(p) || newest.contains(q)),
                    );
                shapes.extend(pairs.take(4000).flat_map(|(p, q)| {
                    [[a, b, c], [a, c, b], [b, a, c], [b, c, a], [c, a, b], [c, b, a]]
                        .map(|[x, y, z]| vec![p, x, q, y, z])
                }));
            }
            _ => {}
        }
        for parts in shapes {
            clock.tick()?;
            let candidate = |id: &TermId| self.bank.terms[*id].candidate.clone();
            let wrap = |otherwise, pair: &[TermId]| {
                Rc::new(Candidate {
                    operation: Operation::If,
                    operands: vec![candidate(&pair[0]), candidate(&pair[1]), otherwise],
                })
            };
            let score = self.judge.trials.score(
                &parts.chunks_exact(2).rfold(candidate(parts.last()?), wrap),
                false,
            );
            if score.is_perfect {
                self.judge.record(&mut self.found, &self.bank, &parts, score, clock);
            }
        }
        Some(())
    }
}

impl Judge {
    /// `parts` is one term, or the conditions and branches of an `if` in the order written.
    fn record(
        &self,
        found: &mut Vec<Found>,
        bank: &Bank,
        parts: &[TermId],
        score: Score,
        clock: &mut Clock,
    ) {
        let passed = score.passes.count_ones();
        let near_misses = || found.iter().filter(|found| !found.is_perfect);
        if !score.is_perfect
            && (passed == 0
                || near_misses().filter(|known| known.passed >= passed).count()
                    >= NEAR_MISSES)
        {
            return;
        }
        let spell = |id: &TermId| bank.spell(*id, Level::Prefix);
        let conditions: String = parts
            .chunks_exact(2)
            .map(|pair| format!("if {} then {} else ", spell(&pair[0]), spell(&pair[1])))
            .collect();
        let text = self
            .sketch
            .around(&(conditions + &parts.last().map(spell).unwrap_or_default()));
        let Appraisal { size, doubt, variety } =
            self.expectations.appraise(bank, parts, &text);
        let cost = self.sketch.cost + size + doubt;
        if score.is_perfect {
            clock.hurry(cost, doubt);
        }
        found.push(Found {
            text,
            cost,
            is_perfect: score.is_perfect,
            passed,
            variety,
        });
        if found.len() > 2 * REMEMBERED {
            found.sort_by_key(Found::rank);
            found.truncate(REMEMBERED);
        }
    }
}
