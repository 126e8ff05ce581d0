//! The tree-sitter tree as flat runs of pieces: tokens, and tiles with their delimiters matched.

use std::{collections::VecDeque, sync::LazyLock};

use text_size::{TextRange, TextSize};
use tree_sitter::{Language, Node, Tree};

use crate::{SyntaxProblem, TokenKind, derailment::Derailment};

pub(crate) struct Piece<'t> {
    pub shape: Shape<'t>,
    pub range: TextRange,
    /// Layout moved it out of an unclosed tile, and it starts a line at that tile's level.
    pub released: bool,
}

pub(crate) enum Shape<'t> {
    Token(TokenKind),
    /// Not looked into yet, so that an item that has not changed costs nothing.
    Folded(Form, Node<'t>),
    Tile(Form, Box<Tile<'t>>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    /// `let`, `module`, `type`, `use`, a filter or `theorem`, up to its `in`.
    Statement,
    /// An item of a module or signature, which has no closer.
    Member,
    /// `fun`, `fix`, `typfun`, `forall`, `poly` or `rec`, up to its arrow.
    Binder,
    If,
    Rule,
    Parens,
    List,
    Braces,
    NonEmptyHole,
    TypeArguments,
    Case,
    Test,
    Unsupported,
}

pub(crate) struct Tile<'t> {
    pub opener: TextRange,
    /// What follows each delimiter but the closer.
    pub slots: Vec<Slot<'t>>,
    pub closer: Option<TextRange>,
    /// The first slot whose delimiter is missing.
    pub unclosed: Option<usize>,
}

pub(crate) struct Slot<'t> {
    /// Where the token before it ends.
    pub start: TextSize,
    pub pieces: VecDeque<Piece<'t>>,
}

impl Slot<'_> {
    pub fn end(&self) -> TextSize {
        self.pieces.back().map_or(self.start, |piece| piece.range.end())
    }
}

impl Piece<'_> {
    pub fn form(&self) -> Option<Form> {
        match self.shape {
            Shape::Token(_) => None,
            Shape::Folded(form, _) | Shape::Tile(form, _) => Some(form),
        }
    }

    pub fn token(&self) -> Option<TokenKind> {
        if let Shape::Token(kind) = self.shape { Some(kind) } else { None }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Token(TokenKind),
    Tile(Form),
    Missing,
    ForeignKeyword,
    /// A grouping that only editors need, or a zero-width token that precedence will find again.
    Transparent,
}

static ROLES: LazyLock<Vec<Role>> = LazyLock::new(|| {
    let language = Language::new(tree_sitter_hazel::LANGUAGE);
    let role = |id| {
        let name = language.node_kind_for_id(id).unwrap_or_default();
        let token = TokenKind::of_node(name, language.node_kind_is_named(id));
        Role::Tile(match (name, token) {
            ("foreign_keyword", _) => return Role::ForeignKeyword,
            ("missing", _) => return Role::Missing,
            (_, Some(kind)) => return Role::Token(kind),
            (
                "let_binding" | "module_binding" | "type_binding" | "use_binding"
                | "filter",
                _,
            ) => Form::Statement,
            ("let_member" | "type_member" | "declaration", _) => Form::Member,
            ("function_head" | "type_function_head" | "quantifier", _) => Form::Binder,
            ("if_head", _) => Form::If,
            ("rule_head", _) => Form::Rule,
            ("parenthesized" | "arguments", _) => Form::Parens,
            ("list", _) => Form::List,
            ("module" | "signature", _) => Form::Braces,
            ("non_empty_hole", _) => Form::NonEmptyHole,
            ("type_arguments", _) => Form::TypeArguments,
            ("case", _) => Form::Case,
            ("test", _) => Form::Test,
            ("unsupported", _) => Form::Unsupported,
            _ => return Role::Transparent,
        })
    };
    (0..language.node_kind_count() as u16).map(role).collect()
});

/// An `ERROR` node has no entry, and is an invalid token.
fn role(node: Node) -> Role {
    let role = ROLES.get(usize::from(node.kind_id())).copied();
    role.unwrap_or(Role::Token(TokenKind::Invalid))
}

pub(crate) fn range_of(node: Node) -> TextRange {
    TextRange::new((node.start_byte() as u32).into(), (node.end_byte() as u32).into())
}

