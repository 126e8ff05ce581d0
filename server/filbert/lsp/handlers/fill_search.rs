//! "Fill from tests": searches for fills of a hole, and offers the best.
//!
//! The search has a thread of its own and a progress bar. An edit ends it, as
//! does the bar's cancel button. Its fills are offered as buttons in a message
//! if the client has those. If not, a fill that solves the hole is applied at
//! once. In any case the fills join the hole's code actions.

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

/// Ends the message about a fill that was applied, if it was one of several.
const HOW_TO_GET_OTHERS: &str = " For other fills, undo and open the code actions.";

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
        // A client that has only a status line may show no more of a progress
        // bar than a spinner.
        if !self.server.peer.profile().shows_choices {
            self.tell("Searching for fills…");
        }
        let Some(found) = self.search().await else { return };

        // Fills for an older text would land in the wrong place.
        if self.document.version() != self.analysis.version {
            return;
        }
        self.document.keep_found_fills(FoundFills {
            analysis: self.analysis.clone(),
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

    /// Gets the fills to the user, in the most direct way that the client has.
    async fn offer(&self, found: &Suggestions) {
        let Suggestions { suggestions, message, .. } = found;
        let Some(best) = suggestions.first() else { return self.tell(message) };

        let profile = self.server.peer.profile();
        if profile.applies_edits && profile.shows_choices {
            if let Some(chosen) = self.ask_user(found).await {
                self.apply(chosen).await;
            }
        } else if profile.applies_edits && best.is_solution && self.apply(best).await {
            let others = if suggestions.len() > 1 { HOW_TO_GET_OTHERS } else { "" };
            self.tell(&format!("Filled the hole. {message}{others}"));
        } else {
            self.tell(&format!(
                "{message} Open the hole's code actions to choose a fill."
            ));
        }
    }

    /// Has the client put a fill into the hole, and returns whether it did.
    async fn apply(&self, fill: &Suggestion) -> bool {
        let edits = to_proto::edits(&self.analysis, std::slice::from_ref(&fill.edit));
        let peer = self.server.peer.clone();
        apply_edits(peer, self.document.clone(), self.analysis.version, edits).await
    }

    fn tell(&self, message: &str) {
        self.server.peer.outbox.show_message(MessageType::INFO, message);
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
