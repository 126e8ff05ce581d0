//! Finds how the recursion began in which an item was paused.
//!
//! Repeating the whole run would take as long again, or fill the memory again.
//! But the paused run knows which functions it was in, the *suspects*. Once one
//! of them has been called very often, the outermost calls are taken as found.

use std::{any::Any, rc::Rc};

use filbert_vm::{
    Value,
    value::{RunTerm, Sampling},
};

use super::{Ending, Observer};
use crate::trace::stack::{Call, CallStack};

/// How many calls of a suspect are taken as a sign of the recursion.
const SUSPICIOUS_CALLS: u64 = 1 << 16;

/// How many of the innermost calls are searched for the functions that recur.
const CALLS_SEARCHED: usize = 64;

/// How many calls a beginning has at most.
const CALLS_GIVEN: usize = 12;

/// Gives a `Vec<Call>`, in which each call is made by the one before.
pub(crate) struct BeginningObserver {
    /// The functions of the innermost frames at the pause, innermost first.
    suspects: Vec<RunTerm>,
    beginning: Option<Vec<Call>>,
}

impl BeginningObserver {
    pub fn new(suspects: Vec<RunTerm>) -> Self {
        Self { suspects, beginning: None }
    }

    /// Whether the run is now where it was to be paused, as far as can be told.
    fn is_in_recursion(&self, stack: &CallStack) -> bool {
        // An inner suspect may be a helper, which earlier work has called too.
        let Some(&outermost) = self.suspects.last() else { return false };
        self.suspects.contains(&stack.top().function)
            && stack.calls().any(|call| call.function == outermost)
    }
}

impl Observer for BeginningObserver {
    fn enter(&mut self, stack: &CallStack, _: Option<&Value>) -> Option<Sampling> {
        if self.beginning.is_none()
            && (stack.top().ordinal + 1).is_multiple_of(SUSPICIOUS_CALLS)
            && self.is_in_recursion(stack)
        {
            self.beginning = Some(outermost_recursion(stack));
        }
        None
    }

    fn is_satisfied(&self) -> bool {
        self.beginning.is_some()
    }

    fn answer(self: Box<Self>, stack: &CallStack, _: Ending) -> Rc<dyn Any> {
        Rc::new(self.beginning.unwrap_or_else(|| outermost_recursion(stack)))
    }
}

/// The first calls of the recursion that the innermost calls are in. If they
/// are in none, it is the outermost calls.
fn outermost_recursion(stack: &CallStack) -> Vec<Call> {
    let innermost = stack.innermost(CALLS_SEARCHED);
    let count =
        |function| innermost.iter().filter(|call| call.function == function).count();
    let recurring: Vec<_> = innermost
        .iter()
        .map(|call| call.function)
        .filter(|&it| count(it) > 1)
        .collect();

    let mut calls = stack
        .calls()
        .skip(1)
        .skip_while(|call| !recurring.is_empty() && !recurring.contains(&call.function))
        .peekable();
    let Some(first_depth) = calls.peek().map(|call| call.depth) else {
        return Vec::new();
    };

    // Thinning may have left a gap.
    let in_a_row = calls
        .zip(first_depth..)
        .take_while(|(call, depth)| call.depth == *depth);
    in_a_row.take(CALLS_GIVEN).map(|(call, _)| call.clone()).collect()
}
