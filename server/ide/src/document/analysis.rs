//! One version of a text, parsed and checked. It never changes, so any thread may read it.

use std::sync::{Arc, OnceLock};

use filbert_dynamics::{NamedHole, name_holes};
use filbert_statics::Program;
use filbert_syntax::{TextRange, TextSize, Token, TokenKind};

use crate::document::{Document, Lines, Units};

pub struct Analysis {
    pub program: Arc<Program>,
    pub lines: Lines,
    pub version: i32,
    /// Whether the text is past the size limit, so that the program is an empty one.
    pub is_refused: bool,
    holes: OnceLock<Vec<NamedHole>>,
}

impl Analysis {
    pub(crate) fn new(
        program: Arc<Program>,
        lines: Lines,
        version: i32,
        is_refused: bool,
    ) -> Self {
        Self {
            program,
            lines,
            version,
            is_refused,
            holes: OnceLock::new(),
        }
    }

    pub fn of(text: &str) -> Arc<Self> {
        Document::new(text, Units::Utf16).analyze()
    }

    pub fn text(&self) -> &str {
        &self.program.file.text
    }

    /// In source order, as in an outcome.
    pub fn holes(&self) -> &[NamedHole] {
        self.holes.get_or_init(|| name_holes(&self.program))
    }

    /// The holes of one item, with their indexes.
    pub(crate) fn holes_of(
        &self,
        item: usize,
    ) -> impl Iterator<Item = (usize, &NamedHole)> {
        let first = self.holes().partition_point(|hole| hole.item < item);
        (first..)
            .zip(&self.holes()[first..])
            .take_while(move |(_, hole)| hole.item == item)
    }

    /// The innermost hole at a cursor. A missing operand reaches over the blanks after it.
    pub fn hole_at(&self, offset: TextSize) -> Option<usize> {
        let reach = |range: TextRange| {
            let rest = &self.text()[usize::from(range.end())..];
            let blanks = rest.len() - rest.trim_start_matches([' ', '\t']).len();
            if range.is_empty() {
                TextRange::at(range.start(), TextSize::new(blanks as u32))
            } else {
                range
            }
        };
        let item = self.program.item_at(offset);
        let near =
            (item.saturating_sub(1)..=item + 1).flat_map(|item| self.holes_of(item));
        near.filter(|(_, hole)| reach(hole.range).contains_inclusive(offset))
            .min_by_key(|(_, hole)| hole.range.len())
            .map(|found| found.0)
    }

    /// The token under a cursor, or else the one that ends there. Words win over punctuation.
    pub(crate) fn token_at(&self, offset: TextSize) -> Option<Token> {
        let tokens = self.program.file.tokens(TextRange::empty(offset)).into_iter();
        tokens
            .filter(|token| token.range.contains_inclusive(offset))
            .max_by_key(|token| (token.kind != TokenKind::Symbol, token.range.start()))
    }

    /// The blanks that begin the line that holds `offset`.
    pub(crate) fn indentation(&self, offset: TextSize) -> &str {
        let line = &self.text()[self.lines.line_range(offset)];
        &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
    }

    /// Where a cursor is, kept inside the text that was analysed.
    pub fn offset(&self, position: crate::document::Position) -> TextSize {
        self.lines.offset(position).min(TextSize::of(self.text()))
    }

    pub fn range(&self, span: crate::document::Span) -> TextRange {
        TextRange::empty(self.offset(span.start)).cover_offset(self.offset(span.end))
    }
}
