//! Reparsing only the items around an edit.
//!
//! tree-sitter's own reuse still visits every top-level item. But after a closed top-level `in` or
//! `;` the parser is as it is at the start, so a stretch between two of those can be parsed alone.
//! An unclosed form does reach to the end of the file, but once layout has taken a whole item back
//! from it, the rest means what it did.

use text_size::{TextRange, TextSize};
use tree_sitter::Tree;

use crate::{File, PlacedItem, layout::column, tiles::is_closed};

/// Past this many, the whole text is reparsed, which clears them.
const MOST_PATCHES: usize = 64;

/// A stretch that was parsed alone. The file's own tree knows only its length.
#[derive(Clone, Debug)]
pub(crate) struct Patch {
    pub range: TextRange,
    pub tree: Tree,
}

/// What the edits since the last parse have replaced, and by how many bytes.
#[derive(Clone, Copy)]
pub(crate) struct Damage {
    pub old: TextRange,
    pub new_len: TextSize,
}

impl Damage {
    /// `next` is in the offsets that this one has left.
    pub fn then(self, next: Self) -> Self {
        let between = TextRange::at(self.old.start(), self.new_len).cover(next.old);
        let old_len = between.len() - self.new_len + self.old.len();
        Self {
            old: TextRange::at(between.start(), old_len),
            new_len: between.len() - next.old.len() + next.new_len,
        }
    }

    /// The new place of an offset at or after the end of the damage.
    fn shift(self, offset: TextSize) -> TextSize {
        offset - self.old.len() + self.new_len
    }
}

/// Whole items of the last parse, from the start of a line, that hold the damage and every problem.
pub(crate) struct Window {
    pub items: std::ops::Range<usize>,
    old: TextRange,
    pub new: TextRange,
    damage: Damage,
    is_last: bool,
}

impl Window {
    /// It goes on for `spare` items past the last that it must hold.
    pub fn around(damage: Damage, file: &Layout, text: &str, mut spare: usize) -> Option<Self> {
        let end_of = |item: &PlacedItem| item.start + TextSize::of(&*item.item.text);
        let touching = file
            .patches
            .iter()
            .map(|patch| patch.range)
            .filter(|range| range.intersect(damage.old).is_some());
        let problems = file.unsettled.into_iter();
        let mut reach = touching.chain(problems).fold(damage.old, TextRange::cover);
        loop {
            // The text before the damage is unchanged, so it can be read in the new one.
            let before = file.items.partition_point(|item| item.start <= reach.start());
            let first = (0..before.min(file.items.len() - 1))
                .rev()
                .find(|&item| column(text, file.items[item].start) == Some(0))
                .unwrap_or(0);
            let needed = file.items.partition_point(|item| {
                end_of(item) < reach.end() || end_of(item) <= damage.old.end()
            });
            let last = (needed + std::mem::take(&mut spare)).min(file.items.len() - 1);
            let is_last = last + 1 == file.items.len();
            let old = TextRange::new(
                if first == 0 { 0.into() } else { file.items[first].start },
                if is_last { file.len } else { end_of(&file.items[last]) },
            );
            let overlapping = file
                .patches
                .iter()
                .map(|patch| patch.range)
                .filter(|range| range.start() < old.end() && old.start() < range.end());
            reach = overlapping.fold(old, TextRange::cover);
            if reach == old {
                let new = TextRange::new(old.start(), damage.shift(old.end()));
                let is_worthwhile = new.len() < TextSize::of(text)
                    && new.len() <= (16 << 10).into()
                    && file.patches.len() < MOST_PATCHES;
                return is_worthwhile.then_some(Self {
                    items: first..last + 1,
                    old,
                    new,
                    damage,
                    is_last,
                });
            }
        }
    }

    /// Whether the window, parsed alone, means what it does in its place.
    pub fn stands_alone(&self, file: &Layout, part: &File) -> bool {
        // Inside braces, the items that follow would be parsed as members.
        let is_taken_back = |last: &PlacedItem| {
            let old = &file.items[self.items.end - 1];
            old.start >= self.damage.old.end()
                && old.item == last.item
                && column(&part.text, last.start) == Some(0)
                && !part.text.contains('{')
        };
        let ends_in_closer = || {
            let [.., closed, rest] = part.items.as_slice() else { return false };
            rest.item.text.is_empty()
                && rest.start == self.new.len()
                && part.text.ends_with(['n', ';'])
                && crate::lower::ends_itself(&closed.item)
                && (is_closed(part) || is_taken_back(closed))
        };
        // Derailments are patched by the length of the file, and a foreign comment may reach anywhere.
        // A result that is missing has its place at the end of the item before.
        !part.text.contains("(*")
            && !part.items[0].item.text.is_empty()
            && !part.is_derailed
            && (self.is_last || ends_in_closer())
    }

    /// Puts the window's parse in the place of its old one.
    pub fn splice(&self, file: &mut Layout, part: &File) {
        let start = self.new.start();
        let own = part.items[..part.items.len() - usize::from(!self.is_last)].iter();
        file.items[self.items.end..]
            .iter_mut()
            .for_each(|item| item.start = self.damage.shift(item.start));
        file.items.splice(
            self.items.clone(),
            own.map(|item| PlacedItem { start: item.start + start, item: item.item.clone() }),
        );
        file.patches.retain(|patch| !self.old.contains_range(patch.range));
        for patch in file.patches.iter_mut().filter(|patch| patch.range.start() >= self.old.end()) {
            patch.range = TextRange::at(self.damage.shift(patch.range.start()), patch.range.len());
        }
        file.patches.push(Patch { range: self.new, tree: part.tree.clone() });
        file.unsettled = (!part.problems.is_empty()).then_some(self.new);
        file.len = self.damage.shift(file.len);
    }
}

/// What is kept of the last parse.
#[derive(Default)]
pub(crate) struct Layout {
    pub items: Vec<PlacedItem>,
    pub patches: Vec<Patch>,
    /// A range that the next window must hold, since something in it has a problem.
    pub unsettled: Option<TextRange>,
    pub len: TextSize,
}

impl Layout {
    pub fn of(file: &File) -> Self {
        // An unclosed item reaches to the end of the file, whatever layout made of it.
        let is_contained = file.problems.is_empty() || !file.is_derailed && is_closed(file);
        let unsettled = if is_contained { file.trouble } else { Some(file.range()) };
        Self { items: file.items.clone(), patches: Vec::new(), unsettled, len: file.range().end() }
    }
}
