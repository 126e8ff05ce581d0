//! Finds the calls that are under way at a test, a failure or a hole instance.
//!
//! Each of those leaves an entry on the tape. The entries of a rerun are other
//! objects than those of the run, so they are recognised by a [`Mark`].

use std::{any::Any, rc::Rc};

use filbert_syntax::TextRange;
use filbert_vm::{
    tape::Entry,
    value::{Op, RunId, RunTerm, StuckId},
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Attention, Ending, Observer, STACK_CALLS};
use crate::trace::stack::{Call, CallStack};

/// What an entry of a run has in common with the same entry of a rerun.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Mark {
    /// A test, with the value of its condition if that is a Boolean.
    Test(RunTerm, Option<bool>),
    /// A failure, by its place in the item of some run.
    Failure(RunId, TextRange),
    /// A hole instance.
    Instance(StuckId),
}

impl Mark {
    /// The mark of an entry, if it is one of those three.
    pub(crate) fn of(entry: &Entry) -> Option<Self> {
        match entry {
            Entry::Test(test) => {
                Some(Self::Test(test.site.run_term()?, test.verdict.as_bool()))
            }
            Entry::Stuck(value) => {
                let stuck = value.as_stuck()?;
                let site = &stuck.site;
                match stuck.op {
                    Op::Hole(_) => Some(Self::Instance(stuck.id)),
                    _ => stuck
                        .fault
                        .map(|_| Self::Failure(site.activation.run(), site.range())),
                }
            }
            Entry::Region(_) | Entry::Operand(_) | Entry::Probe(_) | Entry::Begun => None,
        }
    }
}

/// A point in the run of an item.
#[derive(Clone)]
pub struct Moment {
    /// The calls that are under way, from the root on. If there are many, the
    /// path has only those near its ends, and the innermost of each function.
    pub path: Vec<Call>,
    /// How many calls have started.
    pub started: u64,
}

impl Moment {
    pub(super) fn now(stack: &CallStack) -> Self {
        Self { path: stack.path(), started: stack.started() }
    }

    /// The innermost call, which may be the root.
    pub fn innermost(&self) -> &Call {
        &self.path[self.path.len() - 1]
    }

    /// The caller of the innermost call, unless that is the root.
    pub fn caller(&self) -> Option<&Call> {
        self.path.iter().nth_back(1)
    }
}

/// Gives an `Option<Moment>`: the first at which an entry has some mark.
pub(crate) struct MomentObserver {
    mark: Mark,
    moment: Option<Moment>,
}

impl MomentObserver {
    pub fn new(mark: Mark) -> Self {
        Self { mark, moment: None }
    }
}

impl Observer for MomentObserver {
    fn attention(&self) -> Attention {
        Attention::NONE
    }

    fn read(&mut self, stack: &CallStack, entry: &Entry) {
        if self.moment.is_none() && Mark::of(entry) == Some(self.mark) {
            self.moment = Some(Moment::now(stack));
        }
    }

    fn is_satisfied(&self) -> bool {
        self.moment.is_some()
    }

    fn answer(self: Box<Self>, _: &CallStack, _: Ending) -> Rc<dyn Any> {
        Rc::new(self.moment)
    }
}

/// The innermost calls at each *mishap*, which is a failure or a failed test.
pub(crate) type MishapStacks = FxHashMap<Mark, Vec<Call>>;

/// Gives [`MishapStacks`]. An item may have hundreds of mishaps, which is too
/// many for an observer each.
pub(crate) struct MishapsObserver {
    awaited: FxHashSet<Mark>,
    stacks: MishapStacks,
}

impl MishapsObserver {
    pub fn new(awaited: FxHashSet<Mark>) -> Self {
        Self { awaited, stacks: MishapStacks::default() }
    }
}

impl Observer for MishapsObserver {
    fn attention(&self) -> Attention {
        Attention::NONE
    }

    fn read(&mut self, stack: &CallStack, entry: &Entry) {
        if let Some(mark) = Mark::of(entry)
            && self.awaited.remove(&mark)
        {
            self.stacks.insert(mark, stack.innermost(STACK_CALLS));
        }
    }

    fn is_satisfied(&self) -> bool {
        self.awaited.is_empty()
    }

    fn answer(self: Box<Self>, _: &CallStack, _: Ending) -> Rc<dyn Any> {
        Rc::new(self.stacks)
    }
}
