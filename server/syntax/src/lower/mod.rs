//! Lowers flat segments to surface trees, by recursive descent.
//!
//! The delimiters are matched already, so what is left is precedence: the
//! segment `1 + 2 * (3)` becomes `1 + (2 * (3))`. Lowering never fails. Where
//! an operand is lacking it supplies a hole, and what it cannot use it reports
//! and skips.
//!
//! The [`Lowerer`] is a cursor in one segment. A method named after a form
//! takes that form from the front of the segment. To go inside a tile,
//! [`Lowerer::tile`] takes it and [`Lowerer::segment`] moves the cursor into
//! each of its segments in turn.
//!
//! [`items`] is the way in. For expressions the descent then runs through
//! [`sequence`] (`;` and `let`), [`fields`] (commas), [`expr`] (operators) and
//! [`operand`], down to an [`atom`].
//!
//! Elements and problems count offsets from the start of the file, and trees
//! from the start of their item. [`Lowerer::in_file`] and [`Lowerer::in_item`]
//! convert.

mod atom;
pub(crate) mod cache;
mod expr;
mod fields;
pub(crate) mod items;
mod operand;
mod pat;
mod sequence;
mod statement;
mod ty;

use std::{mem, vec};

use la_arena::Arena;
use text_size::{TextRange, TextSize};

use crate::{
    ast::{Expr, Pat, Ty},
    limits::{MAX_NESTING, deeper},
    problem::{SyntaxProblem, wording},
    tiles::{
        Element, ElementQueue, Segment, Tile, TileKind, delimiters_after, tiler::Tiler,
    },
    tokens::TokenKind,
};

/// A cursor in one segment, and the tree of the item that is being built.
struct Lowerer<'t> {
    text: &'t str,
    /// Unfolds tiles as they are reached, and holds the problems.
    tiler: Tiler<'t>,
    /// What is left of the segment being read.
    elements: ElementQueue<'t>,
    /// Where the last element taken ends, in the file.
    last_end: TextSize,
    /// Where the current item starts, in the file.
    item_start: TextSize,
    /// How many tiles are being read, one inside the other.
    depth: u32,
    /// How many of those the cursor is in a segment of. It is in none of
    /// `fun x ->` while it reads the body.
    open_tiles: u32,
    exprs: Arena<Expr>,
    pats: Arena<Pat>,
    tys: Arena<Ty>,
}

/// A tile that has been taken, with its segments still to be read.
struct TakenTile<'t> {
    /// The text of the opener, which tells apart tiles of one kind.
    keyword: &'t str,
    opener: TextRange,
    /// Where the tile ends, in the file.
    end: TextSize,
    /// Whether the tile has all its delimiters.
    is_closed: bool,
    segments: vec::IntoIter<Segment<'t>>,
}

impl<'t> Lowerer<'t> {
    fn new(tiler: Tiler<'t>, top_level: Segment<'t>) -> Self {
        Self {
            text: tiler.text,
            tiler,
            elements: top_level.elements,
            last_end: top_level.start,
            item_start: top_level.start,
            depth: 0,
            open_tiles: 0,
            exprs: Arena::new(),
            pats: Arena::new(),
            tys: Arena::new(),
        }
    }

    // Looking ahead.

