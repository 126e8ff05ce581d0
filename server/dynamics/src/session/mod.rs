//! Evaluates one version of a program after another, item by item.
//!
//! A *pass* visits the items in order and gives each a current run: one that it remembers, one
//! resumed from a remembered run that the new code fills, or a fresh one. A slow item gets a
//! stand-in that later items go around. When it finishes, that is a fill, and another pass follows.

mod align;
mod fragment;
mod slot;

use std::{collections::VecDeque, rc::Rc, sync::Arc};

use filbert_statics::Program;
use slot::{Imports, Slot};

use crate::{
    outcome::{ItemRun, Outcome},
    resume::{Fates, Status},
};
use filbert_vm::memory;

/// The steps between two chances to answer a question or take up a new version.
const SLICE: u64 = 200_000;

/// The steps that an item may take before later items go ahead without it.
const HEAD_START: u64 = 600_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    /// For one item. Past it, the item is paused.
    pub steps: Option<u64>,
    /// In bytes, for all evaluation on this thread.
    pub memory: usize,
    /// Whether later items go ahead of a slow one, so that their values appear early.
    pub goes_ahead: bool,
}

impl Limits {
    pub const EDITOR: Self = Self {
        steps: Some(250_000_000),
        memory: 1 << 30,
        goes_ahead: true,
    };
    pub const BATCH: Self = Self { steps: None, memory: 1 << 30, goes_ahead: false };
}

/// Why an item has no value yet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pause {
    Running,
    OutOfSteps,
    OutOfMemory,
    Cancelled,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Progress {
    /// In the middle of a pass, where there is no outcome.
    Working,
    /// There is an outcome, and some item is still running.
    Running,
    /// Every item has finished or is paused.
    Finished,
}

pub struct Session {
    limits: Limits,
    program: Option<Arc<Program>>,
    version: u64,
    slots: Vec<Slot>,
    /// The slots of items that have just gone, in case they come back.
    orphans: VecDeque<Slot>,
    pass: Option<Pass>,
    /// Counts the passes that have ended, and the pauses.
    revision: u64,
    /// The item that ran last.
    turn: usize,
    steps: u64,
}

#[derive(Default)]
struct Pass {
    next: usize,
    /// Whether the item at `next` has been given its job.
    has_job: bool,
    fates: Fates,
}

impl Session {
    pub fn new(limits: Limits) -> Self {
        let (slots, orphans) = Default::default();
        Self {
            limits,
            program: None,
            version: 0,
            slots,
            orphans,
            pass: None,
            revision: 0,
            turn: 0,
            steps: 0,
        }
    }

    /// Items that the old limits paused get another chance.
    pub fn set_limits(&mut self, limits: Limits) {
        if std::mem::replace(&mut self.limits, limits) != limits {
            self.slots.iter_mut().for_each(|slot| slot.job = None);
            self.pass = self.program.as_ref().map(|_| Pass::default());
        }
    }

    /// Takes up a new version. Whatever is under way goes on only if the new version needs it.
    pub fn load(&mut self, program: Arc<Program>) {
        self.slots =
            align::align(std::mem::take(&mut self.slots), &mut self.orphans, &program);
        if memory::used() > self.limits.memory / 2 {
            self.forget();
        }
        (self.program, self.pass) = (Some(program), Some(Pass::default()));
        (self.version, self.steps) = (self.version + 1, 0);
    }

    /// Works for about a millisecond.
    pub fn advance(&mut self) -> Progress {
        memory::set_limit(self.limits.memory);
        if self.pass.is_some() {
            self.continue_pass();
        } else if let Some(item) = self.next_to_run() {
            self.turn = item;
            if self.run_slice(item) {
                self.pass = Some(Pass::default());
            }
        }
        self.progress()
    }

    pub fn finish(&mut self) -> Option<Outcome> {
        while self.advance() != Progress::Finished {}
        self.outcome()
    }

    pub fn progress(&self) -> Progress {
        match (&self.pass, self.next_to_run()) {
            (Some(_), _) => Progress::Working,
            (None, Some(_)) => Progress::Running,
            (None, None) => Progress::Finished,
        }
    }

    /// Changes whenever the outcome may have.
    pub fn revision(&self) -> u64 {
        self.revision
    }

    /// The work done for the current version so far.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// None before the first version, and in the middle of a pass.
    pub fn outcome(&self) -> Option<Outcome> {
        let program = self.program.clone().filter(|_| self.pass.is_none())?;
        let saved = self
            .slots
            .iter()
            .filter_map(|slot| slot.saved_steps(self.version))
            .reduce(|a, b| a + b);
        let items = self.slots.iter().map(|slot| ItemRun {
            run: slot.current.clone(),
            pause: slot.job.as_ref().map(|job| job.pause),
            partial: slot.partial_tape(),
        });
        Some(Outcome::new(program, items.collect(), self.steps, saved))
    }

