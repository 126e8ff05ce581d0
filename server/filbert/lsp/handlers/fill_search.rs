//! "Fill from tests": searches for fills of a hole, and offers the best.
//!
//! The search has a thread of its own and a progress bar. An edit ends it, as
//! does the bar's cancel button. Its fills are offered as buttons in a message
//! if the client has those, and in any case among the hole's code actions.

use std::{
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
    time::Duration,
};

use filbert_ide::{
    Analysis,
    suggest::{self, Suggestion, Suggestions},
    text::{counted, inert},
};
use tower_lsp::lsp_types::{MessageActionItem, MessageType};

use super::apply_edits::apply_edits;
use crate::lsp::{
    convert::{markup::without_links, to_proto},
    server::Server,
    workspace::document::{FoundFills, OpenDocument},
};

/// How many candidates are tried between updates of the progress bar. It is a
/// power of two, because the search calls back at multiples of a smaller one.
const CANDIDATES_PER_REPORT: u64 = 1 << 14;

/// How many fills get a button. More do not fit in an editor's message.
const MAX_BUTTONS: usize = 3;

/// A search for the fills of one hole, in one version of a document.
pub struct FillSearch {
    pub server: Server,
    pub document: Arc<OpenDocument>,
    /// The version of the text that is searched.
    pub analysis: Arc<Analysis>,
    /// The index of the hole in that version.
    pub hole: usize,
}

impl FillSearch {
    /// Searches, and offers what was found. This may await the user, so it
    /// needs its own task.
    pub async fn run(self) {
        let Some(found) = self.search().await else { return };

        // Fills for an older text would land in the wrong place.
        if self.document.version() != self.analysis.version {
            return;
        }
        self.document.keep_found_fills(FoundFills {
            version: self.analysis.version,
            hole: self.hole,
            actions: found.suggestions.iter().map(Suggestion::action).collect(),
        });
        self.offer(&found).await;
    }

    /// Waits for the search. Returns None if its thread could not be started,
    /// or has panicked.
    async fn search(&self) -> Option<Suggestions> {
        let is_cancelled = Arc::new(AtomicBool::new(false));
        let cancel_flag = is_cancelled.clone();
        let progress_bar =
            self.server.peer.show_progress("Searching for fills", move || {
                cancel_flag.store(true, Ordering::Relaxed);
            });

        // This closure owns the bar, which therefore ends with the search.
        let document = self.document.clone();
        let version = self.analysis.version;
        let should_go_on = move |tried: u64| {
            if tried.is_multiple_of(CANDIDATES_PER_REPORT) {
                progress_bar.report(counted(tried, "candidate"));
            }
            !is_cancelled.load(Ordering::Relaxed) && document.version() == version
        };

        let time = Duration::from_secs(self.server.workspace.settings().suggest_seconds);
        let thread =
            suggest::start(self.analysis.clone(), self.hole, time, should_go_on).ok()?;

        // Joining blocks, which the thread of the handlers must never do.
        let joined = tokio::task::spawn_blocking(|| thread.join()).await.ok()?;
        joined.ok()
    }

    /// Tells the user what was found, and applies the fill that they pick.
    async fn offer(&self, found: &Suggestions) {
        let peer = &self.server.peer;
        if found.suggestions.is_empty() {
            peer.outbox.show_message(MessageType::INFO, &found.message);
            return;
        }

        let profile = peer.profile();
        let can_offer_buttons = profile.shows_choices && profile.applies_edits;
        if !can_offer_buttons {
            let message = format!(
                "{} The hole's code actions now offer the best fills.",
                found.message
            );
            peer.outbox.show_message(MessageType::INFO, &message);
            return;
        }

        if let Some(chosen) = self.ask_user(found).await {
            let edits =
                to_proto::edits(&self.analysis, std::slice::from_ref(&chosen.edit));
            let version = self.analysis.version;
            apply_edits(peer.clone(), self.document.clone(), version, edits).await;
        }
    }

    /// Shows the best fills as buttons. Returns None if none is pressed.
    async fn ask_user<'a>(&self, found: &'a Suggestions) -> Option<&'a Suggestion> {
        let best = || found.suggestions.iter().take(MAX_BUTTONS);
        let buttons = best().map(button).collect();
        let message = without_links(&found.message);

        let client = &self.server.peer.client;
        let answer =
            client.show_message_request(MessageType::INFO, message, Some(buttons));
        let Ok(Some(pressed)) = answer.await else { return None };
        best().find(|fill| button(fill).title == pressed.title)
    }
}

fn button(fill: &Suggestion) -> MessageActionItem {
    MessageActionItem {
        title: inert(&fill.text).into(),
        properties: Default::default(),
    }
}
