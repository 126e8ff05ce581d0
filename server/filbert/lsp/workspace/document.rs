//! An open document, and the ways to ask it questions.
//!
//! A question is a closure that runs on one of the document's two threads. Its
//! answer comes back as a future, so the server's own thread never waits.
//!
//! | Method | The question sees | It waits for |
//! |---|---|---|
//! | [`OpenDocument::analyze`] | the checked text | checking only |
//! | [`OpenDocument::inspect`] | the text and its values | evaluation |
//! | [`OpenDocument::inspect_calls`] | the values in calls too | those, for a time |
//! | [`OpenDocument::trace`] | the same | those, however long |
//! | [`OpenDocument::consult`] | the values too, if they come soon | a moment |

use std::{
    sync::{
        Arc, Mutex,
        atomic::{AtomicI32, AtomicU64, Ordering},
    },
    time::Duration,
};

use filbert_ide::{
    Analysis, Change, Live, LiveDocument, Session, Settings, Units, Wait,
    actions::{self, Action},
    calls::{Pending, Traced},
    inspector::InstanceRef,
};
use tokio::sync::oneshot;
use tower_lsp::{
    jsonrpc::{Error, Result},
    lsp_types::{TextDocumentItem, Url},
};

use super::publisher::Publisher;
use crate::lsp::lock::lock;

/// How long [`OpenDocument::consult`] waits for values before it does without.
/// Any longer, and a hover or a completion would feel slow.
const VALUES_TIMEOUT: Duration = Duration::from_millis(150);

/// How much longer it is worth waiting for the values in calls, when the user
/// has asked for a pop-up or a menu.
pub const POP_UP_PATIENCE: Duration = Duration::from_millis(150);

/// A document that the editor has open. Its threads end when this is dropped.
pub struct OpenDocument {
    /// The document's URI, as the editor spelled it when opening it.
    pub uri: Url,
    /// The threads that analyse and evaluate the text.
    threads: LiveDocument,
    /// The version of the newest edit, which the threads may not have reached.
    version: AtomicI32,
    /// How many edits have come. A late one changes the text, but not
    /// `version`.
    edit_count: AtomicU64,
    publisher: Arc<Publisher>,
    /// What the last "Fill from tests" found.
    found_fills: Mutex<Option<FoundFills>>,
}

/// The fills that a search found, kept to be offered as code actions.
#[derive(Clone)]
pub struct FoundFills {
    /// The text that was searched. The fills hold for any version with that
    /// text, such as the one after a fill is undone.
    pub analysis: Arc<Analysis>,
    /// The index of the hole in that text.
    pub hole: usize,
    /// One action for each fill, best first.
    pub actions: Vec<Action>,
}

impl OpenDocument {
    /// Starts the document's threads, which report to `publisher`.
    pub(super) fn open(
        opened: TextDocumentItem,
        units: Units,
        settings: Settings,
        publisher: Publisher,
    ) -> std::io::Result<Self> {
        let TextDocumentItem { uri, version, text, .. } = opened;
        let publisher = Arc::new(publisher);
        let listener = publisher.clone();
        let threads = LiveDocument::open(text, version, units, settings, move |event| {
            listener.handle(event);
        })?;
        Ok(Self {
            uri,
            threads,
            version: AtomicI32::new(version),
            edit_count: AtomicU64::new(0),
            publisher,
            found_fills: Mutex::default(),
        })
    }

    /// Takes back the document's diagnostics, and publishes no more of them.
    pub(super) fn stop_publishing(&self) {
        self.publisher.close();
    }

    /// Applies new settings.
    pub(super) fn configure(&self, settings: Settings) {
        self.threads.configure(settings);
    }

    /// The version of the newest text that the editor has sent.
    pub fn version(&self) -> i32 {
        self.version.load(Ordering::Relaxed)
    }

    /// Applies the changes that make a new version of the text.
    pub fn edit(&self, version: i32, changes: Vec<Change>) {
        self.version.fetch_max(version, Ordering::Relaxed);
        self.edit_count.fetch_add(1, Ordering::Relaxed);
        self.threads.edit(version, changes);
    }

    /// Gives the session an order, such as to continue or to cancel items.
    pub fn control(&self, order: impl FnOnce(&mut Session) + Send + 'static) {
        self.threads.control(order);
    }

    /// What the last search found, which may be for an older version.
    pub fn found_fills(&self) -> Option<FoundFills> {
        lock(&self.found_fills).clone()
    }

    /// Keeps what a search has found, in place of what the last one did.
    pub fn keep_found_fills(&self, fills: FoundFills) {
        *lock(&self.found_fills) = Some(fills);
    }

    /// Asks about the text as it is now. The question is sent at once, and not
    /// only when the answer is awaited.
    pub fn analyze<T, F>(
        &self,
        question: F,
    ) -> impl Future<Output = Result<T>> + use<T, F>
    where
        T: Send + 'static,
        F: FnOnce(&Arc<Analysis>) -> T + Send + 'static,
    {
        let (sender, answer) = oneshot::channel();
        self.threads
            .analyze(move |analysis| reply(sender, || question(analysis)));
        receive(answer)
    }

    /// Asks about values. The question is sent at once, but if edits arrive
    /// while it waits, it is answered for the newest text.
    pub fn inspect<T, F>(
        &self,
        wait: Wait,
        question: F,
    ) -> impl Future<Output = Result<T>> + use<T, F>
    where
        T: Send + 'static,
        F: FnOnce(Live) -> T + Send + 'static,
    {
        let (sender, answer) = oneshot::channel();
        self.threads
            .inspect(wait, move |live| reply(sender, || question(live)));
        receive(answer)
    }

