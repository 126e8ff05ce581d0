//! The editor at the other end, and the ways to speak to it unasked.
//!
//! Notifications go through the [`outbox`], and long work shows a bar from
//! [`progress`]. Any thread may use both.

pub mod outbox;
pub mod progress;

use std::sync::OnceLock;

use tower_lsp::{Client, lsp_types::ClientCapabilities};

use self::{
    outbox::Outbox,
    progress::{ProgressBar, ProgressBars},
};
use super::profile::ClientProfile;

/// The server's view of its client.
pub struct Peer {
    /// Sends requests to the client. A request must be awaited in a spawned
    /// task, and never in a handler: a cancelled handler is dropped, and
    /// tower-lsp panics if a response finds nobody waiting for it.
    pub client: Client,
    /// Sends notifications to the client.
    pub outbox: Outbox,
    /// The progress bars that the client is showing.
    pub progress_bars: ProgressBars,
    /// What the client can do. It is set by `initialize`.
    profile: OnceLock<ClientProfile>,
}

impl Peer {
    /// Starts the tasks that send. Must be called inside the async runtime.
    pub fn new(client: Client) -> Self {
        Self {
            outbox: Outbox::start(&client),
            progress_bars: ProgressBars::new(client.clone()),
            client,
            profile: OnceLock::new(),
        }
    }

    /// Notes what the client can do. Only the first call has an effect.
    pub fn learn_capabilities(&self, capabilities: &ClientCapabilities) {
        self.profile.get_or_init(|| ClientProfile::new(capabilities));
    }

    /// What the client can do. Before `initialize`, that is nothing optional.
    pub fn profile(&self) -> ClientProfile {
        self.profile.get().copied().unwrap_or_default()
    }

    /// Shows a progress bar, if the client has them. `cancel` is called if the
    /// user cancels the work.
    pub fn show_progress(
        &self,
        title: &'static str,
        cancel: impl FnOnce() + Send + 'static,
    ) -> ProgressBar {
        if self.profile().shows_progress {
            self.progress_bars.show(title, Box::new(cancel))
        } else {
            ProgressBar::hidden()
        }
    }
}
