//! Turns tree-sitter nodes into segments and tiles, one level at a time.
//!
//! A closed tile stays folded until lowering asks for it. An unclosed one is
//! built and repaired at once, because what it releases belongs to the segment
//! that is being built around it.

use text_size::{TextRange, TextSize};
use tree_sitter::Node;

use super::{
    layout::{self, StolenCloser},
    misreading::Misreading,
};
use crate::{
    indent::indentation,
    limits::{MAX_NESTING, deeper},
    problem::{SyntaxProblem, wording},
    tiles::{
        Element, ElementKind, ElementQueue, Segment, Tile, TileKind,
        node::{NodeClass, is_missing_delimiter, lacks_closer},
    },
    tokens::{TokenKind, range_of},
};

/// Builds the tiles of one tree, and notes what is wrong on the way.
pub(crate) struct Tiler<'t> {
    /// The real text, even where the tree was parsed from a masked copy.
    pub text: &'t str,
    /// The problems so far, in the order found. Lowering adds its own here.
    pub problems: Vec<SyntaxProblem>,
    /// The first token that nothing could take.
    pub first_stray: Option<TextRange>,
    /// The first `{` that is unclosed and has swallowed an outdented line.
    pub first_open_brace: Option<Misreading>,
    /// How many unclosed tiles are being repaired, one inside the other.
    repair_depth: u32,
}

impl<'t> Tiler<'t> {
    pub fn new(text: &'t str) -> Self {
        Self {
            text,
            problems: Vec::new(),
            first_stray: None,
            first_open_brace: None,
            repair_depth: 0,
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
            ElementKind::Token(_) => None,
            ElementKind::Folded(kind, node) => Some(self.build_tile(kind, node)),
            ElementKind::Repaired(_, tile) => Some(*tile),
        }
    }

    /// The misreading to mask first, among the nodes visited so far.
    pub fn misreading(&self) -> Option<Misreading> {
        // A stray token ends the tiles around it, so it may be the reason why a
        // brace seems unclosed.
        self.first_stray.map(Misreading::Stray).or(self.first_open_brace)
    }

    /// Appends the elements that `node` stands for to `out`.
    fn append(&mut self, node: Node<'t>, out: &mut ElementQueue<'t>) {
        let range = range_of(node);
        match NodeClass::of(node) {
            NodeClass::MissingDelimiter => {}
            NodeClass::ForeignKeyword => self.problems.push(wording::let_rec(range)),
            // A later stray may only follow from the first. If it does not, it
            // is found again once the first is masked.
            NodeClass::Stray => {
                self.first_stray.get_or_insert(range);
            }
            NodeClass::Token(TokenKind::Comment) => self.check_comment(range),
            NodeClass::Token(kind) => {
                out.push_back(Element::new(ElementKind::Token(kind), range));
            }
            // An unclosed tile past the limit on nesting stays folded as well.
            NodeClass::Tile(kind) => {
                if lacks_closer(kind, node, self.text) && self.repair_depth < MAX_NESTING
                {
                    self.append_unclosed(kind, node, out);
                } else {
                    out.push_back(Element::new(ElementKind::Folded(kind, node), range));
                }
            }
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
        let opener = range_of(children.next().unwrap_or(node));
        let mut tile = Tile {
            opener,
            segments: Vec::new(),
            closer: None,
            first_unclosed: None,
        };

        let mut segment = Segment::empty(opener.end());
        for child in children {
            // The grammar wraps what lies between delimiters in nodes of its
            // own, so a keyword or symbol among the children is a delimiter.
            // Each counts as the closer until a later one comes.
            if is_missing_delimiter(child, self.text) {
                tile.first_unclosed.get_or_insert(tile.segments.len());
                tile.closer = None;
            } else if let NodeClass::Token(TokenKind::Keyword | TokenKind::Symbol) =
                NodeClass::of(child)
            {
                tile.closer = Some(range_of(child));
            } else {
                self.append(child, &mut segment.elements);
                continue;
            }

            let next_start = tile.closer.map_or(segment.end(), TextRange::end);
            tile.segments.push(segment);
            segment = Segment::empty(next_start);
        }

        // A member such as `let a = 1` ends with a segment, not a delimiter.
        if kind == TileKind::Member {
            tile.segments.push(segment);
            tile.closer = None;
        }
        tile
    }

    /// Builds the unclosed tile at `node`, and appends it to `out` repaired.
    fn append_unclosed(
        &mut self,
        kind: TileKind,
        node: Node<'t>,
        out: &mut ElementQueue<'t>,
    ) {
        // Building the tile repairs those inside it, so the innermost releases
        // first, and each tile around it may release the same elements again.
        self.repair_depth += 1;
        let tile = deeper(|| self.build_tile(kind, node));
        self.repair_depth -= 1;

        // Whole lines that a brace has swallowed were parsed as members, so
        // releasing them is not enough.
        if kind == TileKind::Braces
            && self.first_open_brace.is_none()
            && let Some(line_break) =
                layout::break_before_outdent(self.text, range_of(node))
        {
            self.first_open_brace =
                Some(Misreading::OpenBrace { opener: tile.opener, line_break });
        }
        self.repair(kind, tile, out);
    }

    /// Ends an unclosed tile where layout says. Appends the tile to `out`, and
    /// then whatever it should not have swallowed.
    fn repair(&mut self, kind: TileKind, mut tile: Tile<'t>, out: &mut ElementQueue<'t>) {
        let indent = indentation(self.text, tile.opener.start());
        let swallowed = match self.reclaim_closer(kind, &mut tile, indent) {
            Some(after_closer) => after_closer,
            None => layout::release(self.text, &mut tile, indent),
        };

        let range = tile.range();
        out.push_back(Element::new(ElementKind::Repaired(kind, Box::new(tile)), range));
        out.extend(swallowed);
    }

    /// Gives `tile` its closer back, if a tile inside it has stolen it. Then
    /// takes out the elements after the closer, and returns them.
    fn reclaim_closer(
        &mut self,
        kind: TileKind,
        tile: &mut Tile<'t>,
        indent: usize,
    ) -> Option<ElementQueue<'t>> {
        let last = tile.segments.len().checked_sub(1)?;
        let elements = &mut tile.segments[last].elements;
        let StolenCloser { thief, closer } =
            layout::find_stolen_closer(self.text, kind, elements, indent)?;
        let after_closer = elements.split_off(thief + 1);

        // The thief is now the unclosed one, and is repaired in its turn.
        let mut thief = self.unfold(elements.pop_back()?)?;
        thief.closer = None;
        thief.first_unclosed.get_or_insert(thief.segments.len() - 1);
        deeper(|| self.repair(kind, thief, elements));

        // The tile may still lack an earlier delimiter, such as its `=`.
        tile.closer = Some(closer);
        if tile.first_unclosed == Some(last) {
            tile.first_unclosed = None;
        }
        Some(after_closer)
    }
}
