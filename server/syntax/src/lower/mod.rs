//! Pieces to surface trees, by precedence. Where an operand is lacking it supplies a hole.

mod atom;
mod expr;
mod pat;
mod sequence;
mod ty;

use std::{collections::VecDeque, mem, sync::Arc};

use la_arena::Arena;
use rustc_hash::FxHashMap;
use text_size::{TextRange, TextSize};

use crate::{
    MAX_NESTING, PlacedItem, SyntaxProblem, TokenKind,
    ast::{Expr, Item, ItemKind, Pat, Ty},
    deeper,
    derailment::Derailment,
    tiles::{Form, Piece, Shape, Slot, Tiler},
};

/// The items of the last parse, by the hash of their text.
#[derive(Default)]
pub(crate) struct ItemCache(FxHashMap<u64, Cached>);

#[derive(Clone)]
struct Cached {
    item: Arc<Item>,
    /// Whether the text alone decides the tree. With a problem in it, layout may have a say.
    is_clean: bool,
}

impl ItemCache {
    pub fn replace(&mut self, gone: &[PlacedItem], new: Self) {
        for placed in gone {
            self.0.remove(&Self::key(&placed.item.text));
        }
        self.0.extend(new.0);
    }

    fn key(text: &str) -> u64 {
        std::hash::BuildHasher::hash_one(&rustc_hash::FxBuildHasher, text)
    }

    fn get(&self, text: &str) -> Option<&Cached> {
        self.0
            .get(&Self::key(text))
            .filter(|cached| *cached.item.text == *text)
    }
}

pub(crate) struct Lowered {
    pub items: Vec<PlacedItem>,
    pub problems: Vec<SyntaxProblem>,
    pub cache: ItemCache,
    pub open_brace: Option<Derailment>,
}

pub(crate) fn lower<'t>(tiler: Tiler<'t>, file: Slot<'t>, old: &ItemCache) -> Lowered {
    let mut lowerer = Lowerer {
        text: tiler.text,
        tiler,
        pieces: file.pieces,
        last_end: file.start,
        base: file.start,
        depth: 0,
        exprs: Arena::new(),
        pats: Arena::new(),
        tys: Arena::new(),
    };
    let (mut cache, mut items) = (ItemCache::default(), Vec::new());
    cache.0.reserve(lowerer.pieces.len().min(old.0.len()));
    let mut follows_trouble = false;
    loop {
        let start = lowerer
            .pieces
            .front()
            .map_or(lowerer.last_end, |piece| piece.range.start());
        // What an unclosed item gives back may have been read as a type or a pattern.
        let is_suspect = follows_trouble && lowerer.form() != Some(Form::Statement);
        let reused = if is_suspect { None } else { lowerer.reuse_item(start, old) };
        let mut cached = reused.unwrap_or_else(|| lowerer.new_item(start, old));
        follows_trouble = !cached.is_clean;
        cached.is_clean &= !is_suspect;
        let is_last = matches!(cached.item.kind, ItemKind::Result(_));
        items.push(PlacedItem { start, item: cached.item.clone() });
        cache.0.insert(ItemCache::key(&cached.item.text), cached);
        if is_last {
            let Tiler { problems, open_brace, .. } = lowerer.tiler;
            return Lowered { items, problems, cache, open_brace };
        }
    }
}

struct Lowerer<'t> {
    text: &'t str,
    tiler: Tiler<'t>,
    /// What is left of the slot being read.
    pieces: VecDeque<Piece<'t>>,
    /// Where the last piece taken ends: the place of an implicit hole.
    last_end: TextSize,
    /// Where the current item starts.
    base: TextSize,
    depth: u32,
    exprs: Arena<Expr>,
    pats: Arena<Pat>,
    tys: Arena<Ty>,
}

/// A tile that has been taken, with its slots still to be read.
struct Opened<'t> {
    keyword: &'t str,
    opener: TextRange,
    range: TextRange,
    slots: std::vec::IntoIter<Slot<'t>>,
    /// Reported once the inside has been read, so that the innermost problem comes first.
    problem: Option<SyntaxProblem>,
}

impl<'t> Lowerer<'t> {
    /// Skips an item that the last parse has lowered already.
    fn reuse_item(&mut self, start: TextSize, cache: &ItemCache) -> Option<Cached> {
        const LONGEST_CELL: usize = 32;
        let last = match self.pieces.front()?.shape {
            Shape::Folded(Form::Statement, _) => 0,
            _ => (0..LONGEST_CELL).find(|&index| self.symbol(index) == Some(";"))?,
        };
        let end = self.pieces[last].range.end();
        let cached = cache.get(&self.text[TextRange::new(start, end)])?;
        let is_split = self.pieces.range(..=last).skip(1).any(|piece| piece.released);
        (cached.is_clean && !is_split).then(|| {
            self.pieces.drain(..=last);
            self.last_end = end;
            cached.clone()
        })
    }

    fn new_item(&mut self, start: TextSize, cache: &ItemCache) -> Cached {
        (self.base, self.last_end) = (start, start);
        let problems = self.tiler.problems.len();
        let kind = self.item();
        let mut item = Item {
            text: self.text[TextRange::new(start, self.last_end)].into(),
            kind,
            exprs: mem::take(&mut self.exprs),
            pats: mem::take(&mut self.pats),
            tys: mem::take(&mut self.tys),
        };
        item.exprs.shrink_to_fit();
        let range = TextRange::new(start, self.last_end);
        // What is a stray token, or a comment from another language, depends on the text around.
        let is_clean = problems == self.tiler.problems.len()
            && ends_itself(&item)
            && !item.text.contains("(*")
            && !self.tiler.blanked.iter().any(|&stray| range.contains_range(stray));
        match cache.get(&item.text) {
            Some(cached) if *cached.item == item => {
                Cached { item: cached.item.clone(), is_clean }
            }
            _ => Cached { item: Arc::new(item), is_clean },
        }
    }

