//! What the server offers, in its answer to `initialize`.

use filbert_ide::Units;
use tower_lsp::lsp_types::*;

use super::{convert::semantic_tokens, invocation::COMMAND, profile::ClientProfile};

/// The server's capabilities, in a form that this client understands.
pub fn offered_to(profile: ClientProfile) -> ServerCapabilities {
    let sync = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::INCREMENTAL),
        ..Default::default()
    };
    let tokens = SemanticTokensOptions {
        legend: semantic_tokens::legend(),
        range: Some(true),
        full: Some(SemanticTokensFullOptions::Bool(true)),
        ..Default::default()
    };

    ServerCapabilities {
        position_encoding: Some(position_encoding(profile.units)),
        text_document_sync: Some(sync.into()),
        hover_provider: Some(true.into()),
        inlay_hint_provider: Some(OneOf::Left(true)),
        code_action_provider: Some(code_actions(profile)),
        execute_command_provider: Some(ExecuteCommandOptions {
            commands: vec![COMMAND.into()],
            ..Default::default()
        }),
        completion_provider: Some(CompletionOptions {
            trigger_characters: Some(vec![".".into()]),
            ..Default::default()
        }),
        signature_help_provider: Some(SignatureHelpOptions {
            trigger_characters: Some(vec!["(".into(), ",".into()]),
            ..Default::default()
        }),
        definition_provider: Some(OneOf::Left(true)),
        type_definition_provider: Some(true.into()),
        references_provider: Some(OneOf::Left(true)),
        document_highlight_provider: Some(OneOf::Left(true)),
        document_symbol_provider: Some(OneOf::Left(true)),
        workspace_symbol_provider: Some(OneOf::Left(true)),
        rename_provider: Some(rename(profile)),
        document_formatting_provider: Some(OneOf::Left(true)),
        folding_range_provider: Some(true.into()),
        selection_range_provider: Some(true.into()),
        code_lens_provider: Some(CodeLensOptions { resolve_provider: None }),
        semantic_tokens_provider: Some(tokens.into()),
        ..Default::default()
    }
}

fn position_encoding(units: Units) -> PositionEncodingKind {
    match units {
        Units::Utf8 => PositionEncodingKind::UTF8,
        Units::Utf16 => PositionEncodingKind::UTF16,
        Units::Utf32 => PositionEncodingKind::UTF32,
    }
}

/// The offer of code actions. The protocol lets it list their kinds only for a
/// client that takes action literals.
fn code_actions(profile: ClientProfile) -> CodeActionProviderCapability {
    if !profile.action_literals {
        return CodeActionProviderCapability::Simple(true);
    }
    CodeActionProviderCapability::Options(CodeActionOptions {
        code_action_kinds: Some(vec![
            CodeActionKind::EMPTY,
            CodeActionKind::QUICKFIX,
            CodeActionKind::REFACTOR_REWRITE,
        ]),
        ..Default::default()
    })
}

/// The offer of renaming. The protocol lets it have options only for a client
/// that prepares a rename.
fn rename(profile: ClientProfile) -> OneOf<bool, RenameOptions> {
    if !profile.prepares_rename {
        return OneOf::Left(true);
    }
    OneOf::Right(RenameOptions {
        prepare_provider: Some(true),
        work_done_progress_options: Default::default(),
    })
}
