//! The standard methods.

use filbert_ide::{self as ide, Analysis, Change, TextSize, Wait, navigation, outline};
use serde_json::Value as Json;
use tower_lsp::{
    LanguageServer,
    jsonrpc::{Error, ErrorCode, Result},
    lsp_types::{request::*, *},
};

use super::{Server, capabilities::Profile, markup, to_proto};

const WORKSPACE_SYMBOLS: usize = 1000;

/// The protocol's `RequestFailed`, whose message editors show.
fn refusal(message: String) -> Error {
    Error {
        code: ErrorCode::ServerError(-32803),
        message: message.into(),
        data: None,
    }
}

impl Server {
    /// Asks about the text at a cursor.
    async fn at<T: Send + 'static>(
        &self,
        at: TextDocumentPositionParams,
        question: impl FnOnce(&Analysis, &Url, TextSize) -> T + Send + 'static,
    ) -> Result<T> {
        let document = self.document(&at.text_document.uri)?;
        document
            .analyze(move |analysis| {
                question(
                    analysis,
                    &at.text_document.uri,
                    to_proto::offset(analysis, at.position),
                )
            })
            .await
    }

    /// Takes settings that the client has sent, or else asks for them.
    fn update_settings(&self, sent: &Json) {
        let says_something =
            |json: &Json| json.as_object().is_some_and(|object| !object.is_empty());
        if sent.get("filbert").is_some()
            || says_something(sent) && !self.profile().has_configuration
        {
            self.configure(sent);
        } else if self.profile().has_configuration {
            let server = self.clone();
            tokio::spawn(async move {
                let answers = server
                    .0
                    .client
                    .configuration(vec![ConfigurationItem {
                        scope_uri: None,
                        section: Some("filbert".into()),
                    }])
                    .await;
                answers
                    .iter()
                    .flatten()
                    .filter(|json| says_something(json))
                    .for_each(|json| server.configure(json));
            });
        }
    }
}

