//! Everything that the server remembers between messages.

use std::sync::Arc;

use tower_lsp::Client;

use super::{peer::Peer, scratch::ScratchFiles, workspace::Workspace};

/// The state that each handler is given. A clone shares it, for a task that
/// outlives its request.
#[derive(Clone)]
pub struct Server {
    /// The editor at the other end.
    pub peer: Arc<Peer>,
    /// The open documents and the settings.
    pub workspace: Arc<Workspace>,
    /// The files that "Show steps" opens.
    pub scratch: Arc<ScratchFiles>,
}

impl Server {
    /// A server with no documents. Must be called inside the async runtime.
    pub fn new(client: Client) -> Self {
        let peer = Arc::new(Peer::new(client));
        let workspace = Arc::new(Workspace::new(peer.clone()));
        Self { peer, workspace, scratch: Arc::default() }
    }

    /// Whether the editor opens a file, or goes to a place, when it is asked
    /// to.
    pub fn shows_documents(&self) -> bool {
        self.peer.profile().shows_documents
            || self.workspace.call_settings().editor_shows_documents
    }
}