/// Unfolds tree-sitter nodes into pieces, and collects the problems of one file.
pub(crate) struct Tiler<'t> {
    pub text: &'t str,
    pub problems: Vec<SyntaxProblem>,
    /// How many unclosed tiles are being repaired, one inside the other.
    pub depth: u32,
    /// The first token that nothing could take.
    pub stray: Option<TextRange>,
    /// Earlier such tokens, which the tree has as blanks.
    pub blanked: Vec<TextRange>,
    /// The first brace that is unclosed and has swallowed an outdented line.
    pub open_brace: Option<Derailment>,
}

impl<'t> Tiler<'t> {
    pub fn new(text: &'t str, blanked: Vec<TextRange>) -> Self {
        Self {
            text,
            problems: Vec::new(),
            depth: 0,
            stray: None,
            blanked,
            open_brace: None,
        }
    }

    pub fn file(&mut self, root: Node<'t>) -> Slot<'t> {
        let mut slot = Slot { start: 0.into(), pieces: VecDeque::new() };
        self.flatten(root, &mut slot.pieces);
        slot
    }

    pub fn unfold(&mut self, shape: Shape<'t>) -> Option<Tile<'t>> {
        match shape {
            Shape::Token(_) => None,
            Shape::Folded(form, node) => Some(self.tile(form, node)),
            Shape::Tile(_, tile) => Some(*tile),
        }
    }

    pub fn tile(&mut self, form: Form, node: Node<'t>) -> Tile<'t> {
        let mut cursor = node.walk();
        let mut children = node.children(&mut cursor);
        let opener = range_of(children.next().unwrap_or(node));
        let mut tile = Tile {
            opener,
            slots: Vec::new(),
            closer: None,
            unclosed: None,
        };
        let mut slot = Slot { start: opener.end(), pieces: VecDeque::new() };
        for child in children {
            let start = match role(child) {
                _ if is_missing(child, self.text) => {
                    tile.unclosed.get_or_insert(tile.slots.len());
                    tile.closer = None;
                    slot.end()
                }
                Role::Token(TokenKind::Keyword | TokenKind::Symbol) => {
                    tile.closer.insert(range_of(child)).end()
                }
                _ => {
                    self.flatten(child, &mut slot.pieces);
                    continue;
                }
            };
            tile.slots.push(std::mem::replace(
                &mut slot,
                Slot { start, pieces: VecDeque::new() },
            ));
        }
        if form == Form::Member {
            tile.slots.push(slot);
            tile.closer = None;
        }
        tile
    }

    fn flatten(&mut self, node: Node<'t>, pieces: &mut VecDeque<Piece<'t>>) {
        let range = range_of(node);
        match role(node) {
            Role::Missing => {}
            Role::ForeignKeyword => self.problems.push(SyntaxProblem::let_rec(range)),
            Role::Token(TokenKind::Comment) => {
                self.problems
                    .extend(SyntaxProblem::of_comment(range, &self.text[range]));
            }
            Role::Token(TokenKind::Invalid) if node.kind() == "stray" => {
                self.stray.get_or_insert(range);
            }
            Role::Token(kind) => {
                pieces.push_back(Piece {
                    shape: Shape::Token(kind),
                    range,
                    released: false,
                });
            }
            Role::Tile(form) if lacks_closer(form, node, self.text) => {
                self.repair(form, node, pieces)
            }
            Role::Tile(form) => {
                pieces.push_back(Piece {
                    shape: Shape::Folded(form, node),
                    range,
                    released: false,
                });
            }
            Role::Transparent if node.child_count() == 0 => {}
            Role::Transparent => {
                for child in node.children(&mut node.walk()) {
                    self.flatten(child, pieces);
                }
            }
        }
    }
}

/// Whether every top-level tile has its closer.
pub(crate) fn is_closed(tree: &Tree, text: &str) -> bool {
    let is_open =
        |node| matches!(role(node), Role::Tile(form) if lacks_closer(form, node, text));
    !tree.root_node().children(&mut tree.walk()).any(is_open)
}

fn lacks_closer(form: Form, node: Node, text: &str) -> bool {
    form != Form::Member && last_child(node).is_some_and(|last| is_missing(last, text))
}

fn is_missing(delimiter: Node, text: &str) -> bool {
    match role(delimiter) {
        Role::Token(TokenKind::Symbol) => {
            text[range_of(delimiter)].starts_with(['\n', '\r'])
        }
        role => role == Role::Missing,
    }
}

pub(crate) fn last_child(node: Node) -> Option<Node> {
    node.child(node.child_count().checked_sub(1)?)
}
