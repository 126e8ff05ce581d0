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

use filbert_statics::{Labels, Type, core::TermId};
use filbert_syntax::{Name, deeper};

use super::{Activation, Contract, Value};
use crate::{bytecode::Code, facts::Variable};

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
