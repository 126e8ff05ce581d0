//! Running an item, afresh or by replaying the tape of an earlier run.

mod diff;
mod migrate;
mod replay;
mod task;

use std::{cell::RefCell, rc::Rc};

pub(crate) use diff::Diff;
use rustc_hash::FxHashMap;
pub(crate) use task::{Status, Task};

use filbert_vm::{
    Value,
    memory::Charge,
    tape::Entry,
    value::{Activation, RunId},
};

/// One finished evaluation of one item. It never changes, so it can be resumed any number of times.
pub(crate) struct Run {
    pub activation: Activation,
    /// The values of a definition's variables, or else the one value of the expression.
    pub exports: Vec<Value>,
    pub tape: Vec<Entry>,
    /// The run that this one resumed, and how that one's cells and code carry over.
    pub origin: Option<(RunId, Rc<Renewal>)>,
    /// The steps that went into it, those of its origin included.
    pub work: u64,
    pub _tape_charge: Charge,
}

/// What a later run made of an earlier one.
pub(crate) struct Renewal {
    pub activation: Activation,
    /// None if the code is the same.
    pub diff: Option<Diff>,
    /// The new value of each old cell, by its place on the old tape.
    pub table: RefCell<Vec<Value>>,
}

/// What has become of a run, as seen from the current version of the program.
#[derive(Clone)]
pub(crate) enum Fate {
    Current,
    Renewed(Rc<Renewal>),
    /// It stood in for an unfinished item, whose exports are now these.
    Finished(Rc<Run>),
}

pub(crate) type Fates = Rc<RefCell<FxHashMap<RunId, Fate>>>;

impl Run {
    pub fn id(&self) -> RunId {
        self.activation.run()
    }
}
