//! What a live document's threads are told, and what they tell in return.
//!
//! ```text
//! LiveDocument ──ToAnalyzer──▶ analyzer ──ToEvaluator──▶ evaluator
//!                                 └──Event──▶ listener ◀──Event──┘
//! ```
//!
//! Even a message for the evaluator goes through the analyzer. That keeps it
//! behind the edits that were sent before it.

use std::{sync::Arc, time::Duration};

use filbert_dynamics::Session;

use super::{Live, settings::Settings};
use crate::document::{Analysis, Change};

/// What a question about values waits for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wait {
    /// An outcome, in which slow items may still be running.
    Outcome,
    /// Every item to finish or pause.
    Finish,
}

/// What a live document tells its listener without being asked.
pub enum Event<'a> {
    /// A new version of the text has been parsed and checked.
    Analyzed(&'a Analysis),
    /// Values have changed, or what is shown of them.
    Evaluated(Live<'a>),
    /// A long evaluation goes on, and has taken this many steps.
    Running(u64),
    /// The evaluation that was reported as `Running` is over. After an edit,
    /// that is when the new version's evaluation ends.
    Stopped,
}

/// Receives the events of a document, on whichever thread they happen.
pub(super) type Listener = Arc<dyn Fn(Event) + Send + Sync>;

/// A message to the thread that parses and checks.
pub(super) enum ToAnalyzer {
    /// Applies changes in order, which make this version of the text.
    Edit { version: i32, changes: Vec<Change> },
    /// Asks about the text.
    Ask(TextQuestion),
    /// Passes a message on, once the text so far has been analysed.
    Forward(ToEvaluator),
}

/// A message to the thread that owns the values.
pub(super) enum ToEvaluator {
    /// Warns that a new version is being analysed, and will be loaded soon.
    ExpectVersion,
    /// Starts to evaluate a new version.
    Load(Arc<Analysis>),
    /// Replaces the settings, and with them the limits of evaluation.
    Configure(Settings),
    /// Asks about values.
    Ask(ValueQuestion),
    /// Lends the session to be read.
    Lend(Box<dyn FnOnce(&Session) + Send>),
    /// Lends the session to be changed.
    Control(Box<dyn FnOnce(&mut Session) + Send>),
}

/// A question about the text. It delivers its own answer.
pub(super) type TextQuestion = Box<dyn FnOnce(&Arc<Analysis>) + Send>;

/// A question about values.
pub(super) struct ValueQuestion {
    pub wait: Wait,
    /// Whether answering it moves the selection, so that hints are out of date.
    pub moves_selection: bool,
    /// How long it may be put off for answers about calls that are pending.
    pub patience: Duration,
    pub attempt: Attempt,
}

/// Works out an answer, and either delivers it or puts it off. It is told
/// whether this is its last chance, and says whether it is done.
pub(super) type Attempt = Box<dyn FnMut(Live, bool) -> bool + Send>;

impl ValueQuestion {
    /// A question that is answered at the first attempt.
    pub fn once(wait: Wait, answer: impl FnOnce(Live) + Send + 'static) -> Self {
        let mut answer = Some(answer);
        let attempt = move |live: Live, _| {
            if let Some(answer) = answer.take() {
                answer(live);
            }
            true
        };
        Self {
            wait,
            moves_selection: false,
            patience: Duration::ZERO,
            attempt: Box::new(attempt),
        }
    }
}
