//! An item's run while it is under way, with the account of what it may spend.
//!
//! A job is always for the current code and imports, so what it has recorded
//! can be shown. The work of an older one is not lost, though. If a hole is
//! filled in `(^^probe(?), slow(40))` while `slow` is running, the old job goes
//! on as the new one's *forerunner*. The new job soon has the probe's sample.
//! The forerunner finishes first, and the next pass resumes its run with the
//! fill.
//!
//! Only the job itself can pause its item. A forerunner that reaches a limit is
//! dropped, since the edit may have removed the cause.

use super::{history::Provenance, wanted::WantedRun};
use crate::{
    outcome::{PartialTape, Pause},
    resume::{Runner, SLICE_STEPS, SliceEnd},
};

/// The steps that an item may take before later items go ahead without it.
/// Most items finish within these few milliseconds, and never show `<paused>`.
const HEAD_START_STEPS: u64 = 600_000;

/// After its head start, a job gets one slice in this many, and its forerunner
/// the rest. That is enough to finish if the edit has made the item quick.
const SLICES_PER_TURN: u64 = 16;

/// How many entries of an unfinished item's tape are shown. They are copied
/// into every outcome, and an endless loop may have made millions.
const PARTIAL_ENTRIES: usize = 1000;

/// A job that is continued may reach this multiple of the steps that it has
/// taken, so that a few requests are enough for even a very long run.
const CONTINUED_STEPS_FACTOR: u64 = 3;

/// The unfinished run of an item.
pub(super) struct Job {
    /// Whether it is running, and if not, why not.
    pub pause: Pause,
    /// Whether passes have been told not to wait for it.
    pub is_gone_around: bool,
    /// How the run came about.
    pub provenance: Provenance,
    /// If it is paused for memory, the bytes that were in use without it.
    pub crowd: usize,
    runner: Runner,
    /// The steps past which it is paused, if there is a limit.
    step_limit: Option<u64>,
    /// A job for an older version, whose run could be resumed as this one's.
    forerunner: Option<Box<Job>>,
    /// How many slices it has had, including those that its forerunner took.
    slices: u64,
}

impl Job {
    /// A job that is ready for its first slice.
    pub fn new(
        runner: Runner,
        provenance: Provenance,
        step_limit: Option<u64>,
        forerunner: Option<Box<Job>>,
    ) -> Self {
        Self {
            pause: Pause::Running,
            is_gone_around: false,
            provenance,
            crowd: 0,
            runner,
            step_limit,
            forerunner,
            slices: 0,
        }
    }

    /// Whether the job is to be given more slices.
    pub fn is_running(&self) -> bool {
        self.pause == Pause::Running && !self.runner.is_abandoned()
    }

    /// Whether the job has given up its memory to the other running jobs, and
    /// is to start again when they have ended.
    pub fn is_postponed(&self) -> bool {
        self.pause == Pause::Running && self.runner.is_abandoned()
    }

    /// Whether the job has had its head start.
    pub fn is_slow(&self) -> bool {
        self.runner.steps >= HEAD_START_STEPS || self.is_past_limit()
    }

    /// Whether the job has no steps left, and no forerunner either.
    pub fn is_out_of_steps(&self) -> bool {
        self.is_past_limit() && self.forerunner.is_none()
    }

    /// Roughly the memory that the job holds.
    pub fn bytes(&self) -> usize {
        self.runner.bytes + self.forerunner.as_ref().map_or(0, |older| older.bytes())
    }

    /// Finds the job or the forerunner that makes the wanted run, and otherwise
    /// gives the job back.
    pub fn adopt(
        mut self: Box<Self>,
        wanted: &WantedRun,
    ) -> Result<Box<Self>, Box<Self>> {
        let is_wanted = |job: &Self| wanted.is(&job.runner.activation);

        // After an undo, the wanted run is the forerunner's.
        let mut job = match self.forerunner.take_if(|older| is_wanted(older)) {
            Some(forerunner) => forerunner,
            None if is_wanted(&self) => self,
            None => return Err(self),
        };

        // The same values may now come from other runs.
        job.provenance.sources.clone_from(&wanted.imports.sources);
        Ok(job)
    }

    /// What is worth keeping of an outdated job, as the forerunner of the one
    /// that makes the wanted run.
    pub fn into_forerunner(mut self: Box<Self>, wanted: &WantedRun) -> Option<Box<Self>> {
        if !self.is_running() {
            return None;
        }
        let older = self.forerunner.take();
        older.into_iter().chain([self]).find(|job| job.leads_to(wanted))
    }

