//! Filbert's own requests about calls, and the moves among them.
//!
//! What a request shows at the cursor comes at once, and may have gaps that a
//! later overview prompts the client to fill. What the user has asked for by a
//! click or a key is waited for.

use std::time::Duration;

use filbert_ide::{
    Live, Wait,
    calls::{self, Arrival, CallInspection, CallPage, Coverage, Destination, Skipped},
};
use serde::Deserialize;
use tower_lsp::{
    jsonrpc::{Error, Result},
    lsp_types::{Position, Range, ShowDocumentParams},
};

use super::extensions::{NoFields, Params};
use crate::lsp::{
    convert::from_proto, server::Server, workspace::document::OpenDocument,
};

/// How long what is shown at the cursor waits for calls, so that an inspector
/// does not blink for a rerun that is nearly done.
const CURSOR_PATIENCE: Duration = Duration::from_millis(50);

/// `filbert/calls` gives the value at the cursor, and the calls of the function
/// there.
pub async fn inspect(
    server: &Server,
    params: Params<NoFields>,
) -> Result<CallInspection> {
    let document = server.workspace.document(&params.text_document.uri)?;
    let answer = document.inspect_calls(Wait::Outcome, CURSOR_PATIENCE, move |live| {
        calls::inspect(live, from_proto::offset(live.analysis, params.position))
    });
    answer.await
}

/// The fields of `filbert/skipped`.
#[derive(Deserialize)]
pub struct SkippedFields {
    /// The lines in view.
    range: Range,
}

/// `filbert/skipped` gives the code that the selected calls did not run.
pub async fn skipped(server: &Server, params: Params<SkippedFields>) -> Result<Skipped> {
    let document = server.workspace.document(&params.text_document.uri)?;
    let answer = document.inspect_calls(Wait::Outcome, CURSOR_PATIENCE, move |live| {
        calls::skipped(live, from_proto::range(live.analysis, params.own.range))
    });
    answer.await
}

/// `filbert/coverage` gives the functions and the branches that tests reach.
pub async fn coverage(server: &Server, params: Params<NoFields>) -> Result<Coverage> {
    let document = server.workspace.document(&params.text_document.uri)?;
    document.trace(Wait::Finish, calls::coverage).await
}

/// The fields of `filbert/callTree`.
#[derive(Deserialize)]
pub struct TreeFields {
    /// The id of the call to open. Without one, the items are listed.
    call: Option<String>,
    /// The index of the first call on the page.
    #[serde(default)]
    start: u64,
}

/// `filbert/callTree` gives a page of the calls that one call makes.
pub async fn tree(server: &Server, params: Params<TreeFields>) -> Result<CallPage> {
    let document = server.workspace.document(&params.text_document.uri)?;
    let TreeFields { call, start } = params.own;
    let page = document
        .trace(Wait::Outcome, move |live| calls::call_page(live, call.as_deref(), start));
    page.await?.map_err(Error::invalid_params)
}

/// The fields of `filbert/selectCall`.
#[derive(Deserialize)]
pub struct SelectFields {
    /// The version of the text that a call's id is from. The default is the
    /// current one.
    version: Option<i32>,
    #[serde(flatten)]
    destination: Destination,
}

/// `filbert/selectCall` moves the focus, and describes where it has got to.
pub async fn select(server: &Server, params: Params<SelectFields>) -> Result<Arrival> {
    let document = server.workspace.document(&params.text_document.uri)?;
    let version = params.own.version.unwrap_or(document.version());
    go(&document, version, params.position, params.own.destination).await
}

/// Moves the focus from a cursor, unless the text is no longer `version`.
pub(super) async fn go(
    document: &OpenDocument,
    version: i32,
    cursor: Position,
    destination: Destination,
) -> Result<Arrival> {
    let arrival = document.select_call(move |live: Live| {
        if live.analysis.version != version {
            return Ok(Err(Error::content_modified()));
        }
        let offset = from_proto::offset(live.analysis, cursor);
        Ok(calls::go(live, offset, &destination)?.map_err(Error::invalid_params))
    });
    arrival.await?
}

/// Puts the editor's cursor where a move has arrived, if the editor allows
/// that.
pub(super) fn move_cursor(server: &Server, document: &OpenDocument, arrival: &Arrival) {
    let Some(span) = arrival.range.filter(|_| server.shows_documents()) else {
        return;
    };
    let cursor = Position::new(span.start.line, span.start.character);
    let params = ShowDocumentParams {
        uri: document.uri.clone(),
        external: None,
        take_focus: Some(true),
        selection: Some(Range::new(cursor, cursor)),
    };
    let client = server.peer.client.clone();
    tokio::spawn(async move { client.show_document(params).await });
}
