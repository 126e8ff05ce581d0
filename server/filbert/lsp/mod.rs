//! The language server. Only this module names a protocol type.
//!
//! Handlers share one thread and never compute: each passes its message to a document's own
//! threads before its first `await`, which keeps edits and requests in order.

mod capabilities;
mod commands;
mod dispatch;
mod documents;
mod extensions;
mod framing;
mod handlers;
mod markup;
mod outbox;
mod progress;
mod publisher;
mod to_proto;

use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use filbert_ide::Settings;
use tower_lsp::{Client, LspService};

use self::{
    capabilities::Profile, documents::Documents, outbox::Outbox, progress::Cancellations,
};

/// Serves until the client leaves, and says whether it asked for a shutdown first.
pub fn serve() -> anyhow::Result<bool> {
    let runtime = tokio::runtime::Builder::new_current_thread().enable_time().build()?;
    let is_orderly = runtime.block_on(async {
        let service = LspService::build(Server::new)
            .custom_method("filbert/report", Server::report)
            .custom_method("filbert/inspect", Server::inspect)
            .custom_method("filbert/expand", Server::expand)
            .custom_method("filbert/select", Server::select)
            .custom_method("filbert/previewFill", Server::preview_fill)
            .custom_method("window/workDoneProgress/cancel", Server::cancel_progress);
        let (mut service, socket) = service.finish();
        let is_orderly = dispatch::run(&mut service, socket).await;
        lock(&service.inner().0.scratch).take();
        is_orderly
    });
    // Evaluation may be under way, and nobody is left to wait for it.
    std::mem::forget(runtime);
    Ok(is_orderly)
}

#[derive(Clone)]
struct Server(Arc<State>);

struct State {
    client: Client,
    outbox: Outbox,
    profile: OnceLock<Profile>,
    settings: Mutex<Settings>,
    documents: Mutex<Documents>,
    cancellations: Cancellations,
    /// Holds the files that `Show steps` opens.
    scratch: Mutex<Option<tempfile::TempDir>>,
}

impl Server {
    fn new(client: Client) -> Self {
        let (profile, settings, documents, cancellations, scratch) = Default::default();
        Self(Arc::new(State {
            outbox: Outbox::start(client.clone()),
            client,
            profile,
            settings,
            documents,
            cancellations,
            scratch,
        }))
    }

    fn profile(&self) -> Profile {
        self.0.profile.get().copied().unwrap_or_default()
    }
}

/// A panic costs one answer, so what it leaves behind stays in use.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
