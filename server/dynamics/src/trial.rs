//! Tries out fills by resuming the tests, with no text, checking or compiling in between.

use std::{
    cell::{Cell, RefCell},
    rc::Rc,
    sync::Arc,
};

use filbert_statics::{
    Labels, Type,
    core::{BinaryOp, BuiltinId, Core, HoleId, LogicOp, UnaryOp},
};
use filbert_syntax::Name;
use smallvec::SmallVec;

use crate::{
    Outcome,
    resume::{Fate, Fates, Run, Status, Task},
};
use filbert_vm::{
    Value, builtins, compile,
    machine::{Exit, Fiber},
    ops,
    tape::{Entry, HoleFiller, Tape},
    value::RunId,
};

/// The steps that one test, or one call on a sample, may take.
const STEPS: i64 = 20_000;
/// How deeply and how often a candidate may come back to its hole in one item.
#[derive(Clone, Copy)]
struct Allowance {
    depth: u32,
    calls: u32,
}
const USUAL: Allowance = Allowance { depth: 110, calls: 600 };
/// For a candidate that has passed every test which it could finish.
const GENEROUS: Allowance = Allowance { depth: 1100, calls: 30_000 };
/// How many sequences of choices are tried for one item before it is given the benefit of the doubt.
const SEQUENCES: u32 = 130;
/// Larger values are the sign of a candidate that has run away.
const LARGEST: usize = 2_000;

/// An expression over the variables of a hole.
pub struct Candidate {
    pub operation: Operation,
    pub operands: Vec<Rc<Candidate>>,
}

#[derive(Clone)]
pub enum Operation {
    /// An index into [`Outcome::variables`].
    Variable(usize),
    Value(Value),
    Unary(UnaryOp),
    Binary(BinaryOp),
    Logic(LogicOp),
    /// The first operand if the comparison holds of the two, and otherwise the second.
    Extreme(BinaryOp),
    If,
    /// Any one of the operands, each time anew. See [`Trials::is_feasible`].
    Choice,
    Cons,
    List,
    Tuple(Labels),
    /// The operands are the payload, or its fields.
    Construct(Name, Option<Labels>),
    /// The operands are the function, and then the argument or its fields.
    Call(Option<Labels>),
    /// Applies a polymorphic function to `?`.
    Instantiate,
    Builtin(BuiltinId),
}

impl Candidate {
    pub fn leaf(operation: Operation) -> Rc<Self> {
        Rc::new(Self { operation, operands: Vec::new() })
    }
}

impl Operation {
    /// None if the result is not a value.
    pub fn apply(&self, operands: &mut [Value]) -> Option<Value> {
        self.apply_with(operands, None)
    }

    fn apply_with(
        &self,
        operands: &mut [Value],
        filler: Option<&Rc<Filler>>,
    ) -> Option<Value> {
        let pack = |labels: &Option<Labels>, fields: &mut [Value]| match labels {
            Some(labels) => Some(Value::tuple(*labels, fields)),
            None => fields.first().cloned(),
        };
        let value = match (self, operands) {
            (Self::Value(value), _) => return Some(value.clone()),
            (Self::Unary(op), [operand]) => ops::unary(*op, operand, &mut 0).ok()?,
            (Self::Binary(op), [left, right]) => {
                ops::binary(*op, left, right, &mut 0).ok()?
            }
            (Self::Logic(op), [left, right]) => {
                return Some(
                    if left.as_bool()? == (*op == LogicOp::Or) { left } else { right }
                        .clone(),
                );
            }
            (Self::Extreme(op), [left, right]) => {
                return Some(
                    if ops::binary(*op, left, right, &mut 0).ok()?.as_bool()? {
                        left
                    } else {
                        right
                    }
                    .clone(),
                );
            }
            (Self::If, [condition, then, otherwise]) => {
                return Some(if condition.as_bool()? { then } else { otherwise }.clone());
            }
            (Self::Cons, [head, tail]) if tail.is_list() => {
                Value::cons(head.clone(), tail.clone())
            }
            (Self::List, elements) => Value::list(elements.iter().cloned()),
            (Self::Tuple(labels), fields) => Value::tuple(*labels, fields),
            (Self::Construct(name, labels), fields) => {
                Value::constructor(*name, pack(labels, fields))
            }
            (Self::Call(labels), [function, fields @ ..]) => {
                call(function, pack(labels, fields)?, filler)?
            }
            (Self::Instantiate, [function]) => {
                call(function, Value::types(vec![Type::unknown()]), filler)?
            }
            (Self::Builtin(id), arguments) => match compile::builtin_closure(*id) {
                Some(function) => {
                    let labels =
                        (arguments.len() > 1).then(|| Labels::plain(arguments.len()));
                    call(&function, pack(&labels, arguments)?, None)?
                }
                None => builtins::call(*id, arguments, &mut 0).ok()?,
            },
            _ => return None,
        };
        // Within a trial, the limit on calls bounds whatever grows by one block at a time.
        let may_leap =
            filler.is_none() || matches!(self, Self::Binary(_) | Self::Builtin(_));
        let is_small =
            !may_leap || value.as_int().is_some() || value.size(LARGEST) < LARGEST;
        (value.is_determinate() && is_small).then_some(value)
    }
}