    /// Lets a paused item go on, or all of them, for twice as many steps as each has taken.
    pub fn continue_items(&mut self, only: Option<usize>) {
        let slots = self
            .slots
            .iter_mut()
            .enumerate()
            .filter(|(item, _)| only.is_none_or(|only| only == *item));
        for job in slots.filter_map(|(_, slot)| slot.job.as_mut()) {
            if matches!(job.pause, Pause::OutOfSteps | Pause::Cancelled) {
                job.allowance = job
                    .allowance
                    .map(|allowance| allowance.max(job.task.steps.saturating_mul(3)));
                job.pause = Pause::Running;
                self.revision += 1;
            }
        }
    }

    pub fn cancel(&mut self) {
        let jobs = self.slots.iter_mut().filter_map(|slot| slot.job.as_mut());
        jobs.filter(|job| job.pause == Pause::Running)
            .for_each(|job| job.pause = Pause::Cancelled);
        self.revision += 1;
    }

    /// A session that remembers the same runs, in which to try out edits.
    pub fn fork(&self, limits: Limits) -> Self {
        Self {
            slots: self.slots.iter().map(Slot::fork).collect(),
            version: self.version,
            ..Self::new(limits)
        }
    }

    fn next_to_run(&self) -> Option<usize> {
        let mut order = (self.turn + 1..self.slots.len())
            .chain(0..(self.turn + 1).min(self.slots.len()));
        order.find(|&item| self.slots[item].is_running())
    }

    fn continue_pass(&mut self) {
        /// What finding an item's run counts for, towards the slice.
        const VISIT: u64 = 100;
        let (Some(program), Some(mut pass)) = (self.program.clone(), self.pass.take())
        else {
            return;
        };
        let (start, mut visits) = (self.steps, 0);
        while let Some(item) = program.items.get(pass.next) {
            if self.steps - start + visits * VISIT >= SLICE {
                self.pass = Some(pass);
                return;
            }
            visits += 1;
            let (earlier, later) = self.slots.split_at_mut(pass.next);
            let slot = &mut later[0];
            if !pass.has_job || slot.job.is_none() {
                slot.resolve(
                    &Imports::of(item, earlier),
                    &pass.fates,
                    self.version,
                    self.limits.steps,
                );
            }
            let must_wait = |steps| steps < HEAD_START || !self.limits.goes_ahead;
            pass.has_job = slot.job.as_ref().is_some_and(|job| {
                job.pause == Pause::Running && must_wait(job.task.steps)
            });
            if pass.has_job {
                self.run_slice(pass.next);
            } else {
                slot.publish(&mut pass.fates.borrow_mut());
                pass.next += 1;
            }
        }
        self.settle(&program);
        self.revision += 1;
    }

    /// Says whether the item's job has ended.
    fn run_slice(&mut self, item: usize) -> bool {
        let Some(job) = &mut self.slots[item].job else { return false };
        let (steps, used) = (job.task.steps, memory::used());
        let left = job
            .allowance
            .map_or(SLICE, |allowance| allowance.saturating_sub(steps));
        let status = job.task.advance(left.min(SLICE));
        self.steps += job.task.steps - steps;
        job.bytes = (job.bytes + memory::used()).saturating_sub(used);
        match status {
            Status::Done(run) => self.slots[item].remember(Rc::new(run)),
            Status::Running
                if job.allowance.is_some_and(|allowance| job.task.steps > allowance) =>
            {
                job.pause = Pause::OutOfSteps;
                self.revision += 1;
            }
            Status::Running => {}
            Status::OutOfMemory => self.make_room(item),
        }
        self.slots[item].job.is_none()
    }

    /// Starts the item again if memory can be freed elsewhere, and otherwise gives it up.
    fn make_room(&mut self, item: usize) {
        let used = memory::used();
        self.forget();
        let held =
            |item: &usize| self.slots[*item].job.as_ref().map_or(0, |job| job.bytes);
        let largest = (0..self.slots.len())
            .max_by_key(held)
            .filter(|largest| held(largest) > held(&item));
        let has_room = used - memory::used() > self.limits.memory / 8;
        if !has_room {
            self.slots[largest.unwrap_or(item)].give_up();
        }
        if has_room || largest.is_some() {
            self.slots[item].job = None;
        }
        self.revision += 1;
    }

    fn forget(&mut self) {
        self.orphans.clear();
        self.slots.iter_mut().for_each(Slot::forget);
    }

    /// Notes which runs later items have caught up with, and which an unfinished item still builds on.
    fn settle(&mut self, program: &Program) {
        let mut is_needed = vec![false; self.slots.len()];
        for (index, slot) in self.slots.iter_mut().enumerate().rev() {
            if is_needed[index] || slot.job.is_some() {
                program.items[index]
                    .links
                    .iter()
                    .for_each(|link| is_needed[link.item as usize] = true);
            }
            slot.settle(is_needed[index]);
        }
    }
}
