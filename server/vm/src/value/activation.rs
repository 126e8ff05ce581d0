//! An item's code, and the link between that code and one run of the item.
//!
//! Compiled code says nothing of the rest of the file, so it can be shared by
//! every run of an unchanged item. An [`Activation`] adds what differs between
//! runs: the values of the top-level variables that the item uses. Each closure
//! and each stuck operation holds the activation that made it, which is how a
//! later run can tell what has become of it.

use std::{
    cell::RefCell,
    rc::Rc,
    sync::{
        Arc,
        atomic::{AtomicU32, Ordering},
    },
};

use filbert_statics::core::{Core, TermId};
use filbert_syntax::Name;
use rustc_hash::FxHashMap;

use super::{Group, Identity, Sampling, Value};
use crate::facts::Facts;

/// An item's code with the values of its imports, for one run.
///
/// It wraps a value, so that a closure can hold it as its first field. The
/// fields of that value are the code and then the imports.
#[derive(Clone)]
#[repr(transparent)]
pub struct Activation(pub(super) Value);

impl Activation {
    /// `imports` has a value for each of the item's [`Core::imports`].
    pub fn new(run: RunId, code: &Rc<ItemCode>, imports: &[Value]) -> Self {
        Self(Value::activation_block(run.0, code, imports))
    }

    /// The run that this activation belongs to.
    #[inline]
    pub fn run(&self) -> RunId {
        RunId(self.0.extra() as u32)
    }

    /// The item's code.
    #[inline]
    pub fn code(&self) -> &Rc<ItemCode> {
        self.0.fields()[0]
            .boxed_content()
            .expect("an activation starts with its code")
    }

    /// The values of the top-level variables that the item uses.
    pub fn imports(&self) -> &[Value] {
        &self.0.fields()[1..]
    }

    /// The import at one index. The machine's loop reads it with one test.
    #[inline(always)]
    pub(crate) fn import(&self, index: u32) -> &Value {
        &self.0.fields()[1 + index as usize]
    }

    pub(super) fn identity(&self) -> Identity {
        self.0.identity()
    }
}

/// Names one run of one item, among all the runs of this process.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct RunId(u32);

impl RunId {
    /// Stands for the code of the built-ins, which no edit changes.
    pub const PRELUDE: Self = Self(0);

    /// An id for a new run.
    pub fn fresh() -> Self {
        static NEXT: AtomicU32 = AtomicU32::new(1);
        let number = NEXT.fetch_add(1, Ordering::Relaxed);

        // If the counter ever wraps, it must not give the prelude's number.
        Self(number.max(1))
    }
}

/// A term, in one run of the item that has it. Unlike a
/// [`Site`](super::Site), it keeps nothing alive.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct RunTerm {
    /// The run of the item.
    pub run: RunId,
    /// The term in that item's core.
    pub term: TermId,
}

/// The code of one item. Its parts are compiled when they are first asked for.
pub struct ItemCode {
    /// The item's core term.
    pub core: Arc<Core>,
    /// What is known of that term before it runs.
    pub facts: Facts,
    /// The built-in that this code defines, if it is not the user's.
    pub builtin: Option<Name>,
    /// The functions that have been compiled, by their terms.
    pub(crate) groups: RefCell<FxHashMap<TermId, Rc<Group>>>,
    /// The thunks that have been compiled.
    pub(crate) thunks: RefCell<FxHashMap<Thunk, Rc<Group>>>,
    /// The twins that have been compiled, by the terms of their functions.
    pub(crate) twins: RefCell<FxHashMap<(TermId, Sampling), Rc<Group>>>,
}

impl ItemCode {
    /// The code of one of the user's items.
    pub fn new(core: Arc<Core>) -> Rc<Self> {
        Self::with_origin(core, None)
    }

    /// The code of a built-in that is written in Hazel.
    pub(crate) fn of_builtin(core: Arc<Core>, name: Name) -> Rc<Self> {
        Self::with_origin(core, Some(name))
    }

    fn with_origin(core: Arc<Core>, builtin: Option<Name>) -> Rc<Self> {
        Rc::new(Self {
            facts: Facts::new(&core, builtin.is_some()),
            core,
            builtin,
            groups: RefCell::default(),
            thunks: RefCell::default(),
            twins: RefCell::default(),
        })
    }
}

/// A term to be compiled as a function of its own, which captures the term's
/// free variables. Resumption uses thunks to run a part of an item again.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Thunk {
    /// Evaluates a term, such as the fill of a hole.
    Term {
        /// The term to evaluate.
        term: TermId,
        /// Subterms that an earlier run has evaluated. The thunk asks for their
        /// values, by their indexes here.
        reused: Vec<TermId>,
        /// Whether a `typfun` encloses the term.
        in_typfun: bool,
    },
    /// Finishes an `if`, `case`, `&&` or `||`. The thunk's argument is the
    /// value that decides the branch.
    Branch(TermId),
}
