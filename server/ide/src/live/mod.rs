//! A document that is evaluated as it is edited.
//!
//! Each has two threads. The first parses and checks, and answers static questions. The second owns
//! the values: it evaluates in slices, and answers questions about values between them. Messages
//! go through both in order, so an answer is never about an older text than the question.

mod analyzer;
mod context;
mod evaluator;
mod observed;
mod selection;
mod settings;
mod test_count;

use std::{
    panic::{AssertUnwindSafe, catch_unwind},
    sync::{Arc, mpsc},
    thread,
};

use filbert_dynamics::{Outcome, Session};

pub(crate) use self::{
    context::value_in_scope,
    observed::{demanded_type, sharpen},
};
pub use self::{
    selection::{InstanceRef, Selection},
    settings::Settings,
    test_count::TestCount,
};
use crate::document::{Analysis, Change, Units};

/// One version of a text, with what its evaluation has found.
#[derive(Clone, Copy)]
pub struct Live<'a> {
    pub analysis: &'a Arc<Analysis>,
    pub outcome: &'a Outcome,
    pub selection: &'a Selection,
    pub settings: &'a Settings,
}

/// What a question about values waits for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wait {
    /// An outcome, in which slow items may still be running.
    Outcome,
    /// Every item to finish or pause.
    Finish,
}

pub enum Event<'a> {
    Analyzed(&'a Analysis),
    /// Values have changed, or what is shown of them.
    Evaluated(Live<'a>),
    /// A long run goes on, and has taken this many steps.
    Running(u64),
    /// A long run has ended, or was overtaken by an edit.
    Stopped,
}

type Listener = Arc<dyn Fn(Event) + Send + Sync>;

enum Message {
    Edit(i32, Vec<Change>),
    Analyze(StaticQuestion),
    Forward(Order),
}

enum Order {
    /// A new version is being analysed.
    Expect,
    Load(Arc<Analysis>),
    Configure(Settings),
    Ask(Wait, Question),
    Lend(Box<dyn FnOnce(&Session) + Send>),
    Control(Box<dyn FnOnce(&mut Session) + Send>),
}

type StaticQuestion = Box<dyn FnOnce(&Arc<Analysis>) + Send>;

/// Says whether it has changed what is shown.
type Question = Box<dyn FnOnce(Live) -> bool + Send>;

/// Both threads end when this is dropped. No method waits for them.
pub struct LiveDocument {
    messages: mpsc::Sender<Message>,
}

impl LiveDocument {
    pub fn open(
        text: String,
        version: i32,
        units: Units,
        settings: Settings,
        listener: impl Fn(Event) + Send + Sync + 'static,
    ) -> std::io::Result<Self> {
        let ((messages, inbox), (orders, order_inbox)) =
            (mpsc::channel(), mpsc::channel());
        let listener: Listener = Arc::new(listener);
        let evaluator_listener = listener.clone();
        thread::Builder::new().name("evaluator".into()).spawn(move || {
            evaluator::serve(&order_inbox, settings, &evaluator_listener)
        })?;
        thread::Builder::new().name("analyzer".into()).spawn(move || {
            let mut document = crate::document::Document::new(&text, units);
            document.version = version;
            drop(text);
            analyzer::serve(document, &inbox, &orders, &listener);
        })?;
        Ok(Self { messages })
    }

    pub fn edit(&self, version: i32, changes: Vec<Change>) {
        self.send(Message::Edit(version, changes));
    }

    pub fn configure(&self, settings: Settings) {
        self.send(Message::Forward(Order::Configure(settings)));
    }

    /// Asks about the text. This never waits for evaluation.
    pub fn analyze(&self, question: impl FnOnce(&Arc<Analysis>) + Send + 'static) {
        self.send(Message::Analyze(Box::new(question)));
    }

    /// Asks about values. If edits arrive while it waits, the answer is about the newest text.
    pub fn inspect(&self, wait: Wait, question: impl FnOnce(Live) + Send + 'static) {
        let question = move |live: Live| {
            question(live);
            false
        };
        self.send(Message::Forward(Order::Ask(wait, Box::new(question))));
    }

    /// As [`Self::inspect`], for a question that moves the selection.
    pub fn select(&self, question: impl FnOnce(Live) + Send + 'static) {
        let question = move |live: Live| {
            question(live);
            true
        };
        self.send(Message::Forward(Order::Ask(Wait::Outcome, Box::new(question))));
    }

    /// Continues or cancels items.
    pub fn control(&self, order: impl FnOnce(&mut Session) + Send + 'static) {
        self.send(Message::Forward(Order::Control(Box::new(order))));
    }

    /// Lends the session, to be forked.
    pub fn try_out(&self, trial: impl FnOnce(&Session) + Send + 'static) {
        self.send(Message::Forward(Order::Lend(Box::new(trial))));
    }

    fn send(&self, message: Message) {
        // If the thread is gone, the question is dropped, and its asker sees that.
        let _ = self.messages.send(message);
    }
}

/// Runs some work so that a panic costs only its result. The panic hook has logged the cause.
pub fn guarded<T>(what: &str, work: impl FnOnce() -> T) -> Option<T> {
    catch_unwind(AssertUnwindSafe(work))
        .inspect_err(|_| tracing::error!("{what} failed; this is a bug in Filbert"))
        .ok()
}
