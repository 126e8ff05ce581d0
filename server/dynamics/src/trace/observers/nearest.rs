//! Finds, for each function, its call that is nearest to some moment.
//!
//! The nearest call is under the innermost possible call of the moment's path,
//! and as few levels under it as possible. Of two that are equally near, the
//! last before the moment wins, or else the first after it.
//!
//! So at the start of a call, a function that it calls shows its first call
//! there. At a test's verdict, a function that was called five times for five
//! moves of a game shows the last move.

use std::{any::Any, cmp::Reverse, collections::hash_map::Entry, rc::Rc};

use filbert_vm::{
    Value,
    value::{RunTerm, Sampling},
};
use rustc_hash::FxHashMap;

use super::{Ending, Moment, Observer};
use crate::trace::stack::{Call, CallStack};

/// The call of each function that is nearest to a moment.
#[derive(Default)]
pub struct Nearest(FxHashMap<RunTerm, (Nearness, Call)>);

impl Nearest {
    /// The nearest call of a function, if the item calls it.
    pub fn call_of(&self, function: RunTerm) -> Option<&Call> {
        self.0.get(&function).map(|(_, call)| call)
    }
}

/// How near a call is. A nearer one compares greater.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Nearness {
    /// The number of the innermost call of the path that it is under.
    ancestor: u64,
    depth: Reverse<u64>,
}

/// Gives a [`Nearest`].
pub(crate) struct NearestObserver {
    /// The numbers of the path's calls that have yet to start, last first.
    coming: Vec<u64>,
    /// The numbers of the path's calls that are under way, outermost first.
    open: Vec<u64>,
    /// How many calls start before the moment.
    started: u64,
    nearest: Nearest,
}

impl NearestObserver {
    pub fn new(moment: &Moment) -> Self {
        Self {
            coming: moment.path.iter().rev().map(|call| call.number).collect(),
            open: Vec::new(),
            started: moment.started,
            nearest: Nearest::default(),
        }
    }
}

impl Observer for NearestObserver {
    fn enter(&mut self, stack: &CallStack, _: Option<&Value>) -> Option<Sampling> {
        let call = stack.top();
        self.open.extend(self.coming.pop_if(|number| *number == call.number));
        if call.is_root() {
            return None;
        }

        let ancestor = self.open.last().copied().unwrap_or(0);
        let nearness = Nearness { ancestor, depth: Reverse(call.depth) };
        match self.nearest.0.entry(call.function) {
            Entry::Vacant(entry) => {
                entry.insert((nearness, call.clone()));
            }
            Entry::Occupied(mut entry) => {
                let best = entry.get().0;
                if nearness > best || (nearness == best && call.number <= self.started) {
                    entry.insert((nearness, call.clone()));
                }
            }
        }
        None
    }

    fn leave(&mut self, _: &CallStack, outermost: u64, _: &Value) {
        while self.open.pop_if(|number| *number >= outermost).is_some() {}
    }

    fn answer(self: Box<Self>, _: &CallStack, _: Ending) -> Rc<dyn Any> {
        Rc::new(self.nearest)
    }
}