fn call(function: &Value, argument: Value, filler: Option<&Rc<Filler>>) -> Option<Value> {
    let mut tape = Tape {
        filler: filler.map(|filler| filler.clone() as Rc<dyn HoleFiller>),
        ..Tape::new(RunId::PRELUDE)
    };
    let mut fiber =
        Fiber::new(function.is_function().then(|| function.clone())?, argument);
    match fiber.run(&mut tape, &mut { STEPS }) {
        Ok(Exit::Done(value)) => Some(value),
        _ => None,
    }
}

/// A candidate in the place of one hole.
pub(crate) struct Filler {
    core: Arc<Core>,
    hole: HoleId,
    candidate: Rc<Candidate>,
    allowance: Allowance,
    depth: Cell<u32>,
    /// A recursion that shrinks the outermost instance's variables goes no deeper than this.
    deepest: Cell<u32>,
    calls: Cell<u32>,
    has_failed: Cell<bool>,
    /// Whether it failed only for want of allowance.
    is_exhausted: Cell<bool>,
    /// For each `Choice` met, the operand taken and the last that could be.
    choices: RefCell<Vec<(usize, usize)>>,
    choices_made: Cell<usize>,
}

/// How often a value can be made smaller.
fn extent(value: &Value) -> u32 {
    match value.as_int() {
        Some(n) => n.unsigned_abs().try_into().unwrap_or(u32::MAX),
        None if value.is_list() => value
            .elements()
            .take(LARGEST)
            .map(|element| element.size(LARGEST) as u32)
            .sum(),
        None => value.size(LARGEST) as u32,
    }
}

impl HoleFiller for Filler {
    fn fill(
        self: Rc<Self>,
        core: &Core,
        hole: HoleId,
        variables: &[Value],
    ) -> Option<Value> {
        if !std::ptr::eq(core, &*self.core) || hole != self.hole || self.has_failed.get()
        {
            return None;
        }
        if self.depth.get() == 0 {
            self.deepest
                .set(variables.iter().map(extent).fold(2, u32::saturating_add));
        } else {
            self.calls.update(|calls| calls + 1);
        }
        self.depth.update(|depth| depth + 1);
        self.is_exhausted.set(
            self.depth.get() > self.allowance.depth
                || self.calls.get() > self.allowance.calls,
        );
        let has_room = !self.is_exhausted.get() && self.depth.get() <= self.deepest.get();
        let value = has_room.then(|| self.evaluate(&self.candidate, variables)).flatten();
        self.depth.update(|depth| depth - 1);
        self.has_failed.update(|failed| failed || value.is_none());
        value
    }
}

impl Filler {
    fn choose(&self, last: usize) -> usize {
        let (mut choices, index) = (self.choices.borrow_mut(), self.choices_made.get());
        self.choices_made.set(index + 1);
        if index == choices.len() {
            choices.push((0, last));
        }
        choices[index].0
    }

