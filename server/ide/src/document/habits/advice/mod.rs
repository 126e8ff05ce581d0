//! All that is known of other languages, as rewrites to propose at a word.
//!
//! Most habits are a row in one of two tables, `certain` and `guesses`. Those
//! that have any number of parts, or that depend on types, have a module each.

mod arithmetic;
mod cases;
mod certain;
mod clauses;
mod conditions;
mod data;
mod fragment;
mod guards;
mod guesses;
mod order;
mod rewrite;
mod row;
mod spelling;

use filbert_syntax::{Name, TextRange};
use rustc_hash::FxHashSet;

use self::row::{Place, Row};
pub(super) use self::{
    rewrite::{Rewrite, Topic},
    spelling::comment,
};
use super::{draft::Draft, words::Words};

/// How far after its first word a habit may have its first error.
const REACH_BYTES: u32 = 120;

/// The names that mark a variable of unknown type as a function.
const FUNCTION_NAMES: &str = "f g h func pred predicate";

/// The rewrite of the words from an index on, if they cannot be Hazel. A word
/// among `own_names` is taken for the user's name, and not for a keyword.
pub(super) fn certain_at(
    words: &Words,
    own_names: &FxHashSet<Name>,
    index: usize,
) -> Option<Rewrite> {
    let mut rewrite = spelling::literal(words, index)
        .or_else(|| cases::foreign_case(words, index))
        .or_else(|| guards::guard(words, index))
        .or_else(|| data::sum_type(words, index));
    rewrite.take_if(|_| own_names.contains(&Name::new(words.at(index).text)));
    rewrite.or_else(|| {
        certain::ROWS
            .iter()
            .find_map(|row| row.rewrite(words, own_names, index))
    })
}

/// The guesses about one draft.
pub(super) struct Guesses<'a> {
    draft: &'a Draft,
    words: &'a Words<'a>,
    own_names: &'a FxHashSet<Name>,
    /// The rewrites that come from types rather than from words.
    typed: Vec<Rewrite>,
}

impl<'a> Guesses<'a> {
    pub fn new(
        draft: &'a Draft,
        words: &'a Words<'a>,
        own_names: &'a FxHashSet<Name>,
    ) -> Self {
        let mut typed = Vec::new();
        for item in draft.items.iter().filter(|item| draft.has_error_at(item.range())) {
            typed.extend(arithmetic::rewrites(item));
            typed.extend(order::rewrites(words, item));
            typed.extend(guards::leftovers(words, item));
        }
        typed.retain(|rewrite| draft.has_error_at(rewrite.range));
        Self { draft, words, own_names, typed }
    }

    /// Whether a habit may start at a word: an error is at it or soon after it,
    /// or it is a `;` or a value, for which the parser blames an earlier `let`.
    pub fn is_worth_a_look(&self, index: usize) -> bool {
        let word = self.words.at(index);
        let reach = TextRange::at(word.range.start(), REACH_BYTES.into());
        let is_open_value = self.words.before(index).text == "="
            && self.words.parent(index).closer.is_none();
        word.text == ";" || is_open_value || self.draft.has_error_at(reach)
    }

    /// The rewrites that start at a word and are worth a try.
    pub fn at(&self, index: usize) -> Vec<Rewrite> {
        let draft = self.draft;
        let mut all = Vec::new();
        for row in guesses::ROWS.iter() {
            let rewrite = row.rewrite(self.words, self.own_names, index);
            all.extend(rewrite.filter(|it| self.is_in_place(row, index, it)));
        }
        let forms =
            [data::record(self.words, index), clauses::function(self.words, index)];
        all.extend(forms.into_iter().flatten().filter(|it| draft.has_error_at(it.range)));

        let typed = self
            .typed
            .iter()
            .filter(|it| self.words.index_from(it.range.start()) == index);
        all.extend(typed.cloned());
        all.retain(Rewrite::can_be_applied);
        all
    }

    /// Whether the checker has found what a row needs, at the rewrite that it
    /// proposes for the word at an index.
    fn is_in_place(&self, row: &Row, index: usize, rewrite: &Rewrite) -> bool {
        let draft = self.draft;
        let first = self.words.at(index).range;
        let may_be_far = matches!(row.place, Place::Broken | Place::BrokenFunction);
        if !may_be_far && !draft.has_error_at(rewrite.range) {
            return false;
        }
        match row.place {
            Place::Error => !(row.topic.is_of_values() && draft.is_in_type(first)),
            Place::Function => self.may_be_function(index),
            Place::Type => {
                self.words.before(index).text == ":" || draft.is_in_type(first)
            }
            Place::Curried => draft.is_curried(first.start()),
            Place::Broken => draft.score().syntax_errors > 0,
            Place::BrokenFunction => {
                draft.score().syntax_errors > 0 && self.may_be_function(index)
            }
        }
    }

    /// Whether the operand at an index is likely to be a function. If it is
    /// not, then `a b` has rather lost an operator or a comma.
    fn may_be_function(&self, index: usize) -> bool {
        let Some(end) = self.words.operand_end(index) else { return false };
        let first = self.words.at(index);
        let has_telling_name =
            first.is_capitalized() || end == index + 1 && first.is_any(FUNCTION_NAMES);
        has_telling_name
            || !self.draft.is_no_known_function(self.words.range(&(index..end)))
    }
}
