//! Evaluates one version of a program after another, item by item.
//!
//! A *pass* visits the items in order, and gives each a current run in the
//! cheapest way that it can. When `2` is typed into the hole of
//!
//! ```text
//! let a = slow(30) in     keeps the run that it remembers
//! let b = a + ? in        resumes its run, since its code is filled
//! b * 10                  resumes its run, since its import is filled
//! ```
//!
//! nothing runs afresh. After any other edit, the edited item does, and so do
//! the items that import a value which has changed.
//!
//! A pass does not wait long for a slow item. It gives that item a *stand-in*,
//! whose values are `<paused>`, and later items go around those as they would
//! around holes. When the item finishes, that is a fill, and another pass
//! follows.
//!
//! | File | Job |
//! |---|---|
//! | `limits` | How much work and memory evaluation may take. |
//! | `wanted` | The run that an item needs, and which old runs lead to it. |
//! | `history` | The finished runs that an item remembers. |
//! | `job` | An item's run while it is under way. |
//! | `item` | All that is kept for one item, and the choice of its run. |
//! | `align` | Pairs the items of a new version with those of the last. |
//! | `mid_pass` | Looks into a pass that is under way, and hurries it on. |
//! | `room` | Makes room for the items that run out of memory. |

mod align;
mod history;
mod item;
mod job;
mod limits;
mod mid_pass;
mod room;
mod wanted;

use std::{collections::VecDeque, mem::take, rc::Rc, sync::Arc};

use filbert_statics::Program;
use filbert_vm::memory;

use self::item::{ItemState, imports_of};
pub use self::limits::Limits;
use crate::{
    outcome::{Outcome, Pause},
    resume::{SLICE_STEPS, SliceEnd, Successors},
    trace::Tracer,
};

/// The steps that a pass counts for visiting an item, so that a pass over a
/// long file is split into slices even if nothing runs.
const VISIT_STEPS: u64 = 100;

/// A new version drops the remembered runs if more than one part in this many
/// of the memory limit is in use, so that its own runs have room.
const CROWDED_DIVISOR: usize = 2;

/// Evaluates the versions of one program, and resumes the runs of earlier
/// versions wherever an edit has only filled holes.
///
/// [`load`](Self::load) a version, and then either [`finish`](Self::finish) it
/// or call [`advance`](Self::advance) whenever there is nothing else to do.
pub struct Session {
    limits: Limits,
    /// The current version, once one has been loaded.
    program: Option<Arc<Program>>,
    /// Counts the versions that have been loaded.
    version: u64,
    /// The state of each item of the program, at the same index.
    items: Vec<ItemState>,
    /// The states of items that have just gone, in case they come back.
    orphans: VecDeque<ItemState>,
    /// The pass that is under way.
    pass: Option<Pass>,
    /// Counts the passes that have ended, and the changes to the version, the
    /// limits and the pauses.
    revision: u64,
    /// The slow item that had the last slice. Slow items take turns.
    last_turn: usize,
    /// The first item that may yet be tried again with more memory.
    next_to_retry: usize,
    /// The steps taken for the current version.
    steps: u64,
    /// Answers the questions about calls. Each outcome has it too.
    tracer: Rc<Tracer>,
}

/// How far a session has got with the current version.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Progress {
    /// It is in the middle of a pass over the items, and has no outcome.
    Working,
    /// There is an outcome, and some item is still running.
    Running,
    /// Every item has finished or is paused.
    Finished,
}

/// One visit to each item in order, which may take many slices.
#[derive(Default)]
struct Pass {
    /// The index of the first item that has no current run yet.
    next: usize,
    /// Whether that item has been given a job, for which the pass waits.
    is_waiting: bool,
    /// The index of the first item that later ones may go ahead of.
    goes_ahead_from: usize,
    /// What has become of the runs of the items before it.
    successors: Successors,
}

