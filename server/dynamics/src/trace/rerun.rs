//! Runs one item again, and passes on to some observers what happens.

use std::{any::Any, rc::Rc};

use filbert_statics::core::TermId;
use filbert_vm::{
    Value, compile,
    facts::Node,
    machine::{Exit, Fiber, NewFrame, Watcher},
    memory::{self, Charge},
    tape::Tape,
    value::{Activation, RunId, RunTerm, Sampling, StuckId},
};

use super::{
    observers::{Attention, Ending, Observer, Question},
    stack::CallStack,
};

/// The steps in a slice. A watched step takes a few times as long as an
/// ordinary one, so this too is about a millisecond.
pub(super) const SLICE_STEPS: u64 = 50_000;

/// A run that is to be repeated.
pub(crate) struct Subject {
    /// Its code and its imports.
    pub activation: Activation,
    /// The ids of its hole instances, in the order that it reached them.
    pub instances: Vec<StuckId>,
}

/// The answer to one question, as a rerun gives it.
pub(super) struct Finding {
    pub question: Question,
    pub answer: Rc<dyn Any>,
    pub ending: Ending,
}

/// One repetition of a run.
pub(super) struct Rerun {
    activation: Activation,
    /// The steps that it may yet take.
    steps_left: u64,
    /// There is none before the first slice, so observers can join until then.
    fiber: Option<Fiber>,
    tape: Tape,
    audience: Audience,
    /// Counts the tape and the stack against the memory limit.
    charge: Charge,
}

/// The observers of a rerun, with the stack that they share.
struct Audience {
    observers: Vec<(Question, Box<dyn Observer>)>,
    stack: CallStack,
    /// The calls that any observer wants to hear of. Most want few of them.
    attention: Attention,
    /// The number of the last call that they heard of. The end of a later one
    /// is of no interest.
    last_announced: u64,
    /// How many entries of the tape the observers have seen.
    entries_read: usize,
    /// Whether the item's own frame has started.
    has_begun: bool,
}

impl Rerun {
    /// A rerun that stops after `step_limit` steps, if there is a limit.
    pub fn new(subject: Subject, step_limit: Option<u64>) -> Self {
        let Subject { activation, instances } = subject;
        let root = RunTerm {
            run: activation.run(),
            term: activation.code().core.root,
        };
        let mut tape = Tape::new(RunId::fresh());
        tape.repeated_instances = instances.into_iter();
        Self {
            activation,
            steps_left: step_limit.unwrap_or(u64::MAX),
            fiber: None,
            tape,
            audience: Audience {
                observers: Vec::new(),
                stack: CallStack::new(root),
                attention: Attention::ALL,
                last_announced: 0,
                entries_read: 0,
                has_begun: false,
            },
            charge: Charge::default(),
        }
    }

    /// Adds an observer, before the first slice.
    pub fn admit(&mut self, question: Question, observer: Box<dyn Observer>) {
        self.audience.observers.push((question, observer));
    }

    /// Whether every observer has given its answer.
    pub fn is_over(&self) -> bool {
        self.audience.observers.is_empty()
    }

    /// Runs for one slice, adds to `steps` those that it took, and gives the
    /// answers that are then ready.
    pub fn advance(&mut self, steps: &mut u64) -> Vec<Finding> {
        let end = self.run_slice(steps);
        let Audience { observers, stack, .. } = &mut self.audience;
        let is_ready = |(_, observer): &mut (_, Box<dyn Observer>)| {
            end.is_some() || observer.is_satisfied()
        };

        let mut findings = Vec::new();
        for (question, observer) in observers.extract_if(.., is_ready) {
            let ending =
                end.filter(|_| !observer.is_satisfied()).unwrap_or(Ending::Satisfied);
            findings.push(Finding {
                question,
                answer: observer.answer(stack, ending),
                ending,
            });
        }
        findings
    }

