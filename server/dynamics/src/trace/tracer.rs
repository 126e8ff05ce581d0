//! Remembers the answers about calls, and decides which rerun is next.
//!
//! A question whose rerun is short is answered on the spot. Any other is
//! [`Pending`]: it waits until the tracer is [advanced](Tracer::advance), and is
//! then asked again. Questions that wait for one item share a rerun, and the
//! shortest rerun goes first.
//!
//! An answer is about one run, so it outlasts every edit that the run does.

use std::{
    any::Any,
    cell::{Cell, RefCell},
    collections::BTreeMap,
    rc::Rc,
};

use filbert_vm::value::RunId;
use rustc_hash::FxHashMap;

use super::{
    observers::{Observer, Question},
    rerun::{Rerun, Subject},
};

/// What it takes to set up a rerun, in steps.
const SETUP_STEPS: u64 = 1000;

/// How far an unfinished item is rerun, unless the tracer is told otherwise.
/// That is some milliseconds, and shows thousands of calls.
const UNFINISHED_STEPS: u64 = 1_000_000;

/// How many answers about single calls are kept. Each move of the user adds a
/// few, and they may hold large values.
const MAX_DETAILS: usize = 2000;

/// The answer to a question is still being looked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pending;

/// An answer about calls, unless it is pending.
pub type Traced<T> = Result<T, Pending>;

/// The answers about the calls of one session, and the reruns under way.
pub struct Tracer {
    state: RefCell<State>,
    /// The steps that questions may yet take to be answered on the spot.
    allowance: Cell<u64>,
    /// How far an unfinished item is rerun.
    unfinished_steps: Cell<u64>,
    /// Whether an answer has been pending since the allowance was set.
    has_put_off: Cell<bool>,
    /// Whether reruns must wait, since the program itself needs the memory.
    is_on_hold: Cell<bool>,
}

#[derive(Default)]
struct State {
    /// Each question that has been asked, with its answer once there is one.
    answers: FxHashMap<(Extent, Question), Option<Rc<dyn Any>>>,
    reruns: BTreeMap<Turn, (Extent, Rerun)>,
    /// The reruns that have not had a slice, and can take more observers.
    unstarted: FxHashMap<Extent, Turn>,
    /// How many reruns there have been.
    rerun_count: u64,
}

/// Which run is repeated, and how far.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Extent {
    pub run: RunId,
    /// There is none if the run is repeated to its end.
    pub step_limit: Option<u64>,
}

/// The place of a rerun in the queue.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Turn {
    /// The most steps that it is expected to take.
    steps: u64,
    /// Orders the reruns that are equally long.
    arrival: u64,
}

impl Default for Tracer {
    /// A tracer that answers every question on the spot.
    fn default() -> Self {
        Self {
            state: RefCell::default(),
            allowance: Cell::new(u64::MAX),
            unfinished_steps: Cell::new(UNFINISHED_STEPS),
            has_put_off: Cell::new(false),
            is_on_hold: Cell::new(false),
        }
    }
}

impl Tracer {
    /// Lets the questions from now on take this many steps between them, to be
    /// answered on the spot.
    pub fn allow(&self, steps: u64) {
        self.allowance.set(steps);
        self.has_put_off.set(false);
    }

    /// Whether any answer has been pending since the last [`allow`](Self::allow).
    pub fn has_put_off(&self) -> bool {
        self.has_put_off.get()
    }

    /// Sets how far an item that has not finished is rerun.
    pub fn set_unfinished_steps(&self, steps: u64) {
        self.unfinished_steps.set(steps);
    }

    /// Whether any rerun waits or is under way.
    pub fn has_work(&self) -> bool {
        self.next_steps().is_some()
    }

    /// Whether the next rerun is no longer than that of an unfinished item.
    pub fn has_short_work(&self) -> bool {
        self.next_steps()
            .is_some_and(|steps| steps <= UNFINISHED_STEPS + SETUP_STEPS)
    }

    /// Works for about a millisecond at most. Says whether that has answered
    /// any question.
    pub fn advance(&self) -> bool {
        self.has_work() && self.state.borrow_mut().advance(&mut 0)
    }

