//! The thread that parses and checks.
//!
//! An edit only changes the text. The text is analysed when no message is
//! waiting, or when one needs it, so edits that arrive together are analysed
//! once.

use std::{
    sync::{
        Arc,
        mpsc::{Receiver, Sender},
    },
    time::Instant,
};

use super::{
    guarded,
    messages::{Event, Listener, TextQuestion, ToAnalyzer, ToEvaluator},
};
use crate::document::{Analysis, Change, Document, EditOrder};

/// Handles messages until their sender is dropped.
pub(super) fn serve(
    document: Document,
    inbox: &Receiver<ToAnalyzer>,
    evaluator: &Sender<ToEvaluator>,
    listener: &Listener,
) {
    let mut analyzer = Analyzer {
        document,
        edit_order: EditOrder::default(),
        analysis: None,
        is_stale: true,
        evaluator,
        listener,
    };
    loop {
        let message = match inbox.try_recv() {
            Ok(message) => message,
            // The burst of edits is over, and there is time to analyse.
            Err(_) if analyzer.is_stale => {
                analyzer.catch_up();
                continue;
            }
            Err(_) => match inbox.recv() {
                Ok(message) => message,
                Err(_) => return,
            },
        };
        match message {
            ToAnalyzer::Edit { version, changes } => analyzer.edit(version, changes),
            ToAnalyzer::Ask(question) => analyzer.answer(question),
            ToAnalyzer::Forward(message) => analyzer.forward(message),
        }
    }
}

struct Analyzer<'a> {
    document: Document,
    edit_order: EditOrder,
    /// The latest analysis, or `None` if the attempt at it panicked. Questions
    /// are then dropped, rather than answered about an older text.
    analysis: Option<Arc<Analysis>>,
    /// Whether the text has changed since the latest attempt to analyse it.
    is_stale: bool,
    evaluator: &'a Sender<ToEvaluator>,
    listener: &'a Listener,
}

impl Analyzer<'_> {
    fn edit(&mut self, version: i32, changes: Vec<Change>) {
        let newest = self.document.version.max(version);
        guarded("an edit", || {
            self.edit_order.apply(&mut self.document, version, changes)
        });
        // Even after a panic, answers must carry the version that is asked for.
        self.document.version = newest;
        self.is_stale = true;
    }

    fn answer(&mut self, question: TextQuestion) {
        self.catch_up();
        if let Some(analysis) = &self.analysis {
            guarded("a request", || question(analysis));
        }
    }

    fn forward(&mut self, message: ToEvaluator) {
        self.catch_up();
        let is_question = matches!(message, ToEvaluator::Ask(_));
        if is_question && self.analysis.is_none() {
            return;
        }
        self.tell_evaluator(message);
    }

    /// Analyses the text if it has changed, and hands the result to the
    /// evaluator and the listener.
    fn catch_up(&mut self) {
        if !self.is_stale {
            return;
        }
        self.is_stale = false;

        let started = Instant::now();
        self.tell_evaluator(ToEvaluator::ExpectVersion);
        let analysis = guarded("checking", || self.document.analyze());
        let version = self.document.version;
        tracing::debug!(version, took = ?started.elapsed(), "analysed");

        match &analysis {
            Some(analysis) => {
                self.tell_evaluator(ToEvaluator::Load(analysis.clone()));
                guarded("reporting", || (self.listener)(Event::Analyzed(analysis)));
            }
            None => self.document.reset(),
        }

        // Freeing the old analysis takes time, so it waits until the new one
        // is on its way.
        self.analysis = analysis;
    }

    fn tell_evaluator(&self, message: ToEvaluator) {
        // If the thread is gone, a question is dropped, and its asker sees
        // that.
        let _ = self.evaluator.send(message);
    }
}