    /// Runs for one slice. If the rerun cannot go on, says why.
    fn run_slice(&mut self, steps: &mut u64) -> Option<Ending> {
        let fiber = self.fiber.get_or_insert_with(|| {
            let root = match self.audience.announce_call(None) {
                Some(sampling) => compile::root_twin(&self.activation, sampling),
                None => compile::root(&self.activation),
            };
            Fiber::new(root, Value::UNIT)
        });

        let slice = self.steps_left.min(SLICE_STEPS) as i64;
        let mut fuel = slice;
        let exit = fiber.run_watched(&mut self.tape, &mut fuel, &mut self.audience);
        let taken = slice.abs_diff(fuel);
        *steps += taken;
        self.steps_left = self.steps_left.saturating_sub(taken);
        self.charge.set(self.tape.bytes() + self.audience.stack.bytes());

        match exit {
            Ok(Exit::Done(value)) => {
                self.audience.announce_end(0, &value);
                Some(Ending::Finished)
            }
            Ok(_) if self.steps_left == 0 => Some(Ending::OutOfSteps),
            Ok(_) if memory::reserve(0).is_ok() => None,
            _ => Some(Ending::OutOfMemory),
        }
    }
}

impl Audience {
    /// Tells of the call that has just started, and gives what its twin must
    /// sample, if anyone wants a twin. The root has no `closure`.
    #[inline(always)]
    fn announce_call(&mut self, closure: Option<&Value>) -> Option<Sampling> {
        if !self.attention.takes_in(self.stack.top()) {
            return None;
        }
        self.last_announced = self.stack.top().number;

        let mut needed = None;
        for (_, observer) in &mut self.observers {
            needed = join(needed, observer.enter(&self.stack, closure));
        }
        self.renew_attention();
        needed
    }

    /// Tells of a frame that is no call, and gives what its twin must sample.
    fn announce_other(&mut self, owner: RunTerm) -> Option<Sampling> {
        // The item's own thunk has been announced, as the root.
        let is_root = !self.has_begun;
        self.has_begun = true;
        if is_root || owner.run == RunId::PRELUDE {
            return None;
        }
        let observers = self.observers.iter();
        observers
            .map(|(_, observer)| observer.sampling_of_owner(owner))
            .fold(None, join)
    }

    #[inline(always)]
    fn announce_end(&mut self, outermost: u64, result: &Value) {
        if outermost > self.last_announced {
            return;
        }
        for (_, observer) in &mut self.observers {
            observer.leave(&self.stack, outermost, result);
        }
        self.renew_attention();
    }

    /// Asks the observers which calls they want to hear of from now on.
    fn renew_attention(&mut self) {
        let wishes = self.observers.iter().map(|(_, observer)| observer.attention());
        self.attention = wishes.fold(Attention::NONE, Attention::join);
    }
}

/// The sampling that serves two wishes, either of which may be for no twin.
#[inline]
fn join(first: Option<Sampling>, second: Option<Sampling>) -> Option<Sampling> {
    match (first, second) {
        (Some(first), Some(second)) => Some(first.join(second)),
        _ => first.or(second),
    }
}

impl Watcher for Audience {
    #[inline(always)]
    fn enter(&mut self, frame: NewFrame) -> Option<Sampling> {
        if let Some(site) = frame.site {
            self.stack.set_site(site);
        }
        let owner = frame.owner?;
        if !frame.is_written {
            return self.announce_other(owner);
        }
        self.stack.push(frame.function, owner, frame.argument(), frame.height);
        self.announce_call(Some(frame.function))
    }

    #[inline(always)]
    fn leave(&mut self, height: usize, result: &Value) {
        if let Some(outermost) = self.stack.pop(height) {
            self.announce_end(outermost, result);
        }
    }

    fn make(&mut self, closure: &Value) {
        // The functions of a tuple share one block, so the first will do.
        let closure =
            if closure.labels().is_some() { &closure.fields()[0] } else { closure };
        self.stack.note_closure(closure);
        for (_, observer) in &mut self.observers {
            observer.make(&self.stack, closure);
        }
    }

    fn sample(&mut self, owner: RunTerm, node: Node, value: &Value) {
        for (_, observer) in &mut self.observers {
            observer.sample(&self.stack, owner, node, value);
        }
    }

    fn reach(&mut self, owner: RunTerm, term: TermId) {
        for (_, observer) in &mut self.observers {
            observer.reach(&self.stack, owner, term);
        }
    }

    fn read(&mut self, tape: &Tape) {
        for entry in &tape.entries[self.entries_read..] {
            for (_, observer) in &mut self.observers {
                observer.read(&self.stack, entry);
            }
        }
        self.entries_read = tape.entries.len();
    }
}
