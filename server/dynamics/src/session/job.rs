//! An item's run while it is under way, with the account of what it may spend.
//!
//! A job can outlive the version that started it. If a hole is filled in
//! `(slow(40), ?)` while `slow` is running, the job finishes the old code, and
//! the next pass resumes its run with the fill.

use filbert_vm::memory;

use super::{history::Provenance, wanted::WantedRun};
use crate::{
    outcome::{PartialTape, Pause},
    resume::{Runner, SLICE_STEPS, SliceEnd},
};

/// How many entries of an unfinished item's tape are shown. They are copied
/// into every outcome, and an endless loop may have made millions.
const PARTIAL_ENTRIES: usize = 1000;

/// A job that is continued may reach this multiple of the steps that it has
/// taken, so that a few requests are enough for even a very long run.
const CONTINUED_STEPS_FACTOR: u64 = 3;

/// The unfinished run of an item.
pub(super) struct Job {
    pub runner: Runner,
    /// Whether it is running, and if not, why not.
    pub pause: Pause,
    /// Whether passes have been told not to wait for it.
    pub is_gone_around: bool,
    /// Roughly the memory that it holds.
    pub bytes: usize,
    /// How the run came about.
    pub provenance: Provenance,
    /// The steps past which it is paused, if there is a limit.
    step_limit: Option<u64>,
}

impl Job {
    /// A job that is ready for its first slice.
    pub fn new(runner: Runner, provenance: Provenance, step_limit: Option<u64>) -> Self {
        Self {
            runner,
            pause: Pause::Running,
            is_gone_around: false,
            bytes: 0,
            provenance,
            step_limit,
        }
    }

    /// Whether the job is to be given more slices.
    pub fn is_running(&self) -> bool {
        self.pause == Pause::Running
    }

    /// Whether the job has gone past its limit on steps.
    pub fn is_out_of_steps(&self) -> bool {
        self.step_limit.is_some_and(|limit| self.runner.steps > limit)
    }

    /// Whether the job is worth keeping: it makes the wanted run, or one that
    /// can be resumed as that with none of its work thrown away.
    pub fn leads_to(&self, wanted: &WantedRun) -> bool {
        let activation = &self.runner.activation;
        if wanted.is(activation) {
            return true;
        }

        // A hole may be why the job ran out of memory, so any fill is worth
        // another try.
        if self.pause == Pause::OutOfMemory {
            return false;
        }

        // The operand that an edit drops may be just the one that is slow.
        let change = wanted.change_from(activation, &self.provenance.sources);
        change.is_some_and(|change| !change.cost().drops_work)
    }

    /// Runs for one slice, or for what is left of the limit on steps.
    pub fn run_slice(&mut self) -> SliceEnd {
        let steps = match self.step_limit {
            Some(limit) => limit.saturating_sub(self.runner.steps).min(SLICE_STEPS),
            None => SLICE_STEPS,
        };

        // Nothing else runs meanwhile, so any change in memory is this job's.
        let used_before = memory::used();
        let end = self.runner.advance(steps);
        self.bytes = (self.bytes + memory::used()).saturating_sub(used_before);
        end
    }

    /// Ends a pause, and raises the limit on steps.
    pub fn go_on(&mut self) {
        let raised = self.runner.steps.saturating_mul(CONTINUED_STEPS_FACTOR);
        self.step_limit = self.step_limit.map(|limit| limit.max(raised));
        self.pause = Pause::Running;
    }

    /// Stops for good for want of memory, and frees all but what is shown.
    pub fn give_up(&mut self) {
        self.runner.abandon(PARTIAL_ENTRIES);
        self.pause = Pause::OutOfMemory;
        self.bytes = 0;
    }

    /// The steps that this job spares the given version of the program.
    pub fn saved_steps(&self, version: u64) -> Option<u64> {
        // A job from an earlier version has been taken over, but its work is
        // counted only once it has finished.
        if self.provenance.version < version {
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
            run: tape.run,
            entries,
            needs_huge_integer: tape.needs_huge_integer,
        }
    }
}
