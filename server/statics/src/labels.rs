//! The labels of a tuple, interned into one word.
//!
//! `(1, unit="kg")` has two fields, of which the second is labeled. Every tuple
//! with those labels, be it a type, a term or a value, carries the same word.

use std::{
    fmt,
    sync::{LazyLock, Mutex, PoisonError},
};

use filbert_syntax::Name;
use rustc_hash::FxHashMap;

/// The width of a tuple, and the label of each field that has one.
///
/// It fits in the tag of a run-time value, and compares in one instruction.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Labels(u32);

/// The bit of a [`Labels`] that says that some field has a label. If it is set,
/// the other bits are an index into [`LISTS`]. If not, they are the width.
const LABELED: u32 = 1 << 31;

/// The label of each field of a tuple, in order. It is never freed.
type LabelList = &'static [Option<Name>];

/// Every interned list. Running code looks fields up here, so reading it takes
/// no lock.
static LISTS: boxcar::Vec<LabelList> = boxcar::Vec::new();

/// The word that each list in [`LISTS`] was given.
static INTERNED: LazyLock<Mutex<FxHashMap<LabelList, Labels>>> =
    LazyLock::new(Mutex::default);

impl Labels {
    /// Interns the labels of a tuple's fields, with `None` for a plain field.
    pub fn new(labels: &[Option<Name>]) -> Self {
        if labels.iter().all(Option::is_none) {
            return Self::plain(labels.len());
        }

        // A panic cannot leave a wrong entry, so a poisoned lock is harmless.
        let mut interned = INTERNED.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(&known) = interned.get(labels) {
            return known;
        }

        let list: LabelList = Vec::leak(labels.to_vec());
        let index = LISTS.push(list);
        let word = Self(index as u32 | LABELED);
        interned.insert(list, word);
        word
    }

    /// The labels of a tuple that has `width` fields, none of them labeled.
    pub const fn plain(width: usize) -> Self {
        Self(width as u32)
    }

    /// Whether no field has a label.
    pub fn is_plain(self) -> bool {
        self.0 & LABELED == 0
    }

    /// The number of fields.
    pub fn width(self) -> usize {
        match self.list() {
            Some(list) => list.len(),
            None => self.0 as usize,
        }
    }

    /// The label of each field in order, with `None` for a plain field.
    pub fn iter(
        self,
    ) -> impl ExactSizeIterator<Item = Option<Name>> + DoubleEndedIterator {
        let list = self.list();
        (0..self.width()).map(move |index| list.and_then(|list| list[index]))
    }

    /// The index of the field called `label`, if there is exactly one.
    #[inline]
    pub fn position(self, label: Name) -> Option<usize> {
        let list = self.list()?;
        let index = list.iter().position(|&field| field == Some(label))?;
        let is_repeated = list[index + 1..].contains(&Some(label));
        if is_repeated { None } else { Some(index) }
    }

    /// Whether a tuple with the labels `found` may be cast from `?` to a type
    /// with these labels. It may have labels that are not asked for, but may
    /// not lack one: `(a=1, b=2)` passes for `(a=Int, Int)`.
    pub fn admits(self, found: Self) -> bool {
        if self == found {
            return true;
        }
        if self.width() != found.width() {
            return false;
        }
        let mut pairs = self.iter().zip(found.iter());
        pairs.all(|(wanted, found)| wanted.is_none() || wanted == found)
    }

    /// The interned word, which has a meaning only within this process.
    pub const fn to_raw(self) -> u32 {
        self.0
    }

    /// The inverse of [`Labels::to_raw`].
    pub const fn from_raw(raw: u32) -> Self {
        Self(raw)
    }

    /// The interned list, unless no field has a label.
    #[inline]
    fn list(self) -> Option<LabelList> {
        if self.is_plain() {
            return None;
        }
        let index = self.0 & !LABELED;
        Some(LISTS[index as usize])
    }
}

impl fmt::Debug for Labels {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::labels;

    fn intern(text: &str) -> Labels {
        Labels::new(&labels(text))
    }

    #[test]
    fn the_same_labels_get_the_same_word_and_read_back() {
        assert_eq!(intern("a _ b"), intern("a _ b"));
        assert_ne!(intern("a _ b"), intern("b _ a"));
        assert_eq!(intern("_ _"), Labels::plain(2));
        assert_eq!(intern("a _ b").iter().collect::<Vec<_>>(), labels("a _ b"));
    }

    #[test]
    fn a_missing_or_repeated_label_has_no_position() {
        let repeated = intern("a b a");
        assert_eq!(repeated.position(Name::new("b")), Some(1));
        assert_eq!(repeated.position(Name::new("a")), None);
        assert_eq!(repeated.position(Name::new("c")), None);
    }

    #[test]
    fn a_cast_may_shed_labels_but_not_add_or_move_them() {
        assert!(intern("a _").admits(intern("a b")));
        assert!(!intern("a b").admits(intern("a _")));
        assert!(!intern("a b").admits(intern("b a")));
        assert!(!intern("a _").admits(intern("a b c")));
    }
}
