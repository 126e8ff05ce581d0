//! Finds the call that made a closure which a later item calls.
//!
//! Within one rerun, a closure is known by its address. But in
//!
//! ```text
//! let ten = add(10) in
//! ten(7)
//! ```
//!
//! the rerun of the second item calls the closure of the first item's own run,
//! and the rerun of the first item makes another. The two are matched by their
//! [`Likeness`].

use std::{
    any::Any,
    hash::{Hash, Hasher},
    rc::Rc,
};

use filbert_vm::{Value, value::RunTerm};
use rustc_hash::FxHasher;

use super::{Attention, Ending, Observer};
use crate::trace::stack::CallStack;

/// How many bytes of each captured value tell closures apart.
const COMPARED_BYTES: usize = 500;

/// What the closures have in common that have the same code, and whose captured
/// values read the same.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Likeness {
    /// The term of the closure's group.
    group: RunTerm,
    /// A hash of the captured values.
    captures: u64,
}

impl Likeness {
    /// The likeness of a value, if it is a closure.
    pub fn of(value: &Value) -> Option<Self> {
        let mut hasher = FxHasher::default();
        for captured in value.as_closure()?.captured {
            // Functions without names all print alike.
            captured
                .as_closure()
                .map(|closure| closure.function())
                .hash(&mut hasher);
            captured.print(COMPARED_BYTES).hash(&mut hasher);
        }
        Some(Self { group: group_of(value)?, captures: hasher.finish() })
    }

    /// Whether a value is a closure with this likeness.
    pub(super) fn fits(self, value: &Value) -> bool {
        // Most closures are of other code, and need no printing.
        group_of(value) == Some(self.group) && Self::of(value) == Some(self)
    }
}

fn group_of(value: &Value) -> Option<RunTerm> {
    let closure = value.as_closure()?;
    Some(RunTerm {
        run: closure.activation.run(),
        term: closure.group.term,
    })
}

/// Gives an `Option<u64>`: the number of the first call that makes a closure
/// with some likeness.
pub(crate) struct MakerObserver {
    likeness: Likeness,
    maker: Option<u64>,
}

impl MakerObserver {
    pub fn new(likeness: Likeness) -> Self {
        Self { likeness, maker: None }
    }
}

impl Observer for MakerObserver {
    fn attention(&self) -> Attention {
        Attention::NONE
    }

    fn make(&mut self, stack: &CallStack, closure: &Value) {
        if self.maker.is_none() && self.likeness.fits(closure) {
            self.maker = Some(stack.top().number);
        }
    }

    fn is_satisfied(&self) -> bool {
        self.maker.is_some()
    }

    fn answer(self: Box<Self>, _: &CallStack, _: Ending) -> Rc<dyn Any> {
        Rc::new(self.maker)
    }
}
