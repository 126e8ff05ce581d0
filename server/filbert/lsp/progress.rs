//! Progress of long work, which the user may cancel.

use std::{
    collections::HashMap,
    sync::{
        Mutex,
        atomic::{AtomicI32, Ordering},
    },
};

use tokio::sync::watch;
use tower_lsp::lsp_types::{
    NumberOrString, ProgressParams, ProgressParamsValue, WorkDoneProgress,
    WorkDoneProgressBegin, WorkDoneProgressCancelParams, WorkDoneProgressCreateParams,
    WorkDoneProgressEnd, WorkDoneProgressReport, notification,
    request::WorkDoneProgressCreate,
};

use super::{Server, lock};

#[derive(Default)]
pub struct Cancellations {
    last_token: AtomicI32,
    pending: Mutex<HashMap<NumberOrString, Box<dyn FnOnce() + Send>>>,
}

/// It ends when this is dropped.
pub struct Progress(watch::Sender<String>);

impl Progress {
    pub fn report(&self, message: String) {
        self.0.send_replace(message);
    }
}

impl Server {
    pub fn progress(
        &self,
        title: &'static str,
        cancel: impl FnOnce() + Send + 'static,
    ) -> Progress {
        let (sender, messages) = watch::channel(String::new());
        if self.profile().shows_progress {
            let token = NumberOrString::Number(
                self.0.cancellations.last_token.fetch_add(1, Ordering::Relaxed),
            );
            lock(&self.0.cancellations.pending).insert(token.clone(), Box::new(cancel));
            self.0
                .outbox
                .runtime
                .spawn(self.clone().relay(token, title, messages));
        }
        Progress(sender)
    }

    pub async fn cancel_progress(&self, params: WorkDoneProgressCancelParams) {
        let cancel = lock(&self.0.cancellations.pending).remove(&params.token);
        cancel.into_iter().for_each(|cancel| cancel());
    }

    async fn relay(
        self,
        token: NumberOrString,
        title: &str,
        mut messages: watch::Receiver<String>,
    ) {
        let client = &self.0.client;
        let send = |progress| {
            client.send_notification::<notification::Progress>(ProgressParams {
                token: token.clone(),
                value: ProgressParamsValue::WorkDone(progress),
            })
        };
        if client
            .send_request::<WorkDoneProgressCreate>(WorkDoneProgressCreateParams {
                token: token.clone(),
            })
            .await
            .is_ok()
        {
            send(WorkDoneProgress::Begin(WorkDoneProgressBegin {
                title: title.into(),
                cancellable: Some(true),
                ..Default::default()
            }))
            .await;
            while messages.changed().await.is_ok() {
                let message = Some(messages.borrow_and_update().clone());
                send(WorkDoneProgress::Report(WorkDoneProgressReport {
                    message,
                    ..Default::default()
                }))
                .await;
            }
            send(WorkDoneProgress::End(WorkDoneProgressEnd::default())).await;
        }
        lock(&self.0.cancellations.pending).remove(&token);
    }
}
