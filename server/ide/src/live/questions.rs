//! The questions about values that the evaluator has yet to answer.
//!
//! A question first waits for evaluation to get far enough. If it then finds
//! that something about calls is pending, it may be *put off*, to be tried
//! again when there is news or when its patience is over.

use std::time::Instant;

use filbert_dynamics::Progress;

use super::{
    Live, guarded,
    messages::{ValueQuestion, Wait},
};

/// The steps of reruns that one attempt may take on the spot. That is a
/// millisecond or two, and enough for most of what people write.
const ATTEMPT_STEPS: u64 = 100_000;

/// Changes whenever an answer may have.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Revision {
    pub of_session: u64,
    pub of_calls: u64,
}

/// A question, with its attempts so far.
pub(super) struct OpenQuestion {
    question: ValueQuestion,
    /// When it was first put off, and the revision of its last attempt.
    put_off: Option<(Instant, Revision)>,
}

/// What came of an attempt.
pub(super) enum Attempted {
    /// The question is answered, or has been dropped.
    Done {
        has_moved_selection: bool,
    },
    PutOff(OpenQuestion),
}

impl OpenQuestion {
    pub fn new(question: ValueQuestion) -> Self {
        Self { question, put_off: None }
    }

    /// Whether it waits for slow items, or for calls.
    pub fn waits_long(&self) -> bool {
        self.question.wait == Wait::Finish || self.put_off.is_some()
    }

    /// Whether an attempt is due.
    pub fn is_due(&self, progress: Progress, revision: Revision) -> bool {
        let is_far_enough =
            self.question.wait == Wait::Outcome || progress == Progress::Finished;
        let has_news = self.put_off.is_none_or(|(_, tried)| tried != revision);
        is_far_enough && (has_news || self.is_out_of_patience())
    }

    /// Tries to answer the question.
    pub fn attempt(mut self, live: Live, revision: Revision) -> Attempted {
        live.outcome.calls().tracer().allow(ATTEMPT_STEPS);
        let is_last = self.is_out_of_patience();
        let is_done = guarded("a request", || (self.question.attempt)(live, is_last));
        if is_done.is_none() {
            live.outcome.calls().tracer().recover();
        }

        match is_done {
            Some(false) if !is_last => {
                let since = self.put_off.map_or_else(Instant::now, |(since, _)| since);
                Attempted::PutOff(Self { put_off: Some((since, revision)), ..self })
            }
            _ => Attempted::Done {
                has_moved_selection: is_done.is_some() && self.question.moves_selection,
            },
        }
    }

    fn is_out_of_patience(&self) -> bool {
        let waited = self.put_off.map(|(since, _)| since.elapsed());
        waited.unwrap_or_default() >= self.question.patience
    }
}
