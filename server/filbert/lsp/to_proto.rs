//! Offsets and plain data to protocol types, and positions back.

use filbert_ide::{
    self as ide, Analysis, Span, TextRange, TextSize, Units,
    completion::{CompletionKind, Completions},
    diagnostics::Severity,
    highlight::{Class, Highlight},
    outline,
};
use tower_lsp::lsp_types::*;

use super::capabilities::Profile;

/// In the order of [`Class`].
const TOKEN_TYPES: [&str; 14] = [
    "keyword",
    "comment",
    "string",
    "number",
    "operator",
    "variable",
    "function",
    "namespace",
    "enumMember",
    "type",
    "typeParameter",
    "property",
    "macro",
    "hole",
];

pub fn span(Range { start, end }: Range) -> Span {
    let [start, end] = [start, end]
        .map(|Position { line, character }| ide::Position { line, character });
    Span { start, end }
}

pub fn offset(analysis: &Analysis, Position { line, character }: Position) -> TextSize {
    analysis.offset(ide::Position { line, character })
}

pub fn position(analysis: &Analysis, offset: TextSize) -> Position {
    let ide::Position { line, character } = analysis.lines.position(offset);
    Position { line, character }
}

pub fn range(analysis: &Analysis, range: TextRange) -> Range {
    Range::new(position(analysis, range.start()), position(analysis, range.end()))
}

pub fn edits(analysis: &Analysis, edits: &[ide::TextEdit]) -> Vec<TextEdit> {
    edits
        .iter()
        .map(|edit| TextEdit::new(range(analysis, edit.range), edit.text.clone()))
        .collect()
}

pub fn workspace_edit(
    uri: &Url,
    version: i32,
    edits: Vec<TextEdit>,
    profile: Profile,
) -> WorkspaceEdit {
    if !profile.versioned_edits {
        return WorkspaceEdit::new([(uri.clone(), edits)].into());
    }
    let text_document =
        OptionalVersionedTextDocumentIdentifier::new(uri.clone(), version);
    let edit = TextDocumentEdit {
        text_document,
        edits: edits.into_iter().map(OneOf::Left).collect(),
    };
    WorkspaceEdit {
        document_changes: Some(DocumentChanges::Edits(vec![edit])),
        ..Default::default()
    }
}

pub fn diagnostic(
    analysis: &Analysis,
    found: ide::diagnostics::Diagnostic,
    profile: Profile,
) -> Diagnostic {
    Diagnostic {
        range: range(analysis, found.range),
        severity: Some(match found.severity {
            Severity::Error => DiagnosticSeverity::ERROR,
            Severity::Warning => DiagnosticSeverity::WARNING,
            Severity::Information => DiagnosticSeverity::INFORMATION,
            Severity::Hint => DiagnosticSeverity::HINT,
        }),
        code: Some(NumberOrString::String(found.code.into())),
        source: Some("filbert".into()),
        message: found.message,
        tags: (profile.diagnostic_tags && found.code == "unused")
            .then(|| vec![DiagnosticTag::UNNECESSARY]),
        ..Default::default()
    }
}

pub fn hints(analysis: &Analysis, hints: &[ide::hints::Hint]) -> Vec<InlayHint> {
    let convert = |(index, hint): (usize, &ide::hints::Hint)| {
        // Some editors put all the padding of one position before or after all its labels.
        let is_followed =
            hints.get(index + 1).is_some_and(|next| next.offset == hint.offset);
        InlayHint {
            position: position(analysis, hint.offset),
            label: format!("{}{}", hint.label, if is_followed { "  " } else { "" })
                .into(),
            kind: hint.is_type.then_some(InlayHintKind::TYPE),
            tooltip: hint.tooltip.clone().map(InlayHintTooltip::String),
            padding_left: Some(!hint.is_type),
            padding_right: None,
            text_edits: None,
            data: None,
        }
    };
    hints.iter().enumerate().map(convert).collect()
}

pub fn completions(
    analysis: &Analysis,
    found: Completions,
    cursor: TextSize,
    profile: Profile,
) -> CompletionList {
    // Editors filter by what is between the start of the range and the cursor, which may be a hole.
    let (replaced, is_after_hole) = (
        range(analysis, found.range),
        &analysis.text()[found.range] == "?" && found.range.end() == cursor,
    );
    let item = |(rank, completion): (usize, ide::completion::Completion)| {
        let snippet = completion.snippet.filter(|_| profile.snippets);
        CompletionItem {
            kind: Some(match completion.kind {
                CompletionKind::Variable => CompletionItemKind::VARIABLE,
                CompletionKind::Function => CompletionItemKind::FUNCTION,
                CompletionKind::Constructor => CompletionItemKind::CONSTRUCTOR,
                CompletionKind::Field => CompletionItemKind::FIELD,
                CompletionKind::Type => CompletionItemKind::CLASS,
                CompletionKind::Keyword => CompletionItemKind::KEYWORD,
            }),
            detail: completion.detail,
            documentation: completion.documentation.map(Documentation::String),
            sort_text: Some(format!("{rank:04}")),
            filter_text: is_after_hole.then(|| format!("?{}", completion.label)),
            insert_text_format: snippet.map(|_| InsertTextFormat::SNIPPET),
            text_edit: Some(
                TextEdit::new(
                    replaced,
                    snippet.map_or(completion.label.clone(), String::from),
                )
                .into(),
            ),
            label: completion.label,
            ..Default::default()
        }
    };
    CompletionList {
        is_incomplete: found.is_incomplete,
        items: found.items.into_iter().enumerate().map(item).collect(),
    }
}

