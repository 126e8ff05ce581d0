//! Encodes highlighting as the protocol's semantic tokens.
//!
//! A token gives its type and its modifiers as numbers, which index a legend
//! that the server sends once. It gives its place relative to the token before.

use filbert_ide::{
    Analysis, TextRange,
    highlight::{Highlight, highlight},
};
use tower_lsp::lsp_types::{
    Position, Range, SemanticToken, SemanticTokenModifier, SemanticTokenType,
    SemanticTokens, SemanticTokensLegend,
};

use super::to_proto;

/// The protocol's name for each [`Class`](filbert_ide::highlight::Class), in
/// the order of that enum.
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

/// The bit of the first modifier in the [`legend`].
const DECLARATION_BIT: u32 = 1 << 0;
/// The bit of the second modifier in the [`legend`].
const DEFAULT_LIBRARY_BIT: u32 = 1 << 1;

/// The names that the numbers in a token stand for.
pub fn legend() -> SemanticTokensLegend {
    SemanticTokensLegend {
        token_types: TOKEN_TYPES.map(SemanticTokenType::new).into(),
        token_modifiers: vec![
            SemanticTokenModifier::DECLARATION,
            SemanticTokenModifier::DEFAULT_LIBRARY,
        ],
    }
}

/// The tokens of a part of the text.
pub fn in_range(analysis: &Analysis, range: TextRange) -> SemanticTokens {
    let highlights = highlight(analysis, range);
    let mut data = Vec::with_capacity(highlights.len());
    let mut previous = Position::default();

    for highlight in highlights {
        let Range { start, end } = to_proto::range(analysis, highlight.range);
        // A column counts from the previous token only if that is on its line.
        let origin = if start.line == previous.line { previous.character } else { 0 };
        data.push(SemanticToken {
            delta_line: start.line - previous.line,
            delta_start: start.character - origin,
            // A highlight never spans lines.
            length: end.character - start.character,
            token_type: highlight.class as u32,
            token_modifiers_bitset: modifiers(highlight),
        });
        previous = start;
    }
    SemanticTokens { result_id: None, data }
}

fn modifiers(highlight: Highlight) -> u32 {
    let mut bits = 0;
    if highlight.is_definition {
        bits |= DECLARATION_BIT;
    }
    if highlight.is_builtin {
        bits |= DEFAULT_LIBRARY_BIT;
    }
    bits
}
