//! Chooses the few items around an edit that can be reparsed alone.
//!
//! tree-sitter's own reuse still visits every top-level item. But after a
//! closed top-level `in` or `;` the parser is as it is at the start of a file,
//! so the text between two of those can be parsed by itself. Such a part is a
//! *window*. After an edit to the second line here, that line is the window:
//!
//! ```text
//! let a = 1 in
//! let b = 2 in
//! let c = 3 in
//! a + b + c
//! ```
//!
//! Suppose that the edit deletes the `in`. Then the text needs repair, which
//! looks some way to either side of a slip. So the window is widened until it
//! holds that whole region.
//!
//! There are two steps. [`Window::smallest`] picks a window by what was
//! known before the edit, and [`Window::stands_alone`] judges one once it has
//! been parsed.

use std::ops::Range;

use text_size::{TextRange, TextSize};

use super::{damage::Damage, last_parse::LastParse, reading::Reading};
use crate::{
    indent::leading_column,
    placed_item::PlacedItem,
    repair::regions::{Region, usual_region},
};

/// How many windows' trees may pile up. Each adds work to every parse and every
/// request for tokens, so then the whole text is parsed, which clears them.
const MAX_WINDOW_TREES: usize = 64;

/// The length from which a window is refused. A window is parsed from scratch,
/// so a long one gains nothing over tree-sitter's reuse of the whole tree.
const WINDOW_LIMIT: TextSize = TextSize::new(16 << 10);

/// A row of whole items of the last parse that holds the damage. It starts the
/// file, or starts a line after a [sound](LastParse::is_sound) item.
pub(super) struct Window {
    /// The indexes of the items, in the last parse.
    pub items: Range<usize>,
    /// The window's range before the damage.
    pub old: TextRange,
    /// The window's range after the damage.
    pub new: TextRange,
    pub damage: Damage,
    /// Whether the window holds the result, and runs to the end of the file.
    pub ends_file: bool,
}

impl Window {
    /// The first window to try, if there is one. `text` is the whole new text.
    pub fn smallest(damage: Damage, last_parse: &LastParse, text: &str) -> Option<Self> {
        if last_parse.is_entangled || last_parse.window_trees.len() >= MAX_WINDOW_TREES {
            return None;
        }
        // A `(*` is a comment if a `*)` follows, which may be many items later.
        if memchr::memmem::find(text.as_bytes(), b"(*").is_some() {
            return None;
        }

        // The tree of an earlier window that the damage touches is stale.
        let mut needed = damage.old;
        for earlier in &last_parse.window_trees {
            if earlier.range.intersect(damage.old).is_some() {
                needed = needed.cover(earlier.range);
            }
        }
        Self::covering(needed, damage, last_parse, text)
    }

    /// The window to try next, now that this one has been parsed as `reading`
    /// and refused. It takes in the next item, or enough to hold a region.
    pub fn widened(
        &self,
        last_parse: &LastParse,
        text: &str,
        reading: &Reading,
    ) -> Option<Self> {
        let needed = if reading.regions.is_empty() {
            self.old.cover(last_parse.items.get(self.items.end)?.range())
        } else {
            usual_region(self.old)
        };
        Self::covering(needed, self.damage, last_parse, text)
    }

    /// The smallest window that holds `needed`, a range of the old text, unless
    /// it is too long to be worth parsing alone.
    fn covering(
        mut needed: TextRange,
        damage: Damage,
        last_parse: &LastParse,
        text: &str,
    ) -> Option<Self> {
        loop {
            let first_item = first_item(needed.start(), damage, last_parse, text)?;
            let last_item = last_item(needed.end(), damage, last_parse)?;

            // A window at either end of the file takes the blanks and comments
            // there too.
            let ends_file = last_item == last_parse.result_index();
            let start = if first_item == 0 {
                TextSize::new(0)
            } else {
                last_parse.items[first_item].start
            };
            let end = if ends_file {
                last_parse.len
            } else {
                last_parse.items[last_item].range().end()
            };
            let old = TextRange::new(start, end);

            // A region, or an earlier window's tree, can only be replaced
            // whole. Taking one in may move the ends off sound items, so they
            // are chosen again.
            needed = with_overlapping_windows(old, last_parse);
            needed = with_adjoining_regions(needed, last_parse);
            if needed != old {
                continue;
            }

            let new = TextRange::new(start, damage.shift(end));
            if new.len() >= WINDOW_LIMIT || new.len() >= TextSize::of(text) {
                return None;
            }
            let items = first_item..last_item + 1;
            return Some(Self { items, old, new, damage, ends_file });
        }
    }