#[tower_lsp::async_trait]
impl LanguageServer for Server {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        let profile = *self.0.profile.get_or_init(|| Profile::new(&params.capabilities));
        self.configure(&params.initialization_options.unwrap_or_default());
        let server_info = Some(ServerInfo {
            name: "filbert".into(),
            version: Some(env!("CARGO_PKG_VERSION").into()),
        });
        Ok(InitializeResult {
            capabilities: profile.server_capabilities(),
            server_info,
        })
    }

    async fn initialized(&self, _: InitializedParams) {
        self.update_settings(&Json::Null);
    }

    async fn shutdown(&self) -> Result<()> {
        Ok(())
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        self.update_settings(&params.settings);
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        self.open(params.text_document);
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        let changes = params.content_changes.into_iter().map(|change| Change {
            span: change.range.map(to_proto::span),
            text: change.text,
        });
        match self.document(&params.text_document.uri) {
            Ok(document) => {
                document.edit(params.text_document.version, changes.collect())
            }
            Err(error) => tracing::warn!("an edit is ignored: {}", error.message),
        }
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        self.close(&params.text_document.uri);
    }

    async fn inlay_hint(
        &self,
        params: InlayHintParams,
    ) -> Result<Option<Vec<InlayHint>>> {
        // A client that cannot be told to ask again must not be given hints that will change.
        let wait =
            if self.profile().refreshes_hints { Wait::Outcome } else { Wait::Finish };
        let answer =
            self.document(&params.text_document.uri)?.inspect(wait, move |live| {
                let hints = ide::hints::hints(
                    live,
                    live.analysis.range(to_proto::span(params.range)),
                );
                Some(to_proto::hints(live.analysis, &hints))
            });
        Ok(answer.await.unwrap_or_default())
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        let (TextDocumentPositionParams { text_document, position }, profile) =
            (params.text_document_position_params, self.profile());
        let question = move |analysis: &Analysis, live: Option<ide::Live>| {
            let hover =
                ide::hover::hover(analysis, live, to_proto::offset(analysis, position))?;
            Some(Hover {
                contents: HoverContents::Markup(markup::content(
                    &hover.blocks,
                    profile.markdown_hover,
                )),
                range: Some(to_proto::range(analysis, hover.range)),
            })
        };
        self.document(&text_document.uri)?.consult(question).await
    }

    async fn code_action(
        &self,
        params: CodeActionParams,
    ) -> Result<Option<CodeActionResponse>> {
        self.actions(params).await.map(Some)
    }

    async fn execute_command(
        &self,
        params: ExecuteCommandParams,
    ) -> Result<Option<Json>> {
        self.execute(params).await
    }

    async fn completion(
        &self,
        params: CompletionParams,
    ) -> Result<Option<CompletionResponse>> {
        let (TextDocumentPositionParams { text_document, position }, profile) =
            (params.text_document_position, self.profile());
        let question = move |analysis: &Analysis, live: Option<ide::Live>| {
            let cursor = to_proto::offset(analysis, position);
            Some(
                to_proto::completions(
                    analysis,
                    ide::completion::complete(analysis, live, cursor),
                    cursor,
                    profile,
                )
                .into(),
            )
        };
        self.document(&text_document.uri)?.consult(question).await
    }

    async fn signature_help(
        &self,
        params: SignatureHelpParams,
    ) -> Result<Option<SignatureHelp>> {
        let found = self
            .at(params.text_document_position_params, |analysis, _, offset| {
                ide::signature::signature(analysis, offset)
            })
            .await?;
        Ok(found.map(|found| to_proto::signature(found, self.profile())))
    }

    async fn goto_definition(
        &self,
        params: GotoDefinitionParams,
    ) -> Result<Option<GotoDefinitionResponse>> {
        let find = |analysis: &Analysis, uri: &Url, offset| {
            Some(
                Location::new(
                    uri.clone(),
                    to_proto::range(analysis, navigation::definition(analysis, offset)?),
                )
                .into(),
            )
        };
        self.at(params.text_document_position_params, find).await
    }

    async fn goto_type_definition(
        &self,
        params: GotoTypeDefinitionParams,
    ) -> Result<Option<GotoTypeDefinitionResponse>> {
        let find = |analysis: &Analysis, uri: &Url, offset| {
            Some(
                Location::new(
                    uri.clone(),
                    to_proto::range(
                        analysis,
                        navigation::type_definition(analysis, offset)?,
                    ),
                )
                .into(),
            )
        };
        self.at(params.text_document_position_params, find).await
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        let find = move |analysis: &Analysis, uri: &Url, offset| {
            let (definition, uses) = navigation::references(analysis, offset);
            let all = definition
                .filter(|_| params.context.include_declaration)
                .into_iter()
                .chain(uses);
            Some(
                all.map(|range| {
                    Location::new(uri.clone(), to_proto::range(analysis, range))
                })
                .collect(),
            )
        };
        self.at(params.text_document_position, find).await
    }

    async fn document_highlight(
        &self,
        params: DocumentHighlightParams,
    ) -> Result<Option<Vec<DocumentHighlight>>> {
        let find = |analysis: &Analysis, _: &Url, offset| {
            let (definition, uses) = navigation::references(analysis, offset);
            let highlight = |kind| {
                move |range| DocumentHighlight {
                    range: to_proto::range(analysis, range),
                    kind: Some(kind),
                }
            };
            Some(
                definition
                    .map(highlight(DocumentHighlightKind::WRITE))
                    .into_iter()
                    .chain(uses.into_iter().map(highlight(DocumentHighlightKind::READ)))
                    .collect(),
            )
        };
        self.at(params.text_document_position_params, find).await
    }

    async fn prepare_rename(
        &self,
        params: TextDocumentPositionParams,
    ) -> Result<Option<PrepareRenameResponse>> {
        let found = self
            .at(params, |analysis, _, offset| {
                ide::rename::prepare(analysis, offset)
                    .map(|range| to_proto::range(analysis, range))
            })
            .await?;
        found
            .map(|range| Some(PrepareRenameResponse::Range(range)))
            .map_err(refusal)
    }

    async fn rename(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
        let profile = self.profile();
        let rename = move |analysis: &Analysis, uri: &Url, offset| {
            let edits = ide::rename::rename(analysis, offset, &params.new_name)
                .map_err(refusal)?;
            Ok(Some(to_proto::workspace_edit(
                uri,
                analysis.version,
                to_proto::edits(analysis, &edits),
                profile,
            )))
        };
        let document = self.document(&params.text_document_position.text_document.uri)?;
        document
            .unless_edited(self.at(params.text_document_position, rename))
            .await?
    }

    async fn formatting(
        &self,
        params: DocumentFormattingParams,
    ) -> Result<Option<Vec<TextEdit>>> {
        let document = self.document(&params.text_document.uri)?;
        document
            .unless_edited(document.analyze(|analysis| {
                Some(to_proto::edits(
                    analysis,
                    &ide::format::format(&analysis.program.file),
                ))
            }))
            .await
    }

    async fn document_symbol(
        &self,
        params: DocumentSymbolParams,
    ) -> Result<Option<DocumentSymbolResponse>> {
        let (document, is_nested) =
            (self.document(&params.text_document.uri)?, self.profile().nested_symbols);
        let answer = document.analyze(move |analysis| match is_nested {
            true => DocumentSymbolResponse::Nested(
                outline::symbols(analysis)
                    .into_iter()
                    .map(|symbol| to_proto::nested_symbol(analysis, symbol))
                    .collect(),
            ),
            false => DocumentSymbolResponse::Flat(to_proto::flat_symbols(
                analysis,
                &params.text_document.uri,
            )),
        });
        answer.await.map(Some)
    }

    async fn symbol(
        &self,
        params: WorkspaceSymbolParams,
    ) -> Result<Option<Vec<SymbolInformation>>> {
        let ask = |document: &std::sync::Arc<super::documents::Document>| {
            let uri = document.uri.clone();
            document.analyze(move |analysis| to_proto::flat_symbols(analysis, &uri))
        };
        let answers: Vec<_> = self.documents().iter().map(ask).collect();
        let all = futures::future::join_all(answers)
            .await
            .into_iter()
            .flatten()
            .flatten();
        Ok(Some(
            all.filter(|symbol| ide::text::abbreviates(&params.query, &symbol.name))
                .take(WORKSPACE_SYMBOLS)
                .collect(),
        ))
    }

    async fn folding_range(
        &self,
        params: FoldingRangeParams,
    ) -> Result<Option<Vec<FoldingRange>>> {
        let folds = self
            .document(&params.text_document.uri)?
            .analyze(|analysis| outline::folds(analysis));
        let fold = |fold: outline::Fold| FoldingRange {
            start_line: fold.first,
            end_line: fold.last,
            kind: fold.is_comment.then_some(FoldingRangeKind::Comment),
            ..Default::default()
        };
        Ok(Some(folds.await?.into_iter().map(fold).collect()))
    }

    async fn selection_range(
        &self,
        params: SelectionRangeParams,
    ) -> Result<Option<Vec<SelectionRange>>> {
        let answer = self.document(&params.text_document.uri)?.analyze(move |analysis| {
            let nest = |parent: Option<SelectionRange>, range| {
                Some(SelectionRange {
                    range: to_proto::range(analysis, range),
                    parent: parent.map(Box::new),
                })
            };
            params
                .positions
                .iter()
                .map(|&position| {
                    outline::selections(analysis, to_proto::offset(analysis, position))
                        .into_iter()
                        .rfold(None, nest)
                })
                .collect()
        });
        answer.await
    }

    async fn code_lens(&self, params: CodeLensParams) -> Result<Option<Vec<CodeLens>>> {
        let wait =
            if self.profile().refreshes_lenses { Wait::Outcome } else { Wait::Finish };
        let answer =
            self.document(&params.text_document.uri)?.inspect(wait, move |live| {
                let lens = |(range, title)| CodeLens {
                    range: to_proto::range(live.analysis, range),
                    command: Some(super::commands::evaluate(
                        title,
                        &params.text_document.uri,
                    )),
                    data: None,
                };
                Some(outline::lenses(live).into_iter().map(lens).collect())
            });
        Ok(answer.await.unwrap_or_default())
    }

    async fn semantic_tokens_full(
        &self,
        params: SemanticTokensParams,
    ) -> Result<Option<SemanticTokensResult>> {
        let answer = self.document(&params.text_document.uri)?.analyze(|analysis| {
            Some(
                to_proto::semantic_tokens(analysis, analysis.program.file.range()).into(),
            )
        });
        answer.await
    }

    async fn semantic_tokens_range(
        &self,
        params: SemanticTokensRangeParams,
    ) -> Result<Option<SemanticTokensRangeResult>> {
        let answer = self.document(&params.text_document.uri)?.analyze(move |analysis| {
            Some(
                to_proto::semantic_tokens(
                    analysis,
                    analysis.range(to_proto::span(params.range)),
                )
                .into(),
            )
        });
        answer.await
    }
}