    fn report(&mut self, problem: SyntaxProblem) {
        self.tiler.problems.push(problem);
    }

    /// The text of the operator or keyword that lies `ahead` pieces on.
    fn symbol(&self, ahead: usize) -> Option<&'t str> {
        let piece = self.pieces.get(ahead)?;
        matches!(piece.token()?, TokenKind::Symbol | TokenKind::Keyword)
            .then(|| &self.text[piece.range])
    }

    fn form(&self) -> Option<Form> {
        self.pieces.front()?.form()
    }

    fn take(&mut self) -> Option<Piece<'t>> {
        let piece = self.pieces.pop_front()?;
        self.last_end = piece.range.end();
        Some(piece)
    }

    fn eat(&mut self, symbol: &str) -> bool {
        self.symbol(0) == Some(symbol) && self.take().is_some()
    }

    /// Takes the next piece if it is a token that can be an operand.
    fn take_atom(&mut self) -> Option<(TokenKind, &'t str, TextRange)> {
        let kind = self.pieces.front()?.token().filter(|_| self.symbol(0).is_none())?;
        let range = self.take()?.range;
        Some((kind, &self.text[range], range))
    }

    /// Takes the next piece if it is a tile of this form, and reads it with `read`.
    /// Past the limit on nesting the tile is left for [`Lowerer::skip_junk`].
    fn tile<T>(
        &mut self,
        form: Form,
        read: impl FnOnce(&mut Self, &mut Opened<'t>) -> T,
    ) -> Option<T> {
        if self.form() != Some(form) || self.depth >= MAX_NESTING {
            return None;
        }
        let piece = self.take()?;
        let tile = self.tiler.unfold(piece.shape)?;
        let keyword = &self.text[tile.opener];
        let problem = tile.unclosed.map(|slot| {
            let closer = delimiters(keyword).get(slot).unwrap_or(&"in");
            SyntaxProblem::unclosed(tile.opener, keyword, closer, tile.slots[slot].end())
        });
        let slots = tile.slots.into_iter();
        let mut opened = Opened {
            keyword,
            opener: tile.opener,
            range: piece.range,
            slots,
            problem,
        };
        self.depth += 1;
        let result = deeper(|| read(self, &mut opened));
        self.depth -= 1;
        self.tiler.problems.extend(opened.problem);
        Some(result)
    }

    /// Reads the tile's next slot.
    fn slot<T>(&mut self, tile: &mut Opened<'t>, read: impl FnOnce(&mut Self) -> T) -> T {
        let empty = || Slot { start: tile.range.end(), pieces: VecDeque::new() };
        let slot = tile.slots.next().unwrap_or_else(empty);
        self.within(slot, read)
    }

    fn within<T>(&mut self, slot: Slot<'t>, read: impl FnOnce(&mut Self) -> T) -> T {
        let pieces = mem::replace(&mut self.pieces, slot.pieces);
        let last_end = mem::replace(&mut self.last_end, slot.start);
        let result = read(self);
        self.skip_junk();
        (self.pieces, self.last_end) = (pieces, last_end);
        result
    }

    /// Takes and reports a piece that means nothing where it stands.
    fn skip_junk(&mut self) {
        let Some(piece) = self.take() else { return };
        self.report(if piece.form().is_some() && self.depth >= MAX_NESTING {
            SyntaxProblem::too_deep(TextRange::at(piece.range.start(), 1.into()))
        } else {
            let first_word =
                self.text[piece.range].split_whitespace().next().unwrap_or_default();
            let range = TextRange::at(piece.range.start(), TextSize::of(first_word));
            SyntaxProblem::new(range, "unexpected", "This does not belong here.")
        });
    }

    /// Where the next operand starts, or would: within the item.
    fn start(&self, has_operand: bool) -> TextSize {
        let next = self.pieces.front().filter(|_| has_operand);
        next.map_or(self.last_end, |piece| piece.range.start()) - self.base
    }

    /// From `start` to the end of the last piece taken, within the item.
    fn since(&self, start: TextSize) -> TextRange {
        TextRange::new(start, (self.last_end - self.base).max(start))
    }
}

/// Whether the item ends in its own `in` or `;`, and so would end there before any text.
pub(crate) fn ends_itself(item: &Item) -> bool {
    match &item.kind {
        ItemKind::Statement(statement) => statement
            .kind
            .expr()
            .is_none_or(|expr| item[expr].range.end() < statement.range.end()),
        ItemKind::Result(_) => false,
    }
}

/// The delimiters that follow an opener.
fn delimiters(opener: &str) -> &'static [&'static str] {
    match opener {
        "let" | "module" | "type" | "theorem" => &["=", "in"],
        "use" | "hide" | "eval" | "pause" | "debug" => &["in"],
        "fun" | "fix" | "typfun" | "forall" | "poly" | "rec" => &["->"],
        "if" => &["then", "else"],
        "hint" => &["test", "end"],
        "|" => &["=>"],
        "(" => &[")"],
        "[" => &["]"],
        "{" => &["}"],
        "{!" => &["!}"],
        "@<" => &[">"],
        _ => &["end"],
    }
}
