//! Compiles core terms to bytecode, in one pass.
//!
//! A term is compiled towards a *destination*: a register, or the function's
//! return. Registers are handed out like a stack, and a variable is simply the
//! register in which its value arrived.
//!
//! The code for values in which nothing is stuck runs straight through. An
//! operator, a cast or a call deals with a stuck operand by itself, in its
//! general case. A branch or a pattern jumps instead to a *cold* path after the
//! function's end, which records what is stuck and jumps back.
//!
//! `assembler` lays out instructions and `builder` keeps track of registers and
//! variables. The other files add the rules for each group of terms, and
//! `term` is the place to start reading them.

mod assembler;
mod builder;
mod call;
mod cast;
mod control;
mod data;
mod function;
mod operator;
mod pattern;
mod term;
mod twin;

use std::{cell::RefCell, rc::Rc};

use filbert_statics::core::{BuiltinId, TermId};
use filbert_syntax::{Name, deeper};
use rustc_hash::FxHashMap;

pub(crate) use self::twin::twin;
pub use self::twin::{root_twin, sampled_term};
use crate::{
    builtins,
    value::{Activation, Group, ItemCode, RunId, Thunk, Value},
};

/// A thunk that evaluates a whole item. A run calls it once, so its code is not
/// cached.
pub fn root(activation: &Activation) -> Value {
    let item = activation.code();
    let thunk = Thunk::Term {
        term: item.core.root,
        reused: Vec::new(),
        in_typfun: false,
    };
    let group = Rc::new(function::compile_thunk(item, &thunk));
    closure_without_captures(&group, activation)
}

/// The code of a `Fun`, `TypeFun` or `Fix`, which is compiled only once.
pub fn group(item: &ItemCode, term: TermId) -> Rc<Group> {
    if let Some(group) = item.groups.borrow().get(&term) {
        return group.clone();
    }

    // The cache is not borrowed meanwhile, since nested functions come back
    // here.
    let group = Rc::new(deeper(|| function::compile_group(item, term)));
    item.groups.borrow_mut().insert(term, group.clone());
    group
}

/// The code of a thunk, which is compiled only once.
pub fn thunk(item: &ItemCode, thunk: Thunk) -> Rc<Group> {
    let mut thunks = item.thunks.borrow_mut();
    let compile = |thunk: &Thunk| Rc::new(function::compile_thunk(item, thunk));
    thunks.entry(thunk).or_insert_with_key(compile).clone()
}

/// The closure of a built-in, or `None` if that is not written in Hazel.
pub fn builtin_closure(id: BuiltinId) -> Option<Value> {
    thread_local! {
        /// Values cannot be shared between threads, so each compiles its own.
        static CLOSURES: RefCell<FxHashMap<BuiltinId, Value>> = RefCell::default();
    }

    let (core, fix) = builtins::definition(id)?;
    if let Some(closure) = CLOSURES.with_borrow(|closures| closures.get(&id).cloned()) {
        return Some(closure);
    }

    let item = ItemCode::of_builtin(core.clone(), Name::new(&builtins::row(id).name));
    let activation = Activation::new(RunId::PRELUDE, &item, &[]);
    let closure = closure_without_captures(&group(&item, fix), &activation);
    CLOSURES.with_borrow_mut(|closures| closures.insert(id, closure.clone()));
    Some(closure)
}

fn closure_without_captures(group: &Rc<Group>, activation: &Activation) -> Value {
    Value::closure(group, 0, activation, |_| {
        unreachable!("the term has no free variable")
    })
}
