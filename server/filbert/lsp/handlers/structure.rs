//! The requests about the structure of the text: symbols, folds, growing
//! selections and semantic tokens. None of them waits for evaluation.

use filbert_ide::{Analysis, outline, text::abbreviates};
use tower_lsp::{jsonrpc::Result, lsp_types::*};

use crate::lsp::{
    convert::{from_proto, semantic_tokens, to_proto},
    server::Server,
};

/// How many symbols a search of the workspace returns. The editor asks again as
/// the user types more of the name.
const MAX_WORKSPACE_SYMBOLS: usize = 1000;

/// The definitions of a document, as a tree if the client takes one.
pub async fn document_symbols(
    server: &Server,
    params: DocumentSymbolParams,
) -> Result<Option<DocumentSymbolResponse>> {
    let uri = params.text_document.uri;
    let document = server.workspace.document(&uri)?;
    let profile = server.peer.profile();

    let answer = document.analyze(move |analysis| {
        let symbols = outline::symbols(analysis);
        if profile.nested_symbols {
            DocumentSymbolResponse::Nested(to_proto::nested_symbols(analysis, symbols))
        } else {
            DocumentSymbolResponse::Flat(to_proto::flat_symbols(analysis, &uri, symbols))
        }
    });
    answer.await.map(Some)
}

/// The definitions, in any open document, whose names the query abbreviates.
pub async fn workspace_symbols(
    server: &Server,
    params: WorkspaceSymbolParams,
) -> Result<Option<Vec<SymbolInformation>>> {
    // All documents are asked before any is awaited, so they work side by side.
    let mut answers = Vec::new();
    for document in server.workspace.documents() {
        let uri = document.uri.clone();
        answers.push(document.analyze(move |analysis| {
            to_proto::flat_symbols(analysis, &uri, outline::symbols(analysis))
        }));
    }
    let answers = futures::future::join_all(answers).await;

    // A document that could not answer is left out.
    let symbols = answers.into_iter().flat_map(Result::unwrap_or_default);
    let matches = symbols.filter(|symbol| abbreviates(&params.query, &symbol.name));
    Ok(Some(matches.take(MAX_WORKSPACE_SYMBOLS).collect()))
}

/// The ranges of lines that can be folded away.
pub async fn folding_ranges(
    server: &Server,
    params: FoldingRangeParams,
) -> Result<Option<Vec<FoldingRange>>> {
    let document = server.workspace.document(&params.text_document.uri)?;
    let folds = document.analyze(|analysis| outline::folds(analysis)).await?;
    Ok(Some(folds.into_iter().map(to_proto::folding_range).collect()))
}

/// For each cursor, the ranges that its selection grows through.
pub async fn selection_ranges(
    server: &Server,
    params: SelectionRangeParams,
) -> Result<Option<Vec<SelectionRange>>> {
    let document = server.workspace.document(&params.text_document.uri)?;
    let answer = document.analyze(move |analysis| {
        // Answers are matched to cursors by index, so it is all or none.
        params
            .positions
            .iter()
            .map(|&cursor| selection_range(analysis, cursor))
            .collect()
    });
    answer.await
}

fn selection_range(analysis: &Analysis, cursor: Position) -> Option<SelectionRange> {
    let offset = from_proto::offset(analysis, cursor);
    to_proto::selection_range(analysis, &outline::selections(analysis, offset))
}

/// The semantic tokens of a whole document.
pub async fn all_tokens(
    server: &Server,
    params: SemanticTokensParams,
) -> Result<Option<SemanticTokensResult>> {
    let document = server.workspace.document(&params.text_document.uri)?;
    let answer = document.analyze(|analysis| {
        semantic_tokens::in_range(analysis, analysis.program.file.range())
    });
    Ok(Some(SemanticTokensResult::Tokens(answer.await?)))
}

/// The semantic tokens of a part of a document.
pub async fn tokens_in_range(
    server: &Server,
    params: SemanticTokensRangeParams,
) -> Result<Option<SemanticTokensRangeResult>> {
    let document = server.workspace.document(&params.text_document.uri)?;
    let answer = document.analyze(move |analysis| {
        semantic_tokens::in_range(analysis, from_proto::range(analysis, params.range))
    });
    Ok(Some(SemanticTokensRangeResult::Tokens(answer.await?)))
}