    /// Moves on to the next sequence of choices, if there is one.
    fn backtrack(&self) -> bool {
        let mut choices = self.choices.borrow_mut();
        while choices.pop_if(|(taken, last)| taken == last).is_some() {}
        choices.last_mut().map(|choice| choice.0 += 1).is_some()
    }

    fn evaluate(
        self: &Rc<Self>,
        candidate: &Candidate,
        variables: &[Value],
    ) -> Option<Value> {
        let operand = |index: usize| self.evaluate(&candidate.operands[index], variables);
        match candidate.operation {
            Operation::Variable(index) => {
                variables.get(index).filter(|value| !value.is_stuck()).cloned()
            }
            Operation::If => operand(if operand(0)?.as_bool()? { 1 } else { 2 }),
            Operation::Choice => operand(self.choose(candidate.operands.len() - 1)),
            Operation::Logic(op) => operand(0).and_then(|left| {
                if left.as_bool()? == (op == LogicOp::Or) {
                    Some(left)
                } else {
                    operand(1)
                }
            }),
            ref operation => {
                let mut operands = SmallVec::<[_; 4]>::new();
                for index in 0..candidate.operands.len() {
                    operands.push(operand(index)?);
                }
                operation.apply_with(&mut operands, Some(self))
            }
        }
    }
}

/// The items of an outcome that a fill of one hole could change.
pub struct Trials {
    core: Arc<Core>,
    hole: HoleId,
    fates: Fates,
    items: Vec<Affected>,
}

struct Affected {
    run: Rc<Run>,
    /// For each import from an earlier affected item: its place, that item's, and the export's.
    imports: Vec<(usize, usize, usize)>,
    /// The runs of tests that fail whatever the fill.
    failures: usize,
}

/// How a candidate does on the runs of tests that a fill could change.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Score {
    /// A bit for each of the first 64 runs that passes.
    pub passes: u64,
    pub is_perfect: bool,
}

fn verdicts(run: &Run) -> impl Iterator<Item = Option<bool>> {
    run.tape.iter().filter_map(|entry| {
        if let Entry::Test(test) = entry { Some(test.verdict.as_bool()) } else { None }
    })
}

impl Trials {
    /// `hole` is an index into the outcome's holes.
    pub fn new(outcome: &Outcome, hole: usize) -> Self {
        let (named, fates) = (&outcome.holes[hole].named, Fates::default());
        let (mut items, mut places) = (Vec::new(), vec![None; outcome.items.len()]);
        for (index, run) in outcome
            .items
            .iter()
            .enumerate()
            .filter_map(|(index, item)| Some((index, item.run.as_ref()?)))
        {
            fates.borrow_mut().insert(run.id(), Fate::Current);
            let links = outcome.program.items[index].links.iter().enumerate();
            let imports: Vec<_> = links
                .filter_map(|(place, link)| {
                    Some((place, places[link.item as usize]?, link.export as usize))
                })
                .collect();
            let is_stuck = run.tape.iter().any(|entry| matches!(entry, Entry::Stuck(_)));
            if outcome.pause(index).is_none() && (is_stuck || !imports.is_empty()) {
                places[index] = Some(items.len());
                items.push(Affected {
                    run: run.clone(),
                    imports,
                    failures: verdicts(run)
                        .filter(|verdict| *verdict == Some(false))
                        .count(),
                });
            }
        }
        Self {
            core: outcome.program.items[named.item].checked.core.clone(),
            hole: named.id,
            fates,
            items,
        }
    }

    /// If it need not be thorough, it stops at the first item in which a test does not pass.
    pub fn score(&self, candidate: &Rc<Candidate>, is_thorough: bool) -> Score {
        let attempt =
            |allowance| self.attempt(&self.filler(candidate, allowance), is_thorough);
        let (score, is_cut_short) = match attempt(USUAL) {
            (score, true)
                if score.is_perfect
                    && (score.passes.count_ones() > 1 || self.items.len() < 4) =>
            {
                attempt(GENEROUS)
            }
            first => first,
        };
        Score {
            is_perfect: score.is_perfect && !is_cut_short,
            ..score
        }
    }

