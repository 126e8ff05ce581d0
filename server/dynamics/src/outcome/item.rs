//! One item's part of an outcome: its run, and why that may be unfinished.
//!
//! An unfinished item has two runs. Its stand-in has the `<paused>` values that
//! later items see. The run under way has the tests and probes that it has
//! reached so far, which are worth showing even if it never ends.

use std::rc::Rc;

use filbert_vm::{
    tape::Entry,
    value::{Activation, RunId, RunTerm},
};

use crate::resume::Run;

/// What one item has to show.
pub(crate) struct ItemOutcome {
    /// The item's run, or its stand-in. A declaration has none.
    pub run: Option<Rc<Run>>,
    /// Why the item has not finished, unless it has.
    pub pause: Option<Pause>,
    /// What an unfinished item has recorded so far.
    pub partial: Option<PartialTape>,
}

/// The start of the tape of a run that has not finished.
pub(crate) struct PartialTape {
    /// The code that runs, with the values of its imports.
    pub activation: Activation,
    /// The steps that a fresh run takes to get at least as far.
    pub steps: u64,
    /// The user's functions in the innermost frames, innermost first.
    pub innermost_functions: Vec<RunTerm>,
    pub entries: Vec<Entry>,
    /// Whether the run has stopped at an integer that would be too long.
    pub needs_huge_integer: bool,
}

/// Why an item has no value yet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pause {
    /// It is still running.
    Running,
    /// It has taken all the steps that it was allowed.
    OutOfSteps,
    /// It needs more memory than the limit allows, and cannot be continued.
    OutOfMemory,
    /// It was stopped on request.
    Cancelled,
}

impl ItemOutcome {
    /// The run whose entries are shown.
    pub(super) fn shown_run(&self) -> Option<RunId> {
        match &self.partial {
            Some(partial) => Some(partial.activation.run()),
            None => self.run.as_ref().map(|run| run.id()),
        }
    }

    /// The entries of the run under way, or else those of the finished run.
    pub(super) fn shown_entries(&self) -> &[Entry] {
        match (&self.partial, &self.run) {
            (Some(partial), _) => &partial.entries,
            (None, Some(run)) => &run.tape,
            (None, None) => &[],
        }
    }
}
