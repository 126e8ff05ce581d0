//! Turns the answers of `filbert-ide` into the protocol's types.
//!
//! Byte offsets become lines and columns by way of the analysis that they are
//! from. Where clients differ in what they understand, the profile decides.

use filbert_ide::{
    self as ide, Analysis, TextRange, TextSize,
    calls::Cause,
    completion::{CompletionKind, Completions},
    diagnostics::Severity,
    highlight::Class,
    hints::Hint,
    outline,
    text::{counted, inert},
};
use tower_lsp::lsp_types::*;

use super::markup;
use crate::lsp::profile::ClientProfile;

/// The code of the warning about an unused variable.
const UNUSED: &str = "unused";

/// How many of the calls that led to a failure its message may name.
const CALLS_IN_MESSAGE: usize = 2;

/// The line and column of an offset, in the units agreed with the client.
pub fn position(analysis: &Analysis, offset: TextSize) -> Position {
    let ide::Position { line, character } = analysis.lines.position(offset);
    Position { line, character }
}

/// The lines and columns of a range of offsets.
pub fn range(analysis: &Analysis, range: TextRange) -> Range {
    Range::new(position(analysis, range.start()), position(analysis, range.end()))
}

/// A range together with its document.
pub fn location(analysis: &Analysis, uri: &Url, offsets: TextRange) -> Location {
    Location::new(uri.clone(), range(analysis, offsets))
}

/// Edits to the analysed text.
pub fn edits(analysis: &Analysis, edits: &[ide::TextEdit]) -> Vec<TextEdit> {
    edits
        .iter()
        .map(|edit| TextEdit::new(range(analysis, edit.range), edit.text.clone()))
        .collect()
}

/// Edits to one version of a document. A client that can be told the version
/// will refuse them for any other.
pub fn workspace_edit(
    uri: &Url,
    version: i32,
    edits: Vec<TextEdit>,
    profile: ClientProfile,
) -> WorkspaceEdit {
    if !profile.versioned_edits {
        return WorkspaceEdit::new([(uri.clone(), edits)].into());
    }

    let edit = TextDocumentEdit {
        text_document: OptionalVersionedTextDocumentIdentifier::new(uri.clone(), version),
        edits: edits.into_iter().map(OneOf::Left).collect(),
    };
    WorkspaceEdit {
        document_changes: Some(DocumentChanges::Edits(vec![edit])),
        ..Default::default()
    }
}

/// A diagnostic, tagged so that an unused variable is faded.
pub fn diagnostic(
    analysis: &Analysis,
    found: ide::diagnostics::Diagnostic,
    profile: ClientProfile,
) -> Diagnostic {
    let severity = match found.severity {
        Severity::Error => DiagnosticSeverity::ERROR,
        Severity::Warning => DiagnosticSeverity::WARNING,
        Severity::Information => DiagnosticSeverity::INFORMATION,
        Severity::Hint => DiagnosticSeverity::HINT,
    };
    let is_faded = profile.diagnostic_tags && found.code == UNUSED;

    Diagnostic {
        range: range(analysis, found.range),
        severity: Some(severity),
        code: Some(NumberOrString::String(found.code.into())),
        source: Some("filbert".into()),
        message: found.message,
        tags: is_faded.then(|| vec![DiagnosticTag::UNNECESSARY]),
        ..Default::default()
    }
}

/// A diagnostic of the run, with how evaluation got there. The calls are its
/// related information. If the client would not show that, the innermost are
/// named in the message too.
pub fn caused_diagnostic(
    analysis: &Analysis,
    uri: &Url,
    found: ide::diagnostics::Diagnostic,
    cause: &Cause,
    profile: ClientProfile,
) -> Diagnostic {
    let mut converted = diagnostic(analysis, found, profile);
    let related = |range, message| DiagnosticRelatedInformation {
        location: Location::new(uri.clone(), range),
        message,
    };

    if let Some(beginning) = &cause.beginning {
        converted.message += &format!(" It began `{beginning}`.");
    }
    let Some((outermost_site, _)) = cause.calls.last() else { return converted };

    let calls = cause.calls.iter();
    let mut all: Vec<_> = calls
        .map(|(site, call)| related(range(analysis, *site), format!("in {call}")))
        .collect();
    if cause.hidden_calls > 0 {
        let rest = format!("in {}", counted(cause.hidden_calls, "more call"));
        all.push(related(range(analysis, *outermost_site), rest));
    }
    converted.related_information = Some(all);

    if !profile.related_information {
        let innermost = cause.calls.iter().take(CALLS_IN_MESSAGE);
        let named: Vec<_> = innermost.map(|(_, call)| format!("`{call}`")).collect();
        converted.message += &format!(" In {}.", named.join(", from "));
    }
    converted
}

/// A hover, in Markdown if the client shows that.
pub fn hover(
    analysis: &Analysis,
    found: &ide::hover::Hover,
    profile: ClientProfile,
) -> Hover {
    let kind =
        if profile.markdown_hover { MarkupKind::Markdown } else { MarkupKind::PlainText };
    Hover {
        contents: HoverContents::Markup(markup::content(&found.blocks, kind)),
        range: Some(range(analysis, found.range)),
    }
}

/// Inlay hints, from hints that are in source order.
pub fn inlay_hints(analysis: &Analysis, hints: &[Hint]) -> Vec<InlayHint> {
    hints
        .iter()
        .enumerate()
        .map(|(index, hint)| inlay_hint(analysis, hint, hints.get(index + 1)))
        .collect()
}

