//! Reparsing only the items around an edit.
//!
//! tree-sitter's own reuse still visits every top-level item. But after a closed top-level `in` or
//! `;` the parser is as it is at the start, so a stretch between two of those can be parsed alone.
//! An unclosed form does reach to the end of the file, but once layout has taken a whole item back
//! from it, the rest means what it did.

use std::ops::Range;

use text_size::{TextRange, TextSize};
use tree_sitter::Tree;

use crate::{
    PlacedItem, SyntaxProblem,
    layout::column,
    lower::ends_itself,
    reading::{Reading, attempts},
    tiles::is_closed,
};

/// Past this many, the whole text is reparsed, which clears them.
const MOST_PATCHES: usize = 64;
const LONGEST_WINDOW: TextSize = TextSize::new(16 << 10);

/// What is kept of the last parse.
#[derive(Default)]
pub(crate) struct Kept {
    pub items: Vec<PlacedItem>,
    pub patches: Vec<Patch>,
    pub problems: Vec<SyntaxProblem>,
    pub has_open_brace: bool,
    pub len: TextSize,
}

impl Kept {
    /// Whether nothing is wrong in an item, or between it and its neighbours.
    fn is_sound(&self, index: usize) -> bool {
        let start = index
            .checked_sub(1)
            .map_or(0.into(), |last| self.items[last].range().end());
        let end = self.items.get(index + 1).map_or(self.len, |next| next.start);
        let around = TextRange::new(start, end);
        ends_itself(&self.items[index].item)
            && self
                .problems
                .iter()
                .all(|problem| problem.range.intersect(around).is_none())
    }
}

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

/// Whole items of the last parse that hold the damage. It starts a line, and follows a sound item.
pub(crate) struct Window {
    items: Range<usize>,
    old: TextRange,
    pub new: TextRange,
    damage: Damage,
    is_last: bool,
}

impl Window {
    /// The smallest, and then one with an item more, for an unclosed form to give back.
    pub fn candidates(
        damage: Damage,
        file: &Kept,
        text: &str,
    ) -> impl Iterator<Item = Self> {
        let within = move |reach| Self::within(reach, damage, file, text);
        let touching = file
            .patches
            .iter()
            .filter(|patch| patch.range.intersect(damage.old).is_some());
        let reach = touching.map(|patch| patch.range).fold(damage.old, TextRange::cover);
        // A comment from another language may reach anywhere.
        let is_possible = !file.has_open_brace
            && file.patches.len() < MOST_PATCHES
            && memchr::memmem::find(text.as_bytes(), b"(*").is_none();
        let wider = move |window: &Self| {
            within(window.old.cover(file.items.get(window.items.end)?.range()))
        };
        std::iter::successors(is_possible.then(|| within(reach)).flatten(), wider).take(2)
    }

    fn within(
        mut reach: TextRange,
        damage: Damage,
        file: &Kept,
        text: &str,
    ) -> Option<Self> {
        let (items, result) = (&file.items, file.items.len() - 1);
        let is_near = |&item: &usize| {
            damage.old.cover_offset(items[item].start).len() <= LONGEST_WINDOW
        };
        loop {
            let started = items.partition_point(|item| item.start <= reach.start());
            // The text before the damage is unchanged, so it can be read in the new one.
            let can_start = |&item: &usize| {
                item == 0
                    || column(text, items[item].start) == Some(0)
                        && file.is_sound(item - 1)
            };
            let first = (0..started.clamp(1, result.max(1)))
                .rev()
                .take_while(is_near)
                .find(can_start)?;
            let ended = items.partition_point(|item| {
                item.range().end() < reach.end() || item.range().end() <= damage.old.end()
            });
            let can_end = |&item: &usize| item == result || file.is_sound(item);
            let last = (ended.min(result)..=result).take_while(is_near).find(can_end)?;
            let old = TextRange::new(
                if first == 0 { 0.into() } else { items[first].start },
                if last == result { file.len } else { items[last].range().end() },
            );
            let patches = file.patches.iter().map(|patch| patch.range);
            let overlaps = |range: &TextRange| {
                range.start() < old.end() && old.start() < range.end()
            };
            reach = patches.filter(overlaps).fold(old, TextRange::cover);
            if reach == old {
                let new = TextRange::new(old.start(), damage.shift(old.end()));
                let window = Self {
                    items: first..last + 1,
                    old,
                    new,
                    damage,
                    is_last: last == result,
                };
                return (new.len() < TextSize::of(text).min(LONGEST_WINDOW))
                    .then_some(window);
            }
        }
    }

