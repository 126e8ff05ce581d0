//! Collects the bodies and the branches that an item reaches.

use std::{any::Any, rc::Rc};

use filbert_statics::core::TermId;
use filbert_vm::{
    Value,
    value::{RunTerm, Sampling},
};
use rustc_hash::FxHashSet;

use super::{Ending, Observer};
use crate::trace::stack::CallStack;

/// The bodies and the branches that are reached, in whichever item they are.
pub(crate) type Reached = FxHashSet<RunTerm>;

/// Gives what is [`Reached`].
#[derive(Default)]
pub(crate) struct CoverageObserver {
    reached: Reached,
}

impl Observer for CoverageObserver {
    fn enter(&mut self, _: &CallStack, _: Option<&Value>) -> Option<Sampling> {
        Some(Sampling::Nothing)
    }

    fn sampling_of_owner(&self, _: RunTerm) -> Option<Sampling> {
        Some(Sampling::Nothing)
    }

    fn reach(&mut self, _: &CallStack, owner: RunTerm, term: TermId) {
        self.reached.insert(RunTerm { run: owner.run, term });
    }

    fn answer(self: Box<Self>, _: &CallStack, _: Ending) -> Rc<dyn Any> {
        Rc::new(self.reached)
    }
}
