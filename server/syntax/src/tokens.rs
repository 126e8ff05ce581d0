//! The tokens of a text, for features that look at it word by word.

use text_size::TextRange;
use tree_sitter::Tree;

use crate::tiles::range_of;

/// The words that cannot be names.
pub const KEYWORDS: &[&str] = &[
    "let",
    "in",
    "type",
    "module",
    "use",
    "fun",
    "fix",
    "typfun",
    "poly",
    "rec",
    "if",
    "then",
    "else",
    "case",
    "end",
    "test",
    "hint",
    "true",
    "false",
    "undefined",
    "forall",
    "theorem",
    "proof_of",
    "proof_object",
    "of_jdmt",
    "of_ctx",
    "of_prop",
    "of_alfa_exp",
    "of_alfa_typ",
    "of_alfa_pat",
    "of_alfa_tpat",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub kind: TokenKind,
    pub range: TextRange,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    Name,
    Number,
    String,
    /// `true`, `false` or `undefined`.
    Constant,
    /// A label in backticks.
    Label,
    Hole,
    Projector,
    Invalid,
    Keyword,
    /// An operator, a bracket or other punctuation.
    Symbol,
    Comment,
}

impl TokenKind {
    /// The kind of the leaves that the grammar calls `name`. Those of zero width have none.
    pub(crate) fn of_node(name: &str, is_named: bool) -> Option<Self> {
        Some(match name {
            _ if !is_named && name.starts_with(char::is_alphabetic) => Self::Keyword,
            _ if !is_named => Self::Symbol,
            "variable" | "constructor" | "type_name" | "field" => Self::Name,
            "number" => Self::Number,
            "string" => Self::String,
            "constant" => Self::Constant,
            "label" => Self::Label,
            "hole" => Self::Hole,
            "projector" => Self::Projector,
            "invalid" | "stray" | "ERROR" => Self::Invalid,
            "filter_action" | "unsupported_keyword" | "foreign_keyword" => Self::Keyword,
            "operator" => Self::Symbol,
            "comment" => Self::Comment,
            _ => return None,
        })
    }
}

/// The tokens that touch `range`, comments included, in order.
pub(crate) fn tokens_in(tree: &Tree, range: TextRange) -> Vec<Token> {
    let mut tokens = Vec::new();
    let mut cursor = tree.walk();
    loop {
        let node = cursor.node();
        let span = range_of(node);
        if span.start() > range.end() {
            return tokens;
        }
        if span.end() >= range.start() {
            if let Some(kind) = TokenKind::of_node(node.kind(), node.is_named()) {
                tokens.extend((!span.is_empty()).then_some(Token { kind, range: span }));
            } else if cursor
                .goto_first_child_for_byte(usize::from(range.start()).saturating_sub(1))
                .is_some()
            {
                continue;
            }
        }
        while !cursor.goto_next_sibling() {
            if !cursor.goto_parent() {
                return tokens;
            }
        }
    }
}
