//! Tells the client what one document's threads find out.

use std::sync::Mutex;

use filbert_ide::{Analysis, Event, Session, diagnostics, text::counted};
use serde_json::json;
use tower_lsp::lsp_types::{Diagnostic, PublishDiagnosticsParams, Url};

use super::{Server, lock, outbox::Notice, progress::Progress, to_proto};

/// Of each of errors in the text, marks on holes, and errors of the run. No editor draws more.
const PUBLISHED: usize = 500;

pub struct Publisher {
    server: Server,
    uri: Url,
    state: Mutex<State>,
}

/// The two threads report in either order, so each list has its version.
#[derive(Default)]
struct State {
    of_text: Option<(i32, Vec<Diagnostic>)>,
    of_run: (i32, Vec<Diagnostic>),
    progress: Option<Progress>,
    is_closed: bool,
}

impl Publisher {
    pub fn new(server: Server, uri: Url) -> Self {
        Self { server, uri, state: Mutex::default() }
    }

    pub fn close(&self) {
        let mut state = lock(&self.state);
        *state = State { is_closed: true, ..State::default() };
        self.server
            .0
            .outbox
            .post(Notice::Diagnostics(PublishDiagnosticsParams::new(
                self.uri.clone(),
                Vec::new(),
                None,
            )));
    }

    pub fn hear(&self, event: Event) {
        let (outbox, profile) = (&self.server.0.outbox, self.server.profile());
        let convert =
            |analysis: &Analysis, mut found: Vec<diagnostics::Diagnostic>| -> Vec<_> {
                if found.len() > PUBLISHED {
                    found.sort_by_key(|diagnostic| diagnostic.severity);
                }
                found
                    .into_iter()
                    .take(PUBLISHED)
                    .map(|diagnostic| to_proto::diagnostic(analysis, diagnostic, profile))
                    .collect()
            };
        match event {
            Event::Analyzed(analysis) => {
                let lists = [
                    diagnostics::of_text(analysis),
                    diagnostics::of_holes(analysis).take(PUBLISHED).collect(),
                ];
                let found =
                    lists.into_iter().flat_map(|list| convert(analysis, list)).collect();
                let mut state = lock(&self.state);
                state.of_text = Some((analysis.version, found));
                self.publish(&state);
            }
            Event::Evaluated(live) => {
                let (version, found) = (
                    live.analysis.version,
                    convert(live.analysis, diagnostics::of_run(live.outcome)),
                );
                let mut state = lock(&self.state);
                let is_news = if state.of_run.0 == version {
                    state.of_run.1 != found
                } else {
                    !found.is_empty()
                };
                state.of_run = (version, found);
                if is_news
                    && state.of_text.as_ref().is_some_and(|known| known.0 == version)
                {
                    self.publish(&state);
                }
                let is_open = !state.is_closed;
                drop(state);
                if profile.refreshes_hints {
                    outbox.stale_hints.notify_one();
                }
                if profile.refreshes_lenses {
                    outbox.stale_lenses.notify_one();
                }
                if profile.wants_overview && is_open {
                    outbox.post(Notice::Overview(
                        json!({"uri": self.uri, "overview": live.overview()}),
                    ));
                }
            }
            Event::Running(steps) => {
                let (server, uri) = (self.server.clone(), self.uri.clone());
                let cancel = move || {
                    server
                        .document(&uri)
                        .into_iter()
                        .for_each(|document| document.live.control(Session::cancel))
                };
                lock(&self.state)
                    .progress
                    .get_or_insert_with(|| self.server.progress("Evaluating", cancel))
                    .report(counted(steps, "step"));
            }
            Event::Stopped => lock(&self.state).progress = None,
        }
    }

    fn publish(&self, state: &State) {
        let Some((version, of_text)) =
            state.of_text.as_ref().filter(|_| !state.is_closed)
        else {
            return;
        };
        let of_run = state.of_run.1.iter().filter(|_| state.of_run.0 == *version);
        let all = of_text.iter().chain(of_run).cloned().collect();
        self.server
            .0
            .outbox
            .post(Notice::Diagnostics(PublishDiagnosticsParams::new(
                self.uri.clone(),
                all,
                Some(*version),
            )));
    }
}
