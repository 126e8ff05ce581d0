//! Carries out the command of a code action or a lens that the user picked.
//!
//! What a command has to say is shown as a message, since editors ignore its
//! result. Work that needs the client's answer goes on in a task of its own,
//! after the command has returned.

use std::{sync::Arc, time::Duration};

use filbert_ide::{self as ide, Span, Wait, actions::Command};
use serde_json::Value as Json;
use tower_lsp::{
    jsonrpc::Result,
    lsp_types::{ExecuteCommandParams, MessageType},
};

use super::{
    apply_edits::apply_edits, calls, fill_search::FillSearch, show_steps::show_steps,
};
use crate::lsp::{
    invocation::{CallCommand, Invocation, InvokedEffect},
    server::Server,
    workspace::document::OpenDocument,
};

/// What the user is told of a command whose positions are out of date.
const STALE_COMMAND: &str =
    "The text has changed since that action was offered. Ask for it again.";

/// How long a command waits for the values of local variables in a call. Some
/// editors give up on a request after twice that.
const CALLS_PATIENCE: Duration = Duration::from_secs(10);

/// Carries out `filbert.act`. If that ends in a message to the user, the
/// message is also the result.
pub async fn execute(
    server: &Server,
    params: ExecuteCommandParams,
) -> Result<Option<Json>> {
    let invocation = Invocation::from_params(params)?;
    let document = server.workspace.document(&invocation.uri)?;

    let is_stale = invocation
        .version
        .is_some_and(|version| version != document.version());

    // A client with an inspector of its own shows a move there. A pop-up at
    // each step would be in the way.
    let is_move = matches!(
        invocation.effect,
        InvokedEffect::Go(_) | InvokedEffect::Perform(Command::Select { .. })
    );
    let is_quiet = is_move && !is_stale && server.peer.profile().wants_overview;
    let kind = if is_quiet { MessageType::LOG } else { MessageType::INFO };

    let message = if is_stale {
        Some(STALE_COMMAND.into())
    } else {
        carry_out(server, document, invocation.effect).await?
    };

    if let Some(message) = &message {
        server.peer.outbox.show_message(kind, message);
    }
    Ok(message.map(Json::String))
}

/// Acts on the document as it is now. Returns a message for the user, if any.
async fn carry_out(
    server: &Server,
    document: Arc<OpenDocument>,
    effect: InvokedEffect,
) -> Result<Option<String>> {
    let version = document.version();
    let command = match effect {
        InvokedEffect::Perform(command) => command,
        InvokedEffect::Go(CallCommand::SelectCall {
            position,
            destination,
            moves_cursor,
        }) => {
            let arrival = calls::go(&document, version, position, destination).await?;
            if moves_cursor {
                calls::move_cursor(server, &document, &arrival);
            }
            return Ok(Some(arrival.message));
        }
        InvokedEffect::Apply { edits } => {
            tokio::spawn(apply_edits(server.peer.clone(), document, version, edits));
            return Ok(None);
        }
    };

    match command {
        Command::Evaluate { range } => evaluate(&document, range).await.map(Some),
        Command::Select { instance } => {
            document.select(version, move |_| Some(instance)).await
        }
        Command::Continue { item } => {
            document.control(move |session| session.continue_items(item));
            Ok(None)
        }
        Command::ShowSteps { range, casts } => {
            let steps =
                document.inspect_calls(Wait::Outcome, CALLS_PATIENCE, move |live| {
                    ide::steps::of_selection(live, live.analysis.range(range), casts)
                });
            match document.unless_edited(steps).await? {
                Ok(steps) => Ok(show_steps(server, &steps).err()),
                Err(why_there_are_none) => Ok(Some(why_there_are_none)),
            }
        }
        Command::FillFromTests { hole } => {
            let analysis = document.analyze(Arc::clone).await?;
            let search = FillSearch { server: server.clone(), document, analysis, hole };
            tokio::spawn(search.run());
            Ok(None)
        }
    }
}

/// Describes the value of a selection, or of the program if that is empty.
async fn evaluate(document: &OpenDocument, selection: Span) -> Result<String> {
    // The program's result needs every item. A selection should not have to
    // wait for a slow item elsewhere.
    let is_whole_program = selection.start == selection.end;
    let wait = if is_whole_program { Wait::Finish } else { Wait::Outcome };

    let answer = document.inspect_calls(wait, CALLS_PATIENCE, move |live| {
        ide::evaluate::evaluate(live, live.analysis.range(selection))
    });
    document.unless_edited(answer).await
}