    /// The score on the items that it could finish, and whether there were others.
    fn attempt(&self, filler: &Rc<Filler>, is_thorough: bool) -> (Score, bool) {
        let (mut score, mut count, mut runs) =
            (Score { passes: 0, is_perfect: true }, 0, Vec::new());
        let mut is_cut_short = false;
        for item in &self.items {
            let Some((run, is_good)) = self.resume(item, &runs, filler) else {
                return (Score { is_perfect: false, ..score }, is_cut_short);
            };
            for verdict in verdicts(&run) {
                score.passes |=
                    u64::from(verdict == Some(true)).checked_shl(count).unwrap_or(0);
                count += 1;
            }
            // One long test is put up with at the start, and any number after two have passed.
            let is_patient = score.passes.count_ones() > 1 || !is_cut_short;
            let is_undecided = !is_good && filler.is_exhausted.get() && is_patient;
            is_cut_short |= is_undecided;
            score.is_perfect &= is_good || is_undecided;
            if !score.is_perfect && !is_thorough {
                break;
            }
            self.keep(item, run, &mut runs);
        }
        (
            Score {
                is_perfect: score.is_perfect && score.passes != 0,
                ..score
            },
            is_cut_short,
        )
    }

    /// Whether, for each item, some sequence of choices may pass its tests.
    pub fn is_feasible(&self, candidate: &Rc<Candidate>) -> bool {
        let (filler, mut runs, mut is_confirmed) =
            (self.filler(candidate, USUAL), Vec::new(), false);
        for item in &self.items {
            filler.choices.take();
            for attempt in 1.. {
                match self.resume(item, &runs, &filler) {
                    Some((run, is_good)) if is_good || attempt == SEQUENCES => {
                        is_confirmed |= is_good && filler.choices_made.get() > 0;
                        self.keep(item, run, &mut runs);
                        break;
                    }
                    _ if attempt < SEQUENCES && filler.backtrack() => {}
                    _ => return false,
                }
            }
        }
        is_confirmed
    }

    fn filler(&self, candidate: &Rc<Candidate>, allowance: Allowance) -> Rc<Filler> {
        let (depth, deepest, calls, has_failed, is_exhausted, choices, choices_made) =
            Default::default();
        Rc::new(Filler {
            core: self.core.clone(),
            hole: self.hole,
            candidate: candidate.clone(),
            allowance,
            depth,
            deepest,
            calls,
            has_failed,
            is_exhausted,
            choices,
            choices_made,
        })
    }

    /// The item's new run, and whether it is as good as a fill can make it.
    fn resume(
        &self,
        item: &Affected,
        earlier: &[Run],
        filler: &Rc<Filler>,
    ) -> Option<(Run, bool)> {
        let mut imports = SmallVec::<[_; 8]>::from(item.run.activation.imports());
        for &(place, from, export) in &item.imports {
            imports[place] = earlier[from].exports[export].clone();
        }
        let mut task = Task::resuming(
            item.run.clone(),
            None,
            item.run.activation.code(),
            &imports,
            self.fates.clone(),
        );
        task.tape.filler = Some(filler.clone());
        filler.calls.set(0);
        filler.choices_made.set(0);
        filler.has_failed.set(false);
        filler.is_exhausted.set(false);
        let Status::Done(run) =
            task.advance(STEPS as u64 + 4 * item.run.tape.len() as u64)
        else {
            return None;
        };
        let failures = verdicts(&run).filter(|verdict| *verdict == Some(false)).count();
        let is_good = failures <= item.failures
            && !(filler.has_failed.get() && verdicts(&run).next().is_some());
        Some((run, is_good))
    }

    fn keep(&self, item: &Affected, run: Run, runs: &mut Vec<Run>) {
        let renewal = run.origin.as_ref().map(|origin| Fate::Renewed(origin.1.clone()));
        self.fates
            .borrow_mut()
            .extend(renewal.map(|fate| (item.run.id(), fate)));
        runs.push(run);
    }
}
