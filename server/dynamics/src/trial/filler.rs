//! Evaluates a candidate whenever the machine reaches the hole.
//!
//! A candidate may call the function that the hole is in, and so come back to
//! the hole. In `let sum = fun n -> if n == 0 then 0 else ? in …`, both
//! `n + sum(n - 1)` and `sum(n + 1)` do, and the second never ends. Most
//! recursive candidates are like that, so two limits stop them early:
//!
//! - A recursion that is getting anywhere makes some variable smaller each
//!   time, so the sizes of the variables bound its depth. Past that bound, the
//!   candidate is taken to be wrong.
//! - An [`Allowance`] bounds the depth and the number of calls outright. Past
//!   that, the candidate is *exhausted*, and may only be slow.

use std::{cell::Cell, rc::Rc, sync::Arc};

use filbert_statics::core::{Core, HoleId};
use filbert_vm::{Value, tape::HoleFiller};
use smallvec::SmallVec;

use super::{
    apply::{RUNAWAY_SIZE, apply, short_circuits},
    candidate::{Candidate, Operation},
    choices::ChoiceSequence,
};

/// The depth that a recursion may reach beyond the sizes of its variables: one
/// level for the outermost instance, and one to step past a base case.
const SPARE_DEPTH: u32 = 2;

/// How many operands an operation can have before it must allocate for them.
const INLINE_OPERANDS: usize = 4;

/// A candidate in the place of one hole.
pub(super) struct Filler {
    /// The core term of the item that has the hole.
    core: Arc<Core>,
    /// The hole's id in that term.
    hole: HoleId,
    candidate: Rc<Candidate>,
    allowance: Allowance,
    usage: Usage,
    /// How the candidate's choices fall.
    pub choices: ChoiceSequence,
}

/// How deeply and how often a candidate may come back to its hole in one item.
#[derive(Clone, Copy)]
pub(super) struct Allowance {
    depth: u32,
    calls: u32,
}

impl Allowance {
    /// What every candidate gets. It is enough to count down from 100, or for a
    /// doubly recursive function of about 10.
    pub const USUAL: Self = Self { depth: 110, calls: 600 };

    /// What a candidate gets once it has passed every test that it could
    /// finish. It is enough to count down from 1000, or for double recursion
    /// from 20.
    pub const GENEROUS: Self = Self { depth: 1100, calls: 30_000 };
}

/// What a candidate has used, and how it has fared, in the current item.
///
/// The machine re-enters the filler while it is evaluating, so all of this
/// changes through a shared reference.
#[derive(Default)]
struct Usage {
    /// How many evaluations of the candidate are under way, one inside another.
    depth: Cell<u32>,
    /// The depth that the variables of the outermost instance can account for.
    plausible_depth: Cell<u32>,
    /// How many times the candidate has come back to its hole.
    calls: Cell<u32>,
    /// Whether the candidate has had no value at some instance.
    has_failed: Cell<bool>,
    /// Whether it failed because it went past its allowance.
    is_exhausted: Cell<bool>,
}

impl Filler {
    pub fn new(
        core: Arc<Core>,
        hole: HoleId,
        candidate: Rc<Candidate>,
        allowance: Allowance,
    ) -> Self {
        Self {
            core,
            hole,
            candidate,
            allowance,
            usage: Usage::default(),
            choices: ChoiceSequence::default(),
        }
    }

    /// Readies the filler for a run of an item, with its whole allowance.
    pub fn start_item(&self) {
        self.usage.calls.set(0);
        self.usage.has_failed.set(false);
        self.usage.is_exhausted.set(false);
        self.choices.rewind();
    }

    /// Whether the candidate has had no value at some instance in this item.
    pub fn has_failed(&self) -> bool {
        self.usage.has_failed.get()
    }

    /// Whether the candidate has gone past its allowance in this item.
    pub fn is_exhausted(&self) -> bool {
        self.usage.is_exhausted.get()
    }

    /// Evaluates a part of the candidate, given the values of the hole's
    /// variables.
    fn evaluate(
        self: &Rc<Self>,
        candidate: &Candidate,
        variables: &[Value],
    ) -> Option<Value> {
        let operand = |index: usize| self.evaluate(&candidate.operands[index], variables);
        match &candidate.operation {
            Operation::Variable(index) => {
                variables.get(*index).filter(|value| !value.is_stuck()).cloned()
            }

            // These three evaluate only the operands that they need, which is
            // what lets a recursion end.
            Operation::If => {
                let holds = operand(0)?.as_bool()?;
                if holds { operand(1) } else { operand(2) }
            }
            Operation::Choice => operand(self.choices.choose(candidate.operands.len())),
            Operation::Logic(op) => {
                let left = operand(0)?;
                if short_circuits(*op, &left)? { Some(left) } else { operand(1) }
            }

            strict => {
                let mut operands = SmallVec::<[_; INLINE_OPERANDS]>::new();
                for index in 0..candidate.operands.len() {
                    operands.push(operand(index)?);
                }
                apply(strict, &mut operands, Some(self))
            }
        }
    }
}

impl HoleFiller for Filler {
    fn fill(
        self: Rc<Self>,
        core: &Core,
        hole: HoleId,
        variables: &[Value],
    ) -> Option<Value> {
        // Other holes stay stuck. So does this one after a failure, so that the
        // rest of a lost trial is quick.
        let is_own_hole = std::ptr::eq(core, &*self.core) && hole == self.hole;
        if !is_own_hole || self.has_failed() {
            return None;
        }

        let may_evaluate = self.usage.enter(variables, self.allowance);
        let value =
            if may_evaluate { self.evaluate(&self.candidate, variables) } else { None };
        self.usage.leave();

        if value.is_none() {
            self.usage.has_failed.set(true);
        }
        value
    }
}

impl Usage {
    /// Counts an instance of the hole, and says whether it is within the
    /// limits.
    fn enter(&self, variables: &[Value], allowance: Allowance) -> bool {
        // An outermost instance was reached by the program and not by the
        // candidate, so it costs the candidate nothing.
        if self.depth.get() == 0 {
            let bound =
                variables.iter().map(extent).fold(SPARE_DEPTH, u32::saturating_add);
            self.plausible_depth.set(bound);
        } else {
            self.calls.update(|calls| calls + 1);
        }
        let depth = self.depth.get() + 1;
        self.depth.set(depth);

        let is_exhausted = depth > allowance.depth || self.calls.get() > allowance.calls;
        self.is_exhausted.set(is_exhausted);
        !is_exhausted && depth <= self.plausible_depth.get()
    }

    /// Ends the instance that was entered last.
    fn leave(&self) {
        self.depth.update(|depth| depth - 1);
    }
}

/// Roughly how many times a recursion can make a value smaller: the magnitude
/// of an integer, or the size of a piece of data.
fn extent(value: &Value) -> u32 {
    if let Some(integer) = value.as_int() {
        return integer.unsigned_abs().try_into().unwrap_or(u32::MAX);
    }
    let size = |value: &Value| value.size(RUNAWAY_SIZE) as u32;
    if value.is_list() {
        value.elements().take(RUNAWAY_SIZE).map(size).sum()
    } else {
        size(value)
    }
}
