//! The style: which words belong together, and where lines may break between
//! them.
//!
//! Each item is planned in two passes. The first reads only the words, and
//! deals with brackets and commas. The second visits every node of the tree and
//! adds what its form needs: see [`expressions`], [`statements`], [`patterns`]
//! and [`types`]. The forms with commas share [`sequences`].
//!
//! The tree does not record where keywords and punctuation are, so they are
//! found by counting words from a child: `else` is the word after the `then`
//! branch.

mod expressions;
mod patterns;
mod sequences;
mod statements;
mod types;

use filbert_syntax::{
    File, PlacedItem, TextRange, TextSize, Token,
    ast::{Item, ItemKind},
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::plan::{Gap, GroupId, Indent, Plan, When, WordIndex, is_word};

/// Plans a whole file. `frozen` says for each item whether to leave it alone.
pub(super) fn plan(file: &File, tokens: &[Token], frozen: &[bool]) -> Plan {
    let words: Vec<TextRange> = tokens
        .iter()
        .filter(|token| is_word(token))
        .map(|token| token.range)
        .collect();
    let mut plan = Plan::frozen(words.len());

    // Where the previous item ended, unless it was frozen. The gap between two
    // items is formatted only if both of them are.
    let mut formatted_end = Some(0);
    for (placed, &is_frozen) in file.items.iter().zip(frozen) {
        let first = word_at(&words, placed.start);
        let end = word_at(&words, placed.range().end());

        // An item with no words, such as a missing result, has no gaps to plan.
        if first >= end {
            continue;
        }
        if is_frozen {
            formatted_end = None;
            continue;
        }

        Planner::new(&mut plan, &file.text, &words, placed).plan_item(first);
        plan.gaps[first] = gap_before_item(first, formatted_end);
        formatted_end = Some(end);
    }

    // The end of the file counts as an item, so that the last line is ended.
    plan.gaps[words.len()] = gap_before_item(words.len(), formatted_end);
    plan
}

fn gap_before_item(first: WordIndex, formatted_end: Option<WordIndex>) -> Gap {
    Gap {
        is_frozen: formatted_end != Some(first),
        starts_item: true,
        ..Gap::default()
    }
}

/// The first word that starts at or after an offset in the file.
fn word_at(words: &[TextRange], offset: TextSize) -> WordIndex {
    words.partition_point(|word| word.start() < offset)
}

/// Adds one item to the plan.
struct Planner<'a> {
    plan: &'a mut Plan,
    text: &'a str,
    /// The range of every word in the file.
    words: &'a [TextRange],
    item: &'a Item,
    /// The offset in the file from which the item's ranges count.
    item_start: TextSize,
    /// The word after the item's last.
    item_end: WordIndex,
    /// The group of each pair of brackets, by its opener.
    bracket_groups: FxHashMap<WordIndex, GroupId>,
    /// The ranges of the expressions that were planned as links of a chain,
    /// such as the `if` in `else if`. They get no group of their own.
    chained: FxHashSet<TextRange>,
}

impl<'a> Planner<'a> {
    fn new(
        plan: &'a mut Plan,
        text: &'a str,
        words: &'a [TextRange],
        placed: &'a PlacedItem,
    ) -> Self {
        Self {
            plan,
            text,
            words,
            item: &placed.item,
            item_start: placed.start,
            item_end: word_at(words, placed.range().end()),
            bracket_groups: FxHashMap::default(),
            chained: FxHashSet::default(),
        }
    }

    /// Plans the item, whose first word is `first`.
    fn plan_item(&mut self, first: WordIndex) {
        let item = self.item;
        self.plan_punctuation(first);
        if let ItemKind::Statement(statement) = &item.kind {
            self.plan_statement(statement);
        }

        // The arenas hold children before parents. Going backwards meets a
        // chain at its outermost link, and needs no recursion.
        for (id, _) in item.exprs.iter().rev() {
            self.plan_expression(id);
        }
        for ty in item.tys.values().rev() {
            self.plan_type(ty);
        }
        for pattern in item.pats.values() {
            self.plan_pattern(pattern);
        }
    }

    /// Unfreezes the item's gaps, and plans what needs no tree: the spaces
    /// around punctuation, and a group for each pair of brackets.
    fn plan_punctuation(&mut self, first: WordIndex) {
        let mut openers = Vec::new();
        for word in first..self.item_end {
            let takes_no_space = matches!(self.text_of(word), ")" | "]" | "," | ";");
            let follows_opener =
                word > first && matches!(self.text_of(word - 1), "(" | "[");
            self.plan.gaps[word] = Gap {
                is_tight: takes_no_space || follows_opener,
                ..Gap::default()
            };

            match self.text_of(word) {
                "(" | "[" | "{" | "{!" => openers.push(word),
                ")" | "]" | "}" | "!}" => {
                    if let Some(opener) = openers.pop() {
                        self.plan_brackets(opener, word);
                    }
                }
                _ => {}
            }
        }
    }

    fn plan_brackets(&mut self, opener: WordIndex, closer: WordIndex) {
        let words_inside = closer - opener - 1;
        match words_inside {
            0 => self.tighten(closer),
            // A single word gains nothing by a line of its own.
            1 => {}
            _ => {
                let group = self.plan.add_group(opener, closer);
                self.plan
                    .allow_break(opener + 1, group, Indent::Deeper, When::Unhugged);
                self.plan.allow_break(closer, group, Indent::Same, When::Unhugged);
                self.bracket_groups.insert(opener, group);
            }
        }
    }

    /// The group of the brackets whose content is exactly the words from
    /// `first` up to but excluding `end`.
    fn brackets_around(&self, first: WordIndex, end: WordIndex) -> Option<GroupId> {
        let opener = first.checked_sub(1)?;
        let group = *self.bracket_groups.get(&opener)?;
        (self.plan.groups[group].last == end).then_some(group)
    }

    /// Adds a group of the words in a range of the item.
    fn add_group_for(&mut self, range: TextRange) -> GroupId {
        self.plan.add_group(self.first_word(range), self.last_word(range))
    }

    /// Lets a line break before a part of a form, unless the part is missing.
    fn allow_break_before(
        &mut self,
        part: TextRange,
        group: GroupId,
        indent: Indent,
        when: When,
    ) {
        if !part.is_empty() {
            self.plan.allow_break(self.first_word(part), group, indent, when);
        }
    }

    /// Removes the space before a word, unless the word is past the item.
    fn tighten(&mut self, word: WordIndex) {
        if word < self.item_end {
            self.plan.gaps[word].is_tight = true;
        }
    }

    /// Removes the spaces around the dot in `owner.label`, which as a whole
    /// spans `range`.
    fn tighten_projection(&mut self, range: TextRange, owner: TextRange) {
        for word in self.word_after(owner)..self.word_after(range) {
            self.tighten(word);
        }
    }

    fn text_of(&self, word: WordIndex) -> &str {
        self.words.get(word).map_or("", |&range| &self.text[range])
    }

    /// The first word in a range of the item.
    fn first_word(&self, range: TextRange) -> WordIndex {
        word_at(self.words, self.item_start + range.start())
    }

    /// The last word in a range of the item.
    fn last_word(&self, range: TextRange) -> WordIndex {
        self.word_after(range).saturating_sub(1)
    }

    /// The first word after a range of the item.
    fn word_after(&self, range: TextRange) -> WordIndex {
        word_at(self.words, self.item_start + range.end())
    }

    /// How many words a range of the item holds.
    fn word_count(&self, range: TextRange) -> usize {
        self.word_after(range) - self.first_word(range)
    }
}
