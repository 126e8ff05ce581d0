//! The decisions that a generator makes, recorded so that they can be shrunk.
//!
//! A generator asks [`Choices`] whenever it has options. For a fresh case the
//! answers are random. For shrinking they are read from an altered [`Record`]
//! of an earlier case, and an answer that is missing there is the first option.
//! So a generator must **list its simplest option first**, and must end when it
//! is given the first option every time.
//!
//! A record is a tree, with a group for each part of the case. `1 + 2` has one
//! for the sum, and in that one for each operand. Changing one group thus
//! leaves the answers in all the others where they were.

use std::{cell::RefCell, ops::Range};

use proptest::{prelude::RngExt, test_runner::TestRng};

/// The label of a group that holds the elements of a [`Choices::list`].
const LIST: &str = "list";

/// The answers that were given within one group.
#[derive(Clone, Debug, Default)]
pub(super) struct Record {
    /// What the group builds, such as "expression". One group may take the
    /// place of another that has the same label.
    pub label: &'static str,
    /// The index of each option that was taken, in order.
    pub answers: Vec<usize>,
    /// The groups directly inside this one, in order.
    pub parts: Vec<Record>,
}

impl Record {
    /// Forgets every answer, so that a replay takes each first option.
    pub fn clear(&mut self) {
        self.answers.clear();
        self.parts.clear();
    }
}

/// Answers a generator's questions, and records the answers.
///
/// Its methods take `&self`, so that a closure passed to one can ask further.
pub struct Choices {
    /// The source of fresh answers. `None` while a record is replayed.
    rng: Option<RefCell<TestRng>>,
    /// What is to be replayed in the innermost open group.
    script: RefCell<Record>,
    /// What has been answered so far in the innermost open group.
    made: RefCell<Record>,
}

impl Choices {
    /// Answers at random.
    pub(super) fn random(rng: TestRng) -> Self {
        Self {
            rng: Some(RefCell::new(rng)),
            script: RefCell::default(),
            made: RefCell::default(),
        }
    }

    /// Answers as `script` says, as far as it goes and fits the questions.
    pub(super) fn replaying(script: Record) -> Self {
        Self {
            rng: None,
            script: RefCell::new(script),
            made: RefCell::default(),
        }
    }

    /// Gives the answers that the generator really got.
    pub(super) fn into_record(self) -> Record {
        self.made.into_inner()
    }

    /// Chooses a number from a range, which must not be empty.
    pub fn within(&self, range: Range<usize>) -> usize {
        let count = range.len();
        let answer = match self.roll(count) {
            Some(roll) => roll,
            None => self.scripted().min(count - 1),
        };
        self.note(answer);
        range.start + answer
    }

    /// Chooses one of the options, each as often as any other.
    pub fn pick<T: Clone>(&self, options: &[T]) -> T {
        options[self.within(0..options.len())].clone()
    }

    /// Chooses one of the options, each in proportion to its weight.
    ///
    /// Give an option that does not apply the weight 0 rather than leaving it
    /// out, so that a recorded answer keeps its meaning when the case shrinks.
    pub fn weighted<T: Copy>(&self, options: &[(T, usize)]) -> T {
        let weights = options.iter().map(|&(_, weight)| weight);
        let answer = match self.roll(weights.clone().sum()) {
            Some(roll) => option_at(roll, weights),
            // Shrinking may have left the scripted option with no weight. The
            // first that has any is taken instead.
            None => match options.get(self.scripted()) {
                Some((_, 1..)) => self.scripted(),
                _ => option_at(0, weights),
            },
        };
        self.note(answer);
        options[answer].0
    }

    /// Says yes one time in `times`. The simpler answer is no.
    pub fn one_in(&self, times: usize) -> bool {
        self.weighted(&[(false, times - 1), (true, 1)])
    }

    /// Says yes for every fresh case, and lets shrinking say no. This is for
    /// the parts of a fixed text, which a counterexample may do without.
    pub fn keeps(&self) -> bool {
        let keeps = self.rng.is_some() || self.scripted() > 0;
        self.note(usize::from(keeps));
        keeps
    }

    /// Runs `build` in a group of its own, which shrinks as a unit.
    pub fn group<T>(&self, label: &'static str, build: impl FnOnce() -> T) -> T {
        let script = self.take_scripted_group(label);
        let outer_script = self.script.replace(script);
        let outer_made = self.made.replace(Record { label, ..Record::default() });

        let built = build();

        self.script.replace(outer_script);
        let group = self.made.replace(outer_made);
        self.made.borrow_mut().parts.push(group);
        built
    }

    /// Builds a list whose length is within `lengths`. Each element is a group
    /// with the given label, so shrinking can remove any one of them.
    pub fn list<T>(
        &self,
        label: &'static str,
        lengths: Range<usize>,
        mut element: impl FnMut() -> T,
    ) -> Vec<T> {
        self.group(LIST, || {
            let scripted = self.script.borrow().parts.len();
            let length = match self.roll(lengths.len()) {
                Some(roll) => lengths.start + roll,
                None => scripted.clamp(lengths.start, lengths.end - 1),
            };
            (0..length).map(|_| self.group(label, &mut element)).collect()
        })
    }

    /// Records an answer. A generator calls this for a question that its
    /// context has settled, but that would be open in another place.
    pub fn note(&self, answer: usize) {
        self.made.borrow_mut().answers.push(answer);
    }

    /// Gives a random number that is not recorded. `None` while shrinking.
    pub(super) fn unrecorded(&self) -> Option<usize> {
        self.roll(usize::MAX)
    }

    /// Gives a random number below `count`. `None` while shrinking.
    fn roll(&self, count: usize) -> Option<usize> {
        let rng = self.rng.as_ref()?;
        Some(rng.borrow_mut().random_range(0..count))
    }

    /// Reads the script's answer to the next question.
    fn scripted(&self) -> usize {
        let asked = self.made.borrow().answers.len();
        self.script.borrow().answers.get(asked).copied().unwrap_or(0)
    }

    /// Takes the script's next group with a label, or else an empty one.
    fn take_scripted_group(&self, label: &str) -> Record {
        let parts = &mut self.script.borrow_mut().parts;
        match parts.iter().position(|part| part.label == label) {
            Some(index) => parts.remove(index),
            None => Record::default(),
        }
    }
}

/// Lays the weights end to end, and finds the one that covers `point`.
fn option_at(point: usize, mut weights: impl Iterator<Item = usize>) -> usize {
    let mut end = 0;
    let covering = weights.position(|weight| {
        end += weight;
        point < end
    });
    covering.expect("some option should have a weight")
}
