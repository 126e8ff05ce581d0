//! Sends notifications and refresh requests on behalf of any thread.
//!
//! Posting never waits. One task sends the notifications, in the order posted.
//! Each kind of refresh has a task of its own, so a client that is slow to
//! answer one holds up nothing else.

use std::sync::Arc;

use serde_json::Value as Json;
use tokio::sync::{Notify, mpsc};
use tower_lsp::{
    Client,
    lsp_types::{
        MessageType, PublishDiagnosticsParams,
        notification::{Notification, PublishDiagnostics},
    },
};

use crate::lsp::convert::markup::without_links;

/// The queue of what the server has to tell the client.
pub struct Outbox {
    notices: mpsc::UnboundedSender<Notice>,
    /// Wakes the task that has the client refresh its inlay hints.
    stale_hints: Arc<Notify>,
    /// Wakes the task that has the client refresh its code lenses.
    stale_lenses: Arc<Notify>,
}

/// A notification that waits to be sent.
enum Notice {
    Diagnostics(PublishDiagnosticsParams),
    Message(MessageType, String),
    Overview(Json),
}

/// What the client can be told to ask for again.
enum Refreshable {
    InlayHints,
    CodeLenses,
}

/// Filbert's own notification with the holes and tests of a document.
enum OverviewNotification {}

impl Notification for OverviewNotification {
    type Params = Json;
    const METHOD: &'static str = "filbert/overview";
}

impl Outbox {
    /// Starts the tasks that send. Must be called inside the async runtime.
    pub fn start(client: &Client) -> Self {
        let stale_hints = start_refresher(client.clone(), Refreshable::InlayHints);
        let stale_lenses = start_refresher(client.clone(), Refreshable::CodeLenses);
        let (notices, queue) = mpsc::unbounded_channel();
        tokio::spawn(send_notices(client.clone(), queue));
        Self { notices, stale_hints, stale_lenses }
    }

    /// Replaces all the diagnostics of one document.
    pub fn publish_diagnostics(&self, params: PublishDiagnosticsParams) {
        self.post(Notice::Diagnostics(params));
    }

    /// Shows the user a message, which may safely quote the program's text.
    pub fn show_message(&self, kind: MessageType, text: &str) {
        self.post(Notice::Message(kind, without_links(text)));
    }

    /// Sends `filbert/overview`.
    pub fn send_overview(&self, params: Json) {
        self.post(Notice::Overview(params));
    }

    /// Tells the client to ask for inlay hints again.
    pub fn refresh_hints(&self) {
        self.stale_hints.notify_one();
    }

    /// Tells the client to ask for code lenses again.
    pub fn refresh_lenses(&self) {
        self.stale_lenses.notify_one();
    }

    fn post(&self, notice: Notice) {
        // The queue is closed only when the server is on its way out.
        let _ = self.notices.send(notice);
    }
}

async fn send_notices(client: Client, mut queue: mpsc::UnboundedReceiver<Notice>) {
    while let Some(notice) = queue.recv().await {
        match notice {
            Notice::Diagnostics(params) => {
                client.send_notification::<PublishDiagnostics>(params).await;
            }
            Notice::Message(kind, text) => client.show_message(kind, text).await,
            Notice::Overview(params) => {
                client.send_notification::<OverviewNotification>(params).await;
            }
        }
    }
}

/// Starts a task that asks for a refresh whenever the returned signal is given.
/// All signals given while the client has yet to answer count as one.
fn start_refresher(client: Client, subject: Refreshable) -> Arc<Notify> {
    let signal = Arc::new(Notify::new());
    let stale = signal.clone();
    tokio::spawn(async move {
        loop {
            stale.notified().await;
            // If the client refuses, the next change will ask it again.
            let _ = match subject {
                Refreshable::InlayHints => client.inlay_hint_refresh().await,
                Refreshable::CodeLenses => client.code_lens_refresh().await,
            };
        }
    });
    signal
}
