//! Cuts a file's top-level segment into items, and lowers each one that the
//! cache does not have.

use std::{mem, sync::Arc};

use text_size::TextRange;
use tree_sitter::Tree;

use super::{
    Lowerer,
    cache::{CachedItem, ItemCache},
    sequence::Reach,
};
use crate::{
    ast::{Item, ItemKind},
    placed_item::PlacedItem,
    problem::SyntaxProblem,
    tiles::{TileKind, tiler::Tiler},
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
}

/// Lowers `tree`, whose tiles `tiler` builds.
pub(crate) fn lower<'t>(
    mut tiler: Tiler<'t>,
    tree: &'t Tree,
    old_cache: &ItemCache,
) -> Lowered {
    let top_level = tiler.top_level(tree.root_node());
    let mut cache =
        ItemCache::with_capacity(top_level.elements.len().min(old_cache.len()));
    let mut lowerer = Lowerer::new(tiler, top_level);
    let mut items = Vec::new();
    loop {
        let start = lowerer.next_start_in_file();
        let reused = lowerer.reuse_item(old_cache);
        let cached = reused.unwrap_or_else(|| lowerer.lower_item(old_cache));

        let is_result = matches!(cached.item.kind, ItemKind::Result(_));
        items.push(PlacedItem { start, item: cached.item.clone() });
        cache.insert(cached);
        if is_result {
            return Lowered { items, problems: lowerer.tiler.problems, cache };
        }
    }
}

impl Lowerer<'_> {
    /// Takes the next item without unfolding it, if `cache` has its tree.
    fn reuse_item(&mut self, cache: &ItemCache) -> Option<CachedItem> {
        // A statement is one element, and a cell runs to its `;`.
        let first = self.elements.front()?;
        let last = if first.tile_kind() == Some(TileKind::Statement) {
            0
        } else {
            (0..CELL_LOOKAHEAD).find(|&index| self.symbol_at(index) == Some(";"))?
        };
        let range = TextRange::new(first.range.start(), self.elements[last].range.end());
        let cached = cache.get(&self.text[range])?;
        if !cached.is_clean || self.tiler.patch.touches(range) {
            return None;
        }

        self.elements.drain(..=last);
        self.last_end = range.end();
        Some(cached.clone())
    }

    /// Takes the next item, and builds its tree.
    fn lower_item(&mut self, cache: &ItemCache) -> CachedItem {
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

        // How an item is patched, and whether a `(*` starts a comment, depends
        // on the text around it.
        let is_clean = self.tiler.problems.len() == problems_before
            && item.ends_itself()
            && !item.text.contains("(*")
            && !self.tiler.patch.touches(range);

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
