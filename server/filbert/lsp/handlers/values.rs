//! The requests that show values in the text: inlay hints, lenses and hovers.

use std::time::Duration;

use filbert_ide::{self as ide, Analysis, Live, Span, TextRange, Wait, actions, outline};
use tower_lsp::{
    jsonrpc::Result,
    lsp_types::{
        CodeLens, CodeLensParams, Hover, HoverParams, InlayHint, InlayHintParams, Url,
    },
};

use crate::lsp::{
    convert::{from_proto, to_proto},
    invocation::{Invocation, InvokedEffect},
    server::Server,
    workspace::document::POP_UP_PATIENCE,
};

/// How long hints wait for the values in calls, if the client will not ask for
/// them again. The result is held up meanwhile.
const HINTS_PATIENCE: Duration = Duration::from_millis(500);

/// The hints on the lines of a range.
pub async fn inlay_hints(
    server: &Server,
    params: InlayHintParams,
) -> Result<Option<Vec<InlayHint>>> {
    let document = server.workspace.document(&params.text_document.uri)?;

    // A client that cannot be told to ask again must not be given hints that
    // will still change.
    let can_refresh = server.peer.profile().refreshes_hints;
    let wait = if can_refresh { Wait::Outcome } else { Wait::Finish };
    let patience = if can_refresh { Duration::ZERO } else { HINTS_PATIENCE };
    let call_settings = server.workspace.call_settings();
    let answer = document.inspect_calls(wait, patience, move |live| {
        let range = from_proto::range(live.analysis, params.range);
        let hints = ide::hints::hints_with(live, call_settings, range);
        to_proto::inlay_hints(live.analysis, &hints)
    });

    // The user did not ask for hints, so is not shown an error about them.
    Ok(answer.await.ok())
}

/// The lenses of a document.
pub async fn code_lenses(
    server: &Server,
    params: CodeLensParams,
) -> Result<Option<Vec<CodeLens>>> {
    let uri = params.text_document.uri;
    let document = server.workspace.document(&uri)?;

    // A client that cannot be told to ask again must not be given lenses that
    // will still change.
    let can_refresh = server.peer.profile().refreshes_lenses;
    let wait = if can_refresh { Wait::Outcome } else { Wait::Finish };
    let answer = document.inspect(wait, move |live| {
        outline::lenses(live)
            .into_iter()
            .map(|(range, title)| code_lens(live.analysis, &uri, range, &title))
            .collect()
    });

    // The user did not ask for lenses, so is not shown an error about them.
    Ok(answer.await.ok())
}

/// A lens that evaluates the whole program when it is clicked.
fn code_lens(analysis: &Analysis, uri: &Url, range: TextRange, title: &str) -> CodeLens {
    // An empty range means the whole program, in any version of the text.
    let evaluate = actions::Command::Evaluate { range: Span::default() };
    let invocation = Invocation {
        uri: uri.clone(),
        version: None,
        effect: InvokedEffect::Perform(evaluate),
    };
    CodeLens {
        range: to_proto::range(analysis, range),
        command: Some(invocation.into_command(title)),
        data: None,
    }
}

/// The type of what is under the cursor, and its value if that comes soon.
pub async fn hover(server: &Server, params: HoverParams) -> Result<Option<Hover>> {
    let cursor = params.text_document_position_params;
    let document = server.workspace.document(&cursor.text_document.uri)?;
    let profile = server.peer.profile();

    let question = move |analysis: &Analysis, live: Option<Live>| {
        let offset = from_proto::offset(analysis, cursor.position);
        let found = ide::hover::hover(analysis, live, offset)?;
        Some(to_proto::hover(analysis, &found, profile))
    };
    document.consult(POP_UP_PATIENCE, question).await
}
