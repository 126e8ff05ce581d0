//! Remembers the answers about calls, and decides which rerun is next.
//!
//! A question whose rerun is short is answered on the spot. Any other is
//! [`Pending`]: it waits until the tracer is [advanced](Tracer::advance), and
//! is then asked again. Questions that wait for one item share a rerun, and the
//! shortest rerun goes first.
//!
//! An answer or a rerun is about one run, so it outlasts every edit that the
//! run does.

use std::{
    any::Any,
    cell::{Cell, RefCell},
    collections::BTreeMap,
    rc::Rc,
};

use filbert_vm::value::RunId;
use rustc_hash::FxHashMap;

use super::{
    observers::{Ending, Observer, Question},
    rerun::{Finding, Rerun, SLICE_STEPS, Subject},
};

/// What it takes to set up a rerun, in steps.
const SETUP_STEPS: u64 = 1000;

/// How far an unfinished item is rerun, unless the tracer is told otherwise.
/// That is some milliseconds, and shows thousands of calls.
const UNFINISHED_STEPS: u64 = 1_000_000;

/// How many answers may be added before all but the censuses are dropped. Each
/// move and each hover adds a few, and they may hold large values.
const MAX_ADDED_ANSWERS: usize = 2000;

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
    /// How the reruns ended that gave the answers since then, at worst.
    worst_ending: Cell<Ending>,
    /// Whether reruns must wait, since the program itself needs the memory.
    is_on_hold: Cell<bool>,
}

#[derive(Default)]
struct State {
    /// Each question that has been asked.
    answers: FxHashMap<(Extent, Question), Answer>,
    /// How many answers have been found after they were put off.
    late_answers: u64,
    reruns: BTreeMap<Turn, (Extent, Rerun)>,
    /// The reruns that have not had a slice, and can take more observers.
    unstarted: FxHashMap<Extent, Turn>,
    /// How many reruns there have been.
    rerun_count: u64,
    /// How many answers were left when they were last tidied.
    tidy_count: usize,
}

/// How far a question has got.
enum Answer {
    /// Its asker is waiting for it.
    Sought,
    /// Its asker was told that it is pending.
    PutOff,
    /// It is found, by a rerun that had got so far.
    Found(Rc<dyn Any>, Ending),
}

impl Answer {
    fn is_found(&self) -> bool {
        matches!(self, Self::Found(..))
    }
}

/// Which run is repeated, and how far.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Extent {
    pub run: RunId,
    /// There is none if the run is repeated to its end.
    pub step_limit: Option<u64>,
    /// How many entries its tape has. That of an unfinished run may yet grow,
    /// and a rerun takes the ids of its hole instances from it.
    pub entry_count: usize,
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
            worst_ending: Cell::new(Ending::Finished),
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
        self.worst_ending.set(Ending::Finished);
    }

    /// Asks for something that can be done without, so that it does not count
    /// as [put off](Self::has_put_off) if it is pending.
    pub fn optionally<T>(&self, ask: impl FnOnce() -> T) -> T {
        let has_put_off = self.has_put_off.get();
        let answer = ask();
        self.has_put_off.set(has_put_off);
        answer
    }

    /// The worst ending among the reruns behind the answers since the last
    /// [`allow`](Self::allow).
    pub fn worst_ending(&self) -> Ending {
        self.worst_ending.get()
    }

    /// Whether any answer has been pending since the last
    /// [`allow`](Self::allow).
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

    /// Works for about a millisecond: on one slice of a long rerun, or on
    /// several short ones.
    pub fn advance(&self) {
        let mut steps_left = SLICE_STEPS;
        while self.has_work() {
            steps_left = steps_left.saturating_sub(self.state.borrow_mut().advance());
            if self.next_steps().is_some_and(|steps| steps > steps_left) {
                break;
            }
        }
    }

    /// A number that changes whenever an answer is found that had been pending.
    pub fn revision(&self) -> u64 {
        self.state.borrow().late_answers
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
            state.answers.insert(key, Answer::Sought);
            state
                .unstarted_rerun(extent, steps, subject)
                .admit(question, observer());
        }

        loop {
            if let Answer::Found(answer, ending) = &self.state.borrow().answers[&key] {
                self.worst_ending.set(self.worst_ending.get().max(*ending));
                let answer = answer.clone();
                return Ok(answer
                    .downcast()
                    .expect("each question has one type of answer"));
            }
            if self.next_steps().is_none_or(|steps| steps > self.allowance.get()) {
                self.has_put_off.set(true);
                self.state.borrow_mut().answers.insert(key, Answer::PutOff);
                return Err(Pending);
            }
            let taken = self.state.borrow_mut().advance();
            self.allowance.set(self.allowance.get().saturating_sub(taken));
        }
    }

    /// Remembers an answer that another question has brought.
    pub(crate) fn note(&self, extent: Extent, question: Question, answer: Rc<dyn Any>) {
        let answers = &mut self.state.borrow_mut().answers;
        answers
            .entry((extent, question))
            .or_insert(Answer::Found(answer, Ending::Satisfied));
    }

    /// Drops the reruns, and has the questions that wait for them asked anew. A
    /// panic may have lost one.
    pub fn recover(&self) {
        let mut state = self.state.borrow_mut();
        state.reruns.clear();
        state.unstarted.clear();
        state.answers.retain(|_, answer| answer.is_found());
        state.late_answers += 1;
    }

    /// Drops the answers that lack of memory has cut short, as there may be
    /// more room now.
    pub(crate) fn forget_shortfalls(&self) {
        let answers = &mut self.state.borrow_mut().answers;
        answers
            .retain(|_, answer| !matches!(answer, Answer::Found(_, Ending::OutOfMemory)));
    }

    /// Drops the answers and the reruns of the runs that are no longer current.
    pub(crate) fn keep_runs(&self, is_current: impl Fn(RunId) -> bool) {
        let mut state = self.state.borrow_mut();
        state.answers.retain(|(extent, _), _| is_current(extent.run));
        state.reruns.retain(|_, (extent, _)| is_current(extent.run));
        state.unstarted.retain(|extent, _| is_current(extent.run));
    }

    /// Drops all answers but the censuses, if they have piled up. No question
    /// may be waiting, or it could lose answers as fast as it gains them.
    pub fn tidy(&self) {
        let mut state = self.state.borrow_mut();
        if state.answers.len() > state.tidy_count + MAX_ADDED_ANSWERS
            && state.reruns.is_empty()
        {
            state.answers.retain(|(_, question), _| *question == Question::Census);
            state.tidy_count = state.answers.len();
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

    /// Gives the first rerun a slice, and says how many steps that counts for.
    fn advance(&mut self) -> u64 {
        let Some((turn, (extent, mut rerun))) = self.reruns.pop_first() else { return 0 };
        if self.unstarted.get(&extent) == Some(&turn) {
            self.unstarted.remove(&extent);
        }

        let mut steps = SETUP_STEPS;
        for Finding { question, answer, ending } in rerun.advance(&mut steps) {
            let before =
                self.answers.insert((extent, question), Answer::Found(answer, ending));
            self.late_answers += u64::from(matches!(before, Some(Answer::PutOff)));
        }
        if !rerun.is_over() {
            self.reruns.insert(turn, (extent, rerun));
        }
        steps
    }
}