    /// The steps that the next rerun is expected to take, if one may run.
    fn next_steps(&self) -> Option<u64> {
        let state = self.state.borrow();
        let (turn, _) = state.reruns.first_key_value()?;
        (!self.is_on_hold.get()).then_some(turn.steps)
    }

    pub(crate) fn unfinished_steps(&self) -> u64 {
        self.unfinished_steps.get()
    }

    /// The answer to a question about a run of about `steps` steps. `T` must be
    /// the type that the question's observer gives.
    pub(crate) fn ask<T: 'static>(
        &self,
        extent: Extent,
        steps: u64,
        question: Question,
        subject: impl FnOnce() -> Subject,
        observer: impl FnOnce() -> Box<dyn Observer>,
    ) -> Traced<Rc<T>> {
        let key = (extent, question);
        if !self.state.borrow().answers.contains_key(&key) {
            let mut state = self.state.borrow_mut();
            state.answers.insert(key, None);
            state
                .unstarted_rerun(extent, steps, subject)
                .admit(question, observer());
        }

        loop {
            if let Some(answer) = self.state.borrow().answers[&key].clone() {
                return Ok(answer
                    .downcast()
                    .expect("each question has one type of answer"));
            }
            if self.next_steps().is_none_or(|steps| steps > self.allowance.get()) {
                self.has_put_off.set(true);
                return Err(Pending);
            }
            let mut taken = SETUP_STEPS;
            self.state.borrow_mut().advance(&mut taken);
            self.allowance.set(self.allowance.get().saturating_sub(taken));
        }
    }

    /// Drops the reruns, and the questions that wait for them.
    pub(crate) fn drop_work(&self) {
        let mut state = self.state.borrow_mut();
        state.reruns.clear();
        state.unstarted.clear();
        state.answers.retain(|_, answer| answer.is_some());
    }

    /// Drops the answers about runs that are no longer current.
    pub(crate) fn keep_runs(&self, is_current: impl Fn(RunId) -> bool) {
        let answers = &mut self.state.borrow_mut().answers;
        answers.retain(|(extent, _), answer| answer.is_none() || is_current(extent.run));
    }

    /// Drops the answers about single calls, if they have piled up.
    pub fn tidy(&self) {
        let answers = &mut self.state.borrow_mut().answers;
        let is_detail = |question: &Question| *question != Question::Census;
        if answers.keys().filter(|(_, question)| is_detail(question)).count()
            > MAX_DETAILS
        {
            answers
                .retain(|(_, question), answer| answer.is_none() || !is_detail(question));
        }
    }

    /// Frees all that the tracer holds, and starts no rerun until it is
    /// [released](Self::release).
    pub(crate) fn give_way(&self) {
        self.state.take();
        self.is_on_hold.set(true);
    }

    /// Lets reruns start again.
    pub(crate) fn release(&self) {
        self.is_on_hold.set(false);
    }
}

impl State {
    /// The rerun of an extent that has yet to start, which may be a new one.
    fn unstarted_rerun(
        &mut self,
        extent: Extent,
        steps: u64,
        subject: impl FnOnce() -> Subject,
    ) -> &mut Rerun {
        self.rerun_count += 1;
        let new = Turn {
            steps: steps.saturating_add(SETUP_STEPS),
            arrival: self.rerun_count,
        };
        let turn = *self.unstarted.entry(extent).or_insert(new);
        let make = || (extent, Rerun::new(subject(), extent.step_limit));
        &mut self.reruns.entry(turn).or_insert_with(make).1
    }

    /// Gives the first rerun a slice, and says whether that gave an answer.
    fn advance(&mut self, steps: &mut u64) -> bool {
        let Some((turn, (extent, mut rerun))) = self.reruns.pop_first() else {
            return false;
        };
        if self.unstarted.get(&extent) == Some(&turn) {
            self.unstarted.remove(&extent);
        }

        let answers = rerun.advance(steps);
        if !rerun.is_over() {
            self.reruns.insert(turn, (extent, rerun));
        }
        let has_answered = !answers.is_empty();
        for (question, answer) in answers {
            self.answers.insert((extent, question), Some(answer));
        }
        has_answered
    }
}
