//! The items of the last parse, found again by their text.
//!
//! The cache saves lowering an item twice. More importantly, it hands back the
//! same `Arc`, which is how checking and evaluation know that an item has not
//! changed.

use std::{hash::BuildHasher, sync::Arc};

use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::{ast::Item, placed_item::PlacedItem};

/// Items by the hash of their text. Of two with one hash, the later is kept.
#[derive(Default)]
pub(crate) struct ItemCache(FxHashMap<u64, CachedItem>);

/// An item, and whether it can be reused without being lowered again.
#[derive(Clone)]
pub(super) struct CachedItem {
    pub item: Arc<Item>,
    /// Whether the item's text alone decides its tree. If there is a problem in
    /// it, the text around it may have had a say.
    pub is_clean: bool,
}

impl ItemCache {
    pub(super) fn with_capacity(capacity: usize) -> Self {
        Self(FxHashMap::with_capacity_and_hasher(capacity, FxBuildHasher))
    }

    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    /// The item that has exactly this text, if there is one.
    pub(super) fn get(&self, text: &str) -> Option<&CachedItem> {
        self.0.get(&hash(text)).filter(|cached| *cached.item.text == *text)
    }

    pub(super) fn insert(&mut self, cached: CachedItem) {
        self.0.insert(hash(&cached.item.text), cached);
    }

    /// Forgets the `old` items of a window, and adds its `new` ones.
    pub fn replace(&mut self, old: &[PlacedItem], new: Self) {
        for placed in old {
            self.0.remove(&hash(&placed.item.text));
        }
        self.0.extend(new.0);
    }
}

fn hash(text: &str) -> u64 {
    FxBuildHasher.hash_one(text)
}
