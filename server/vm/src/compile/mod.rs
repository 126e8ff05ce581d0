//! Core terms to bytecode.

mod builder;
mod call;
mod control;
mod expr;
mod function;
mod pattern;

use std::{cell::RefCell, rc::Rc};

use filbert_statics::core::{BuiltinId, TermId};
use filbert_syntax::{Name, deeper};
use rustc_hash::FxHashMap;

use crate::{
    builtins,
    value::{Activation, Group, ItemCode, RunId, Thunk, Value},
};

/// The code of a `Fun`, `TypeFun` or `Fix`.
pub fn group(item: &ItemCode, term: TermId) -> Rc<Group> {
    if let Some(group) = item.groups.borrow().get(&term) {
        return group.clone();
    }
    let group = Rc::new(deeper(|| function::compile_group(item, term)));
    item.groups.borrow_mut().insert(term, group.clone());
    group
}

/// The code of a thunk.
pub fn thunk(item: &ItemCode, thunk: Thunk) -> Rc<Group> {
    let mut thunks = item.thunks.borrow_mut();
    thunks
        .entry(thunk)
        .or_insert_with_key(|thunk| Rc::new(function::compile_thunk(item, thunk)))
        .clone()
}

/// A thunk that evaluates the whole item. A run uses it once, so its code is not kept.
pub fn root(activation: &Activation) -> Value {
    let item = activation.code();
    let root = Thunk::Term {
        term: item.core.root,
        reused: Vec::new(),
        in_typfun: false,
    };
    closed(&Rc::new(function::compile_thunk(item, &root)), activation)
}

/// The closure of a built-in that is written in Hazel.
pub fn builtin_closure(id: BuiltinId) -> Option<Value> {
    thread_local!(static CLOSURES: RefCell<FxHashMap<BuiltinId, Value>> = RefCell::default());
    let (core, fix) = builtins::definition(id)?;
    if let Some(closure) = CLOSURES.with_borrow(|closures| closures.get(&id).cloned()) {
        return Some(closure);
    }
    let item = ItemCode::of_builtin(core.clone(), Name::new(&builtins::row(id).name));
    let closure =
        closed(&group(&item, fix), &Activation::new(RunId::PRELUDE, &item, &[]));
    CLOSURES.with_borrow_mut(|closures| closures.insert(id, closure.clone()));
    Some(closure)
}

/// The closure of a function that has no free variables.
fn closed(group: &Rc<Group>, activation: &Activation) -> Value {
    Value::closure(group, 0, activation, |_| {
        unreachable!("the function captures nothing")
    })
}
