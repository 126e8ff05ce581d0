//! The handle through which a server edits a document and asks about it.

use std::{
    sync::{Arc, mpsc},
    thread,
    time::Duration,
};

use filbert_dynamics::Session;

use super::{
    Live, analyzer, evaluator,
    messages::{Event, Listener, ToAnalyzer, ToEvaluator, ValueQuestion, Wait},
    settings::Settings,
};
use crate::document::{Analysis, Change, Document, Units};

/// A document that is checked and evaluated as it is edited.
///
/// It has two threads. The first parses and checks, and answers questions about
/// the text. The second owns the values: it evaluates in slices, and answers
/// questions about values between them. Messages go through both in order, so
/// an answer is never about an older text than the question.
///
/// No method waits for the threads, and both end when this is dropped.
pub struct LiveDocument {
    analyzer: mpsc::Sender<ToAnalyzer>,
}

impl LiveDocument {
    /// Starts to check and evaluate a text. The `listener` is called on the
    /// document's threads. This fails only if a thread cannot be started.
    pub fn open(
        text: String,
        version: i32,
        units: Units,
        settings: Settings,
        listener: impl Fn(Event) + Send + Sync + 'static,
    ) -> std::io::Result<Self> {
        let (to_analyzer, analyzer_inbox) = mpsc::channel();
        let (to_evaluator, evaluator_inbox) = mpsc::channel();
        let listener: Listener = Arc::new(listener);

        let evaluator_listener = listener.clone();
        thread::Builder::new().name("evaluator".into()).spawn(move || {
            evaluator::serve(&evaluator_inbox, settings, &evaluator_listener);
        })?;

        thread::Builder::new().name("analyzer".into()).spawn(move || {
            let mut document = Document::new(&text, units);
            document.version = version;
            // The document has its own copy, and this thread lives long.
            drop(text);
            analyzer::serve(document, &analyzer_inbox, &to_evaluator, &listener);
        })?;
        Ok(Self { analyzer: to_analyzer })
    }

    /// Applies changes in order, and gives the text that results a `version`.
    /// If that version was skipped, they go before the edits that came since.
    pub fn edit(&self, version: i32, changes: Vec<Change>) {
        self.send(ToAnalyzer::Edit { version, changes });
    }

    /// Replaces the settings.
    pub fn configure(&self, settings: Settings) {
        self.forward(ToEvaluator::Configure(settings));
    }

    /// Asks about the text. The question never waits for evaluation.
    pub fn analyze(&self, question: impl FnOnce(&Arc<Analysis>) + Send + 'static) {
        self.send(ToAnalyzer::Ask(Box::new(question)));
    }

    /// Asks about values. If edits arrive while the question waits, the answer
    /// is about the newest text.
    pub fn inspect(&self, wait: Wait, question: impl FnOnce(Live) + Send + 'static) {
        self.forward(ToEvaluator::Ask(ValueQuestion::once(wait, question)));
    }

    /// Asks about values, some of which are in calls and so may be pending.
    ///
    /// `attempt` says whether it is done. If not, it is tried again as more is
    /// found. After `patience`, it is told that it has its last chance.
    #[doc(hidden)]
    pub fn inspect_calls(
        &self,
        wait: Wait,
        patience: Duration,
        attempt: impl FnMut(Live, bool) -> bool + Send + 'static,
    ) {
        let attempt = Box::new(attempt);
        self.forward(ToEvaluator::Ask(ValueQuestion {
            wait,
            moves_selection: false,
            patience,
            attempt,
        }));
    }

    /// As [`inspect_calls`](Self::inspect_calls), for a question that moves the
    /// selection. It has no limit of time.
    #[doc(hidden)]
    pub fn select_call(&self, attempt: impl FnMut(Live, bool) -> bool + Send + 'static) {
        self.forward(ToEvaluator::Ask(ValueQuestion {
            wait: Wait::Outcome,
            moves_selection: true,
            patience: Duration::MAX,
            attempt: Box::new(attempt),
        }));
    }

    /// Asks a question that moves the selection, as soon as there is an
    /// outcome. The listener then hears that what is shown has changed.
    pub fn select(&self, question: impl FnOnce(Live) + Send + 'static) {
        self.forward(ToEvaluator::Ask(ValueQuestion {
            moves_selection: true,
            ..ValueQuestion::once(Wait::Outcome, question)
        }));
    }

    /// Lends the session to be changed, so as to continue or cancel items.
    pub fn control(&self, order: impl FnOnce(&mut Session) + Send + 'static) {
        self.forward(ToEvaluator::Control(Box::new(order)));
    }

    /// Lends the session to be forked, so as to try out an edit.
    pub fn try_out(&self, trial: impl FnOnce(&Session) + Send + 'static) {
        self.forward(ToEvaluator::Lend(Box::new(trial)));
    }

    fn forward(&self, message: ToEvaluator) {
        self.send(ToAnalyzer::Forward(message));
    }

    fn send(&self, message: ToAnalyzer) {
        // If the thread is gone, a question is dropped, and its asker sees
        // that.
        let _ = self.analyzer.send(message);
    }
}
