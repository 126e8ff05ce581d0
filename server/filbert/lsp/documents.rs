//! The open documents, and ways to ask them questions without waiting on the server's thread.

use std::{
    collections::HashMap,
    sync::{
        Arc, Mutex,
        atomic::{AtomicI32, Ordering},
    },
    time::Duration,
};

use filbert_ide::{
    Analysis, Change, Live, LiveDocument, Settings, Wait,
    actions::{self, Action},
    inspector::InstanceRef,
};
use tokio::sync::oneshot;
use tower_lsp::{
    jsonrpc::{Error, Result},
    lsp_types::{MessageType, TextDocumentItem, Url},
};

use super::{Server, lock, publisher::Publisher};

/// How long a hover or a completion waits for values before it does without.
const PATIENCE: Duration = Duration::from_millis(150);

/// By decoded URI, since an editor may spell one in several ways.
pub type Documents = HashMap<String, Arc<Document>>;

pub struct Document {
    /// As the editor spelled it.
    pub uri: Url,
    pub live: LiveDocument,
    version: AtomicI32,
    publisher: Arc<Publisher>,
    /// What the last search found, with the version and the hole that it is for.
    pub found_fills: Mutex<Option<(i32, usize, Vec<Action>)>>,
}

fn key(uri: &Url) -> String {
    percent_encoding::percent_decode_str(uri.as_str())
        .decode_utf8_lossy()
        .into_owned()
}

impl Server {
    pub fn open(&self, TextDocumentItem { uri, version, text, .. }: TextDocumentItem) {
        self.close(&uri);
        let publisher = Arc::new(Publisher::new(self.clone(), uri.clone()));
        let (listener, settings) = (publisher.clone(), lock(&self.0.settings).clone());
        match LiveDocument::open(
            text,
            version,
            self.profile().units,
            settings,
            move |event| listener.hear(event),
        ) {
            Ok(live) => {
                let document = Document {
                    uri,
                    live,
                    version: version.into(),
                    publisher,
                    found_fills: Mutex::default(),
                };
                lock(&self.0.documents).insert(key(&document.uri), document.into());
            }
            Err(error) => self.0.outbox.message(
                MessageType::ERROR,
                &format!("Filbert cannot open {uri}: {error}"),
            ),
        }
    }

    pub fn close(&self, uri: &Url) {
        let closed = lock(&self.0.documents).remove(&key(uri));
        closed.inspect(|document| document.publisher.close());
    }

    pub fn document(&self, uri: &Url) -> Result<Arc<Document>> {
        lock(&self.0.documents)
            .get(&key(uri))
            .cloned()
            .ok_or_else(|| Error::invalid_params(format!("{uri} is not open.")))
    }

    pub fn documents(&self) -> Vec<Arc<Document>> {
        lock(&self.0.documents).values().cloned().collect()
    }

    pub fn configure(&self, json: &serde_json::Value) {
        let (settings, complaints) = Settings::read(json);
        complaints
            .iter()
            .for_each(|complaint| self.0.outbox.message(MessageType::WARNING, complaint));
        if std::mem::replace(&mut *lock(&self.0.settings), settings.clone()) != settings {
            self.documents()
                .iter()
                .for_each(|document| document.live.configure(settings.clone()));
        }
    }
}

impl Document {
    pub fn version(&self) -> i32 {
        self.version.load(Ordering::Relaxed)
    }

    pub fn edit(&self, version: i32, changes: Vec<Change>) {
        self.version.store(version, Ordering::Relaxed);
        self.live.edit(version, changes);
    }

    /// Asks about the text as it is now. The question is on its way before this is awaited.
    pub fn analyze<T, F>(
        &self,
        question: F,
    ) -> impl Future<Output = Result<T>> + use<T, F>
    where
        T: Send + 'static,
        F: FnOnce(&Arc<Analysis>) -> T + Send + 'static,
    {
        let (sender, answer) = oneshot::channel();
        self.live
            .analyze(move |analysis| reply(sender, || question(analysis)));
        received(answer)
    }

    /// Asks about the values of the newest text.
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
        self.live.inspect(wait, move |live| reply(sender, || question(live)));
        received(answer)
    }

    /// Moves the selection, if the text is still this version, and says where to.
    pub async fn select(
        &self,
        version: i32,
        choose: impl FnOnce(Live) -> Option<InstanceRef> + Send + 'static,
    ) -> Result<Option<String>> {
        let (sender, answer) = oneshot::channel();
        self.live.select(move |live| {
            reply(sender, || {
                actions::select(
                    live,
                    choose(live).filter(|_| live.analysis.version == version)?,
                )
            })
        });
        received(answer).await
    }

    /// Withholds an answer if the text changed while it was worked out: its edits would land elsewhere.
    pub async fn unless_edited<T>(
        &self,
        answer: impl Future<Output = Result<T>>,
    ) -> Result<T> {
        let version = self.version();
        let answer = answer.await?;
        if self.version() == version {
            Ok(answer)
        } else {
            Err(Error::content_modified())
        }
    }

    /// Asks about the text as it is now, with its values if those come soon.
    pub async fn consult<T: Send + 'static>(
        &self,
        question: impl Fn(&Analysis, Option<Live>) -> T + Clone + Send + 'static,
    ) -> Result<T> {
        let (version, with_values, analysis) =
            (self.version(), question.clone(), self.analyze(Arc::clone));
        let answer = self.inspect(Wait::Outcome, move |live| {
            (live.analysis.version == version)
                .then(|| with_values(live.analysis, Some(live)))
        });
        let analysis = analysis.await?;
        match tokio::time::timeout(PATIENCE, answer).await {
            Ok(Ok(Some(answer))) => Ok(answer),
            _ => self.analyze(move |_| question(&analysis, None)).await,
        }
    }
}

/// A question whose request was cancelled is not worked on.
fn reply<T>(sender: oneshot::Sender<T>, answer: impl FnOnce() -> T) {
    if !sender.is_closed() {
        let _ = sender.send(answer());
    }
}

pub async fn received<T>(answer: oneshot::Receiver<T>) -> Result<T> {
    answer.await.map_err(|_| Error {
        message: "Filbert could not answer: the document was closed, or there is a bug."
            .into(),
        ..Error::internal_error()
    })
}
