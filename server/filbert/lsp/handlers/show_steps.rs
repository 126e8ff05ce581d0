//! Shows a reduction sequence. The protocol has no way to show a long text, so
//! the steps are written to a temporary file, which the editor opens.

use tower_lsp::lsp_types::{MessageType, ShowDocumentParams, Url};

use crate::lsp::server::Server;

/// Saves the steps and has the editor open them, or else tells the user where
/// they are. The error is a message for the user.
pub fn show_steps(server: &Server, steps: &str) -> Result<(), String> {
    let path = server
        .scratch
        .write("steps.txt", steps)
        .map_err(|error| format!("The steps cannot be saved: {error}"))?;

    if server.shows_documents()
        && let Ok(uri) = Url::from_file_path(&path)
    {
        let client = server.peer.client.clone();
        let params = ShowDocumentParams {
            uri,
            external: None,
            // An editor that keeps the focus on the source puts this beside it.
            take_focus: Some(false),
            selection: None,
        };
        tokio::spawn(async move { client.show_document(params).await });
    } else {
        let message = format!("The steps are in {}", path.display());
        server.peer.outbox.show_message(MessageType::INFO, &message);
    }
    Ok(())
}
