//! All that a session keeps for one item, and the choice of the item's run.
//!
//! When a pass reaches an item, it takes the first of these that it can:
//!
//! 1. A remembered run with the same code and imports.
//! 2. The job that it already has, if that makes the wanted run.
//! 3. A new job that resumes a remembered run.
//! 4. A new job that runs afresh.
//!
//! A new job keeps the old one as its forerunner, if that is worth it.

use std::{rc::Rc, sync::Arc};

use filbert_statics::{CheckedItem, ProgramItem, core::Role};
use filbert_vm::value::ItemCode;

use super::{
    history::{Provenance, RunHistory},
    job::Job,
    wanted::{Imports, WantedRun},
};
use crate::{
    outcome::ItemOutcome,
    resume::{Run, Runner, Successor, Successors},
};

/// The runs of one item, which follow it from version to version.
pub(super) struct ItemState {
    /// The item as it is in the current version.
    pub checked: Arc<CheckedItem>,
    /// The run that is under way or paused.
    pub job: Option<Box<Job>>,
    /// The run, or the stand-in, from which later items import. A declaration
    /// has none.
    current: Option<Rc<Run>>,
    /// Caches the code that was last asked for, with its compiled functions.
    code: Option<Rc<ItemCode>>,
    history: RunHistory,
    /// The last stand-in. It is kept after the item has finished, since the
    /// runs of later items may still hold its `<paused>` values.
    stand_in: Option<Rc<Run>>,
}

/// Gathers an item's imports from the current runs of the items before it.
pub(super) fn imports_of(item: &ProgramItem, earlier: &[ItemState]) -> Imports {
    let mut imports = Imports::with_capacity(item.links.len());
    for link in &item.links {
        let exporter = &earlier[link.item as usize];
        let run = exporter.current.as_ref().expect("an item that exports has a run");
        imports.push(run, link.export);
    }
    imports
}

impl ItemState {
    /// The state of an item that has never run.
    pub fn new(checked: Arc<CheckedItem>) -> Self {
        Self {
            checked,
            job: None,
            current: None,
            code: None,
            history: RunHistory::default(),
            stand_in: None,
        }
    }

    /// A state for another session, which shares the code and the finished
    /// runs.
    pub fn fork(&self) -> Self {
        Self {
            code: self.code.clone(),
            history: self.history.fork(),
            ..Self::new(self.checked.clone())
        }
    }

    /// Whether the item has a job that is not paused.
    pub fn is_running(&self) -> bool {
        self.job.as_ref().is_some_and(|job| job.is_running())
    }

    /// Gives the item a current run if it remembers the right one, and
    /// otherwise a job. A new job is for `version`, and may take `step_limit`
    /// steps.
    pub fn choose_run(
        &mut self,
        imports: &Imports,
        successors: &Successors,
        version: u64,
        step_limit: Option<u64>,
    ) {
        self.current = None;
        if self.checked.core.role == Role::Declaration {
            self.job = None;
            return;
        }

        let code = self.code();
        let wanted = WantedRun { code: &code, imports, successors };
        if let Some(run) = self.history.recall(&wanted) {
            self.current = Some(run);
            self.job = None;
            return;
        }

        let forerunner = match self.job.take().map(|job| job.adopt(&wanted)) {
            Some(Ok(job)) => {
                self.job = Some(job);
                return;
            }
            Some(Err(outdated)) => outdated.into_forerunner(&wanted),
            None => None,
        };
        self.job = Some(self.start_job(&wanted, version, step_limit, forerunner).into());
    }

    /// A job that resumes the best remembered run, or else runs afresh.
    fn start_job(
        &mut self,
        wanted: &WantedRun,
        version: u64,
        step_limit: Option<u64>,
        forerunner: Option<Box<Job>>,
    ) -> Job {
        let WantedRun { code, imports, successors } = *wanted;
        let mut provenance = Provenance {
            sources: imports.sources.clone(),
            version,
            saved_steps: None,
        };
        let runner = match self.history.best_to_resume(wanted) {
            Some((old, change)) => {
                provenance.saved_steps = old.saved_steps(version);
                let old = old.run.clone();
                Runner::resuming(old, change, code, &imports.values, successors.clone())
            }
            None => Runner::fresh(code, &imports.values),
        };
        Job::new(runner, provenance, step_limit, forerunner)
    }

