//! Every expression of a sort and a cost, built on demand from cheaper ones.
//! Of those that agree on every sample, only the first is kept.

use std::{cmp::Reverse, rc::Rc};

use filbert_dynamics::{Candidate, Operation, Value};
use filbert_statics::{Labels, Type, core::BinaryOp};
use rustc_hash::FxHashSet;

use super::{
    Clock,
    grammar::{Form, Grammar, Production, VARIABLE},
    samples::{Column, Pool, ROWS, digest},
};

/// Past this many terms, the bank would take too much memory.
const CAPACITY: usize = 400_000;
/// So few rows cannot tell `x > 0` from `x > 1` for sure, so comparisons this cheap are all kept.
const CHEAP_CONDITION: i32 = 8;

pub(super) type TermId = usize;

pub(super) struct Term {
    pub production: usize,
    pub operands: Vec<TermId>,
    pub cost: i32,
    pub candidate: Rc<Candidate>,
    pub is_constant: bool,
    /// Whether it has a literal that only the tests have.
    pub has_example: bool,
    pub is_recursive: bool,
    pub column: Column,
}

pub(super) struct Bank {
    pub grammar: Grammar,
    pub terms: Vec<Term>,
    /// By sort, then by cost.
    levels: Vec<Vec<Rc<[TermId]>>>,
    seen: FxHashSet<(usize, u64)>,
    pool: Pool,
}

/// Is shown each new term of the level that is being built, and may stop the work.
pub(super) type Visitor<'a> = dyn FnMut(&Bank, TermId, &mut Clock) -> Option<()> + 'a;

impl Bank {
    pub fn new(grammar: Grammar, pool: Pool) -> Self {
        Self {
            levels: vec![Vec::new(); grammar.sorts.len()],
            grammar,
            terms: Vec::new(),
            seen: FxHashSet::default(),
            pool,
        }
    }

    /// None when time is up.
    pub fn level(
        &mut self,
        sort: usize,
        cost: i32,
        clock: &mut Clock,
    ) -> Option<Rc<[TermId]>> {
        self.visit_level(sort, cost, clock, &mut |_, _, _| Some(()))
    }

    pub fn visit_level(
        &mut self,
        sort: usize,
        cost: i32,
        clock: &mut Clock,
        visit: &mut Visitor,
    ) -> Option<Rc<[TermId]>> {
        if let Some(known) = self.levels[sort].get(cost as usize).cloned() {
            return known
                .iter()
                .try_for_each(|&id| visit(self, id, clock))
                .map(|()| known);
        }
        if cost > 0 {
            self.level(sort, cost - 1, clock)?;
        }
        let mut made = Vec::new();
        for index in 0..self.grammar.productions.len() {
            let Production { result, cost: own, .. } = self.grammar.productions[index];
            if result == sort {
                self.combine(
                    index,
                    &mut Vec::new(),
                    cost - own,
                    clock,
                    &mut |bank, id, clock| {
                        made.push(id);
                        visit(bank, id, clock)
                    },
                )?;
            }
        }
        self.levels[sort].push(made.into());
        self.levels[sort].last().cloned()
    }

    /// Chooses the remaining operands of a production so that they cost `budget` together.
    fn combine(
        &mut self,
        production: usize,
        chosen: &mut Vec<TermId>,
        budget: i32,
        clock: &mut Clock,
        visit: &mut Visitor,
    ) -> Option<()> {
        let Production { operands, form, .. } = &self.grammar.productions[production];
        let Some(&sort) = operands.get(chosen.len()) else {
            if budget == 0 {
                clock.tick().filter(|()| self.terms.len() < CAPACITY)?;
                self.add(production, chosen)
                    .map_or(Some(()), |id| visit(self, id, clock))?;
            }
            return Some(());
        };
        let (later, is_commutative) = (
            (operands.len() - chosen.len() - 1) as i32,
            matches!(form, Form::Apply { is_commutative: true, .. }),
        );
        for cost in if later == 0 {
            budget.max(VARIABLE)..=budget
        } else {
            VARIABLE..=budget - later * VARIABLE
        } {
            for &id in self.level(sort, cost, clock)?.iter() {
                if !is_commutative
                    || chosen.first().is_none_or(|&first| {
                        (self.terms[first].cost, Reverse(first)) >= (cost, Reverse(id))
                    })
                {
                    chosen.push(id);
                    self.combine(production, chosen, budget - cost, clock, visit)?;
                    chosen.pop();
                }
            }
        }
        Some(())
    }