impl Session {
    /// A session that has no program yet.
    pub fn new(limits: Limits) -> Self {
        Self {
            limits,
            program: None,
            version: 0,
            items: Vec::new(),
            orphans: VecDeque::new(),
            pass: None,
            revision: 0,
            last_turn: 0,
            next_to_retry: 0,
            steps: 0,
            tracer: Rc::default(),
        }
    }

    /// Changes the limits. Every unfinished item starts again, so those that
    /// the old limits paused get another chance.
    pub fn set_limits(&mut self, limits: Limits) {
        if limits == self.limits {
            return;
        }
        self.limits = limits;
        for item in &mut self.items {
            item.job = None;
        }
        self.pass = self.program.is_some().then(Pass::default);
        self.next_to_retry = 0;
        self.revision += 1;
    }

    /// Takes up a new version of the program. A run that is under way goes on
    /// only if the new version can use it.
    pub fn load(&mut self, program: Arc<Program>) {
        self.items = align::align(take(&mut self.items), &mut self.orphans, &program);
        self.tracer.forget_shortfalls();
        if memory::used() > self.limits.memory / CROWDED_DIVISOR {
            self.forget_old_runs();
        }

        self.program = Some(program);
        self.pass = Some(Pass::default());
        self.next_to_retry = 0;
        self.version += 1;
        self.revision += 1;
        self.steps = 0;
    }

    /// Works for about a millisecond.
    pub fn advance(&mut self) -> Progress {
        // The limit belongs to the thread, where another session may have set
        // it.
        memory::set_limit(self.limits.memory);

        if self.pass.is_some() {
            self.continue_pass();
        } else if let Some(index) = self.next_to_run() {
            self.last_turn = index;
            self.run_slice(index);

            // The item has finished or must start again. Either takes a pass.
            if self.items[index].job.is_none() {
                self.pass = Some(Pass::default());
            }
        }

        if self.progress() == Progress::Finished {
            self.retry_with_more_room();
        }
        if self.progress() == Progress::Finished {
            self.tracer.release();
        }
        self.progress()
    }

    /// Works until every item has finished or is paused. Gives `None` only if
    /// no version has been loaded.
    pub fn finish(&mut self) -> Option<Outcome> {
        while self.advance() != Progress::Finished {}
        self.outcome()
    }

    /// How far the current version has got.
    pub fn progress(&self) -> Progress {
        if self.pass.is_some() {
            Progress::Working
        } else if self.next_to_run().is_some() {
            Progress::Running
        } else {
            Progress::Finished
        }
    }

    /// A number that changes whenever the outcome may have.
    pub fn revision(&self) -> u64 {
        self.revision
    }

    /// The steps taken for the current version so far.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// What answers the questions about calls.
    #[doc(hidden)]
    pub fn tracer(&self) -> &Rc<Tracer> {
        &self.tracer
    }

    /// What is known of the current version so far. There is no outcome before
    /// the first version, or in the middle of a pass.
    pub fn outcome(&self) -> Option<Outcome> {
        if self.pass.is_some() {
            return None;
        }
        let program = self.program.clone()?;
        let items = self.items.iter().map(ItemState::outcome).collect();

        // This stays `None` unless some item took over earlier work.
        let saved_steps = self
            .items
            .iter()
            .filter_map(|item| item.saved_steps(self.version))
            .reduce(|total, steps| total + steps);
        Some(Outcome::new(program, items, self.steps, saved_steps, self.tracer.clone()))
    }

    /// Lets items that ran out of steps or were cancelled go on, each for twice
    /// as many steps as it has taken. `only` limits this to the item at an
    /// index.
    pub fn continue_items(&mut self, only: Option<usize>) {
        for (index, item) in self.items.iter_mut().enumerate() {
            if only.is_none_or(|only| only == index)
                && let Some(job) = &mut item.job
                && matches!(job.pause, Pause::OutOfSteps | Pause::Cancelled)
            {
                job.go_on();
                self.next_to_retry = self.next_to_retry.min(index);
                self.revision += 1;
            }
        }
    }

