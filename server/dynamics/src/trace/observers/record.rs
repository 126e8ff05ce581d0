//! Records all that happens in one call, but not in the calls that it makes.

use std::{any::Any, rc::Rc};

use filbert_statics::core::{LocalId, PatternKind, TermId};
use filbert_vm::{
    Value,
    facts::{Node, Variable},
    tape::Entry,
    value::{Activation, Op, RunTerm, Sampling, StuckId},
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Attention, CallName, Ending, Likeness, Moment, Observer};
use crate::trace::stack::{Call, CallStack};

/// What happened in one call. Its terms are those of the function's item.
pub struct Record {
    /// The moment at which the call started. Its path ends in the call.
    pub start: Moment,
    /// There is none if the call did not end.
    pub result: Option<Value>,
    /// The number that the next call to start after it has, or would have.
    pub successor: Option<u64>,
    /// The first call that it made at each site, in order.
    pub callees: Vec<Call>,
    /// The first call of each closure that it made.
    pub closure_calls: Vec<Call>,
    /// The instances of holes that it reached itself.
    pub(crate) instances: Vec<StuckId>,
    /// For each probe that it reached itself, how many samples the item had
    /// taken there before.
    pub(crate) earlier_samples: FxHashMap<TermId, usize>,
    /// The closure that is called. A root has none.
    closure: Option<Value>,
    values: FxHashMap<TermId, Value>,
    variables: FxHashMap<LocalId, Value>,
    reached: FxHashSet<TermId>,
}

impl Record {
    /// The call.
    pub fn call(&self) -> &Call {
        self.start.innermost()
    }

    /// The likeness of the closure that is called.
    pub fn likeness(&self) -> Option<Likeness> {
        Likeness::of(self.closure.as_ref()?)
    }

    /// The moment just before the call ended, or its start if it did not end.
    pub fn end(&self) -> Moment {
        let started = self.successor.map_or(self.start.started, |next| next - 1);
        Moment { path: self.start.path.clone(), started }
    }

    /// The value of a [sampled term](filbert_vm::compile::sampled_term), if the
    /// call finished evaluating it.
    pub fn value(&self, term: TermId) -> Option<&Value> {
        self.values.get(&term)
    }

    /// The value of a variable that the call bound, or its closure captured.
    pub fn variable(&self, local: LocalId) -> Option<&Value> {
        self.variables.get(&local)
    }

    /// Whether the call took a branch.
    pub fn has_reached(&self, branch: TermId) -> bool {
        self.reached.contains(&branch)
    }
}

/// Gives an `Option<Rc<Record>>`, which is `None` if there is no such call.
pub(crate) struct RecordObserver {
    name: CallName,
    /// The code of the call's function. Until it starts, that of the item.
    activation: Activation,
    record: Option<Record>,
    /// The sites of the record's callees.
    sites: FxHashSet<Option<RunTerm>>,
    /// The functions that the call has made closures of, and that have yet to
    /// be called.
    uncalled: FxHashSet<RunTerm>,
    /// Whether the call is of a function that has others inside it. Those of an
    /// item's own code are not followed.
    has_inner_functions: bool,
    /// How many samples the item has taken at each probe.
    sample_counts: FxHashMap<RunTerm, usize>,
}

impl RecordObserver {
    /// Waits for a call of the item that `activation` runs.
    pub fn new(name: CallName, activation: Activation) -> Self {
        Self {
            name,
            activation,
            record: None,
            sites: FxHashSet::default(),
            uncalled: FxHashSet::default(),
            has_inner_functions: false,
            sample_counts: FxHashMap::default(),
        }
    }

    /// The record, if its call is the innermost.
    fn running(&mut self, stack: &CallStack) -> Option<&mut Record> {
        self.record
            .as_mut()
            .filter(|record| record.call().number == stack.top().number)
    }

    #[cold]
    fn begin(&mut self, stack: &CallStack, closure: Option<&Value>) {
        let mut variables = FxHashMap::default();
        if let Some(closure) = closure.and_then(Value::as_closure) {
            self.activation = closure.activation.clone();
            self.has_inner_functions = closure.has_inner_functions();
            for (variable, value) in closure.group.captures.iter().zip(closure.captured) {
                if let Variable::Local(local) = variable {
                    variables.insert(*local, value.clone());
                }
            }
        }
        variables.extend(closure.into_iter().flat_map(Value::siblings));

        self.record = Some(Record {
            start: Moment::now(stack),
            result: None,
            successor: None,
            callees: Vec::new(),
            closure_calls: Vec::new(),
            instances: Vec::new(),
            earlier_samples: FxHashMap::default(),
            closure: closure.cloned(),
            values: FxHashMap::default(),
            variables,
            reached: FxHashSet::default(),
        });
    }
}

