//! The requests that lead from a name to its definition and to its uses.
//!
//! A program is a single file, so every answer is in the document asked about.

use filbert_ide::{Analysis, TextRange, TextSize, navigation};
use tower_lsp::{
    jsonrpc::Result,
    lsp_types::{
        DocumentHighlight, DocumentHighlightKind, DocumentHighlightParams,
        GotoDefinitionParams, GotoDefinitionResponse, Location, ReferenceParams,
    },
};

use crate::lsp::{convert::to_proto, server::Server};

/// Where the name at the cursor is defined.
pub async fn definition(
    server: &Server,
    params: GotoDefinitionParams,
) -> Result<Option<GotoDefinitionResponse>> {
    go_to(server, params, navigation::definition).await
}

/// Where the type of what is at the cursor is defined.
pub async fn type_definition(
    server: &Server,
    params: GotoDefinitionParams,
) -> Result<Option<GotoDefinitionResponse>> {
    go_to(server, params, navigation::type_definition).await
}

/// The one location that `find_target` gives for the cursor, if it gives any.
async fn go_to(
    server: &Server,
    params: GotoDefinitionParams,
    find_target: fn(&Analysis, TextSize) -> Option<TextRange>,
) -> Result<Option<GotoDefinitionResponse>> {
    let cursor = params.text_document_position_params;
    let uri = cursor.text_document.uri.clone();

    let answer = server.workspace.analyze_at(cursor, move |analysis, offset| {
        let target = find_target(analysis, offset)?;
        Some(GotoDefinitionResponse::Scalar(to_proto::location(analysis, &uri, target)))
    });
    answer.await
}

/// The uses of the name at the cursor, after its definition if that is wanted.
pub async fn references(
    server: &Server,
    params: ReferenceParams,
) -> Result<Option<Vec<Location>>> {
    let cursor = params.text_document_position;
    let uri = cursor.text_document.uri.clone();
    let wants_definition = params.context.include_declaration;

    let answer = server.workspace.analyze_at(cursor, move |analysis, offset| {
        let (definition, uses) = navigation::references(analysis, offset);
        let definition = definition.filter(|_| wants_definition);
        let ranges = definition.into_iter().chain(uses);
        ranges
            .map(|range| to_proto::location(analysis, &uri, range))
            .collect()
    });
    answer.await.map(Some)
}

/// The occurrences of the name at the cursor. Its definition counts as a write,
/// and each use as a read.
pub async fn highlights(
    server: &Server,
    params: DocumentHighlightParams,
) -> Result<Option<Vec<DocumentHighlight>>> {
    let cursor = params.text_document_position_params;

    let answer = server.workspace.analyze_at(cursor, |analysis, offset| {
        let (definition, uses) = navigation::references(analysis, offset);
        let mut highlights = Vec::new();
        if let Some(range) = definition {
            highlights.push(highlight(analysis, range, DocumentHighlightKind::WRITE));
        }
        for range in uses {
            highlights.push(highlight(analysis, range, DocumentHighlightKind::READ));
        }
        highlights
    });
    answer.await.map(Some)
}

fn highlight(
    analysis: &Analysis,
    range: TextRange,
    kind: DocumentHighlightKind,
) -> DocumentHighlight {
    DocumentHighlight {
        range: to_proto::range(analysis, range),
        kind: Some(kind),
    }
}
