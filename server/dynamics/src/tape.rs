//! The record of everything in a run that a fill could change, in the order it happened.

use std::rc::Rc;

use filbert_statics::core::TermId;
use smallvec::SmallVec;

use crate::{
    Value,
    ops::Fault,
    trial::Filler,
    value::{Cell, Op, RunId, Serial, Site},
};

pub(crate) struct Tape {
    pub run: RunId,
    pub entries: Vec<Entry>,
    /// Work done outside calls, in steps, which the machine has yet to count.
    pub work: u64,
    /// A fill on trial, which gives its hole a value.
    pub filler: Option<Rc<Filler>>,
}

#[derive(Clone)]
pub(crate) enum Entry {
    Cell(Value),
    /// A chain of strict operations around a hole. An edit may replace it as a whole.
    Region(Span),
    /// An operand of such a chain, which the replacement may keep.
    Operand(Span),
    Test(Box<TestRun>),
    Probe(Box<(Site, Value)>),
    /// A span that has begun and not yet ended.
    Begun,
}

/// The entries from this one up to `end` were made while `term` was evaluated to `value`.
#[derive(Clone)]
pub(crate) struct Span {
    pub term: TermId,
    pub end: u32,
    pub value: Value,
}

#[derive(Clone)]
pub(crate) struct TestRun {
    pub site: Site,
    pub verdict: Value,
    /// The two sides, if the condition is an `==`.
    pub sides: Option<[Value; 2]>,
}

impl Tape {
    pub fn new(run: RunId) -> Self {
        Self { run, entries: Vec::new(), work: 0, filler: None }
    }

    /// Records an operation that cannot proceed, and gives the value that stands for its result.
    pub fn stuck(
        &mut self,
        site: Site,
        op: Op,
        operands: SmallVec<[Value; 2]>,
        fault: Option<Fault>,
    ) -> Value {
        let serial = Serial { run: self.run, index: self.entries.len() as u32 };
        let cell = Value::from_cell(Cell { serial, site, op, operands, fault });
        self.entries.push(Entry::Cell(cell.clone()));
        self.work += 1;
        cell
    }

    pub fn bytes(&self) -> usize {
        // Tests and probes are boxed, so count each entry as the largest.
        self.entries.len() * (size_of::<Entry>() + size_of::<TestRun>() / 2)
    }
}
