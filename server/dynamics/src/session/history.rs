//! The finished runs that one item remembers.
//!
//! The last run is not enough. Typing `n + 2` into a hole goes through `n` and
//! `n +`, and `n +` is no fill of `n`. All three are fills of the first `?`, so
//! each resumes the run that had the empty hole. Undo finds its run here too.

use std::{cmp::Reverse, rc::Rc};

use filbert_vm::value::RunId;

use super::wanted::{ExportId, WantedRun};
use crate::resume::{CodeChange, Run};

/// How many fresh runs an item remembers. They are the ancestors of the resumed
/// runs and so fit the most edits. They are counted apart so that a stream of
/// keystrokes in a hole cannot push them out.
const FRESH_RUNS_KEPT: usize = 3;

/// How many resumed runs an item remembers: enough for a few steps of undo.
const RESUMED_RUNS_KEPT: usize = 5;

/// An item's recent runs.
#[derive(Default)]
pub(super) struct RunHistory {
    /// The runs, with the most recently used last.
    runs: Vec<RememberedRun>,
    /// The run that an unfinished later item builds on.
    ///
    /// That item can go on only while its imports come from this run, or from
    /// one that resumed it directly. So this run is the first choice to resume,
    /// and newer ones do not push it out.
    pinned: Option<RunId>,
}

/// A finished run, with what a session must know to use it again.
#[derive(Clone)]
pub(super) struct RememberedRun {
    pub run: Rc<Run>,
    pub provenance: Provenance,
    /// Whether a pass has ended with it as the current run, so that later items
    /// have runs which build on it.
    is_settled: bool,
}

/// How a run came about.
#[derive(Clone)]
pub(super) struct Provenance {
    /// Where each of its imports came from.
    pub sources: Vec<ExportId>,
    /// The version of the program for which it was started.
    pub version: u64,
    /// The steps that it took over from earlier versions, if it resumed any.
    pub saved_steps: Option<u64>,
}

/// Ranks the runs that could be resumed. The least is the best, and each field
/// outweighs those after it.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Drawbacks {
    /// Resuming any but the pinned run restarts an unfinished later item.
    is_unpinned: bool,
    /// If later items never built on the run, they may have to run afresh.
    is_unsettled: bool,
    /// The fewer calls a fill brings, the less work it is likely to be.
    new_calls: usize,
    /// Among equals, the most recently used run wins.
    age: Reverse<usize>,
}

impl RunHistory {
    /// The same runs for another session, in which no item is unfinished.
    pub fn fork(&self) -> Self {
        Self { runs: self.runs.clone(), pinned: None }
    }

    /// The run that was made or used last.
    pub fn last_used(&self) -> Option<&RememberedRun> {
        self.runs.last()
    }

    /// Finds the wanted run itself, and marks it as used.
    pub fn recall(&mut self, wanted: &WantedRun) -> Option<Rc<Run>> {
        let index = self.runs.iter().rposition(|old| wanted.is(&old.run.activation))?;
        let remembered = self.mark_used(index);

        // The same values may now come from other runs, and it is the
        // successors of those that a later version will ask about.
        remembered.provenance.sources.clone_from(&wanted.imports.sources);
        Some(remembered.run.clone())
    }

    /// Finds the best run to resume as the wanted one, and marks it as used.
    pub fn best_to_resume(
        &mut self,
        wanted: &WantedRun,
    ) -> Option<(&RememberedRun, CodeChange)> {
        let resumable = self.runs.iter().enumerate().filter_map(|(index, old)| {
            let change =
                wanted.change_from(&old.run.activation, &old.provenance.sources)?;
            Some((index, change))
        });
        let (index, change) =
            resumable.min_by_key(|(index, change)| self.drawbacks(*index, change))?;
        Some((self.mark_used(index), change))
    }

    /// Adds a run. If there are too many of its sort, fresh or resumed, the one
    /// that was used least recently goes.
    pub fn remember(&mut self, run: Rc<Run>, provenance: Provenance) {
        let limit = if run.is_fresh() { FRESH_RUNS_KEPT } else { RESUMED_RUNS_KEPT };
        let is_rival = |old: &RememberedRun| {
            old.run.is_fresh() == run.is_fresh() && self.pinned != Some(old.run.id())
        };
        let rival_count = self.runs.iter().filter(|old| is_rival(old)).count();
        if rival_count >= limit
            && let Some(oldest) = self.runs.iter().position(is_rival)
        {
            self.runs.remove(oldest);
        }

        // Most items of a long file only ever have one run.
        self.runs.reserve_exact(1);
        self.runs.push(RememberedRun { run, provenance, is_settled: false });
    }

    /// Notes that a pass has ended with `current`, the run used last.
    /// `is_built_on` says whether an unfinished later item depends on it.
    pub fn settle(&mut self, current: &Run, is_built_on: bool) {
        self.pinned = match self.pinned {
            _ if !is_built_on => None,
            // The later item has gone on with what it imported before the fill.
            Some(pinned) if current.resumes(pinned) => Some(pinned),
            _ => Some(current.id()),
        };
        if let Some(last) = self.runs.last_mut() {
            last.is_settled = true;
        }
    }

    /// Keeps only the run that was used last.
    pub fn forget_old_runs(&mut self) {
        let old_count = self.runs.len().saturating_sub(1);
        self.runs.drain(..old_count);
    }

    fn drawbacks(&self, index: usize, change: &CodeChange) -> Drawbacks {
        let old = &self.runs[index];
        Drawbacks {
            is_unpinned: self.pinned != Some(old.run.id()),
            is_unsettled: !old.is_settled,
            new_calls: change.cost().new_calls,
            age: Reverse(index),
        }
    }

    /// Moves the run at `index` to the end.
    fn mark_used(&mut self, index: usize) -> &mut RememberedRun {
        self.runs[index..].rotate_left(1);
        self.runs.last_mut().expect("the index was in the history")
    }
}

impl RememberedRun {
    /// The steps that this run spares the given version of the program: all of
    /// its work if it is older, and otherwise what it took over itself.
    pub fn saved_steps(&self, version: u64) -> Option<u64> {
        if self.provenance.version < version {
            Some(self.run.work)
        } else {
            self.provenance.saved_steps
        }
    }
}
