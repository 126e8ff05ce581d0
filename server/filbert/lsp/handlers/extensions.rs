//! Filbert's own requests, whose methods start with `filbert/`.
//!
//! They serve what the standard protocol has no room for, such as an inspector
//! of values. `docs/protocol.md` describes them for the authors of clients.

use std::{sync::Arc, time::Duration};

use filbert_ide::{
    Live, Wait,
    inspector::{Expansion, Inspection, InstanceRef, Root},
    preview::{self, Preview},
    report::Report,
};
use serde::{Deserialize, Serialize};
use tower_lsp::{
    jsonrpc::Result,
    lsp_types::{Position, TextDocumentIdentifier},
};

use crate::lsp::{convert::from_proto, server::Server};

/// The parameters of any of these requests: a document, a cursor, and beside
/// them the fields of `T`.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Params<T> {
    pub(super) text_document: TextDocumentIdentifier,
    /// The cursor. If it is left out, it is at the start of the text.
    #[serde(default)]
    pub(super) position: Position,
    /// The fields that only this method has.
    #[serde(flatten)]
    pub(super) own: T,
}

/// The fields of a request that has none of its own.
#[derive(Deserialize)]
pub struct NoFields {}

/// A report, with the version of the text that it is about.
#[derive(Serialize)]
pub struct VersionedReport {
    version: i32,
    #[serde(flatten)]
    report: Report,
}

/// `filbert/report` gives what `filbert run --json` would print, once every
/// item has finished or paused.
pub async fn report(
    server: &Server,
    params: Params<NoFields>,
) -> Result<VersionedReport> {
    let document = server.workspace.document(&params.text_document.uri)?;
    let answer = document.inspect(Wait::Finish, |live| VersionedReport {
        version: live.analysis.version,
        report: Report::new(live.analysis, live.outcome),
    });
    answer.await
}

/// The fields of `filbert/inspect`.
#[derive(Deserialize)]
pub struct InspectFields {
    /// Expressions whose values the user wants to see.
    #[serde(default)]
    watches: Vec<String>,
}

/// The answer to `filbert/inspect`.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct CursorInspection {
    #[serde(flatten)]
    inspection: Inspection,
    /// Whether the hole is in the function, or else the item, at the cursor.
    is_hole_near: bool,
}

/// `filbert/inspect` gives the result, the types at the cursor, and the
/// variables at the nearest hole.
pub async fn inspect(
    server: &Server,
    params: Params<InspectFields>,
) -> Result<CursorInspection> {
    let document = server.workspace.document(&params.text_document.uri)?;
    let answer = document.inspect(Wait::Outcome, move |live| {
        let offset = from_proto::offset(live.analysis, params.position);
        CursorInspection {
            inspection: live.inspect(offset, &params.own.watches),
            is_hole_near: live.is_inspected_hole_near(offset),
        }
    });
    answer.await
}

/// The fields of `filbert/expand`.
#[derive(Deserialize)]
pub struct ExpandFields {
    /// The value in the inspector that the path starts from.
    root: ExpandRoot,
    /// The index of the element or field to enter at each level, down to the
    /// value wanted.
    #[serde(default)]
    path: Vec<usize>,
    /// The index of the first element or field on the page.
    #[serde(default)]
    start: usize,
}

/// The value that `filbert/expand` starts from.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
enum ExpandRoot {
    /// That of the expression or the variable at the cursor.
    Cursor,
    #[serde(untagged)]
    Named(Root),
}

/// `filbert/expand` gives a page of the elements or fields of a value.
pub async fn expand(
    server: &Server,
    params: Params<ExpandFields>,
) -> Result<Option<Expansion>> {
    let document = server.workspace.document(&params.text_document.uri)?;
    let ExpandFields { root, path, start } = params.own;
    let answer = document.inspect_calls(Wait::Outcome, Duration::MAX, move |live| {
        let offset = from_proto::offset(live.analysis, params.position);
        match &root {
            ExpandRoot::Cursor => live.expand_cursor(offset, &path, start),
            ExpandRoot::Named(root) => live.expand(offset, root, &path, start),
        }
    });
    answer.await
}

/// The fields of `filbert/select`.
#[derive(Deserialize)]
pub struct SelectFields {
    /// The version of the text that `instance` is from. The default is the
    /// current one.
    version: Option<i32>,
    /// The instance to select. If there is none, `step` is used.
    instance: Option<InstanceRef>,
    /// How far to move among the instances of the hole nearest the cursor.
    #[serde(default)]
    step: i32,
}

/// `filbert/select` selects an instance of a hole, and describes it.
pub async fn select(
    server: &Server,
    params: Params<SelectFields>,
) -> Result<Option<String>> {
    let document = server.workspace.document(&params.text_document.uri)?;
    let SelectFields { version, instance, step } = params.own;
    let version = version.unwrap_or(document.version());

    let choose = move |live: Live| {
        instance.or_else(|| {
            let offset = from_proto::offset(live.analysis, params.position);
            live.neighbour(offset, step)
        })
    };
    document.select(version, choose).await
}

/// The fields of `filbert/previewFill`.
#[derive(Deserialize)]
pub struct PreviewFillFields {
    /// The expression to try in the hole at the cursor.
    text: String,
}

/// `filbert/previewFill` gives the result that the program would have with a
/// fill, and the edit that makes the fill. The document stays as it is.
pub async fn preview_fill(
    server: &Server,
    params: Params<PreviewFillFields>,
) -> Result<Option<Preview>> {
    let document = server.workspace.document(&params.text_document.uri)?;
    let analysis = document.analyze(Arc::clone).await?;
    let answer = document.borrow_session(move |session| {
        let offset = from_proto::offset(&analysis, params.position);
        preview::fill(&analysis, session, offset, &params.own.text)
    });
    answer.await
}
