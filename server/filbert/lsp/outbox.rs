//! Whatever the server says unasked. Any thread may post; one task sends, in order.
//!
//! A request to the client always runs in a task that nothing aborts: tower-lsp panics if the
//! answer finds its future gone.

use std::sync::Arc;

use serde_json::Value as Json;
use tokio::{
    runtime::Handle,
    sync::{Notify, mpsc},
};
use tower_lsp::{
    Client,
    lsp_types::{MessageType, PublishDiagnosticsParams, notification},
};

use super::markup::unlinked;

pub struct Outbox {
    notices: mpsc::UnboundedSender<Notice>,
    pub runtime: Handle,
    /// Each wakes a task that asks the client to refresh. Wishes made meanwhile count as one.
    pub stale_hints: Arc<Notify>,
    pub stale_lenses: Arc<Notify>,
}

pub enum Notice {
    Diagnostics(PublishDiagnosticsParams),
    Message(MessageType, String),
    Overview(Json),
}

enum Overview {}

impl notification::Notification for Overview {
    type Params = Json;
    const METHOD: &'static str = "filbert/overview";
}

impl Outbox {
    pub fn start(client: Client) -> Self {
        let (notices, mut queue) = mpsc::unbounded_channel();
        let [stale_hints, stale_lenses] = [true, false].map(|is_hints| {
            let (wish, client) = (Arc::new(Notify::new()), client.clone());
            let wished = wish.clone();
            tokio::spawn(async move {
                loop {
                    wished.notified().await;
                    let _ = if is_hints {
                        client.inlay_hint_refresh().await
                    } else {
                        client.code_lens_refresh().await
                    };
                }
            });
            wish
        });
        tokio::spawn(async move {
            while let Some(notice) = queue.recv().await {
                match notice {
                    Notice::Diagnostics(params) => {
                        client
                            .send_notification::<notification::PublishDiagnostics>(params)
                            .await
                    }
                    Notice::Message(kind, text) => client.show_message(kind, text).await,
                    Notice::Overview(params) => {
                        client.send_notification::<Overview>(params).await
                    }
                }
            }
        });
        Self {
            notices,
            runtime: Handle::current(),
            stale_hints,
            stale_lenses,
        }
    }

    pub fn post(&self, notice: Notice) {
        let _ = self.notices.send(notice);
    }

    pub fn message(&self, kind: MessageType, text: &str) {
        self.post(Notice::Message(kind, unlinked(text)));
    }
}