    /// The code of the item as it is now. It is the same `Rc` for as long as
    /// the checker gives the same core term.
    fn code(&mut self) -> Rc<ItemCode> {
        let core = &self.checked.core;
        self.code.take_if(|code| !Arc::ptr_eq(&code.core, core));
        self.code.get_or_insert_with(|| ItemCode::new(core.clone())).clone()
    }

    /// Ends the job, and remembers the run that it has made.
    pub fn end_job(&mut self, run: Run) {
        let Some(job) = self.job.take() else { return };
        let mut provenance = job.provenance;

        // A job that set out to resume may have had to start afresh.
        if run.is_fresh() {
            provenance.saved_steps = None;
        }
        self.history.remember(Rc::new(run), provenance);
    }

    /// Makes the item's run known to the items after it, along with the runs
    /// that it succeeds. An unfinished item publishes its stand-in.
    pub fn publish(&mut self, successors: &Successors) {
        if self.job.is_some() {
            self.current = Some(self.stand_in());
        }
        let Some(run) = &self.current else { return };

        // The exports of a stand-in are paired with the run's by their indexes.
        if let Some(stand_in) = &self.stand_in
            && stand_in.exports.len() == run.exports.len()
        {
            successors.set(stand_in.id(), Successor::Finished(run.clone()));
        }
        if let Some(origin) = &run.origin {
            successors.set(origin.old_run, Successor::Resumed(origin.clone()));
        }

        // This comes last, since the run may be the stand-in itself.
        successors.set(run.id(), Successor::Itself);
    }

    /// The item's stand-in. It stays the same while the number of exports does,
    /// so that the runs of later items stay valid while this one is edited.
    pub fn stand_in(&mut self) -> Rc<Run> {
        let code = self.code();
        let export_count = match code.core.role {
            Role::Definition => code.core.exports.len(),
            Role::Declaration | Role::Cell | Role::Result => 1,
        };
        self.stand_in
            .take_if(|stand_in| stand_in.exports.len() != export_count);
        self.stand_in
            .get_or_insert_with(|| Rc::new(Run::stand_in(&code, export_count)))
            .clone()
    }

    /// Notes that a pass has ended. `is_built_on` says whether an unfinished
    /// later item depends on this one.
    pub fn settle(&mut self, is_built_on: bool) {
        if self.job.is_none()
            && let Some(run) = &self.current
        {
            self.history.settle(run, is_built_on);
        }
    }

    /// Roughly the memory that the item's job or its current run holds.
    pub fn bytes(&self) -> usize {
        match &self.job {
            Some(job) => job.bytes(),
            None => self.current.as_ref().map_or(0, |run| run.bytes),
        }
    }

    /// Whether the current run came from resuming another.
    pub fn is_resumed(&self) -> bool {
        self.current.as_ref().is_some_and(|run| !run.is_fresh())
    }

    /// Frees all that only saves time. An unfinished item has no current run,
    /// so all of its finished runs go.
    pub fn free_spare_memory(&mut self) {
        match &mut self.job {
            Some(job) => {
                job.free_spare_memory();
                self.history = RunHistory::default();
            }
            None => self.forget_old_runs(),
        }
    }

    /// Makes the item as it was before its first run.
    pub fn forget_all_runs(&mut self) {
        *self = Self::new(self.checked.clone());
    }

    /// Keeps only the finished run that was used last.
    pub fn forget_old_runs(&mut self) {
        self.history.forget_old_runs();
    }

    /// The steps that the item has taken over from versions before `version`,
    /// or `None` if it has taken over nothing.
    pub fn saved_steps(&self, version: u64) -> Option<u64> {
        match (&self.job, &self.current) {
            (Some(job), _) => job.saved_steps(version),
            (None, Some(_)) => self.history.last_used()?.saved_steps(version),
            (None, None) => None,
        }
    }

    /// What the item has to show at present.
    pub fn outcome(&self) -> ItemOutcome {
        let job = self.job.as_deref();
        ItemOutcome {
            run: self.current.clone(),
            pause: job.map(|job| job.pause),
            partial: job.map(Job::partial_tape),
        }
    }
}
