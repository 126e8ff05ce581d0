//! Tells the client what the threads of one document find out.
//!
//! The analyzer reports the diagnostics of the text, and the evaluator those of
//! the run. But each publication replaces all of a document's diagnostics, so
//! the newest list of each kind is kept here, and the two are published
//! together when they are for the same version.

use std::sync::{Arc, Mutex};

use filbert_ide::{Analysis, Event, Live, calls, diagnostics, text::counted};
use serde_json::json;
use tower_lsp::lsp_types::{Diagnostic, PublishDiagnosticsParams, Url};

use crate::lsp::{
    convert::to_proto,
    lock::lock,
    peer::{Peer, progress::ProgressBar},
};

/// How many diagnostics are published of each kind: those of the text, of the
/// holes, and of the run. More would slow the editor, and help nobody.
const MAX_PUBLISHED: usize = 500;

/// Listens to the threads of one document, and passes their news on.
pub struct Publisher {
    peer: Arc<Peer>,
    uri: Url,
    /// What the cancel button of the progress bar does.
    cancel_evaluation: Arc<dyn Fn() + Send + Sync>,
    /// Stays locked while diagnostics are posted, so that the two threads
    /// cannot post an older list after a newer one.
    state: Mutex<PublisherState>,
}

#[derive(Default)]
struct PublisherState {
    /// The newest diagnostics of the text and its holes, once there are any.
    of_text: Option<VersionedDiagnostics>,
    /// The newest diagnostics of the run. The threads report in either order,
    /// so their version may be older or newer than that of the text's.
    of_run: VersionedDiagnostics,
    /// The bar that is shown while a long evaluation goes on.
    progress_bar: Option<ProgressBar>,
    /// Whether the document is closed. Its threads may yet report for a while.
    is_closed: bool,
}

/// Diagnostics, with the version of the text that they are about.
#[derive(Default)]
struct VersionedDiagnostics {
    version: i32,
    diagnostics: Vec<Diagnostic>,
}

impl VersionedDiagnostics {
    /// The diagnostics if they are about this version, and otherwise none.
    fn about(&self, version: i32) -> &[Diagnostic] {
        if self.version == version { &self.diagnostics } else { &[] }
    }
}

impl Publisher {
    /// A publisher for the document at `uri`, which has heard nothing yet.
    pub fn new(
        peer: Arc<Peer>,
        uri: Url,
        cancel_evaluation: Arc<dyn Fn() + Send + Sync>,
    ) -> Self {
        Self {
            peer,
            uri,
            cancel_evaluation,
            state: Mutex::default(),
        }
    }

    /// Passes an event on to the client. This runs on the reporting thread.
    pub fn handle(&self, event: Event) {
        match event {
            Event::Analyzed(analysis) => self.update_text_diagnostics(analysis),
            Event::Evaluated(live) => {
                self.update_run_diagnostics(live);
                self.announce_values(live);
            }
            Event::Running(steps) => self.report_progress(steps),
            Event::Stopped => lock(&self.state).progress_bar = None,
        }
    }

    /// Takes back the diagnostics and the progress bar of a closed document.
    pub fn close(&self) {
        let mut state = lock(&self.state);
        *state = PublisherState { is_closed: true, ..PublisherState::default() };
        let nothing = PublishDiagnosticsParams::new(self.uri.clone(), Vec::new(), None);
        self.peer.outbox.publish_diagnostics(nothing);
    }

    fn update_text_diagnostics(&self, analysis: &Analysis) {
        let of_holes = diagnostics::of_holes(analysis).take(MAX_PUBLISHED).collect();
        let mut diagnostics = self.convert(analysis, diagnostics::of_text(analysis));
        diagnostics.extend(self.convert(analysis, of_holes));

        let mut state = lock(&self.state);
        state.of_text =
            Some(VersionedDiagnostics { version: analysis.version, diagnostics });
        self.publish(&state);
    }

    fn update_run_diagnostics(&self, live: Live) {
        let version = live.analysis.version;
        let found = diagnostics::of_intended_run(live.analysis, live.outcome);

        // A cause that is pending is added when the evaluator reports again.
        let profile = self.peer.profile();
        let explain = |found: diagnostics::Diagnostic| {
            let cause = calls::cause(live.outcome, &found).unwrap_or_default();
            to_proto::caused_diagnostic(live.analysis, &self.uri, found, &cause, profile)
        };
        let diagnostics: Vec<_> = gravest(found).into_iter().map(explain).collect();

        let mut state = lock(&self.state);
        let has_changed = state.of_run.about(version) != diagnostics;
        state.of_run = VersionedDiagnostics { version, diagnostics };

        // An unchanged list needs no publication. If the analyzer has yet to
        // report this version, it will publish both lists then. If it is
        // further on, this list is out of date.
        let matches_text =
            state.of_text.as_ref().is_some_and(|text| text.version == version);
        if has_changed && matches_text {
            self.publish(&state);
        }
    }

    /// Publishes the diagnostics of the newest text, with those of its run.
    fn publish(&self, state: &PublisherState) {
        if state.is_closed {
            return;
        }
        let Some(of_text) = &state.of_text else { return };

        let version = of_text.version;
        let all = [&of_text.diagnostics, state.of_run.about(version)].concat();
        let params = PublishDiagnosticsParams::new(self.uri.clone(), all, Some(version));
        self.peer.outbox.publish_diagnostics(params);
    }

    /// Converts up to [`MAX_PUBLISHED`] diagnostics to the protocol's type.
    fn convert(
        &self,
        analysis: &Analysis,
        found: Vec<diagnostics::Diagnostic>,
    ) -> Vec<Diagnostic> {
        let profile = self.peer.profile();
        gravest(found)
            .into_iter()
            .map(|diagnostic| to_proto::diagnostic(analysis, diagnostic, profile))
            .collect()
    }

    /// Lets the client know that values have changed, in each way that it can
    /// be told.
    fn announce_values(&self, live: Live) {
        let profile = self.peer.profile();
        let outbox = &self.peer.outbox;
        let is_open = !lock(&self.state).is_closed;

        if profile.refreshes_hints {
            outbox.refresh_hints();
        }
        if profile.refreshes_lenses {
            outbox.refresh_lenses();
        }
        if profile.wants_overview && is_open {
            outbox.send_overview(json!({"uri": self.uri, "overview": live.overview()}));
        }
    }

    /// Shows the steps taken so far. The first report brings up the bar.
    fn report_progress(&self, steps: u64) {
        let mut state = lock(&self.state);
        let bar = state.progress_bar.get_or_insert_with(|| {
            let cancel = self.cancel_evaluation.clone();
            self.peer.show_progress("Evaluating", move || cancel())
        });
        bar.report(counted(steps, "step"));
    }
}

/// At most [`MAX_PUBLISHED`] of some diagnostics.
fn gravest(mut found: Vec<diagnostics::Diagnostic>) -> Vec<diagnostics::Diagnostic> {
    if found.len() > MAX_PUBLISHED {
        // Errors sort first, so they are the last to be left out.
        found.sort_by_key(|diagnostic| diagnostic.severity);
        found.truncate(MAX_PUBLISHED);
    }
    found
}
