//! Interned identifiers.
//!
//! A [`Name`] is a number that stands for a string in one table, which the
//! whole process shares and which never shrinks. So names are cheap to copy,
//! hash and test for equality, on any thread.

use std::{borrow::Cow, cmp::Ordering, fmt, sync::LazyLock};

use lasso::{Key, Spur, ThreadedRodeo};

use crate::tokens::KEYWORDS;

/// The text of every name that has been made.
static NAMES: LazyLock<ThreadedRodeo> = LazyLock::new(ThreadedRodeo::new);

/// The name of a variable, constructor, type, label or hole. Names are ordered
/// by their text.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Name(Spur);

impl Name {
    /// The name with this text, which may be any string.
    pub fn new(text: &str) -> Self {
        Self(NAMES.get_or_intern(text))
    }

    /// The text of the name.
    pub fn as_str(self) -> &'static str {
        NAMES.resolve(&self.0)
    }

    /// Whether source text can use this as the name of a variable, constructor
    /// or type.
    pub fn is_spellable(self) -> bool {
        is_ordinary_name(self.as_str())
    }

    /// Whether the name starts with a capital, as those of constructors and
    /// modules do.
    pub fn is_capitalized(self) -> bool {
        let Some(first) = self.as_str().chars().next() else { return false };
        // A title-case letter such as `ǅ` is not upper case, yet counts as a
        // capital because it has a lower-case form.
        first.is_uppercase() || first.to_lowercase().ne([first])
    }

    /// A number that stands for this name for as long as the process lives.
    pub fn to_raw(self) -> u32 {
        self.0.into_usize() as u32
    }

    /// The name for which [`Name::to_raw`] gave `raw`. Pass no other number.
    pub fn from_raw(raw: u32) -> Self {
        Self(Spur::try_from_usize(raw as usize).expect("the number came from a name"))
    }
}

/// A label as it must be written: in backticks unless it is an ordinary name.
pub fn spell_label(label: Name) -> Cow<'static, str> {
    let text = label.as_str();
    if is_ordinary_name(text) && text != "_" {
        text.into()
    } else {
        format!("`{text}`").into()
    }
}

/// Whether `text` is a word of letters, digits, `_` and `'` that starts with a
/// letter or `_` and is no keyword.
fn is_ordinary_name(text: &str) -> bool {
    let is_part = |c: char| c.is_alphanumeric() || c == '_' || c == '\'';
    text.starts_with(|c: char| c.is_alphabetic() || c == '_')
        && text.chars().all(is_part)
        && !KEYWORDS.contains(&text)
}

impl Ord for Name {
    fn cmp(&self, other: &Self) -> Ordering {
        // Equal names need no look-up in the table.
        if self == other { Ordering::Equal } else { self.as_str().cmp(other.as_str()) }
    }
}

impl PartialOrd for Name {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}
