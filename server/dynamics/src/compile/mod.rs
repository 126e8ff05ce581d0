//! Core terms to bytecode.

mod analysis;
mod builder;
mod call;
pub(crate) mod code;
mod control;
mod expr;
mod function;
mod pattern;

use std::{cell::RefCell, rc::Rc, sync::Arc};

use analysis::Analysis;
pub(crate) use analysis::{
    Variable, bare, binder_checks, builtin_parameter, effective, recursive_functions,
};
pub(crate) use code::{Function, Group};
use filbert_statics::core::{Core, TermId};
use filbert_syntax::{Name, deeper};
use rustc_hash::FxHashMap;

/// The code of one item. Its parts are compiled when they are first asked for.
pub(crate) struct Unit {
    pub core: Arc<Core>,
    pub analysis: Analysis,
    /// The built-in that this code defines, if it is not the user's.
    pub builtin: Option<Name>,
    functions: RefCell<FxHashMap<TermId, Rc<Group>>>,
    thunks: RefCell<FxHashMap<Thunk, Rc<Group>>>,
}

/// A term to be evaluated on its own, with its free variables captured.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Thunk {
    /// These subterms of it are not evaluated but asked for.
    Keeping { term: TermId, kept: Vec<TermId>, in_typfun: bool },
    /// A branch that takes the value that decides it as the argument.
    Branch(TermId),
}

impl Unit {
    pub fn new(core: Arc<Core>, builtin: Option<Name>) -> Rc<Self> {
        let analysis = Analysis::new(&core, builtin.is_some());
        Rc::new(Self {
            core,
            analysis,
            builtin,
            functions: RefCell::default(),
            thunks: RefCell::default(),
        })
    }

    /// The code of a `Fun`, `TypeFun` or `Fix`.
    pub fn group(&self, term: TermId) -> Rc<Group> {
        if let Some(group) = self.functions.borrow().get(&term) {
            return group.clone();
        }
        let group = Rc::new(deeper(|| function::compile_group(self, term)));
        self.functions.borrow_mut().insert(term, group.clone());
        group
    }

    pub fn thunk(&self, thunk: Thunk) -> Rc<Group> {
        let mut thunks = self.thunks.borrow_mut();
        thunks
            .entry(thunk)
            .or_insert_with_key(|thunk| Rc::new(function::compile_thunk(self, thunk)))
            .clone()
    }

    /// The code of the whole item. A run uses it once, so it is not kept.
    pub fn root(&self) -> Rc<Group> {
        let root = Thunk::Keeping {
            term: self.core.root,
            kept: Vec::new(),
            in_typfun: false,
        };
        Rc::new(function::compile_thunk(self, &root))
    }
}

impl Drop for Group {
    fn drop(&mut self) {
        // Groups nest as deeply as the functions in the source.
        let functions = std::mem::take(&mut self.functions);
        deeper(|| drop(functions));
    }
}
