//! The style of tuples, lists and modules, which is the same in expressions,
//! patterns and types.
//!
//! A sequence that is too long gets one part to a line. Only a long series of
//! short parts, such as a table of numbers, is filled like a paragraph.

use filbert_syntax::{TextRange, TextSize, ast::Field};

use super::Planner;
use crate::format::plan::{Indent, When, WordIndex};

/// The fewest parts that are filled like a paragraph. Fewer read well with a
/// line each.
const MIN_FILLED_PARTS: usize = 5;

/// The most words in a short part: a number may have a sign.
const SHORT_PART_WORDS: usize = 2;

/// The most bytes in a short part, so that several go on a line.
const SHORT_PART_BYTES: TextSize = TextSize::new(12);

impl Planner<'_> {
    /// Plans a tuple, whose `range` does not include any brackets. `range_of`
    /// finds the value of a field.
    pub(super) fn plan_fields<Id: Copy>(
        &mut self,
        range: TextRange,
        fields: &[Field<Id>],
        range_of: impl Fn(Id) -> TextRange,
    ) {
        // `label=value` has no spaces.
        for label in fields.iter().filter_map(|field| field.label) {
            let equals_sign = self.word_after(label.range);
            self.tighten(equals_sign);
            self.tighten(equals_sign + 1);
        }

        if fields.len() > 1 {
            let whole_field = |field: &Field<Id>| match field.label {
                Some(label) => label.range.cover(range_of(field.value)),
                None => range_of(field.value),
            };
            let parts: Vec<_> = fields.iter().map(whole_field).collect();
            self.plan_parts(self.first_word(range), self.word_after(range), &parts);
        }
    }

    /// Plans a list, whose `range` includes its brackets.
    pub(super) fn plan_elements(&mut self, range: TextRange, elements: &[TextRange]) {
        if elements.len() > 1 {
            self.plan_parts(self.first_word(range) + 1, self.last_word(range), elements);
        }
    }

    /// Plans the members of a module or a signature, given the opening brace
    /// and the first word of each. Several members never share a line.
    pub(super) fn plan_members(&mut self, opener: WordIndex, starts: &[WordIndex]) {
        let Some(&group) = self.bracket_groups.get(&opener) else { return };
        self.plan.groups[group].always_breaks = starts.len() > 1;
        for &start in starts {
            self.plan.allow_break(start, group, Indent::Deeper, When::Broken);
        }
    }

    /// Lets lines break after the commas between `parts`, which take up the
    /// words from `first` up to but excluding `end`.
    fn plan_parts(&mut self, first: WordIndex, end: WordIndex, parts: &[TextRange]) {
        let is_filled = parts.len() >= MIN_FILLED_PARTS
            && parts.iter().all(|&part| self.is_short(part));
        let when = if is_filled { When::LineIsFull } else { When::Unhugged };

        // Parts in brackets break together with the brackets. A bare tuple
        // needs a group of its own.
        let (group, indent) = match self.brackets_around(first, end) {
            Some(group) => (group, Indent::Deeper),
            None => (self.plan.add_group(first, end.saturating_sub(1)), Indent::Hanging),
        };
        for &part in parts.iter().skip(1) {
            self.allow_break_before(part, group, indent, when);
        }
    }

    fn is_short(&self, part: TextRange) -> bool {
        self.word_count(part) <= SHORT_PART_WORDS && part.len() <= SHORT_PART_BYTES
    }
}
