//! The requests that help to write text: completion, signature help, renaming
//! and formatting.

use std::time::Duration;

use filbert_ide::{self as ide, Analysis, Live};
use tower_lsp::{
    jsonrpc::{Error, ErrorCode, Result},
    lsp_types::{
        CompletionParams, CompletionResponse, DocumentFormattingParams,
        PrepareRenameResponse, RenameParams, SignatureHelp, SignatureHelpParams,
        TextDocumentPositionParams, TextEdit, WorkspaceEdit,
    },
};

use crate::lsp::{
    convert::{from_proto, markup::without_links, signature, to_proto},
    server::Server,
};

/// The protocol's `RequestFailed`, for which tower-lsp has no name.
const REQUEST_FAILED: ErrorCode = ErrorCode::ServerError(-32803);

/// What could be typed at the cursor, with values if those come soon.
pub async fn completion(
    server: &Server,
    params: CompletionParams,
) -> Result<Option<CompletionResponse>> {
    let cursor = params.text_document_position;
    let document = server.workspace.document(&cursor.text_document.uri)?;
    let profile = server.peer.profile();

    let question = move |analysis: &Analysis, live: Option<Live>| {
        let offset = from_proto::offset(analysis, cursor.position);
        let found = ide::completion::complete(analysis, live, offset);
        to_proto::completions(analysis, found, offset, profile)
    };
    let list = document.consult(Duration::ZERO, question).await?;
    Ok(Some(CompletionResponse::List(list)))
}

/// The signature of the function whose argument the cursor is in.
pub async fn signature_help(
    server: &Server,
    params: SignatureHelpParams,
) -> Result<Option<SignatureHelp>> {
    let cursor = params.text_document_position_params;
    let found = server.workspace.analyze_at(cursor, ide::signature::signature).await?;
    Ok(found.map(|found| signature::signature_help(found, server.peer.profile())))
}

/// The range of the name at the cursor, or the reason it cannot be renamed.
pub async fn prepare_rename(
    server: &Server,
    cursor: TextDocumentPositionParams,
) -> Result<Option<PrepareRenameResponse>> {
    let answer = server.workspace.analyze_at(cursor, |analysis, offset| {
        let name = ide::rename::prepare(analysis, offset).map_err(refusal)?;
        Ok(Some(PrepareRenameResponse::Range(to_proto::range(analysis, name))))
    });
    answer.await?
}

/// The edits that rename the name at the cursor, or the reason there are none.
pub async fn rename(
    server: &Server,
    params: RenameParams,
) -> Result<Option<WorkspaceEdit>> {
    let cursor = params.text_document_position;
    let uri = cursor.text_document.uri;
    let document = server.workspace.document(&uri)?;
    let profile = server.peer.profile();

    let answer = document.analyze(move |analysis| {
        let offset = from_proto::offset(analysis, cursor.position);
        let edits =
            ide::rename::rename(analysis, offset, &params.new_name).map_err(refusal)?;
        let edits = to_proto::edits(analysis, &edits);
        Ok(Some(to_proto::workspace_edit(&uri, analysis.version, edits, profile)))
    });
    document.unless_edited(answer).await?
}

/// The edits that format a document.
pub async fn format(
    server: &Server,
    params: DocumentFormattingParams,
) -> Result<Option<Vec<TextEdit>>> {
    let document = server.workspace.document(&params.text_document.uri)?;
    let answer = document.analyze(|analysis| {
        let edits = ide::format::format(&analysis.program.file);
        Some(to_proto::edits(analysis, &edits))
    });
    document.unless_edited(answer).await
}

/// An error whose message the editor shows to the user.
fn refusal(message: String) -> Error {
    Error {
        code: REQUEST_FAILED,
        message: without_links(&message).into(),
        data: None,
    }
}
