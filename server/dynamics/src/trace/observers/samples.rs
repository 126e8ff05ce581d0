//! Collects the values that one expression or variable takes, as a probe would.

use std::{any::Any, rc::Rc};

use filbert_vm::{
    Value,
    facts::Node,
    value::{RunId, RunTerm, Sampling},
};

use super::{Ending, Observer, STACK_CALLS, TestScope};
use crate::trace::stack::{Call, CallStack};

/// How many samples are kept.
const SAMPLES_KEPT: usize = 100;

/// Which samples are wanted.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Wanted {
    /// The run of the item that has the expression or the variable.
    pub(crate) run: RunId,
    /// The expression's sampled term, or the variable's pattern.
    pub(crate) node: Node,
    /// The owner of that node.
    pub(crate) owner: Option<RunTerm>,
    /// Keeps only the samples that are taken for this test.
    pub test: Option<RunTerm>,
    /// Whether all samples are counted. If not, only the start of a long run is
    /// searched, for the first few.
    pub is_exhaustive: bool,
}

/// The values that one item gives to an expression or a variable.
#[derive(Default)]
pub struct Samples {
    /// How many there are, kept or not.
    pub count: u64,
    /// The first of them.
    pub first: Vec<Sample>,
}

/// One value, with the calls that were under way.
pub struct Sample {
    /// The value.
    pub value: Value,
    /// The innermost calls, innermost first.
    pub stack: Vec<Call>,
}

/// Gives [`Samples`].
pub(crate) struct SamplesObserver {
    wanted: Wanted,
    /// The scope of the wanted test, unless the node is written in the test.
    test: Option<TestScope>,
    samples: Samples,
}

impl SamplesObserver {
    pub fn new(wanted: Wanted, test: Option<TestScope>) -> Self {
        Self { wanted, test, samples: Samples::default() }
    }
}

impl Observer for SamplesObserver {
    fn enter(&mut self, stack: &CallStack, _: Option<&Value>) -> Option<Sampling> {
        let call = stack.top();
        if let Some(test) = &mut self.test {
            test.enter(call);
        }
        if !call.is_root() {
            return self.sampling_of_owner(call.function);
        }
        let is_owner = self.wanted.owner.is_none() && call.run == self.wanted.run;
        is_owner.then_some(Sampling::One(self.wanted.node))
    }

    fn sampling_of_owner(&self, owner: RunTerm) -> Option<Sampling> {
        (self.wanted.owner == Some(owner)).then_some(Sampling::One(self.wanted.node))
    }

    fn leave(&mut self, _: &CallStack, outermost: u64, _: &Value) {
        if let Some(test) = &mut self.test {
            test.leave(outermost);
        }
    }

    fn sample(&mut self, stack: &CallStack, owner: RunTerm, node: Node, value: &Value) {
        let is_wanted = node == self.wanted.node
            && owner.run == self.wanted.run
            && self.test.as_ref().is_none_or(TestScope::is_in_call);
        if !is_wanted {
            return;
        }
        self.samples.count += 1;
        if self.samples.first.len() < SAMPLES_KEPT {
            let stack = stack.innermost(STACK_CALLS);
            self.samples.first.push(Sample { value: value.clone(), stack });
        }
    }

    fn is_satisfied(&self) -> bool {
        !self.wanted.is_exhaustive && self.samples.first.len() == SAMPLES_KEPT
    }

    fn answer(self: Box<Self>, _: &CallStack, _: Ending) -> Rc<dyn Any> {
        Rc::new(self.samples)
    }
}
