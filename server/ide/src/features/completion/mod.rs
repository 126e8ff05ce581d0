//! Completion, ranked by the type that is expected.
//!
//! After a dot, the completions are the fields or members of what is before it.
//! Anywhere else they are the names in scope and the keywords. A variable comes
//! with its live value, as in `count (Int = 3)`.
//!
//! Editors open the list unasked, and some accept its first entry at Enter. So
//! a word that is typed in full comes first and inserts only itself, and there
//! is no list where a new name is being made up.

mod category;
mod entry;
mod keywords;
mod members;
mod names;
mod word;

use filbert_syntax::{TextRange, TextSize};

pub use self::entry::{Completion, CompletionKind};
use self::word::Word;
use crate::{
    document::{Analysis, text::abbreviates},
    live::Live,
};

/// The completions at a cursor.
#[derive(Debug, Default)]
pub struct Completions {
    /// The word so far, or the `?` at the cursor, which a completion replaces.
    pub range: TextRange,
    /// The completions, best first.
    pub items: Vec<Completion>,
    /// Whether the client should ask again as the word grows, rather than
    /// filter this list. Another letter changes the order, and what a keyword
    /// inserts.
    pub is_incomplete: bool,
}

/// The completions at a cursor. Without `live`, they have types but no values.
pub fn complete(
    analysis: &Analysis,
    live: Option<Live>,
    offset: TextSize,
) -> Completions {
    let Some(word) = Word::before(analysis, offset) else {
        return Completions::default();
    };
    let mut items = match word.dot {
        Some(dot) => members::complete(analysis, live, dot),
        None => names::complete(analysis, live, &word),
    };
    items.retain(|item| abbreviates(word.text, &item.label));

    // The sort is stable, so it keeps the ranking among equal matches.
    items.sort_by_key(|item| word.match_with(&item.label));
    Completions {
        range: word.range,
        is_incomplete: !items.is_empty(),
        items,
    }
}
