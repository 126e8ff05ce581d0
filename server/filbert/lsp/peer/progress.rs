//! Shows the progress of long work, and lets the user cancel it.
//!
//! The working thread holds a [`ProgressBar`], and reports to it without ever
//! waiting. A task passes the newest report on to the client, and ends the bar
//! when the worker drops it.

use std::{
    collections::HashMap,
    sync::{
        Arc, Mutex,
        atomic::{AtomicI32, Ordering},
    },
};

use tokio::{runtime::Handle, sync::watch};
use tower_lsp::{
    Client,
    lsp_types::{
        ProgressParams, ProgressParamsValue, ProgressToken, WorkDoneProgress,
        WorkDoneProgressBegin, WorkDoneProgressCreateParams, WorkDoneProgressEnd,
        WorkDoneProgressReport, notification, request::WorkDoneProgressCreate,
    },
};

use crate::lsp::lock::lock;

/// Stops the work that a progress bar stands for.
type CancelWork = Box<dyn FnOnce() + Send>;

/// One progress bar in the editor. It ends when this is dropped.
pub struct ProgressBar {
    /// Holds the newest report. One that was not yet sent is overwritten.
    reports: watch::Sender<String>,
}

impl ProgressBar {
    /// A bar whose reports go nowhere, for a client that cannot show one.
    pub fn hidden() -> Self {
        Self { reports: watch::Sender::default() }
    }

    /// Replaces the text beside the bar.
    pub fn report(&self, message: String) {
        self.reports.send_replace(message);
    }
}

/// All the progress bars that the client is showing.
pub struct ProgressBars {
    client: Client,
    /// Lets a document's thread, which is outside the runtime, start a task.
    runtime: Handle,
    /// The number by which the client will know the next bar.
    next_token: AtomicI32,
    /// How to stop the work behind each bar.
    cancellers: Arc<Mutex<HashMap<ProgressToken, CancelWork>>>,
}

impl ProgressBars {
    /// No bars yet. Must be called inside the async runtime.
    pub fn new(client: Client) -> Self {
        Self {
            client,
            runtime: Handle::current(),
            next_token: AtomicI32::new(0),
            cancellers: Arc::default(),
        }
    }

    /// Shows a new bar, whose cancel button calls `cancel`.
    pub fn show(&self, title: &'static str, cancel: CancelWork) -> ProgressBar {
        let token =
            ProgressToken::Number(self.next_token.fetch_add(1, Ordering::Relaxed));
        lock(&self.cancellers).insert(token.clone(), cancel);

        let (reports, received_reports) = watch::channel(String::new());
        let client = self.client.clone();
        let cancellers = self.cancellers.clone();
        self.runtime.spawn(async move {
            relay(&client, &token, title, received_reports).await;
            lock(&cancellers).remove(&token);
        });
        ProgressBar { reports }
    }

    /// Stops the work behind a bar, unless it has already ended.
    pub fn cancel(&self, token: &ProgressToken) {
        // This is a statement of its own, so the lock is free during the call.
        let canceller = lock(&self.cancellers).remove(token);
        if let Some(cancel) = canceller {
            cancel();
        }
    }
}

/// Takes the client through the life of one bar, from its creation to its end.
async fn relay(
    client: &Client,
    token: &ProgressToken,
    title: &str,
    mut reports: watch::Receiver<String>,
) {
    // The protocol forbids using a token that the client has not accepted.
    let creation = WorkDoneProgressCreateParams { token: token.clone() };
    if client.send_request::<WorkDoneProgressCreate>(creation).await.is_err() {
        return;
    }

    let begin = WorkDoneProgressBegin {
        title: title.into(),
        cancellable: Some(true),
        ..Default::default()
    };
    send(client, token, WorkDoneProgress::Begin(begin)).await;

    // The channel closes when the worker drops its bar.
    while reports.changed().await.is_ok() {
        let message = reports.borrow_and_update().clone();
        let report =
            WorkDoneProgressReport { message: Some(message), ..Default::default() };
        send(client, token, WorkDoneProgress::Report(report)).await;
    }

    // An end without a message makes Helix clear its status line, which by now
    // may show what came of the work.
    let end = WorkDoneProgressEnd { message: Some("Done".into()) };
    send(client, token, WorkDoneProgress::End(end)).await;
}

async fn send(client: &Client, token: &ProgressToken, progress: WorkDoneProgress) {
    let params = ProgressParams {
        token: token.clone(),
        value: ProgressParamsValue::WorkDone(progress),
    };
    client.send_notification::<notification::Progress>(params).await;
}