pub fn signature(found: ide::signature::Signature, profile: Profile) -> SignatureHelp {
    let column = |offset: usize| match profile.units {
        Units::Utf8 => offset as u32,
        Units::Utf16 => found.label[..offset].encode_utf16().count() as u32,
        Units::Utf32 => found.label[..offset].chars().count() as u32,
    };
    let label = |part: &std::ops::Range<usize>| match profile.parameter_offsets {
        true => ParameterLabel::LabelOffsets([column(part.start), column(part.end)]),
        false => ParameterLabel::Simple(found.label[part.clone()].into()),
    };
    let parameters = Some(
        found
            .parameters
            .iter()
            .map(|part| ParameterInformation { label: label(part), documentation: None })
            .collect(),
    );
    let information = SignatureInformation {
        label: found.label,
        documentation: found.documentation.map(Documentation::String),
        parameters,
        active_parameter: None,
    };
    SignatureHelp {
        signatures: vec![information],
        active_signature: Some(0),
        active_parameter: Some(found.active as u32),
    }
}

/// Only the kinds of the protocol's first version, which every client knows.
fn symbol_kind(class: Class) -> SymbolKind {
    match class {
        Class::Function => SymbolKind::FUNCTION,
        Class::Module => SymbolKind::MODULE,
        Class::Constructor => SymbolKind::CONSTRUCTOR,
        Class::Type | Class::TypeVariable => SymbolKind::CLASS,
        _ => SymbolKind::VARIABLE,
    }
}

#[expect(deprecated, reason = "the struct has no default")]
pub fn nested_symbol(analysis: &Analysis, symbol: outline::Symbol) -> DocumentSymbol {
    DocumentSymbol {
        name: symbol.name.into(),
        detail: Some(symbol.detail),
        kind: symbol_kind(symbol.class),
        range: range(analysis, symbol.range.cover(symbol.name_range)),
        selection_range: range(analysis, symbol.name_range),
        children: Some(
            symbol
                .children
                .into_iter()
                .map(|child| nested_symbol(analysis, child))
                .collect(),
        ),
        tags: None,
        deprecated: None,
    }
}

#[expect(deprecated, reason = "the struct has no default")]
pub fn flat_symbols(analysis: &Analysis, uri: &Url) -> Vec<SymbolInformation> {
    let (mut pending, mut all) = (
        Vec::from_iter(
            outline::symbols(analysis)
                .into_iter()
                .rev()
                .map(|symbol| (symbol, None)),
        ),
        Vec::new(),
    );
    while let Some((symbol, container_name)) = pending.pop() {
        let location = Location::new(uri.clone(), range(analysis, symbol.name_range));
        all.push(SymbolInformation {
            name: symbol.name.into(),
            kind: symbol_kind(symbol.class),
            location,
            container_name,
            tags: None,
            deprecated: None,
        });
        pending.extend(
            symbol
                .children
                .into_iter()
                .rev()
                .map(|child| (child, Some(symbol.name.to_string()))),
        );
    }
    all
}

pub fn legend() -> SemanticTokensLegend {
    SemanticTokensLegend {
        token_types: TOKEN_TYPES.map(SemanticTokenType::new).into(),
        token_modifiers: vec![
            SemanticTokenModifier::DECLARATION,
            SemanticTokenModifier::DEFAULT_LIBRARY,
        ],
    }
}

pub fn semantic_tokens(analysis: &Analysis, within: TextRange) -> SemanticTokens {
    let mut last = Position::default();
    let token = |Highlight { range: own, class, is_definition, is_builtin }| {
        let Range { start, end } = range(analysis, own);
        let previous = std::mem::replace(&mut last, start);
        SemanticToken {
            delta_line: start.line - previous.line,
            delta_start: start.character
                - if start.line == previous.line { previous.character } else { 0 },
            length: end.character - start.character,
            token_type: class as u32,
            token_modifiers_bitset: u32::from(is_definition) | u32::from(is_builtin) << 1,
        }
    };
    SemanticTokens {
        result_id: None,
        data: ide::highlight::highlight(analysis, within)
            .into_iter()
            .map(token)
            .collect(),
    }
}
