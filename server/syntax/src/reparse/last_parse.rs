//! What is kept of the last parse, and how a reparsed window is spliced into
//! it.

use std::ops::Range;

use text_size::{TextRange, TextSize};

use super::{file::WindowTree, reading::Reading, window::Window};
use crate::{placed_item::PlacedItem, problem::SyntaxProblem, repair::regions::Region};

/// The latest parse of a text. Its offsets ignore any edits since.
#[derive(Default)]
pub(super) struct LastParse {
    pub items: Vec<PlacedItem>,
    /// The windows that have been reparsed since the last whole parse.
    pub window_trees: Vec<WindowTree>,
    /// Every problem, in the order of [`Reading::problems`].
    pub problems: Vec<SyntaxProblem>,
    /// The parts of the text that were repaired, in order.
    pub regions: Vec<Region>,
    /// As in [`Reading::is_entangled`].
    pub is_entangled: bool,
    /// The length of the text.
    pub len: TextSize,
}

impl LastParse {
    /// The index of the last item, which is the file's result.
    pub fn result_index(&self) -> usize {
        self.items.len() - 1
    }

    /// Whether the item at `index` is *sound*: it ends in its own `in` or `;`,
    /// and nothing is wrong in it or between it and its neighbours.
    pub fn is_sound(&self, index: usize) -> bool {
        let start = match index.checked_sub(1) {
            Some(previous) => self.items[previous].range().end(),
            None => TextSize::new(0),
        };
        let end = self.items.get(index + 1).map_or(self.len, |next| next.start);
        let around = TextRange::new(start, end);

        let is_near = |problem: &SyntaxProblem| problem.range.intersect(around).is_some();
        self.items[index].item.ends_itself() && !self.problems.iter().any(is_near)
    }

    /// The indexes of the problems that lie in `window`.
    fn problems_in(&self, window: &Window) -> Range<usize> {
        let count_before = |offset| {
            self.problems
                .partition_point(|problem| problem.range.start() < offset)
        };
        let start = count_before(window.old.start());
        if window.ends_file {
            start..self.problems.len()
        } else {
            start..count_before(window.old.end())
        }
    }

    /// The regions that lie before `window`, and those that lie after it.
    pub fn regions_around(&self, window: &Window) -> (&[Region], &[Region]) {
        let regions = &self.regions;
        let before = regions.partition_point(|it| it.range.end() < window.old.start());
        let after = regions.partition_point(|it| it.range.start() <= window.old.end());
        (&regions[..before], &regions[after..])
    }

    /// Puts `reading`, the new parse of `window`, in the place of the old one.
    /// Returns the items that it replaces.
    pub fn splice(&mut self, window: &Window, reading: &Reading) -> Vec<PlacedItem> {
        self.len = window.damage.shift(self.len);
        self.splice_problems(window, reading);
        self.splice_regions(window, reading);
        self.splice_tree(window, reading);
        self.splice_items(window, reading)
    }

    fn splice_problems(&mut self, window: &Window, reading: &Reading) {
        let stale = self.problems_in(window);
        let later = self.problems.split_off(stale.end);
        self.problems.truncate(stale.start);

        // The new problems count from the start of the window, and the later
        // ones from the start of the old text.
        for problem in reading.problems.iter().cloned() {
            self.problems
                .push(problem.moved(|offset| window.new.start() + offset));
        }
        for problem in later {
            self.problems
                .push(problem.moved(|offset| window.damage.shift(offset)));
        }
    }

    fn splice_regions(&mut self, window: &Window, reading: &Reading) {
        let (before, after) = self.regions_around(window);
        let mut regions = before.to_vec();
        for &region in &reading.regions {
            regions.push(Region { range: region.range + window.new.start(), ..region });
        }
        for &region in after {
            let start = window.damage.shift(region.range.start());
            regions.push(Region {
                range: TextRange::at(start, region.range.len()),
                ..region
            });
        }
        self.regions = regions;
    }

    fn splice_tree(&mut self, window: &Window, reading: &Reading) {
        // A window takes in the whole of any earlier one that it overlaps.
        self.window_trees
            .retain(|earlier| !window.old.contains_range(earlier.range));

        for earlier in &mut self.window_trees {
            if earlier.range.start() >= window.old.end() {
                let start = window.damage.shift(earlier.range.start());
                earlier.range = TextRange::at(start, earlier.range.len());
            }
        }
        self.window_trees
            .push(WindowTree { range: window.new, tree: reading.tree.clone() });
    }

    fn splice_items(&mut self, window: &Window, reading: &Reading) -> Vec<PlacedItem> {
        for later in &mut self.items[window.items.end..] {
            later.start = window.damage.shift(later.start);
        }

        // Every reading ends with a result. In the middle of the file that is
        // an implicit hole, which is no part of the program.
        let count =
            if window.ends_file { reading.items.len() } else { reading.items.len() - 1 };
        let new_items = reading.items[..count].iter().map(|placed| PlacedItem {
            start: window.new.start() + placed.start,
            item: placed.item.clone(),
        });
        self.items.splice(window.items.clone(), new_items).collect()
    }
}
