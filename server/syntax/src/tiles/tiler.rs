//! Turns tree-sitter nodes into segments and tiles, one level at a time.
//!
//! The tree is that of the patched text, but every range that leaves here is
//! one of the real text. A delimiter that the patch has supplied counts as
//! missing, so the tile has the extent that the repair chose, and is still
//! reported.

use text_size::{TextRange, TextSize};
use tree_sitter::Node;

use super::{
    Element, ElementKind, ElementQueue, Segment, Tile, TileKind, node::NodeClass,
};
use crate::{
    problem::{SyntaxProblem, wording},
    repair::patch::Patch,
    tokens::{TokenKind, range_of},
};

/// Builds the tiles of one tree, and notes what is wrong on the way.
pub(crate) struct Tiler<'t> {
    /// The real text.
    pub text: &'t str,
    pub patch: &'t Patch,
    /// The text that the tree was parsed from.
    patched_text: &'t str,
    /// The problems so far, in the order found. Lowering adds its own here.
    pub problems: Vec<SyntaxProblem>,
}

impl<'t> Tiler<'t> {
    pub fn new(text: &'t str, patch: &'t Patch, patched_text: &'t str) -> Self {
        Self {
            text,
            patch,
            patched_text,
            problems: patch.problems.clone(),
        }
    }

    /// The segment that is the whole file.
    pub fn top_level(&mut self, root: Node<'t>) -> Segment<'t> {
        let mut segment = Segment::empty(TextSize::new(0));
        self.append(root, &mut segment.elements);
        segment
    }

    /// The tile that `element` is, with its segments built. A token has none.
    pub fn unfold(&mut self, element: Element<'t>) -> Option<Tile<'t>> {
        match element.kind {
            ElementKind::Folded(kind, node) => Some(self.build_tile(kind, node)),
            ElementKind::Token(_) | ElementKind::SuppliedSemicolon => None,
        }
    }

    /// Appends the elements that `node` stands for to `out`.
    fn append(&mut self, node: Node<'t>, out: &mut ElementQueue<'t>) {
        let range = self.real_range(node);
        let mut push = |kind| out.push_back(Element { kind, range });
        match NodeClass::of(node) {
            NodeClass::MissingDelimiter => {}
            NodeClass::ForeignKeyword => self.problems.push(wording::let_rec(range)),
            NodeClass::Stray => push(ElementKind::Token(TokenKind::Invalid)),
            NodeClass::Token(TokenKind::Comment) => self.check_comment(range),
            // Lowering notices for itself that an operand or an operator is
            // absent, so of the supplied tokens it needs only the `;`.
            NodeClass::Token(_) if range.is_empty() => {
                if &self.patched_text[range_of(node)] == ";" {
                    push(ElementKind::SuppliedSemicolon);
                }
            }
            NodeClass::Token(kind) => push(ElementKind::Token(kind)),
            NodeClass::Tile(kind) => push(ElementKind::Folded(kind, node)),
            // Making a cursor allocates, so it is skipped for a leaf.
            NodeClass::Transparent if node.child_count() == 0 => {}
            NodeClass::Transparent => {
                for child in node.children(&mut node.walk()) {
                    self.append(child, out);
                }
            }
        }
    }

    /// Reports a comment that is not written as `# text #`.
    fn check_comment(&mut self, range: TextRange) {
        let comment = &self.text[range];
        let problem = match comment.strip_prefix('#') {
            Some(rest) if rest.ends_with('#') => return,
            Some(_) => wording::unterminated(range, "comment", "#"),
            None => wording::foreign_comment(range, comment),
        };
        self.problems.push(problem);
    }

    /// Cuts the children of `node` into segments, at its delimiters.
    fn build_tile(&mut self, kind: TileKind, node: Node<'t>) -> Tile<'t> {
        let mut cursor = node.walk();
        let mut children = node.children(&mut cursor);
        let opener = children.next().unwrap_or(node);
        let mut tile = Tile {
            keyword: &self.patched_text[range_of(opener)],
            opener: self.real_range(opener),
            segments: Vec::new(),
            first_unclosed: None,
        };

        let mut segment = Segment::empty(tile.opener.end());
        for child in children {
            // The grammar wraps what lies between delimiters in nodes of its
            // own, so a keyword or symbol among the children is a delimiter.
            let is_delimiter = matches!(
                NodeClass::of(child),
                NodeClass::MissingDelimiter
                    | NodeClass::Token(TokenKind::Keyword | TokenKind::Symbol)
            );
            if !is_delimiter {
                self.append(child, &mut segment.elements);
                continue;
            }

            let delimiter = self.real_range(child);
            if delimiter.is_empty() {
                tile.first_unclosed.get_or_insert(tile.segments.len());
            }
            tile.segments.push(segment);
            segment = Segment::empty(delimiter.end());
        }

        // A member such as `let a = 1` ends with a segment, not a delimiter.
        if kind == TileKind::Member {
            tile.segments.push(segment);
        }
        tile
    }

    fn real_range(&self, node: Node) -> TextRange {
        self.patch.real_range(range_of(node))
    }
}
