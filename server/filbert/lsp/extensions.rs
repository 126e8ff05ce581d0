//! The methods under `filbert/`. `docs/protocol.md` describes them.

use filbert_ide::{
    Analysis, Live, Wait,
    inspector::{Expansion, Inspection, InstanceRef, Root},
    preview::{self, Preview},
    report::Report,
};
use serde::{Deserialize, Serialize};
use tower_lsp::{
    jsonrpc::Result,
    lsp_types::{Position, TextDocumentIdentifier},
};

use super::{Server, to_proto::offset};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Params<T> {
    text_document: TextDocumentIdentifier,
    #[serde(default)]
    position: Position,
    #[serde(flatten)]
    rest: T,
}

#[derive(Deserialize)]
pub struct Nothing {}

#[derive(Deserialize)]
pub struct Watches {
    #[serde(default)]
    watches: Vec<String>,
}

#[derive(Deserialize)]
pub struct Part {
    root: Root,
    #[serde(default)]
    path: Vec<usize>,
    #[serde(default)]
    start: usize,
}

/// An instance, or else a step from the selected one of the hole nearest the position.
#[derive(Deserialize)]
pub struct Move {
    version: Option<i32>,
    instance: Option<InstanceRef>,
    #[serde(default)]
    step: i32,
}

#[derive(Deserialize)]
pub struct Fill {
    text: String,
}

#[derive(Serialize)]
pub struct Versioned {
    version: i32,
    #[serde(flatten)]
    report: Report,
}

impl Server {
    pub async fn report(&self, params: Params<Nothing>) -> Result<Versioned> {
        let report = |live: Live| Versioned {
            version: live.analysis.version,
            report: Report::new(live.analysis, live.outcome),
        };
        self.document(&params.text_document.uri)?
            .inspect(Wait::Finish, report)
            .await
    }

    pub async fn inspect(
        &self,
        Params { text_document, position, rest }: Params<Watches>,
    ) -> Result<Inspection> {
        self.document(&text_document.uri)?
            .inspect(Wait::Outcome, move |live| {
                live.inspect(offset(live.analysis, position), &rest.watches)
            })
            .await
    }

    pub async fn expand(
        &self,
        Params { text_document, position, rest }: Params<Part>,
    ) -> Result<Option<Expansion>> {
        self.document(&text_document.uri)?
            .inspect(Wait::Outcome, move |live| {
                live.expand(
                    offset(live.analysis, position),
                    &rest.root,
                    &rest.path,
                    rest.start,
                )
            })
            .await
    }

    pub async fn select(
        &self,
        Params { text_document, position, rest }: Params<Move>,
    ) -> Result<Option<String>> {
        let document = self.document(&text_document.uri)?;
        let choose = move |live: Live| {
            rest.instance
                .or_else(|| live.neighbour(offset(live.analysis, position), rest.step))
        };
        document
            .select(rest.version.unwrap_or(document.version()), choose)
            .await
    }

    pub async fn preview_fill(
        &self,
        Params { text_document, position, rest }: Params<Fill>,
    ) -> Result<Option<Preview>> {
        let document = self.document(&text_document.uri)?;
        let (sender, answer) = tokio::sync::oneshot::channel();
        let analysis = document.analyze(std::sync::Arc::<Analysis>::clone).await?;
        document.live.try_out(move |session| {
            drop(sender.send(preview::fill(
                &analysis,
                session,
                offset(&analysis, position),
                &rest.text,
            )))
        });
        super::documents::received(answer).await
    }
}
