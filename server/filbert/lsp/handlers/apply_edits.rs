//! Asks the editor to change its text, for a fill that comes from a command.

use std::sync::Arc;

use tower_lsp::lsp_types::{MessageType, TextEdit};

use crate::lsp::{convert::to_proto, peer::Peer, workspace::document::OpenDocument};

/// Has the client apply edits that were made for `version`, or warns the user
/// if the text has moved on. Returns whether they were applied. This awaits the
/// client, so it needs its own task.
pub async fn apply_edits(
    peer: Arc<Peer>,
    document: Arc<OpenDocument>,
    version: i32,
    edits: Vec<TextEdit>,
) -> bool {
    // Not every client checks the version of an edit itself.
    if document.version() != version {
        let warning = "The text has changed, so the fill was not applied.";
        peer.outbox.show_message(MessageType::WARNING, warning);
        return false;
    }

    let edit = to_proto::workspace_edit(&document.uri, version, edits, peer.profile());
    peer.client.apply_edit(edit).await.is_ok_and(|answer| answer.applied)
}
