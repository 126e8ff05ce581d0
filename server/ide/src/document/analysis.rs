//! One version of a text, parsed and checked, and what is at each offset of it.
//!
//! A cursor lies between two characters, so it touches what ends there as well
//! as what starts there. In `f(x)`, a cursor just after the `x` is at the `x`.

use std::sync::{Arc, OnceLock};

use filbert_dynamics::{NamedHole, name_holes};
use filbert_statics::{Program, ProgramItem};
use filbert_syntax::{TextRange, TextSize, Token, TokenKind};

use super::{
    Document,
    habits::Habits,
    lines::{Lines, Position, Span, Units},
    located::{LocatedDefinition, LocatedExpr, LocatedReference},
};

/// One version of a text, parsed and checked. It never changes, so any thread
/// may read it.
pub struct Analysis {
    /// The checked items, with their syntax and the text.
    pub program: Arc<Program>,
    /// Converts between offsets and the editor's lines and columns.
    pub lines: Lines,
    /// The editor's number for this version of the text.
    pub version: i32,
    /// Whether the text is past the size limit, so that the program is an empty
    /// one.
    pub is_refused: bool,
    /// The holes, listed when they are first asked for.
    holes: OnceLock<Vec<NamedHole>>,
    /// The habits from other languages, found when they are first asked for.
    habits: OnceLock<Habits>,
}