    /// The text of the element `ahead` places on, if it is a symbol or a
    /// keyword.
    fn symbol_at(&self, ahead: usize) -> Option<&'t str> {
        let element = self.elements.get(ahead)?;
        match element.token_kind()? {
            _ if element.is_supplied_semicolon() => Some(";"),
            TokenKind::Symbol | TokenKind::Keyword => Some(&self.text[element.range]),
            _ => None,
        }
    }

    /// The text of the next element, if it is a symbol or a keyword.
    fn next_symbol(&self) -> Option<&'t str> {
        self.symbol_at(0)
    }

    /// The kind of the next element, if it is a tile.
    fn next_tile_kind(&self) -> Option<TileKind> {
        self.elements.front()?.tile_kind()
    }

    /// Whether the next element is a `;` that the text lacks.
    fn supplied_semicolon_is_next(&self) -> bool {
        self.elements.front().is_some_and(Element::is_supplied_semicolon)
    }

    // Taking elements.

    fn take(&mut self) -> Option<Element<'t>> {
        let element = self.elements.pop_front()?;
        self.last_end = element.range.end();
        Some(element)
    }

    /// Takes the next element if it is `symbol`, and says whether it did.
    fn eat(&mut self, symbol: &str) -> bool {
        let is_next = self.next_symbol() == Some(symbol);
        if is_next {
            self.take();
        }
        is_next
    }

    /// Takes and reports the next element, which means nothing where it stands.
    fn skip_junk(&mut self) {
        let Some(junk) = self.take() else { return };
        if junk.tile_kind().is_some() && self.depth >= MAX_NESTING {
            self.report(wording::too_deep(self.first_character(junk.range)));
        } else {
            self.report(wording::out_of_place(self.first_word(junk.range)));
        }
    }

    fn report(&mut self, problem: SyntaxProblem) {
        self.tiler.problems.push(problem);
    }

    // Going inside tiles.

    /// Takes the next element if it is a tile of this kind, and reads it with
    /// `read`. Past the limit on nesting the tile is left in place, for
    /// [`Lowerer::skip_junk`].
    fn tile<T>(
        &mut self,
        kind: TileKind,
        read: impl FnOnce(&mut Self, &mut TakenTile<'t>) -> T,
    ) -> Option<T> {
        if self.next_tile_kind() != Some(kind) || self.depth >= MAX_NESTING {
            return None;
        }
        let element = self.take()?;
        let end = element.range.end();
        let tile = self.tiler.unfold(element)?;
        let problem = self.missing_delimiter(&tile);
        let mut taken = TakenTile {
            keyword: tile.keyword,
            opener: tile.opener,
            end,
            is_closed: problem.is_none(),
            segments: tile.segments.into_iter(),
        };

        self.depth += 1;
        let result = deeper(|| read(self, &mut taken));
        self.depth -= 1;

        // Of the problems on a line only the first is shown, and the innermost
        // is the likeliest cause. So the tile's own comes after those inside.
        self.tiler.problems.extend(problem);
        Some(result)
    }

    /// The problem for the first delimiter that `tile` lacks, if any.
    fn missing_delimiter(&self, tile: &Tile) -> Option<SyntaxProblem> {
        let index = tile.first_unclosed?;
        let delimiter = delimiters_after(tile.keyword).get(index).unwrap_or(&"in");
        Some(wording::unclosed(
            tile.opener,
            tile.keyword,
            delimiter,
            tile.segments[index].end(),
        ))
    }

    /// Reads the next segment of `tile` with `read`.
    fn segment<T>(
        &mut self,
        tile: &mut TakenTile<'t>,
        read: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let segment = tile.segments.next().unwrap_or_else(|| Segment::empty(tile.end));
        self.open_tiles += 1;
        let result = self.within(segment, read);
        self.open_tiles -= 1;
        result
    }

    /// Takes the next element if it is a tile of this kind, and reads its only
    /// segment with `read`.
    fn enclosed<T>(
        &mut self,
        kind: TileKind,
        read: impl FnOnce(&mut Self) -> T,
    ) -> Option<T> {
        self.tile(kind, |this, tile| this.segment(tile, read))
    }

    /// Takes the next `count` elements, and reads them with `read` as a segment
    /// of their own.
    fn split_off<T>(&mut self, count: usize, read: impl FnOnce(&mut Self) -> T) -> T {
        let elements = self.elements.drain(..count).collect();
        let segment = Segment { start: self.last_end, elements };
        self.last_end = segment.end();
        self.within(segment, read)
    }

    /// Moves the cursor into `segment` for as long as `read` runs. Of whatever
    /// `read` leaves, the first element is reported and the rest dropped.
    fn within<T>(
        &mut self,
        segment: Segment<'t>,
        read: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer_elements = mem::replace(&mut self.elements, segment.elements);
        let outer_last_end = mem::replace(&mut self.last_end, segment.start);

        let result = read(self);
        self.skip_junk();

        self.elements = outer_elements;
        self.last_end = outer_last_end;
        result
    }

    // Measuring ranges.

    /// Where the next element starts in the file, or would if there were one.
    fn next_start_in_file(&self) -> TextSize {
        self.elements.front().map_or(self.last_end, |next| next.range.start())
    }

    /// Where the next element starts within the item, or would if there were
    /// one.
    fn next_start(&self) -> TextSize {
        self.next_start_in_file() - self.item_start
    }

    /// The range from `start` to the end of the last element taken, within the
    /// item. It is empty if nothing has been taken since `start`.
    fn since(&self, start: TextSize) -> TextRange {
        let end = self.last_end - self.item_start;
        TextRange::new(start, end.max(start))
    }

    /// The empty range just after the last element taken, within the item. It
    /// is the range of whatever is missing there.
    fn gap(&self) -> TextRange {
        TextRange::empty(self.last_end - self.item_start)
    }

    /// Converts a range within the item to one in the file.
    fn in_file(&self, range: TextRange) -> TextRange {
        range + self.item_start
    }

    /// Converts a range in the file to one within the item.
    fn in_item(&self, range: TextRange) -> TextRange {
        range - self.item_start
    }

    /// The first character of a range of the file, if it has one.
    fn first_character(&self, range: TextRange) -> TextRange {
        let first = self.text[range].chars().next();
        TextRange::at(range.start(), first.map_or(0.into(), TextSize::of))
    }

    /// The part of a range of the file before its first blank. A problem points
    /// at that much of a tile, which may be many lines long.
    fn first_word(&self, range: TextRange) -> TextRange {
        let word = self.text[range].split_whitespace().next().unwrap_or_default();
        TextRange::at(range.start(), TextSize::of(word))
    }
}