    /// As [`inspect`](Self::inspect), but asks again while anything about calls
    /// is pending. After `patience`, the answer is taken with its gaps.
    pub fn inspect_calls<T, F>(
        &self,
        wait: Wait,
        patience: Duration,
        question: F,
    ) -> impl Future<Output = Result<T>> + use<T, F>
    where
        T: Send + 'static,
        F: Fn(Live) -> T + Send + 'static,
    {
        let (sender, answer) = oneshot::channel();
        let attempt = attempts(sender, move |live, is_last| {
            let answer = question(live);
            let has_gaps = live.outcome.calls().tracer().has_put_off();
            if has_gaps && !is_last { Err(Pending) } else { Ok(answer) }
        });
        self.threads.inspect_calls(wait, patience, attempt);
        receive(answer)
    }

    /// Asks a question about calls until its answer is no longer pending.
    pub async fn trace<T: Send + 'static>(
        &self,
        wait: Wait,
        question: impl Fn(Live) -> Traced<T> + Send + 'static,
    ) -> Result<T> {
        let (sender, answer) = oneshot::channel();
        let attempt = attempts(sender, move |live, _| question(live));
        self.threads.inspect_calls(wait, Duration::MAX, attempt);
        receive(answer).await
    }

    /// As [`trace`](Self::trace), for a question that moves the selection.
    pub async fn select_call<T: Send + 'static>(
        &self,
        question: impl Fn(Live) -> Traced<T> + Send + 'static,
    ) -> Result<T> {
        let (sender, answer) = oneshot::channel();
        self.threads
            .select_call(attempts(sender, move |live, _| question(live)));
        receive(answer).await
    }

    /// Asks about the text as it is now, with its values if those come within
    /// [`VALUES_TIMEOUT`], and otherwise without. The values in calls are
    /// waited for a further `patience`.
    pub async fn consult<T: Send + 'static>(
        &self,
        patience: Duration,
        question: impl Fn(&Analysis, Option<Live>) -> T + Clone + Send + 'static,
    ) -> Result<T> {
        // Both are sent before the first `await`, so no edit gets between them.
        let version = self.version();
        let analysis = self.analyze(Arc::clone);
        let question_with_values = question.clone();
        let answer_with_values =
            self.inspect_calls(Wait::Outcome, patience, move |live| {
                // The question's positions would be wrong in a newer text.
                let is_same_text = live.analysis.version == version;
                is_same_text.then(|| question_with_values(live.analysis, Some(live)))
            });

        // The clock starts after checking, which no answer can do without.
        let analysis = analysis.await?;
        let in_time =
            tokio::time::timeout(VALUES_TIMEOUT + patience, answer_with_values).await;
        if let Ok(Ok(Some(answer))) = in_time {
            return Ok(answer);
        }

        // The analyzer only lends its thread here. The text that it has by now
        // may be newer than the one that was asked about.
        self.analyze(move |_newest| question(&analysis, None)).await
    }

    /// Selects the instance that `choose` picks, and returns a description of
    /// it. Returns None if there is none, or the text is no longer `version`.
    pub async fn select(
        &self,
        version: i32,
        choose: impl FnOnce(Live) -> Option<InstanceRef> + Send + 'static,
    ) -> Result<Option<String>> {
        let select = move |live: Live| {
            let instance = choose(live)?;
            if live.analysis.version != version {
                return None;
            }
            actions::select(live, instance)
        };

        let (sender, answer) = oneshot::channel();
        self.threads.select(move |live| reply(sender, || select(live)));
        receive(answer).await
    }

    /// Lends the session to a question, which may fork it to try out a fill.
    pub async fn borrow_session<T: Send + 'static>(
        &self,
        question: impl FnOnce(&Session) -> T + Send + 'static,
    ) -> Result<T> {
        let (sender, answer) = oneshot::channel();
        self.threads.try_out(move |session| {
            let _ = sender.send(question(session));
        });
        receive(answer).await
    }

    /// Awaits an answer, but withholds it if the text changes meanwhile. The
    /// edits in such an answer would land in the wrong place.
    pub async fn unless_edited<T>(
        &self,
        answer: impl Future<Output = Result<T>>,
    ) -> Result<T> {
        let edit_count = self.edit_count.load(Ordering::Relaxed);
        let answer = answer.await?;
        if self.edit_count.load(Ordering::Relaxed) != edit_count {
            return Err(Error::content_modified());
        }
        Ok(answer)
    }
}

/// Works out an answer and sends it, unless the asker has stopped waiting, as
/// it does when the client cancels a request.
fn reply<T>(sender: oneshot::Sender<T>, answer: impl FnOnce() -> T) {
    if !sender.is_closed() {
        let _ = sender.send(answer());
    }
}

/// The attempts at an answer that may be pending. They end when it has been
/// sent, or when the asker has stopped waiting.
fn attempts<T>(
    sender: oneshot::Sender<T>,
    question: impl Fn(Live, bool) -> Traced<T>,
) -> impl FnMut(Live, bool) -> bool {
    let mut sender = Some(sender);
    move |live, is_last| {
        if sender.as_ref().is_none_or(oneshot::Sender::is_closed) {
            return true;
        }
        let Ok(answer) = question(live, is_last) else { return false };
        if let Some(sender) = sender.take() {
            let _ = sender.send(answer);
        }
        true
    }
}

/// Awaits an answer. It is an error if the question was dropped, or panicked.
async fn receive<T>(answer: oneshot::Receiver<T>) -> Result<T> {
    let message = "Filbert could not answer: the document was closed, or there is a bug.";
    answer
        .await
        .map_err(|_| Error { message: message.into(), ..Error::internal_error() })
}