    fn add(&mut self, index: usize, operands: &[TermId]) -> Option<TermId> {
        let (production, parts) = (
            &self.grammar.productions[index],
            Vec::from_iter(operands.iter().map(|&id| &self.terms[id])),
        );
        let cost = production.cost + parts.iter().map(|part| part.cost).sum::<i32>();
        let (mut is_constant, mut has_example) = (
            parts.iter().all(|part| part.is_constant),
            parts.iter().any(|part| part.has_example),
        );
        let is_call_back =
            matches!(production.form, Form::Call { recursion: Some(_), .. });
        let column = match &production.form {
            Form::Leaf { column, is_constant: constant, is_example, .. } => {
                (is_constant, has_example) = (*constant, *is_example);
                (**column).clone()
            }
            // Arithmetic on literals makes more literals, and with enough of them any answer.
            Form::Apply {
                operation:
                    Operation::Binary(_)
                    | Operation::Extreme(_)
                    | Operation::Logic(_)
                    | Operation::Builtin(_)
                    | Operation::Unary(_),
                ..
            } if is_constant => return None,
            Form::Apply {
                operation: Operation::Binary(BinaryOp::Equal | BinaryOp::NotEqual),
                ..
            } if has_example
                && parts.iter().any(|part| {
                    part.column[0].as_ref().is_some_and(|value| value.as_str().is_none())
                }) =>
            {
                return None;
            }
            Form::Apply { operation, .. } => {
                rows(&parts, |_, values| operation.apply(values))
            }
            Form::Call { recursion: Some((recursion, shape)), .. } => {
                recursion.shape(&parts).filter(|found| found == shape)?;
                // What the call gives is not known yet, so it must differ whenever its arguments do.
                let result = &self.grammar.sorts[production.result];
                rows(&parts, |row, values| {
                    self.pool.draw(
                        result,
                        digest(values.iter().map(Some)) ^ (index * ROWS + row) as u64,
                    )
                })
            }
            Form::Call { column, stages, .. } => {
                rows(&parts, |row, values| call(column[row].clone()?, stages, values))
            }
        };
        let (is_condition, first) = (
            self.grammar.sorts[production.result] == Type::bool(),
            column.iter().flatten().next()?.digest(),
        );
        let is_kept_anyway = is_condition
            && cost <= CHEAP_CONDITION
            && operands.len() == 2
            && operands[0] != operands[1]
            && self.grammar.sorts[production.operands[0]] != Type::bool()
            && (cost <= 2 * VARIABLE + 2
                || column.iter().flatten().any(|value| value.digest() != first));
        let is_new = self
            .seen
            .insert((production.result, digest(column.iter().map(Option::as_ref))));
        // Nor can they tell apart conjunctions, which are false in most rows.
        let is_short_logic = production.result == 0
            && cost <= CHEAP_CONDITION + 1
            && matches!(
                production.form,
                Form::Apply { operation: Operation::Logic(_), .. }
            )
            && operands[0] != operands[1];
        if !(is_new || is_kept_anyway || is_short_logic || operands.is_empty())
            || column.iter().flatten().count() < ROWS / 4
        {
            return None;
        }
        let candidate = candidate(
            &production.form,
            parts.iter().map(|part| part.candidate.clone()).collect(),
        );
        let is_recursive = is_call_back || parts.iter().any(|part| part.is_recursive);
        self.terms.push(Term {
            production: index,
            operands: operands.to_vec(),
            cost,
            candidate,
            is_constant: is_constant && !is_call_back,
            has_example,
            is_recursive,
            column,
        });
        Some(self.terms.len() - 1)
    }
}

fn rows(
    parts: &[&Term],
    compute: impl Fn(usize, &mut [Value]) -> Option<Value>,
) -> Column {
    let mut values = Vec::with_capacity(parts.len());
    std::array::from_fn(|row| {
        values.clear();
        parts.iter().try_for_each(|part| {
            part.column[row].clone().map(|value| values.push(value))
        })?;
        compute(row, &mut values)
    })
}

fn call(
    mut function: Value,
    stages: &[Option<Labels>],
    mut arguments: &[Value],
) -> Option<Value> {
    for stage in stages {
        let own = arguments.split_off(..stage.map_or(1, Labels::width))?;
        function = Operation::Call(*stage).apply(&mut [&[function], own].concat())?;
    }
    Some(function)
}

fn candidate(form: &Form, operands: Vec<Rc<Candidate>>) -> Rc<Candidate> {
    let node = |operation: &Operation, operands| {
        Rc::new(Candidate { operation: operation.clone(), operands })
    };
    match form {
        Form::Leaf { candidate, .. } => candidate.clone(),
        Form::Apply { operation, .. } => node(operation, operands),
        Form::Call { function, stages, .. } => {
            let mut operands = operands.into_iter();
            let apply = |function, stage: &Option<Labels>| {
                node(
                    &Operation::Call(*stage),
                    [function]
                        .into_iter()
                        .chain(operands.by_ref().take(stage.map_or(1, Labels::width)))
                        .collect(),
                )
            };
            stages.iter().fold(function.clone(), apply)
        }
    }
}
