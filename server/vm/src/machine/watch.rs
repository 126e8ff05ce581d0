//! Lets a [`Watcher`] follow a run, call by call.
//!
//! The machine's loop exists twice, and only the copy that
//! [`Fiber::run_watched`](super::Fiber::run_watched) uses comes here.

use filbert_statics::{Labels, core::TermId};

use super::call::{self, Callee};
use crate::{
    bytecode::{Convention, Instruction, Note},
    compile,
    facts::Node,
    tape::Tape,
    value::{Closure, RunId, RunTerm, Sampling, Value},
};

/// Hears what a watched run does, as it happens.
pub trait Watcher {
    /// A frame is about to start. If this gives a sampling, the frame runs the
    /// twin of its closure that samples so much.
    fn enter(&mut self, frame: NewFrame) -> Option<Sampling>;

    /// The frame at this `height` returns, and with it every frame whose place
    /// it took by a tail call.
    fn leave(&mut self, height: usize, result: &Value);

    /// The running frame has made a closure, or several that share a block.
    fn make(&mut self, closure: &Value);

    /// The twin of `function` has the value of a term or a variable.
    fn sample(&mut self, function: RunTerm, node: Node, value: &Value);

    /// The twin of `function` has got to its body, or to a branch.
    fn reach(&mut self, function: RunTerm, term: TermId);

    /// An instruction has run that may have added to the tape.
    fn read(&mut self, tape: &Tape);
}

/// A frame that is about to start.
pub struct NewFrame<'a> {
    /// A closure or a guard.
    pub function: &'a Value,
    /// The term of its code, if it is a closure.
    pub owner: Option<RunTerm>,
    /// Whether that is a `fun` which the user wrote.
    pub is_written: bool,
    /// The term that calls it, if that is in the user's code.
    pub site: Option<RunTerm>,
    /// How many frames are below it. A tail call keeps its caller's height.
    pub height: usize,
    /// The labels of the argument, if it is spread over the registers.
    labels: Option<Labels>,
    registers: &'a [Value],
}

impl NewFrame<'_> {
    /// The argument as one value.
    #[inline(always)]
    pub fn argument(&self) -> Value {
        match self.labels {
            Some(labels) => Value::tuple_of_copies(labels, self.registers),
            None => self.registers[0].clone(),
        }
    }
}

/// How a call passes its argument, and where it is made.
#[derive(Clone, Copy)]
pub(super) struct Passing {
    /// There is none for a function that calls itself in its own convention.
    pub convention: Option<Convention>,
    pub is_trusted: bool,
    pub site: Option<RunTerm>,
}

/// Tells the watcher of the frame at `base`, swaps its closure for a twin if
/// that is asked for, and gives the entry of whichever is to run.
#[inline(always)]
pub(super) fn enter(
    watcher: &mut (impl Watcher + ?Sized),
    stack: &mut [Value],
    base: usize,
    height: usize,
    passing: Passing,
) -> Callee {
    let (below, registers) = stack.split_at_mut(base);
    let function = &mut below[base - 1];
    let code = function.function();
    let own = code.map_or(Convention::WHOLE, |code| code.code.convention());
    let convention = passing.convention.unwrap_or(own);

    // The ordinary entry is found first, while its parts are at hand.
    let callee = Callee::of(function, convention, passing.is_trusted);
    let frame = NewFrame {
        function,
        owner: code
            .map(|code| RunTerm { run: function.activation().run(), term: code.term }),
        is_written: code.is_some_and(|code| code.is_written),
        site: passing.site,
        height,
        labels: convention.labels(),
        registers,
    };
    match watcher.enter(frame) {
        // A twin counts for the steps of its original, so that a limit falls at
        // the same place whoever watches.
        Some(sampling) => Callee {
            weight: callee.weight,
            ..swap_for_twin(function, sampling, convention, passing.is_trusted)
        },
        None => callee,
    }
}

/// Replaces a closure with its twin, and gives the entry of that.
#[cold]
fn swap_for_twin(
    function: &mut Value,
    sampling: Sampling,
    convention: Convention,
    is_trusted: bool,
) -> Callee {
    if let Some(closure) = function.as_closure() {
        *function = compile::twin(function, closure, sampling);
    }
    assert!(call::accepts(function, convention), "a twin is called as its original");
    Callee::of(function, convention, is_trusted)
}

/// The term of a call instruction of `running`, unless that is a guard or a
/// built-in.
#[inline(always)]
pub(super) fn site(running: &Value, instruction: *const Instruction) -> Option<RunTerm> {
    let &Note::Term(term) = running.function()?.code.note(instruction) else {
        return None;
    };
    let run = running.activation().run();
    (run != RunId::PRELUDE).then_some(RunTerm { run, term })
}

/// Runs a `Sample` of `value`, or a `Reach` if there is no value.
pub(super) fn report(
    watcher: &mut (impl Watcher + ?Sized),
    running: &Value,
    instruction: *const Instruction,
    value: Option<&Value>,
) {
    let Some(twin) = running.as_closure().map(Closure::function) else { return };
    let note = running.function().map(|function| function.code.note(instruction));
    match (note, value) {
        (Some(&Note::Term(term)), None) => watcher.reach(twin, term),
        (Some(&Note::Term(term)), Some(value)) => {
            watcher.sample(twin, Node::Term(term), value);
        }
        (Some(&Note::Pattern(binder)), Some(value)) => {
            watcher.sample(twin, Node::Pattern(binder), value);
        }
        _ => unreachable!("the verifier has checked the note"),
    }
}
