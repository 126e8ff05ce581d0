//! The tokens of a text, for features that look at it word by word.
//!
//! There is no separate lexer: tokens are the leaves of the tree-sitter tree,
//! leaving out those of zero width that stand for something missing.

use text_size::{TextRange, TextSize};
use tree_sitter::{Node, Tree};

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

/// One word, symbol or comment of a text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    /// What sort of token it is.
    pub kind: TokenKind,
    /// Where the token is in the file. The range is never empty.
    pub range: TextRange,
}

/// The sorts of token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    /// The name of a variable, constructor, type or field.
    Name,
    /// A word that starts with a digit, even a malformed one such as `1st`.
    Number,
    /// A string with its quotes.
    String,
    /// `true`, `false` or `undefined`.
    Constant,
    /// A label in backticks.
    Label,
    /// `?`, `?name`, `¿` or `…`.
    Hole,
    /// The `^^kind` of `^^kind(e)`.
    Projector,
    /// Text that is no token of Hazel, or a token that nothing could take.
    Invalid,
    /// A word such as `let` or `end`.
    Keyword,
    /// An operator, a bracket or other punctuation.
    Symbol,
    /// `# text #`, or a comment in the style of another language.
    Comment,
}

impl TokenKind {
    /// The kind of the tree-sitter nodes called `name`, if they are tokens. A
    /// node that is not named is a delimiter spelled out in the grammar.
    pub(crate) fn of_node(name: &str, is_named: bool) -> Option<Self> {
        let kind = match name {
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
        };
        Some(kind)
    }
}

/// The tokens that touch `range`, comments included, in order.
pub(crate) fn tokens_in(tree: &Tree, range: TextRange) -> Vec<Token> {
    // A token that ends just where the range starts touches it too.
    let byte_before = usize::from(range.start()).saturating_sub(1);

    // The walk uses a cursor rather than recursion, since the tree may be deep.
    let mut tokens = Vec::new();
    let mut cursor = tree.walk();
    loop {
        let node = cursor.node();
        let node_range = range_of(node);
        if node_range.start() > range.end() {
            return tokens;
        }

        if node_range.end() >= range.start() {
            if let Some(kind) = TokenKind::of_node(node.kind(), node.is_named()) {
                if !node_range.is_empty() {
                    tokens.push(Token { kind, range: node_range });
                }
            } else if cursor.goto_first_child_for_byte(byte_before).is_some() {
                continue;
            }
        }

        // This node is finished, and so is each parent whose last child it is.
        while !cursor.goto_next_sibling() {
            if !cursor.goto_parent() {
                return tokens;
            }
        }
    }
}

/// The bytes that a tree-sitter node covers.
pub(crate) fn range_of(node: Node) -> TextRange {
    let start = TextSize::new(node.start_byte() as u32);
    let end = TextSize::new(node.end_byte() as u32);
    TextRange::new(start, end)
}