fn inlay_hint(analysis: &Analysis, hint: &Hint, next: Option<&Hint>) -> InlayHint {
    // Padding cannot part the hints at one position, since some editors put all
    // of it before or after all of their labels.
    let shares_position = next.is_some_and(|next| next.offset == hint.offset);
    let gap = if shares_position { "  " } else { "" };

    InlayHint {
        position: position(analysis, hint.offset),
        label: format!("{}{gap}", hint.label).into(),
        kind: hint.is_type.then_some(InlayHintKind::TYPE),
        tooltip: hint.tooltip.clone().map(InlayHintTooltip::String),
        padding_left: Some(!hint.is_type),
        padding_right: None,
        text_edits: None,
        data: None,
    }
}

/// The completions at a cursor, which keep their order in the editor.
pub fn completions(
    analysis: &Analysis,
    found: Completions,
    cursor: TextSize,
    profile: ClientProfile,
) -> CompletionList {
    let replaced = range(analysis, found.range);

    // An editor keeps only the completions that match the replaced text up to
    // the cursor. If that text is a hole, they must seem to start with `?`.
    let is_after_hole =
        &analysis.text()[found.range] == "?" && found.range.end() == cursor;

    let mut items = Vec::with_capacity(found.items.len());
    for (rank, completion) in found.items.into_iter().enumerate() {
        let snippet = completion.snippet.filter(|_| profile.snippets);
        let new_text = snippet.unwrap_or(&completion.label).to_owned();
        let documentation = completion.documentation.map(|text| {
            markup::documentation(&text, profile.markdown_completions, profile)
        });
        items.push(CompletionItem {
            kind: Some(completion_kind(completion.kind)),
            detail: completion.detail.map(|detail| inert(&detail).into()),
            documentation,
            // Editors compare these as text, so they need leading zeros.
            sort_text: Some(format!("{rank:04}")),
            filter_text: is_after_hole.then(|| format!("?{}", completion.label)),
            insert_text_format: snippet.map(|_| InsertTextFormat::SNIPPET),
            text_edit: Some(TextEdit::new(replaced, new_text).into()),
            label: inert(&completion.label).into(),
            ..Default::default()
        });
    }
    CompletionList { is_incomplete: found.is_incomplete, items }
}

fn completion_kind(kind: CompletionKind) -> CompletionItemKind {
    match kind {
        CompletionKind::Variable => CompletionItemKind::VARIABLE,
        CompletionKind::Function => CompletionItemKind::FUNCTION,
        CompletionKind::Constructor => CompletionItemKind::CONSTRUCTOR,
        CompletionKind::Field => CompletionItemKind::FIELD,
        CompletionKind::Type => CompletionItemKind::CLASS,
        CompletionKind::Keyword => CompletionItemKind::KEYWORD,
    }
}

/// Symbols as a tree, in which a module holds its members.
pub fn nested_symbols(
    analysis: &Analysis,
    symbols: Vec<outline::Symbol>,
) -> Vec<DocumentSymbol> {
    symbols
        .into_iter()
        .map(|symbol| nested_symbol(analysis, symbol))
        .collect()
}

#[expect(deprecated, reason = "the struct has no default")]
fn nested_symbol(analysis: &Analysis, symbol: outline::Symbol) -> DocumentSymbol {
    DocumentSymbol {
        name: inert(symbol.name).into(),
        detail: Some(inert(&symbol.detail).into()),
        kind: symbol_kind(symbol.class),
        // The protocol demands that the range hold the selection range.
        range: range(analysis, symbol.range.cover(symbol.name_range)),
        selection_range: range(analysis, symbol.name_range),
        children: Some(nested_symbols(analysis, symbol.children)),
        tags: None,
        deprecated: None,
    }
}

/// Symbols as a list, in which each is followed by those that it contains.
#[expect(deprecated, reason = "the struct has no default")]
pub fn flat_symbols(
    analysis: &Analysis,
    uri: &Url,
    symbols: Vec<outline::Symbol>,
) -> Vec<SymbolInformation> {
    // The stack holds each symbol with the name of its container. Siblings are
    // pushed in reverse, so that they come off in source order.
    let mut stack: Vec<_> =
        symbols.into_iter().rev().map(|symbol| (symbol, None)).collect();
    let mut list = Vec::new();

    while let Some((symbol, container_name)) = stack.pop() {
        list.push(SymbolInformation {
            name: inert(symbol.name).into(),
            kind: symbol_kind(symbol.class),
            location: location(analysis, uri, symbol.name_range),
            container_name,
            tags: None,
            deprecated: None,
        });
        for child in symbol.children.into_iter().rev() {
            stack.push((child, Some(inert(symbol.name).into())));
        }
    }
    list
}

/// The kind of a symbol, from among those of the protocol's first version,
/// which every client knows.
fn symbol_kind(class: Class) -> SymbolKind {
    match class {
        Class::Function => SymbolKind::FUNCTION,
        Class::Module => SymbolKind::MODULE,
        Class::Constructor => SymbolKind::CONSTRUCTOR,
        Class::Type | Class::TypeVariable => SymbolKind::CLASS,
        _ => SymbolKind::VARIABLE,
    }
}

/// A range of lines that can be folded away.
pub fn folding_range(fold: outline::Fold) -> FoldingRange {
    FoldingRange {
        start_line: fold.first,
        end_line: fold.last,
        kind: fold.is_comment.then_some(FoldingRangeKind::Comment),
        ..Default::default()
    }
}

/// Links ranges, given innermost first, so that each has the next as its
/// parent. Returns the innermost, or None if there are no ranges.
pub fn selection_range(
    analysis: &Analysis,
    ranges: &[TextRange],
) -> Option<SelectionRange> {
    let mut innermost = None;
    for &offsets in ranges.iter().rev() {
        let parent = innermost.map(Box::new);
        innermost = Some(SelectionRange { range: range(analysis, offsets), parent });
    }
    innermost
}
