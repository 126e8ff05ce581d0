//! Compiled functions, and the closures that are made of them.
//!
//! Functions come in groups that share one list of captured values. A lone
//! `fun` is a group of one. `let (even, odd) = (fun …, fun …)` is a group of
//! two, whose closures are the same block with different indexes. A function
//! thus reaches itself and its siblings without capturing them.
//!
//! A *thunk* is a term that is no function in the source but is compiled as
//! one, so that it can be run on its own: see [`Thunk`](super::Thunk).

use std::{
    cell::{Cell, RefCell},
    rc::Rc,
};

use filbert_statics::{
    Labels, Type,
    core::{LocalId, TermId, TermKind},
};
use filbert_syntax::{Name, deeper};

use super::{Activation, Contract, RunTerm, Value};
use crate::{
    bytecode::Code,
    facts::{Node, Variable, binders},
};

/// The parts of a closure, borrowed from its value.
#[derive(Clone, Copy)]
pub struct Closure<'a> {
    /// The code of the function and of its siblings.
    pub group: &'a Group,
    /// Which function of the group it is.
    pub index: u32,
    /// The run that made the closure.
    pub activation: &'a Activation,
    /// A value for each of the group's [`captures`](Group::captures).
    pub captured: &'a [Value],
}

impl Closure<'_> {
    /// The term that a call of the closure runs: a `Fun`, a `TypeFun`, or a
    /// thunk's.
    #[inline]
    pub fn term(self) -> TermId {
        self.group.functions[self.index as usize].term
    }

    /// That term, in the run that made the closure.
    #[inline]
    pub fn function(self) -> RunTerm {
        RunTerm { run: self.activation.run(), term: self.term() }
    }

    /// Whether its code makes any closure.
    pub fn has_inner_functions(self) -> bool {
        !self.group.functions[self.index as usize].nested.is_empty()
    }

    /// Whether it is a `fun` that the user wrote.
    #[inline]
    pub fn is_written(self) -> bool {
        self.group.functions[self.index as usize].is_written
    }
}

impl Value {
    /// The functions of a closure's recursive definition, itself included, each
    /// with its variable. Any other value has none.
    #[doc(hidden)]
    pub fn siblings(&self) -> Vec<(LocalId, Self)> {
        let Some(closure) = self.as_closure() else { return Vec::new() };
        let core = &closure.activation.code().core;
        let TermKind::Fix(pattern, _) = core[closure.group.term].kind else {
            return Vec::new();
        };

        // The variables of any other `fix` all stand for its one thunk.
        let last = closure.group.functions.len() as u32 - 1;
        let variables = (0..).zip(binders(core, pattern));
        variables
            .map(|(index, (_, local))| (local, self.sibling(last.min(index))))
            .collect()
    }
}

/// How much a twin reports, besides the branches that it takes.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Sampling {
    /// No values. The twin thus keeps all its tail calls.
    Nothing,
    /// The values of one term or variable.
    One(Node),
    /// The values of all terms and variables.
    All,
}

impl Sampling {
    /// The least that serves both.
    pub fn join(self, other: Self) -> Self {
        match (self, other) {
            (Self::Nothing, needed) | (needed, Self::Nothing) => needed,
            _ if self == other => self,
            _ => Self::All,
        }
    }
}

/// Functions that share their captures: one, or those of a recursive
/// definition.
pub struct Group {
    /// The term that was compiled: a `Fun`, `TypeFun` or `Fix`, or a thunk's.
    pub term: TermId,
    /// The variables that a closure captures, in order.
    pub captures: Rc<[Variable]>,
    pub(crate) functions: Box<[Function]>,
    /// The labels of the tuple, if the definition is a tuple of functions.
    pub(crate) tuple: Option<Labels>,
    /// Whether every function is a `fun`, and not a `typfun` or a thunk.
    pub(crate) takes_values: bool,
}

impl Group {
    /// The group of one thunk or twin. Neither is ever cast.
    pub(crate) fn of_one(function: Function, captures: Rc<[Variable]>) -> Self {
        Self {
            term: function.term,
            captures,
            functions: [function].into(),
            tuple: None,
            takes_values: false,
        }
    }
}

impl Drop for Group {
    fn drop(&mut self) {
        // Groups nest as deeply as the functions in the source, so dropping one
        // may need more stack than the thread has.
        let functions = std::mem::take(&mut self.functions);
        deeper(|| drop(functions));
    }
}

/// One compiled function: verified code, and what that code refers to.
pub(crate) struct Function {
    pub code: Code,
    /// The term that it was compiled from.
    pub term: TermId,
    /// Whether that is a `fun` which the user wrote.
    pub is_written: bool,
    /// The values that its code loads by index.
    pub constants: Box<[Value]>,
    /// The groups that its code makes closures of.
    pub nested: Box<[Rc<Group>]>,
    /// The name that it prints with.
    pub name: Option<Name>,
    /// Its type as written, which is `?` for a thunk.
    pub ty: Type,
    /// The fingerprint of the last type that a closure of it was found to have.
    pub certificate: Cell<u64>,
    /// Caches the most recent contract, so that casting another closure of this
    /// function to the same type allocates only the guard.
    pub last_contract: RefCell<Option<Rc<Contract>>>,
}
