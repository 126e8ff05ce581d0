//! What each node of the tree-sitter tree stands for: a token, a tile, or
//! nothing that lowering needs. The names here are those of `grammar.js`.

use std::sync::LazyLock;

use tree_sitter::{Language, Node, Tree};

use super::TileKind;
use crate::tokens::TokenKind;

/// What a kind of tree-sitter node stands for.
#[derive(Clone, Copy)]
pub(crate) enum NodeClass {
    Token(TokenKind),
    Tile(TileKind),
    /// The token of zero width that takes the place of a delimiter.
    MissingDelimiter,
    /// A token that nothing could take, such as the `)` of `1)`.
    Stray,
    /// The `rec` of `let rec`.
    ForeignKeyword,
    /// A node that stands for just its children: a grouping that only editors
    /// need, or the token of zero width for an operand or an operator.
    Transparent,
}

/// The class of each kind of node, by its id, so that names are compared only
/// once.
static CLASSES: LazyLock<Vec<NodeClass>> = LazyLock::new(|| {
    let language = Language::new(tree_sitter_hazel::LANGUAGE);
    let ids = 0..language.node_kind_count() as u16;
    ids.map(|id| NodeClass::of_id(&language, id)).collect()
});

impl NodeClass {
    pub fn of(node: Node) -> Self {
        match CLASSES.get(usize::from(node.kind_id())) {
            Some(&class) => class,
            // The id of tree-sitter's own `ERROR` node lies beyond the table.
            None => Self::Token(TokenKind::Invalid),
        }
    }

    fn of_id(language: &Language, id: u16) -> Self {
        let name = language.node_kind_for_id(id).unwrap_or_default();
        let token = TokenKind::of_node(name, language.node_kind_is_named(id));
        match (name, token) {
            ("foreign_keyword", _) => Self::ForeignKeyword,
            ("missing", _) => Self::MissingDelimiter,
            ("stray", _) => Self::Stray,
            (_, Some(kind)) => Self::Token(kind),
            (_, None) => tile_kind(name).map_or(Self::Transparent, Self::Tile),
        }
    }
}

/// The kind of tile that the grammar's rule called `name` matches, if any.
fn tile_kind(name: &str) -> Option<TileKind> {
    let kind = match name {
        "let_binding" | "module_binding" | "type_binding" | "use_binding" | "filter" => {
            TileKind::Statement
        }
        "let_member" | "type_member" | "declaration" => TileKind::Member,
        "function_head" | "type_function_head" | "quantifier" => TileKind::Binder,
        "if_head" => TileKind::If,
        "rule_head" => TileKind::Rule,
        "parenthesized" | "arguments" => TileKind::Parens,
        "list" => TileKind::List,
        "module" | "signature" => TileKind::Braces,
        "non_empty_hole" => TileKind::NonEmptyHole,
        "type_arguments" => TileKind::TypeArguments,
        "case" => TileKind::Case,
        "test" => TileKind::Test,
        "unsupported" => TileKind::Unsupported,
        _ => return None,
    };
    Some(kind)
}

/// Whether the top level of `tree` has no stray token, and no tile that lacks
/// its closer.
pub(crate) fn is_top_level_matched(tree: &Tree) -> bool {
    let mut cursor = tree.walk();
    let mut top_level = tree.root_node().children(&mut cursor);
    top_level.all(|node| match NodeClass::of(node) {
        NodeClass::Tile(_) => !lacks_closer(node),
        NodeClass::Stray => false,
        _ => true,
    })
}

fn lacks_closer(tile: Node) -> bool {
    let last = tile.child_count().checked_sub(1).and_then(|index| tile.child(index));
    last.is_some_and(|last| matches!(NodeClass::of(last), NodeClass::MissingDelimiter))
}