    /// Whether the window, parsed alone, means what it does in its place.
    /// `reading` is the parse of `window_text`.
    pub fn stands_alone(
        &self,
        last_parse: &LastParse,
        window_text: &str,
        reading: &Reading,
    ) -> bool {
        // A window with no code in it reads as a missing result, whose place is
        // the end of the item before: outside the window.
        let has_code = !reading.items[0].item.text.is_empty();
        has_code
            && !reading.is_entangled
            && reading.regions.iter().all(|region| self.holds(region))
            && self.keeps_regions_apart(last_parse, reading)
            && (self.ends_file || self.ends_cleanly(window_text, reading))
    }

    /// Whether `region`, which was found in the window, stops short of its
    /// edges, so that the text around the window could not have extended it.
    fn holds(&self, region: &Region) -> bool {
        let starts_file = self.items.start == 0;
        (starts_file || region.range.start() > TextSize::new(0))
            && (self.ends_file || region.range.end() < self.new.len())
    }

    /// Whether the window ends so that the items after it mean what they did.
    fn ends_cleanly(&self, window_text: &str, reading: &Reading) -> bool {
        let [.., final_statement, result] = reading.items.as_slice() else {
            return false;
        };

        // The `in` or `;` must be the very last thing. An expression or a
        // comment after it could run on into the text that follows.
        let nothing_follows =
            result.item.text.is_empty() && result.start == self.new.len();
        let ends_like_in_or_semicolon = window_text.ends_with(['n', ';']);
        nothing_follows && ends_like_in_or_semicolon && final_statement.item.ends_itself()
    }

    /// Whether no closer can pair up with a tile across an edge of the window.
    /// A stray `)` would close a `(` left open anywhere before it.
    fn keeps_regions_apart(&self, last_parse: &LastParse, reading: &Reading) -> bool {
        let (before, after) = last_parse.regions_around(self);
        let inside = reading.regions.as_slice();
        let dangles = |regions: &[Region]| regions.iter().any(|region| region.dangles);

        let may_close_earlier = !before.is_empty() && (dangles(inside) || dangles(after));

        // A tile that was open before the edit may have such a closer in the
        // whole tree, where it would stay.
        let had_region = before.len() + after.len() < last_parse.regions.len();
        let may_be_closed_later = (had_region || !inside.is_empty()) && dangles(after);
        !may_close_earlier && !may_be_closed_later
    }
}

/// The index of the nearest item that can start a window, among those that
/// start at or before `offset`.
fn first_item(
    offset: TextSize,
    damage: Damage,
    last_parse: &LastParse,
    text: &str,
) -> Option<usize> {
    // The first item is always an option. The result is not, unless it is the
    // first: the edit may delete it, and leave the window with no code.
    let started = last_parse.items.partition_point(|item| item.start <= offset);
    let options = 0..started.min(last_parse.result_index()).max(1);

    // Layout measures from the start of a line, so the window must start one.
    // The text before the damage is unchanged, so the new text can tell.
    let starts_line =
        |index: usize| leading_column(text, last_parse.items[index].start) == Some(0);
    options
        .rev()
        .take_while(|&index| is_near(&last_parse.items[index], damage))
        .find(|&index| {
            index == 0 || (starts_line(index) && last_parse.is_sound(index - 1))
        })
}

/// The index of the nearest item that can end a window, among those that end at
/// or after `offset`.
fn last_item(offset: TextSize, damage: Damage, last_parse: &LastParse) -> Option<usize> {
    // The item must end after the damage, since text that is typed just after
    // an `in` makes another word of it.
    let too_early = last_parse.items.partition_point(|item| {
        let end = item.range().end();
        end < offset || end <= damage.old.end()
    });

    let result = last_parse.result_index();
    (too_early.min(result)..=result)
        .take_while(|&index| is_near(&last_parse.items[index], damage))
        .find(|&index| index == result || last_parse.is_sound(index))
}

/// Whether `item` starts near enough to the damage to share a window with it.
fn is_near(item: &PlacedItem, damage: Damage) -> bool {
    damage.old.cover_offset(item.start).len() <= WINDOW_LIMIT
}

/// Widens `range` to cover each earlier window that overlaps it.
fn with_overlapping_windows(range: TextRange, last_parse: &LastParse) -> TextRange {
    last_parse
        .window_trees
        .iter()
        .map(|earlier| earlier.range)
        .filter(|earlier| earlier.start() < range.end() && range.start() < earlier.end())
        .fold(range, TextRange::cover)
}

/// Widens `range` to cover each region that overlaps it or touches it.
fn with_adjoining_regions(range: TextRange, last_parse: &LastParse) -> TextRange {
    last_parse
        .regions
        .iter()
        .map(|region| region.range)
        .filter(|region| region.intersect(range).is_some())
        .fold(range, TextRange::cover)
}