impl Observer for RecordObserver {
    fn attention(&self) -> Attention {
        match (&self.record, self.name) {
            (None, CallName::Number(number)) => {
                Attention { from_number: number, ..Attention::NONE }
            }
            (None, CallName::Ordinal(_, ordinal)) => Attention {
                first_ordinal: ordinal,
                last_ordinal: ordinal,
                ..Attention::NONE
            },
            (None, CallName::Closure(..)) => Attention::ALL,
            // A sample may bring a closure to wait for, at any time.
            (Some(_), _) if self.has_inner_functions => Attention::ALL,
            (Some(record), _) => Attention::to_callees_of(record.call().depth),
        }
    }

    fn enter(&mut self, stack: &CallStack, closure: Option<&Value>) -> Option<Sampling> {
        let call = stack.top();
        let Some(record) = &mut self.record else {
            if !self.name.names(call, closure) {
                return None;
            }
            self.begin(stack, closure);
            return Some(Sampling::All);
        };

        let own = record.call();
        let is_callee = record.result.is_none() && call.depth == own.depth + 1;
        if call.maker == own.number
            && !self.uncalled.is_empty()
            && self.uncalled.remove(&call.function)
        {
            record.closure_calls.push(call.clone());
        }
        if is_callee && self.sites.insert(call.site) {
            record.callees.push(call.clone());
        }
        None
    }

    fn leave(&mut self, stack: &CallStack, outermost: u64, result: &Value) {
        if let Some(record) = &mut self.record
            && record.result.is_none()
            && record.call().number >= outermost
        {
            record.result = Some(result.clone());
            record.successor = Some(stack.started() + 1);
        }
    }

    fn sample(&mut self, stack: &CallStack, owner: RunTerm, node: Node, value: &Value) {
        let Some(record) = self.record.as_mut() else { return };
        if record.call().number != stack.top().number || owner != record.call().function {
            return;
        }

        let core = &self.activation.code().core;
        match node {
            Node::Term(term) => {
                record.values.insert(term, value.clone());
                if let Some(closure) = value.as_closure()
                    && self.has_inner_functions
                    && closure.is_written()
                    && closure.function() == (RunTerm { run: owner.run, term })
                {
                    self.uncalled.insert(closure.function());
                }
            }
            Node::Pattern(binder) | Node::Parameter(binder) => {
                if let PatternKind::Bind(local) = core[binder].kind {
                    record.variables.insert(local, value.clone());
                }
            }
        }
    }

    fn reach(&mut self, stack: &CallStack, owner: RunTerm, term: TermId) {
        if let Some(record) = self.running(stack)
            && owner == record.call().function
        {
            record.reached.insert(term);
        }
    }

    fn read(&mut self, stack: &CallStack, entry: &Entry) {
        match entry {
            Entry::Stuck(value) => {
                if let Some(stuck) = value.as_stuck()
                    && matches!(stuck.op, Op::Hole(_))
                    && let Some(record) = self.running(stack)
                {
                    record.instances.push(stuck.id);
                }
            }
            Entry::Probe(probe) => {
                let Some(site) = probe.site.run_term() else { return };
                let count = self.sample_counts.entry(site).or_default();
                let earlier = *count;
                *count += 1;
                if let Some(record) = self.running(stack)
                    && site.run == record.call().function.run
                {
                    record.earlier_samples.entry(site.term).or_insert(earlier);
                }
            }
            Entry::Region(_) | Entry::Operand(_) | Entry::Test(_) | Entry::Begun => {}
        }
    }

    fn is_satisfied(&self) -> bool {
        let has_ended =
            self.record.as_ref().is_some_and(|record| record.result.is_some());
        has_ended && self.uncalled.is_empty()
    }

    fn answer(self: Box<Self>, _: &CallStack, _: Ending) -> Rc<dyn Any> {
        Rc::new(self.record.map(Rc::new))
    }
}
