//! The documents that the editor has open, and the settings that they share.
//!
//! Each document is a program by itself, with threads of its own. Handlers ask
//! it questions through [`document`], and what it finds unasked reaches the
//! editor through [`publisher`].

pub mod document;
mod early_edits;
mod publisher;

use std::{
    collections::HashMap,
    sync::{Arc, Mutex},
};

use filbert_ide::{Analysis, Change, Session, Settings, TextSize, calls::CallSettings};
use tower_lsp::{
    jsonrpc::{Error, Result},
    lsp_types::{MessageType, TextDocumentItem, TextDocumentPositionParams, Url},
};

use self::{
    document::OpenDocument,
    early_edits::{EarlyEdits, Edit},
    publisher::Publisher,
};
use super::{convert::from_proto, lock::lock, peer::Peer};

/// The open documents and the user's settings.
pub struct Workspace {
    peer: Arc<Peer>,
    settings: Mutex<Settings>,
    call_settings: Mutex<CallSettings>,
    /// The open documents, each under the [`key`] of its URI.
    documents: Mutex<HashMap<Vec<u8>, Arc<OpenDocument>>>,
    early_edits: Mutex<EarlyEdits>,
}

impl Workspace {
    /// A workspace with no documents, and the default settings.
    pub fn new(peer: Arc<Peer>) -> Self {
        Self {
            peer,
            settings: Mutex::default(),
            call_settings: Mutex::default(),
            documents: Mutex::default(),
            early_edits: Mutex::default(),
        }
    }

    /// Starts analysing and evaluating a document. If it is open already, it
    /// starts afresh.
    pub fn open(self: &Arc<Self>, opened: TextDocumentItem) {
        let uri = opened.uri.clone();
        self.close(&uri);

        let publisher = self.publisher_for(uri.clone());
        let units = self.peer.profile().units;
        match OpenDocument::open(opened, units, self.settings(), publisher) {
            Ok(document) => {
                for edit in lock(&self.early_edits).take(key(&uri), document.version()) {
                    document.edit(edit.version, edit.changes);
                }
                lock(&self.documents).insert(key(&uri), Arc::new(document));
            }
            Err(error) => {
                let message = format!("Filbert cannot open {uri}: {error}");
                self.peer.outbox.show_message(MessageType::ERROR, &message);
            }
        }
    }

    /// Passes the changes that make a version on to their document.
    pub fn edit(&self, uri: &Url, version: i32, changes: Vec<Change>) {
        match self.document(uri) {
            Ok(document) => document.edit(version, changes),
            Err(_) => lock(&self.early_edits).keep(key(uri), Edit { version, changes }),
        }
    }

    /// Forgets a document, and takes back its diagnostics. Its threads end once
    /// no request holds it any more.
    pub fn close(&self, uri: &Url) {
        let closed = lock(&self.documents).remove(&key(uri));
        if let Some(document) = closed {
            document.stop_publishing();
        }
    }

    /// The open document with this URI, or the error to give the client.
    pub fn document(&self, uri: &Url) -> Result<Arc<OpenDocument>> {
        let document = lock(&self.documents).get(&key(uri)).cloned();
        document.ok_or_else(|| Error::invalid_params(format!("{uri} is not open.")))
    }

    /// All open documents, in no particular order.
    pub fn documents(&self) -> Vec<Arc<OpenDocument>> {
        lock(&self.documents).values().cloned().collect()
    }

    /// Asks a question about the text at a cursor. The question is given the
    /// cursor's offset.
    pub async fn analyze_at<T: Send + 'static>(
        &self,
        cursor: TextDocumentPositionParams,
        question: impl FnOnce(&Analysis, TextSize) -> T + Send + 'static,
    ) -> Result<T> {
        let document = self.document(&cursor.text_document.uri)?;
        let answer = document.analyze(move |analysis| {
            question(analysis, from_proto::offset(analysis, cursor.position))
        });
        answer.await
    }

    /// The settings as they are now.
    pub fn settings(&self) -> Settings {
        lock(&self.settings).clone()
    }

    /// The settings about calls, as they are now.
    pub fn call_settings(&self) -> CallSettings {
        *lock(&self.call_settings)
    }

    /// Replaces the settings of every document, and warns of each bad value.
    pub fn configure(&self, json: &serde_json::Value) {
        let (settings, complaints) = Settings::read(json);
        let (call_settings, call_complaints) = CallSettings::read(json);
        for complaint in complaints.iter().chain(&call_complaints) {
            self.peer.outbox.show_message(MessageType::WARNING, complaint);
        }

        // Editors also announce changes to settings that are not Filbert's.
        let previous = std::mem::replace(&mut *lock(&self.settings), settings.clone());
        let previous_calls =
            std::mem::replace(&mut *lock(&self.call_settings), call_settings);
        if previous != settings || previous_calls != call_settings {
            for document in self.documents() {
                document.configure(settings.clone());
            }
        }
    }

    /// Makes the publisher of a document that is about to be opened.
    fn publisher_for(self: &Arc<Self>, uri: Url) -> Publisher {
        // The document does not exist yet, so it is looked up when needed.
        let workspace = self.clone();
        let own_uri = uri.clone();
        let cancel_evaluation = move || {
            if let Ok(document) = workspace.document(&own_uri) {
                document.control(Session::cancel);
            }
        };
        Publisher::new(self.peer.clone(), uri, Arc::new(cancel_evaluation))
    }
}

/// A URI with its escapes decoded. An editor may spell the same URI in several
/// ways, such as `a%40b.hz` and `a@b.hz`. A file's name need not be UTF-8.
fn key(uri: &Url) -> Vec<u8> {
    percent_encoding::percent_decode_str(uri.as_str()).collect()
}
