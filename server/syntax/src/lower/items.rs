//! Cuts a file's top-level segment into items, and lowers each one that the
//! cache does not have.

use std::{mem, sync::Arc};

use text_size::TextRange;

use super::{
    Lowerer,
    cache::{CachedItem, ItemCache},
    sequence::Reach,
};
use crate::{
    ast::{Item, ItemKind},
    placed_item::PlacedItem,
    problem::SyntaxProblem,
    repair::{misreading::Misreading, tiler::Tiler},
    tiles::{Segment, TileKind},
};

/// How many elements are searched for the `;` that ends a cell, in order to
/// look the cell up. Without a bound, a file with no `;` would be searched to
/// its end for every item. A longer cell is lowered again.
const CELL_LOOKAHEAD: usize = 32;

/// The items of a text, and what was learned in lowering them.
pub(crate) struct Lowered {
    pub items: Vec<PlacedItem>,
    /// The problems of tiling and of lowering, in the order found.
    pub problems: Vec<SyntaxProblem>,
    /// A cache that holds just these items.
    pub cache: ItemCache,
    /// The first `{` that is unclosed and has swallowed an outdented line.
    pub open_brace: Option<Misreading>,
}

/// Lowers `top_level`, which `tiler` has built. `masked_strays` are the stray
/// tokens that the parser was shown as blanks.
pub(crate) fn lower<'t>(
    tiler: Tiler<'t>,
    top_level: Segment<'t>,
    masked_strays: &[TextRange],
    old_cache: &ItemCache,
) -> Lowered {
    let mut cache =
        ItemCache::with_capacity(top_level.elements.len().min(old_cache.len()));
    let mut lowerer = Lowerer::new(tiler, top_level);
    let mut items = Vec::new();
    let mut follows_trouble = false;
    loop {
        let start = lowerer.next_start_in_file();

        // What an unclosed item releases may have been parsed as a type or a
        // pattern, so it need not have the tree that its text usually has.
        let is_suspect =
            follows_trouble && lowerer.next_tile_kind() != Some(TileKind::Statement);
        let reused = if is_suspect { None } else { lowerer.reuse_item(old_cache) };
        let CachedItem { item, is_clean } =
            reused.unwrap_or_else(|| lowerer.lower_item(masked_strays, old_cache));
        follows_trouble = !is_clean;

        let is_result = matches!(item.kind, ItemKind::Result(_));
        items.push(PlacedItem { start, item: item.clone() });
        cache.insert(CachedItem { item, is_clean: is_clean && !is_suspect });
        if is_result {
            break;
        }
    }

    let Tiler { problems, first_open_brace, .. } = lowerer.tiler;
    Lowered {
        items,
        problems,
        cache,
        open_brace: first_open_brace,
    }
}

impl Lowerer<'_> {
    /// Takes the next item without unfolding it, if `cache` has its tree.
    fn reuse_item(&mut self, cache: &ItemCache) -> Option<CachedItem> {
        // A statement is one element, and a cell runs to its `;`.
        let first = self.elements.front()?;
        let last = if first.is_closed_statement() {
            0
        } else {
            (0..CELL_LOOKAHEAD).find(|&index| self.symbol_at(index) == Some(";"))?
        };
        let range = TextRange::new(first.range.start(), self.elements[last].range.end());
        let cached = cache.get(&self.text[range])?;

        // A released element may start a new item halfway through the text.
        let mut after_first = self.elements.range(..=last).skip(1);
        let is_split = after_first.any(|element| element.is_released);
        if !cached.is_clean || is_split {
            return None;
        }

        self.elements.drain(..=last);
        self.last_end = range.end();
        Some(cached.clone())
    }

    /// Takes the next item, and builds its tree.
    fn lower_item(
        &mut self,
        masked_strays: &[TextRange],
        cache: &ItemCache,
    ) -> CachedItem {
        self.item_start = self.next_start_in_file();
        self.last_end = self.item_start;
        let problems_before = self.tiler.problems.len();

        let kind = self.item();
        let range = TextRange::new(self.item_start, self.last_end);
        let mut item = Item {
            text: self.text[range].into(),
            kind,
            exprs: mem::take(&mut self.exprs),
            pats: mem::take(&mut self.pats),
            tys: mem::take(&mut self.tys),
        };
        item.exprs.shrink_to_fit();

        // Whether a token is stray, or a `(*` starts a comment, depends on the
        // text around the item.
        let is_clean = self.tiler.problems.len() == problems_before
            && item.ends_itself()
            && !item.text.contains("(*")
            && !masked_strays.iter().any(|&stray| range.contains_range(stray));

        // An item that came out the same keeps its `Arc`, so that it is not
        // checked and run again.
        let item = match cache.get(&item.text) {
            Some(cached) if *cached.item == item => cached.item.clone(),
            _ => Arc::new(item),
        };
        CachedItem { item, is_clean }
    }

    /// A statement, a cell, or the expression that ends the file.
    fn item(&mut self) -> ItemKind {
        self.admit_released();
        if let Some(statement) = self.statement() {
            return ItemKind::Statement(statement);
        }

        let expr = self.bare_tuple(Reach::Inside(self.item_start));
        if self.elements.is_empty() {
            ItemKind::Result(expr)
        } else {
            ItemKind::Statement(self.expression_statement(expr))
        }
    }
}
