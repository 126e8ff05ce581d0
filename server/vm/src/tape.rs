//! The record of everything in a run that a fill could change.
//!
//! The machine appends an entry for each operation that is stuck, and for each
//! test and probe, in the order they happen. All other work leaves no
//! trace. After a fill, replaying the entries therefore repeats only what had
//! to wait. For `(2 * 3, f(?))`, with `f = fun x: Int -> x + 1`, the tape is
//!
//! ```text
//! 0  the hole, with its environment
//! 1  entry 0 + 1
//! ```

use std::rc::Rc;

use filbert_statics::core::{Core, HoleId, TermId};

use crate::value::{Fault, Op, Operands, RunId, Site, StuckId, StuckOp, Value};

/// What one run has recorded so far.
pub struct Tape {
    /// The run that this tape belongs to.
    pub run: RunId,
    /// What has happened, oldest first.
    pub entries: Vec<Entry>,
    /// Steps of work done outside calls, which the machine has yet to count.
    pub work: u64,
    /// Gives values to a hole, while a candidate fill is on trial.
    pub filler: Option<Rc<dyn HoleFiller>>,
    /// Whether the run has stopped at an integer that would be too long.
    pub needs_huge_integer: bool,
    /// The ids for the hole instances that are yet to come, if this run repeats
    /// another. Its instances then have the labels of that run's.
    pub repeated_instances: std::vec::IntoIter<StuckId>,
}

/// One thing that happened in a run.
#[derive(Clone)]
pub enum Entry {
    /// An operation could not proceed. The value is its [`StuckOp`].
    Stuck(Value),
    /// A region began: a chain of strict operations around a hole, such as
    /// `slow(1) + ?`. An edit may replace a region as a whole.
    Region(Stretch),
    /// An operand of a region began, such as the `slow(1)`. What replaces the
    /// region may reuse its value.
    Operand(Stretch),
    /// A test was evaluated.
    Test(Box<TestRecord>),
    /// A probe took a sample.
    Probe(Box<ProbeRecord>),
    /// Holds the place of a region or an operand that has not ended yet.
    Begun,
}

/// The entries that were made while one term was evaluated. They follow the
/// entry that holds this.
#[derive(Clone)]
pub struct Stretch {
    /// The term that was evaluated.
    pub term: TermId,
    /// The index of the first entry after the stretch.
    pub end: u32,
    /// What the term evaluated to.
    pub value: Value,
}

/// One evaluation of a test.
#[derive(Clone)]
pub struct TestRecord {
    /// Where the test is.
    pub site: Site,
    /// The value of the condition, which may be stuck.
    pub verdict: Value,
    /// The two sides, if the condition is an `==`.
    pub sides: Option<[Value; 2]>,
}

/// One evaluation of a probe.
#[derive(Clone)]
pub struct ProbeRecord {
    /// Where the probe is.
    pub site: Site,
    /// The value that passed through it.
    pub sample: Value,
}

/// Supplies values for an empty hole, so that a fill can be tried without
/// being written into the program and compiled.
pub trait HoleFiller {
    /// The value for `hole` of `core`, given the values of the variables in its
    /// environment. With `None`, the hole is stuck as usual.
    fn fill(
        self: Rc<Self>,
        core: &Core,
        hole: HoleId,
        variables: &[Value],
    ) -> Option<Value>;
}

impl Tape {
    /// An empty tape.
    pub fn new(run: RunId) -> Self {
        Self {
            run,
            entries: Vec::new(),
            work: 0,
            filler: None,
            needs_huge_integer: false,
            repeated_instances: Default::default(),
        }
    }

    /// Records an operation that cannot proceed, and gives the value that
    /// stands for its result.
    pub fn stuck(
        &mut self,
        site: Site,
        op: Op,
        operands: Operands,
        fault: Option<Fault>,
    ) -> Value {
        let mut id = StuckId { run: self.run, index: self.entries.len() as u32 };
        if let Op::Hole(_) = op {
            id = self.repeated_instances.next().unwrap_or(id);
        }
        let value = Value::from(StuckOp { id, site, op, operands, fault });
        self.entries.push(Entry::Stuck(value.clone()));
        self.work += 1;
        value
    }

    /// Estimates the memory of the entries, without the values that they hold.
    pub fn bytes(&self) -> usize {
        // Tests and probes have a box each. Allowing half of a test's box for
        // every entry spares a walk over the tape after each slice.
        self.entries.len() * (size_of::<Entry>() + size_of::<TestRecord>() / 2)
    }
}
