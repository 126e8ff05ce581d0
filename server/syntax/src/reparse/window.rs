//! Chooses the few items around an edit that can be reparsed alone.
//!
//! tree-sitter's own reuse still visits every top-level item. But after a
//! closed top-level `in` or `;` the parser is as it is at the start of a file,
//! so the text between two of those can be parsed by itself. Such a
//! part is a *window*. After an edit to the second line here, that line is
//! the window:
//!
//! ```text
//! let a = 1 in
//! let b = 2 in
//! let c = 3 in
//! a + b + c
//! ```
//!
//! Suppose that the edit deletes the `in`. Then `let b = 2` reaches to the end
//! of the file, so the window takes in the third line too. Layout releases
//! `let c = 3 in` whole and unchanged, and from there on the file means what it
//! did.
//!
//! So there are two steps. [`Window::worth_trying`] picks windows by what was
//! known before the edit, and [`Window::stands_alone`] judges one once it has
//! been parsed.

use std::{iter, ops::Range};

use text_size::{TextRange, TextSize};

use super::{
    damage::Damage,
    last_parse::LastParse,
    reading::{Reading, mask_limit},
};
use crate::{
    indent::leading_column,
    placed_item::PlacedItem,
    problem::{ProblemCode, SyntaxProblem},
    tiles::node::all_tiles_are_closed,
};

/// How many windows' trees may pile up. Each adds work to every parse and every
/// request for tokens, so then the whole text is parsed, which clears them.
const MAX_WINDOW_TREES: usize = 64;

/// The length from which a window is refused. A window is parsed from scratch,
/// so a long one gains nothing over tree-sitter's reuse of the whole tree.
const WINDOW_LIMIT: TextSize = TextSize::new(16 << 10);

/// How many windows are tried for one edit: the smallest, and one with an item
/// more. Each try that fails is a wasted parse.
const MAX_WINDOWS: usize = 2;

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
    /// The windows to try, smallest first. The second takes in the next item
    /// too, since an unclosed tile may have swallowed it. `text` is the whole
    /// new text.
    pub fn worth_trying(
        damage: Damage,
        last_parse: &LastParse,
        text: &str,
    ) -> impl Iterator<Item = Self> {
        let smallest = Self::smallest(damage, last_parse, text);
        iter::successors(smallest, |window| window.widened(last_parse, text))
            .take(MAX_WINDOWS)
    }

    fn smallest(damage: Damage, last_parse: &LastParse, text: &str) -> Option<Self> {
        if last_parse.has_open_brace || last_parse.window_trees.len() >= MAX_WINDOW_TREES
        {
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

    /// The smallest window that holds this one and the item after it.
    fn widened(&self, last_parse: &LastParse, text: &str) -> Option<Self> {
        let next = last_parse.items.get(self.items.end)?;
        Self::covering(self.old.cover(next.range()), self.damage, last_parse, text)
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

            // An earlier window's tree can only be replaced whole. Taking it in
            // may move the ends off sound items, so they are chosen again.
            needed = with_overlapping_windows(old, last_parse);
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
            && !reading.has_open_brace
            && self.keeps_strays_apart(last_parse, reading)
            && (self.ends_file || self.ends_cleanly(last_parse, window_text, reading))
    }

    /// Whether the window ends so that the items after it mean what they did.
    fn ends_cleanly(
        &self,
        last_parse: &LastParse,
        window_text: &str,
        reading: &Reading,
    ) -> bool {
        let [.., final_statement, result] = reading.items.as_slice() else {
            return false;
        };

        // The `in` or `;` must be the very last thing. An expression or a
        // comment after it could run on into the text that follows.
        let nothing_follows =
            result.item.text.is_empty() && result.start == self.new.len();
        let ends_like_in_or_semicolon = window_text.ends_with(['n', ';']);
        if !(nothing_follows
            && ends_like_in_or_semicolon
            && final_statement.item.ends_itself())
        {
            return false;
        }
        all_tiles_are_closed(&reading.tree, window_text)
            || self.was_released_unchanged(final_statement, last_parse, window_text)
    }

    /// Whether layout has taken the window's final statement back from the
    /// unclosed tiles before it, just as it was before the edit. Then it would
    /// take back the rest of the file in the same way.
    fn was_released_unchanged(
        &self,
        statement: &PlacedItem,
        last_parse: &LastParse,
        window_text: &str,
    ) -> bool {
        let before = &last_parse.items[self.items.end - 1];
        let is_unchanged =
            before.start >= self.damage.old.end() && before.item == statement.item;

        // Inside braces, the items that follow would be parsed as members.
        is_unchanged
            && leading_column(window_text, statement.start) == Some(0)
            && !window_text.contains('{')
    }

    /// Whether no stray token can pair up with a tile across an edge of the
    /// window. A stray `)` would close a `(` left open anywhere before it.
    fn keeps_strays_apart(&self, last_parse: &LastParse, reading: &Reading) -> bool {
        let replaced = last_parse.problems_in(self);
        let problems_before = &last_parse.problems[..replaced.start];
        let strays_before = count_strays(problems_before);
        let strays_inside = count_strays(&reading.problems);
        let strays_after = count_strays(&last_parse.problems[replaced.end..]);

        // A whole parse masks only so many strays. Past that, before the edit
        // or after it, the window would mask ones that a whole parse does not.
        let new_len = self.damage.shift(last_parse.len);
        let new_strays = strays_before + strays_inside + strays_after;
        if count_strays(&last_parse.problems) > mask_limit(last_parse.len.into())
            || new_strays > mask_limit(new_len.into())
        {
            return false;
        }

        // Any problem at all is taken as a sign of a tile left open.
        let may_close_earlier =
            !problems_before.is_empty() && strays_inside + strays_after > 0;
        let may_be_closed_later = !reading.problems.is_empty() && strays_after > 0;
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

/// How many of `problems` may be stray tokens. A few other problems share their
/// code, and counting those too only refuses a window that was safe.
fn count_strays(problems: &[SyntaxProblem]) -> usize {
    problems
        .iter()
        .filter(|problem| problem.has_code(ProblemCode::Unexpected))
        .count()
}
