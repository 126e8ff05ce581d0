//! Counts the calls of each function.

use std::{any::Any, rc::Rc};

use filbert_vm::{
    Value,
    value::{RunTerm, Sampling},
};
use rustc_hash::FxHashMap;

use super::{Attention, Ending, Observer};
use crate::trace::stack::CallStack;

/// How often one item calls each function.
pub struct Census {
    counts: FxHashMap<RunTerm, u64>,
    /// How many calls the item makes itself, as their root.
    pub callee_count: u64,
    /// Whether the item was followed to its end. If not, it makes more calls.
    pub is_complete: bool,
}

impl Census {
    /// How often the item calls a function.
    pub fn count(&self, function: RunTerm) -> u64 {
        self.counts.get(&function).copied().unwrap_or(0)
    }
}

/// Gives a [`Census`]. The stack counts the calls of each function.
#[derive(Default)]
pub(crate) struct CensusObserver {
    callee_count: u64,
}

impl Observer for CensusObserver {
    fn attention(&self) -> Attention {
        Attention::to_callees_of(0)
    }

    fn enter(&mut self, stack: &CallStack, _: Option<&Value>) -> Option<Sampling> {
        self.callee_count += u64::from(stack.top().depth == 1);
        None
    }

    fn answer(self: Box<Self>, stack: &CallStack, ending: Ending) -> Rc<dyn Any> {
        // A rerun that stops at the start of a call has seen nothing of that
        // call.
        let mut counts = stack.counts();
        let last = stack.top();
        if ending != Ending::Finished
            && last.number == stack.started()
            && last.ordinal > 0
        {
            counts.insert(last.function, last.ordinal);
        }

        Rc::new(Census {
            counts,
            callee_count: self.callee_count,
            is_complete: ending == Ending::Finished,
        })
    }
}
