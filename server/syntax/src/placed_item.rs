//! An item together with its position in a file.
//!
//! The position is kept outside the item, so that an item which an edit only
//! moves can be shared between two versions of the file.

use std::sync::Arc;

use text_size::{TextRange, TextSize};

use crate::ast::Item;

/// A top-level item, and where it stands in one version of a file.
#[derive(Clone, Debug, PartialEq)]
pub struct PlacedItem {
    /// The offset of the item in the file. Add it to any range inside the item
    /// to get a range of the file.
    pub start: TextSize,
    /// The item's text and tree.
    pub item: Arc<Item>,
}

impl PlacedItem {
    /// The range of the file that the item covers.
    pub fn range(&self) -> TextRange {
        TextRange::at(self.start, TextSize::of(&*self.item.text))
    }
}