impl Analysis {
    pub(super) fn new(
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
            habits: OnceLock::new(),
        }
    }

    /// Analyses a text from scratch, with columns in UTF-16 code units.
    pub fn of(text: &str) -> Arc<Self> {
        Document::new(text, Units::Utf16).analyze()
    }

    /// The text that was analysed.
    pub fn text(&self) -> &str {
        &self.program.file.text
    }

    /// The offset of a position, kept inside the text that was analysed.
    pub fn offset(&self, position: Position) -> TextSize {
        // The lines are those of the editor's text, even if it was refused.
        self.lines.offset(position).min(TextSize::of(self.text()))
    }

    /// The range of a span, kept inside the text that was analysed. The ends of
    /// the span may come in either order.
    pub fn range(&self, span: Span) -> TextRange {
        TextRange::empty(self.offset(span.start)).cover_offset(self.offset(span.end))
    }

    /// A range without the white space at its two ends.
    pub(crate) fn trimmed(&self, range: TextRange) -> TextRange {
        let rest = self.text()[range].trim_start();
        let start = range.end() - TextSize::of(rest);
        TextRange::at(start, TextSize::of(rest.trim_end()))
    }

    /// The blanks that begin the line that holds `offset`.
    pub(crate) fn indentation(&self, offset: TextSize) -> &str {
        leading_blanks(&self.text()[self.lines.line_range(offset)])
    }

    /// The last item that starts at or before `offset`.
    pub(crate) fn item_at(&self, offset: TextSize) -> &ProgramItem {
        &self.program.items[self.program.item_at(offset)]
    }

    /// The index of the last item, which is the program's result.
    pub(crate) fn result_item(&self) -> usize {
        self.program.items.len() - 1
    }

    /// The holes in source order. An index into them is also an index into the
    /// holes of an outcome of this program.
    pub fn holes(&self) -> &[NamedHole] {
        self.holes.get_or_init(|| name_holes(&self.program))
    }

    /// The holes that stand for something missing. That leaves out the last if
    /// it only follows the `;` that ends the text.
    pub(crate) fn open_holes(&self) -> &[NamedHole] {
        &self.holes()[..self.holes_of(self.program.last_expression()).end]
    }

    /// The index of the innermost of the [open holes](Self::open_holes) at a
    /// cursor.
    pub(crate) fn open_hole_at(&self, offset: TextSize) -> Option<usize> {
        self.hole_at(offset).filter(|&hole| hole < self.open_holes().len())
    }

    /// The habits from other languages, and the problems that they explain.
    pub(crate) fn habits(&self) -> &Habits {
        self.habits.get_or_init(|| Habits::of(&self.program))
    }

    /// The indexes of the holes of one item.
    pub(crate) fn holes_of(&self, item: usize) -> std::ops::Range<usize> {
        let holes = self.holes();
        let first = holes.partition_point(|hole| hole.item < item);
        let end = holes.partition_point(|hole| hole.item <= item);
        first..end
    }

    /// The index of the innermost hole at a cursor. A missing operand, as in
    /// `1 + `, reaches over the blanks after it.
    pub fn hole_at(&self, offset: TextSize) -> Option<usize> {
        let holes = self.holes();

        // A cursor between two items may touch a hole of either.
        let item = self.program.item_at(offset);
        let nearby_items = item.saturating_sub(1)..=item + 1;
        nearby_items
            .flat_map(|item| self.holes_of(item))
            .filter(|&hole| self.reach_of(&holes[hole]).contains_inclusive(offset))
            .min_by_key(|&hole| holes[hole].range.len())
    }

    /// The range in which a cursor counts as being at a hole.
    fn reach_of(&self, hole: &NamedHole) -> TextRange {
        if !hole.range.is_empty() {
            return hole.range;
        }
        let blanks = leading_blanks(&self.text()[usize::from(hole.range.end())..]);
        TextRange::at(hole.range.start(), TextSize::of(blanks))
    }

    /// The token at a cursor. Of two that touch there, a word wins over
    /// punctuation, and otherwise the later one wins.
    pub(crate) fn token_at(&self, offset: TextSize) -> Option<Token> {
        let nearby = self.program.file.tokens(TextRange::empty(offset));
        nearby
            .into_iter()
            .filter(|token| token.range.contains_inclusive(offset))
            .max_by_key(|token| (token.kind != TokenKind::Symbol, token.range.start()))
    }

    /// The innermost expression at a cursor.
    pub(crate) fn expr_at(&self, offset: TextSize) -> Option<LocatedExpr<'_>> {
        self.exprs_around(TextRange::empty(offset)).into_iter().next()
    }

    /// The definition whose name is at a cursor.
    pub(crate) fn definition_at(
        &self,
        offset: TextSize,
    ) -> Option<LocatedDefinition<'_>> {
        let item = self.program.item_at(offset);
        let definitions = &self.program.items[item].checked.definitions;
        definitions
            .values()
            .map(|definition| LocatedDefinition::new(self, item, definition))
            .rfind(|located| located.range.contains_inclusive(offset))
    }

    /// The expressions that contain a range, innermost first.
    pub(crate) fn exprs_around(&self, range: TextRange) -> Vec<LocatedExpr<'_>> {
        let item = self.program.item_at(range.start());
        let mut found: Vec<_> = self.exprs_containing(item, range).collect();

        // Where one item starts, the last expression of the one before may end.
        if found.is_empty() && item > 0 {
            found.extend(self.exprs_containing(item - 1, range));
        }

        // A cursor after a closing bracket has left what the bracket closes, so
        // such an expression comes last. Of two with the same range, the inner
        // one has the lower id.
        found.sort_by_key(|expr| {
            let is_left_behind = expr.range().end() == range.start()
                && expr.text().ends_with([')', ']', '}']);
            (is_left_behind, expr.range().len(), expr.id)
        });
        found
    }

    /// The expression that a hole stands for or encloses.
    pub(crate) fn expr_of_hole(&self, hole: usize) -> Option<LocatedExpr<'_>> {
        let hole = &self.holes()[hole];
        self.exprs_containing(hole.item, hole.range)
            .min_by_key(|expr| (expr.range().len(), expr.id))
    }

    /// The checked expressions of one item, in no particular order.
    pub(crate) fn exprs_of(&self, item: usize) -> impl Iterator<Item = LocatedExpr<'_>> {
        let exprs = &self.program.items[item].checked.exprs;
        exprs
            .iter()
            .map(move |(id, _)| LocatedExpr { analysis: self, item, id })
    }

    fn exprs_containing(
        &self,
        item: usize,
        range: TextRange,
    ) -> impl Iterator<Item = LocatedExpr<'_>> {
        self.exprs_of(item)
            .filter(move |expr| expr.range().contains_range(range))
    }

    /// The use of a name at a cursor.
    pub(crate) fn reference_at(&self, offset: TextSize) -> Option<LocatedReference<'_>> {
        self.references_of(self.program.item_at(offset))
            .rfind(|found| found.range.contains_inclusive(offset))
    }

    /// Every use of a name in the file, item by item.
    pub(crate) fn references(&self) -> impl Iterator<Item = LocatedReference<'_>> {
        (0..self.program.items.len()).flat_map(|item| self.references_of(item))
    }

    fn references_of(
        &self,
        item: usize,
    ) -> impl DoubleEndedIterator<Item = LocatedReference<'_>> {
        let placed = &self.program.items[item];
        placed
            .checked
            .references
            .iter()
            .map(move |reference| LocatedReference {
                item,
                reference,
                range: reference.range + placed.start,
            })
    }
}

/// The spaces and tabs that a text starts with.
fn leading_blanks(text: &str) -> &str {
    let rest = text.trim_start_matches([' ', '\t']);
    &text[..text.len() - rest.len()]
}
