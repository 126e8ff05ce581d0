//! Interned identifiers.

use std::{borrow::Cow, cmp::Ordering, fmt, sync::LazyLock};

use lasso::{Key, Spur, ThreadedRodeo};

use crate::KEYWORDS;

static NAMES: LazyLock<ThreadedRodeo> = LazyLock::new(ThreadedRodeo::new);

/// The name of a variable, constructor, type, label or hole. Ordered by its text.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Name(Spur);

impl Name {
    pub fn new(text: &str) -> Self {
        Self(NAMES.get_or_intern(text))
    }

    pub fn as_str(self) -> &'static str {
        NAMES.resolve(&self.0)
    }

    /// Whether source text can use this as the name of a variable, constructor or type.
    pub fn is_spellable(self) -> bool {
        is_name(self.as_str())
    }

    /// Constructors and modules have capitalised names.
    pub fn is_capitalized(self) -> bool {
        // A title-case letter is neither upper nor lower case, yet has a lower-case form.
        self.as_str()
            .starts_with(|c: char| c.is_uppercase() || c.to_lowercase().ne([c]))
    }

    /// A number that stands for this name for as long as the process lives.
    pub fn to_raw(self) -> u32 {
        self.0.into_usize() as u32
    }

    /// The inverse of [`Name::to_raw`].
    pub fn from_raw(raw: u32) -> Self {
        Self(Spur::try_from_usize(raw as usize).expect("the number came from a name"))
    }
}

/// A label as it must be written: in backticks unless it is an ordinary name.
pub fn spell_label(label: Name) -> Cow<'static, str> {
    let text = label.as_str();
    if is_name(text) && text != "_" { text.into() } else { format!("`{text}`").into() }
}

fn is_name(text: &str) -> bool {
    let is_part = |c: char| c.is_alphanumeric() || c == '_' || c == '\'';
    text.starts_with(|c: char| c.is_alphabetic() || c == '_')
        && text.chars().all(is_part)
        && !KEYWORDS.contains(&text)
}

impl Ord for Name {
    fn cmp(&self, other: &Self) -> Ordering {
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
