//! The server's one command, `filbert.act`, and the argument that it takes.
//!
//! A code action or a lens carries the command to the editor, which sends it
//! back when the user picks it. The argument says what is to be done:
//!
//! ```json
//! {"uri": "file:///a.hz", "version": 7, "command": "continue", "item": 2}
//! ```

use filbert_ide::{actions, calls::Destination, text::inert};
use serde::{Deserialize, Serialize};
use serde_json::json;
use tower_lsp::{
    jsonrpc::{Error, Result},
    lsp_types::{Command, ExecuteCommandParams, Position, TextEdit, Url},
};

/// The name of the command.
pub const COMMAND: &str = "filbert.act";

/// The one argument of [`COMMAND`].
#[derive(Serialize, Deserialize)]
pub struct Invocation {
    /// The document to act on.
    pub uri: Url,
    /// The version of the text that the command was made for. It is refused for
    /// any other. None if it suits every version.
    pub version: Option<i32>,
    #[serde(flatten)]
    pub effect: InvokedEffect,
}

/// What an [`Invocation`] asks the server to do.
#[derive(Serialize, Deserialize)]
#[serde(untagged)]
pub enum InvokedEffect {
    /// Evaluate, search, or move among instances.
    Perform(actions::Command),
    /// Move among calls.
    Go(CallCommand),
    /// Ask the client to apply edits. This is how a fill reaches a client whose
    /// code actions can only be commands.
    Apply { edits: Vec<TextEdit> },
}

/// A command about calls.
#[derive(Serialize, Deserialize)]
#[serde(tag = "command", rename_all = "camelCase", rename_all_fields = "camelCase")]
pub enum CallCommand {
    /// Moves the focus, as `filbert/selectCall` does.
    SelectCall {
        /// The cursor that a move starts from.
        position: Position,
        #[serde(flatten)]
        destination: Destination,
        /// Whether the editor is asked to put its cursor where the move
        /// arrives.
        #[serde(default)]
        moves_cursor: bool,
    },
}

impl Invocation {
    /// Wraps the invocation as a command, which the editor shows by its title.
    pub fn into_command(self, title: &str) -> Command {
        Command::new(inert(title).into(), COMMAND.into(), Some(vec![json!(self)]))
    }

    /// Unwraps the invocation from a command that the editor has sent.
    pub fn from_params(params: ExecuteCommandParams) -> Result<Self> {
        let ExecuteCommandParams { command, arguments, .. } = params;
        if command == COMMAND
            && let Some(argument) = arguments.into_iter().next()
            && let Ok(invocation) = serde_json::from_value(argument)
        {
            return Ok(invocation);
        }
        let message = format!("Filbert has no command {command} with these arguments.");
        Err(Error::invalid_params(message))
    }
}
