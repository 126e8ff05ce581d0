//! What the client can do, and what the server offers it.

use filbert_ide::Units;
use serde_json::Value as Json;
use tower_lsp::lsp_types::*;

use super::{commands::COMMAND, to_proto};

/// The optional capabilities that matter here. The default is a client with none.
#[derive(Clone, Copy, Default)]
pub struct Profile {
    pub units: Units,
    pub markdown_hover: bool,
    pub snippets: bool,
    pub action_literals: bool,
    pub versioned_edits: bool,
    pub applies_edits: bool,
    pub nested_symbols: bool,
    pub parameter_offsets: bool,
    pub diagnostic_tags: bool,
    pub prepares_rename: bool,
    pub refreshes_hints: bool,
    pub refreshes_lenses: bool,
    pub has_configuration: bool,
    pub shows_progress: bool,
    pub shows_documents: bool,
    pub shows_choices: bool,
    pub wants_overview: bool,
}

impl Profile {
    pub fn new(capabilities: &ClientCapabilities) -> Self {
        let json = serde_json::to_value(capabilities).unwrap_or_default();
        let has = |path| {
            json.pointer(path)
                .is_some_and(|found| !matches!(found, Json::Null | Json::Bool(false)))
        };
        let list = |path| {
            json.pointer(path)
                .and_then(Json::as_array)
                .into_iter()
                .flatten()
                .filter_map(Json::as_str)
        };
        let units = list("/general/positionEncodings").find_map(|name| match name {
            "utf-8" => Some(Units::Utf8),
            "utf-16" => Some(Units::Utf16),
            "utf-32" => Some(Units::Utf32),
            _ => None,
        });
        Self {
            units: units.unwrap_or_default(),
            markdown_hover: list("/textDocument/hover/contentFormat")
                .any(|format| format == "markdown"),
            snippets: has("/textDocument/completion/completionItem/snippetSupport"),
            action_literals: has("/textDocument/codeAction/codeActionLiteralSupport"),
            versioned_edits: has("/workspace/workspaceEdit/documentChanges"),
            applies_edits: has("/workspace/applyEdit"),
            nested_symbols: has(
                "/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport",
            ),
            parameter_offsets: has(
                "/textDocument/signatureHelp/signatureInformation/parameterInformation/labelOffsetSupport",
            ),
            diagnostic_tags: has("/textDocument/publishDiagnostics/tagSupport"),
            prepares_rename: has("/textDocument/rename/prepareSupport"),
            refreshes_hints: has("/workspace/inlayHint/refreshSupport"),
            refreshes_lenses: has("/workspace/codeLens/refreshSupport"),
            has_configuration: has("/workspace/configuration"),
            shows_progress: has("/window/workDoneProgress"),
            shows_documents: has("/window/showDocument/support"),
            shows_choices: has("/window/showMessage"),
            wants_overview: has("/experimental/filbertOverview"),
        }
    }

    pub fn server_capabilities(self) -> ServerCapabilities {
        let characters =
            |list: &[&str]| Some(list.iter().map(|c| c.to_string()).collect());
        let sync = TextDocumentSyncOptions {
            open_close: Some(true),
            change: Some(TextDocumentSyncKind::INCREMENTAL),
            ..Default::default()
        };
        let kinds = CodeActionOptions {
            code_action_kinds: Some(vec![
                CodeActionKind::EMPTY,
                CodeActionKind::QUICKFIX,
                CodeActionKind::REFACTOR_REWRITE,
            ]),
            ..Default::default()
        };
        let rename = RenameOptions {
            prepare_provider: Some(true),
            work_done_progress_options: Default::default(),
        };
        let tokens = SemanticTokensOptions {
            legend: to_proto::legend(),
            range: Some(true),
            full: Some(SemanticTokensFullOptions::Bool(true)),
            ..Default::default()
        };
        ServerCapabilities {
            position_encoding: Some(match self.units {
                Units::Utf8 => PositionEncodingKind::UTF8,
                Units::Utf16 => PositionEncodingKind::UTF16,
                Units::Utf32 => PositionEncodingKind::UTF32,
            }),
            text_document_sync: Some(sync.into()),
            hover_provider: Some(true.into()),
            inlay_hint_provider: Some(OneOf::Left(true)),
            code_action_provider: Some(if self.action_literals {
                kinds.into()
            } else {
                true.into()
            }),
            execute_command_provider: Some(ExecuteCommandOptions {
                commands: vec![COMMAND.into()],
                ..Default::default()
            }),
            completion_provider: Some(CompletionOptions {
                trigger_characters: characters(&["."]),
                ..Default::default()
            }),
            signature_help_provider: Some(SignatureHelpOptions {
                trigger_characters: characters(&["(", ","]),
                ..Default::default()
            }),
            definition_provider: Some(OneOf::Left(true)),
            type_definition_provider: Some(true.into()),
            references_provider: Some(OneOf::Left(true)),
            document_highlight_provider: Some(OneOf::Left(true)),
            document_symbol_provider: Some(OneOf::Left(true)),
            workspace_symbol_provider: Some(OneOf::Left(true)),
            rename_provider: Some(if self.prepares_rename {
                OneOf::Right(rename)
            } else {
                OneOf::Left(true)
            }),
            document_formatting_provider: Some(OneOf::Left(true)),
            folding_range_provider: Some(true.into()),
            selection_range_provider: Some(true.into()),
            code_lens_provider: Some(CodeLensOptions { resolve_provider: None }),
            semantic_tokens_provider: Some(tokens.into()),
            ..Default::default()
        }
    }
}