    /// Runs the job or its forerunner for one slice, and adds to `steps` those
    /// that were taken. A forerunner that finishes takes the job's place.
    pub fn run_slice(&mut self, steps: &mut u64) -> SliceEnd {
        self.slices += 1;
        let has_turn = self.slices.is_multiple_of(SLICES_PER_TURN);
        let gives_way = self.is_past_limit() || (self.is_slow() && !has_turn);
        let Some(mut forerunner) = self.forerunner.take_if(|_| gives_way) else {
            return self.run_own_slice(steps);
        };

        match forerunner.run_own_slice(steps) {
            SliceEnd::Done(run) => {
                *self = *forerunner;
                return SliceEnd::Done(run);
            }
            SliceEnd::Unfinished if !forerunner.is_past_limit() => {
                self.forerunner = Some(forerunner);
            }
            SliceEnd::Unfinished | SliceEnd::OutOfMemory => {}
        }
        SliceEnd::Unfinished
    }

    /// Ends a pause, and raises the limit on steps.
    pub fn go_on(&mut self) {
        let raised = self.runner.steps.saturating_mul(CONTINUED_STEPS_FACTOR);
        self.step_limit = self.step_limit.map(|limit| limit.max(raised));
        self.pause = Pause::Running;
        if self.runner.is_abandoned() {
            self.start_afresh();
        }
    }

    /// Frees the calls that are under way, and all of the tape but what is
    /// shown. The job cannot go on, except by starting again.
    pub fn abandon(&mut self) {
        self.runner.abandon(PARTIAL_ENTRIES);
    }

    /// Frees what only saves time: the forerunner and, unless the job is
    /// running, all but what is shown.
    pub fn free_spare_memory(&mut self) {
        self.forerunner = None;
        if !self.is_running() {
            self.abandon();
            self.runner.forget_old_run();
        }
    }

    /// The steps that this job spares the given version of the program.
    pub fn saved_steps(&self, version: u64) -> Option<u64> {
        // A job from an earlier version has been taken over, but its work is
        // counted only once it has finished.
        if self.provenance.version < version || self.forerunner.is_some() {
            Some(0)
        } else {
            self.provenance.saved_steps
        }
    }

    /// A copy of the start of what the run has recorded.
    pub fn partial_tape(&self) -> PartialTape {
        let tape = &self.runner.tape;
        let entries = tape.entries.iter().take(PARTIAL_ENTRIES).cloned().collect();
        PartialTape {
            activation: self.runner.activation.clone(),
            steps: self.runner.steps + self.provenance.saved_steps.unwrap_or(0),
            innermost_functions: self.runner.innermost_functions(),
            entries,
            needs_huge_integer: tape.needs_huge_integer,
        }
    }

    /// Whether the job has come far, towards a run that can be resumed as the
    /// wanted one with none of its work thrown away.
    fn leads_to(&self, wanted: &WantedRun) -> bool {
        if self.runner.steps < HEAD_START_STEPS {
            return false;
        }

        // The operand that an edit drops may be just the one that is slow.
        let change =
            wanted.change_from(&self.runner.activation, &self.provenance.sources);
        change.is_some_and(|change| !change.cost().drops_work)
    }

    /// Whether a fresh run would have gone past the limit on steps by now.
    fn is_past_limit(&self) -> bool {
        self.step_limit.is_some_and(|limit| self.runner.call_steps > limit)
    }

    /// Runs for one slice, or for what is left of the limit on steps.
    fn run_own_slice(&mut self, steps: &mut u64) -> SliceEnd {
        let limit = self.step_limit.unwrap_or(u64::MAX);
        let steps_left = limit.saturating_sub(self.runner.call_steps);
        let steps_before = self.runner.steps;
        let end = self.runner.advance(steps_left.min(SLICE_STEPS));
        *steps += self.runner.steps - steps_before;

        // Replaying can cost more than running afresh, so a long replay does
        // not show that the item needs a pause.
        let replay_steps = self.runner.steps - self.runner.call_steps;
        if matches!(end, SliceEnd::Unfinished) && replay_steps > limit {
            self.start_afresh();
        }
        end
    }

    fn start_afresh(&mut self) {
        let activation = &self.runner.activation;
        self.runner = Runner::fresh(activation.code(), activation.imports());
        self.provenance.saved_steps = None;
    }
}
