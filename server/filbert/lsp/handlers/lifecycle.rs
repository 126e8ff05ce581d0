//! The messages that keep the server in step with the editor: the handshake,
//! settings, edits, and the cancelling of long work.

use serde_json::Value as Json;
use tower_lsp::lsp_types::{
    ConfigurationItem, DidChangeTextDocumentParams, InitializeParams, InitializeResult,
    ServerInfo, WorkDoneProgressCancelParams,
};

use crate::lsp::{capabilities, convert::from_proto, server::Server};

/// The section of the editor's settings that holds Filbert's.
const SETTINGS_SECTION: &str = "filbert";

/// Learns what the client can do and its first settings, and says what the
/// server can do.
pub fn initialize(server: &Server, params: InitializeParams) -> InitializeResult {
    server.peer.learn_capabilities(&params.capabilities);
    server
        .workspace
        .configure(&params.initialization_options.unwrap_or_default());

    InitializeResult {
        capabilities: capabilities::offered_to(server.peer.profile()),
        server_info: Some(ServerInfo {
            name: "filbert".into(),
            version: Some(env!("CARGO_PKG_VERSION").into()),
        }),
    }
}

/// Asks for the settings, now that the server may send requests.
pub fn initialized(server: &Server) {
    if server.peer.profile().has_configuration {
        tokio::spawn(fetch_settings(server.clone()));
    }
}

/// Acts on the news that settings have changed. Some clients send the settings
/// along, and others expect to be asked for them.
pub fn update_settings(server: &Server, sent: &Json) {
    if sent.get(SETTINGS_SECTION).is_some() {
        server.workspace.configure(sent);
    } else if server.peer.profile().has_configuration {
        tokio::spawn(fetch_settings(server.clone()));
    } else if has_entries(sent) {
        // The client cannot be asked, so this is taken for the bare section.
        server.workspace.configure(sent);
    }
}

async fn fetch_settings(server: Server) {
    let wanted = ConfigurationItem {
        scope_uri: None,
        section: Some(SETTINGS_SECTION.into()),
    };
    let Ok(sections) = server.peer.client.configuration(vec![wanted]).await else {
        return;
    };

    // An empty answer must not undo the settings that came with `initialize`.
    for section in sections.iter().filter(|section| has_entries(section)) {
        server.workspace.configure(section);
    }
}

fn has_entries(settings: &Json) -> bool {
    settings.as_object().is_some_and(|entries| !entries.is_empty())
}

/// Passes the user's edits on to their document.
pub fn did_change(server: &Server, params: DidChangeTextDocumentParams) {
    let document = params.text_document;
    let changes = params.content_changes.into_iter().map(from_proto::change);
    server
        .workspace
        .edit(&document.uri, document.version, changes.collect());
}

/// Stops the evaluation or the search whose progress bar the user cancelled.
pub async fn cancel_progress(server: &Server, params: WorkDoneProgressCancelParams) {
    server.peer.progress_bars.cancel(&params.token);
}
