//! Finished runs, and the links from old runs to those that took their place.
//!
//! A value may hold parts of several runs. In `let x = ? in [x, x + 1]`, the
//! list holds a stuck `+` of its own run and a hole of the run of `x`. To carry
//! the list over a fill, one must know what has become of each of these runs.
//! [`Successors`] has the answers.

use std::{cell::RefCell, rc::Rc};

use filbert_vm::{
    Kind, Value,
    facts::Node,
    memory::Charge,
    tape::{Entry, Tape},
    value::{Activation, ItemCode, Op, Operands, RunId, Site},
};
use rustc_hash::FxHashMap;

use super::diff::CodeChange;

/// One finished evaluation of one item. It never changes, so it can be resumed
/// any number of times.
pub(crate) struct Run {
    /// The code that ran, with the values of its imports.
    pub activation: Activation,
    /// The values of a definition's variables, or else the one value of the
    /// expression.
    pub exports: Vec<Value>,
    /// The stuck operations, tests and probes, in the order they happened.
    pub tape: Vec<Entry>,
    /// The link from the run that this one resumed. A fresh run has none.
    pub origin: Option<Rc<Resumption>>,
    /// The steps that went into it, including those of the run that it resumed.
    pub work: u64,
    /// Roughly the memory that it holds. That of the run which it resumed is
    /// included, since the two may share their values.
    pub bytes: usize,
    /// Counts the tape against the memory limit for as long as the run lives.
    pub(super) _tape_charge: Charge,
}

impl Run {
    /// A *stand-in* for an item that has not finished: a run whose exports are
    /// all `<paused>`. Later items go around these as they go around holes.
    pub fn stand_in(code: &Rc<ItemCode>, export_count: usize) -> Self {
        let activation = Activation::new(RunId::fresh(), code, &[]);
        let site = Site {
            activation: activation.clone(),
            node: Node::Term(code.core.root),
        };

        // The tape only numbers the stuck operations. Each gets the index of
        // its export, by which migration finds the finished value later.
        let mut tape = Tape::new(activation.run());
        let exports = (0..export_count)
            .map(|_| tape.stuck(site.clone(), Op::Paused, Operands::new(), None))
            .collect();
        Self {
            activation,
            exports,
            tape: Vec::new(),
            origin: None,
            work: 0,
            bytes: 0,
            _tape_charge: Charge::default(),
        }
    }

    /// The id that this run's closures and stuck operations carry.
    pub fn id(&self) -> RunId {
        self.activation.run()
    }

    /// Whether this run started from nothing, rather than by resuming another.
    pub fn is_fresh(&self) -> bool {
        self.origin.is_none()
    }

    /// Whether this run came directly from resuming `old`.
    pub fn resumes(&self, old: RunId) -> bool {
        self.origin.as_ref().is_some_and(|origin| origin.old_run == old)
    }
}

/// The link from an old run to a new one that resumes it. It says how the old
/// run's code and stuck operations carry over.
pub(crate) struct Resumption {
    /// The run that is resumed.
    pub old_run: RunId,
    /// The code and the imports of the new run.
    pub(super) activation: Activation,
    /// How the new code relates to the old.
    pub(super) change: CodeChange,
    /// The new value of each old stuck operation, by its index on the old tape.
    /// The replay writes these as it goes, and the rest stay vacant.
    replacements: RefCell<Vec<Value>>,
}

impl Resumption {
    /// A link in which no stuck operation has been replaced yet.
    pub(super) fn new(old: &Run, activation: Activation, change: CodeChange) -> Self {
        Self {
            old_run: old.id(),
            activation,
            change,
            replacements: RefCell::new(vec![Value::default(); old.tape.len()]),
        }
    }

    /// Records what the stuck operation at `index` on the old tape has become.
    pub(super) fn replace(&self, index: usize, value: Value) {
        self.replacements.borrow_mut()[index] = value;
    }

    /// What the stuck operation at `index` on the old tape has become. There is
    /// no answer if the replay skipped it, or has yet to reach it.
    pub(super) fn replacement(&self, index: usize) -> Option<Value> {
        let replacements = self.replacements.borrow();
        let value = replacements.get(index)?;
        (value.kind() != Kind::Vacant).then(|| value.clone())
    }
}

/// What has taken the place of a run in the current version of the program.
#[derive(Clone)]
pub(crate) enum Successor {
    /// The run is still current.
    Itself,
    /// The current run of its item resumed it.
    Resumed(Rc<Resumption>),
    /// It was a stand-in, and its item's exports are now those of this run.
    Finished(Rc<Run>),
}

/// The successor of each run that has one. Clones share one table, which grows
/// as the items of a version get their runs.
#[derive(Clone, Default)]
pub(crate) struct Successors(Rc<RefCell<FxHashMap<RunId, Successor>>>);

impl Successors {
    /// The successor of `run`. A run that was thrown away has none.
    pub fn of(&self, run: RunId) -> Option<Successor> {
        self.0.borrow().get(&run).cloned()
    }

    /// The id of the run that took the place of `run`, if another run did.
    pub fn newer_run(&self, run: RunId) -> Option<RunId> {
        match self.0.borrow().get(&run)? {
            Successor::Itself => None,
            Successor::Resumed(resumption) => Some(resumption.activation.run()),
            Successor::Finished(finished) => Some(finished.id()),
        }
    }

    /// Records the successor of `run`, in place of any that it had.
    pub fn set(&self, run: RunId, successor: Successor) {
        self.0.borrow_mut().insert(run, successor);
    }
}