    /// Whether the window, parsed alone, means what it does in its place.
    pub fn stands_alone(&self, file: &Kept, text: &str, part: &Reading) -> bool {
        // Inside braces, the items that follow would be parsed as members.
        let is_taken_back = |last: &PlacedItem| {
            let old = &file.items[self.items.end - 1];
            old.start >= self.damage.old.end()
                && old.item == last.item
                && column(text, last.start) == Some(0)
                && !text.contains('{')
        };
        let ends_in_closer = || {
            let [.., closed, rest] = part.items.as_slice() else { return false };
            rest.item.text.is_empty()
                && rest.start == self.new.len()
                && text.ends_with(['n', ';'])
                && ends_itself(&closed.item)
                && (is_closed(&part.tree, text) || is_taken_back(closed))
        };
        // A result that is missing has its place at the end of the item before.
        !part.items[0].item.text.is_empty()
            && !part.has_open_brace
            && self.keeps_strays_apart(file, part)
            && (self.is_last || ends_in_closer())
    }

    /// A stray token might close any form that is left open before it, however far.
    fn keeps_strays_apart(&self, file: &Kept, part: &Reading) -> bool {
        let strays = |problems: &[SyntaxProblem]| {
            problems.iter().filter(|problem| problem.code == "unexpected").count()
        };
        let own = self.problems(file);
        let (before, after) = (&file.problems[..own.start], &file.problems[own.end..]);
        let (inside, later) = (strays(&part.problems), strays(after));
        // Only so many are mended in one file.
        let are_mended = strays(&file.problems) <= attempts(file.len.into())
            && strays(before) + inside + later
                <= attempts(self.damage.shift(file.len).into());
        are_mended
            && (before.is_empty() || inside + later == 0)
            && (part.problems.is_empty() || later == 0)
    }

    /// Which of the last parse's problems are in the window.
    fn problems(&self, file: &Kept) -> Range<usize> {
        let before =
            |at| file.problems.partition_point(|problem| problem.range.start() < at);
        before(self.old.start())..if self.is_last {
            file.problems.len()
        } else {
            before(self.old.end())
        }
    }

    /// Puts the window's parse in the place of its old one, whose items it gives back.
    pub fn splice(&self, file: &mut Kept, part: &Reading) -> Vec<PlacedItem> {
        let (start, shift) = (self.new.start(), |offset| self.damage.shift(offset));

        let own = self.problems(file);
        let later = file.problems.split_off(own.end);
        file.problems.truncate(own.start);
        file.problems.extend(
            part.problems
                .iter()
                .map(|problem| problem.clone().moved(|at| at + start)),
        );
        file.problems
            .extend(later.into_iter().map(|problem| problem.moved(shift)));

        file.patches.retain(|patch| !self.old.contains_range(patch.range));
        for patch in file
            .patches
            .iter_mut()
            .filter(|patch| patch.range.start() >= self.old.end())
        {
            patch.range = TextRange::at(shift(patch.range.start()), patch.range.len());
        }
        file.patches.push(Patch { range: self.new, tree: part.tree.clone() });
        file.len = shift(file.len);

        file.items[self.items.end..]
            .iter_mut()
            .for_each(|item| item.start = shift(item.start));
        let own = part.items[..part.items.len() - usize::from(!self.is_last)].iter();
        let placed = own.map(|item| PlacedItem {
            start: item.start + start,
            item: item.item.clone(),
        });
        file.items.splice(self.items.clone(), placed).collect()
    }
}