    /// Pauses every running item, until it is
    /// [continued](Self::continue_items).
    pub fn cancel(&mut self) {
        for item in &mut self.items {
            if let Some(job) = &mut item.job
                && job.pause == Pause::Running
            {
                job.pause = Pause::Cancelled;
            }
        }
        self.next_to_retry = self.items.len();
        self.revision += 1;
    }

    /// A session that remembers the same finished runs, in which to try out
    /// edits. It has no program until one is loaded.
    pub fn fork(&self, limits: Limits) -> Self {
        Self {
            items: self.items.iter().map(ItemState::fork).collect(),
            version: self.version,
            ..Self::new(limits)
        }
    }

    /// The running item whose turn it is: the first after the one that ran
    /// last, going round to the start.
    fn next_to_run(&self) -> Option<usize> {
        let count = self.items.len();
        let start = count.min(self.last_turn + 1);
        (start..count)
            .chain(0..start)
            .find(|&index| self.items[index].is_running())
    }

    /// Goes on with the pass for one slice, or to its end.
    fn continue_pass(&mut self) {
        let Some(mut pass) = self.pass.take() else { return };
        let Some(program) = self.program.clone() else { return };

        let steps_before = self.steps;
        let mut visits = 0;
        while pass.next < program.items.len() {
            let spent = self.steps - steps_before + visits * VISIT_STEPS;
            if spent >= SLICE_STEPS {
                self.pass = Some(pass);
                return;
            }
            visits += 1;
            self.visit(&program, &mut pass);
        }

        self.settle(&program);
        self.revision += 1;
    }

    /// Works on the pass's next item: runs it for a slice if the pass must wait
    /// for it, and otherwise moves on.
    fn visit(&mut self, program: &Program, pass: &mut Pass) {
        let (earlier, rest) = self.items.split_at_mut(pass.next);
        let item = &mut rest[0];

        // An item chooses its run when the pass arrives, and again when its job
        // has ended. It then mostly finds the run that the job has made.
        if !pass.is_waiting || item.job.is_none() {
            let imports = imports_of(&program.items[pass.next], earlier);
            item.choose_run(&imports, &pass.successors, self.version, self.limits.steps);
        }

        // Later items would have to go around this one's `<paused>` values and
        // then resume, so it is cheaper to wait, unless it is slow or paused.
        let goes_ahead = self.limits.goes_ahead && pass.next >= pass.goes_ahead_from;
        pass.is_waiting = item.job.as_ref().is_some_and(|job| {
            let may_go_ahead = job.is_gone_around || (goes_ahead && job.is_slow());
            job.is_running() && !may_go_ahead
        });
        if pass.is_waiting {
            self.run_slice(pass.next);
        } else {
            item.publish(&pass.successors);
            pass.next += 1;
        }
    }

    /// Runs the job of the item at `index` for one slice.
    fn run_slice(&mut self, index: usize) {
        let Some(job) = &mut self.items[index].job else { return };
        match job.run_slice(&mut self.steps) {
            SliceEnd::Done(run) => self.items[index].end_job(run),
            SliceEnd::Unfinished if job.is_out_of_steps() => {
                job.pause = Pause::OutOfSteps;
                self.revision += 1;
            }
            SliceEnd::Unfinished => {}
            SliceEnd::OutOfMemory => self.make_room(index),
        }
    }

    /// Frees memory by dropping all but the last run that each item used.
    fn forget_old_runs(&mut self) {
        self.tracer.give_way();
        self.orphans.clear();
        for item in &mut self.items {
            item.forget_old_runs();
        }
    }

    /// Ends a pass, by telling each item whether an unfinished later item
    /// builds on its run.
    fn settle(&mut self, program: &Program) {
        // Imports come only from earlier items, so one sweep from the end finds
        // all that an unfinished item depends on, however indirectly.
        let mut is_built_on = vec![false; self.items.len()];
        for (index, item) in self.items.iter_mut().enumerate().rev() {
            if is_built_on[index] || item.job.is_some() {
                for link in &program.items[index].links {
                    is_built_on[link.item as usize] = true;
                }
            }
            item.settle(is_built_on[index]);
        }
    }
}
