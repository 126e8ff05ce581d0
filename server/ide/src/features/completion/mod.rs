//! Completion, ranked by the type that is expected.
//!
//! After a dot, the completions are the fields or members of what is before it.
//! Anywhere else they are the names in scope and the keywords. A variable comes
//! with its live value, as in `count (Int = 3)`.

mod category;
mod entry;
mod members;
mod names;

use filbert_syntax::{TextRange, TextSize, Token, TokenKind};

pub use self::entry::{Completion, CompletionKind};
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
    /// Whether some may be left out, so that the client should ask again as the
    /// word grows.
    pub is_incomplete: bool,
}

/// The completions at a cursor. Without `live`, they have types but no values.
pub fn complete(
    analysis: &Analysis,
    live: Option<Live>,
    offset: TextSize,
) -> Completions {
    let before_cursor = &analysis.text()[..offset.into()];
    let before_word = before_cursor.trim_end_matches(is_part_of_name);
    let word = &before_cursor[before_word.len()..];
    let word_start = TextSize::of(before_word);

    let token = analysis.token_at(offset);
    if token.is_some_and(|token| wants_no_completion(analysis, token, offset)) {
        return Completions::default();
    }

    // A hole gives way to what is typed into it.
    let range = match token {
        Some(token) if &analysis.text()[token.range] == "?" => token.range,
        _ => TextRange::new(word_start, offset),
    };

    let mut items = if ends_with_projection_dot(before_word) {
        members::complete(analysis, live, word_start - TextSize::of('.'))
    } else if range.is_empty() {
        // Nothing is typed yet, and what is missing is just after the last
        // token.
        names::complete(analysis, live, TextSize::of(before_word.trim_end()), word)
    } else {
        names::complete(analysis, live, range.end(), word)
    };

    // Fields and keywords have not been matched against the word yet. A list
    // that is still at the limit has probably lost names to it.
    items.retain(|item| abbreviates(word, &item.label));
    let is_incomplete = items.len() >= names::MAX_NAMES;
    Completions { range, items, is_incomplete }
}

fn is_part_of_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '\''
}

/// Whether a cursor is in or just after a token that no name can continue.
fn wants_no_completion(analysis: &Analysis, token: Token, offset: TextSize) -> bool {
    if token.range.start() >= offset {
        return false;
    }
    match token.kind {
        TokenKind::Comment | TokenKind::String | TokenKind::Number => true,
        // Editors ask at every dot, but the dot of `+.` wants no list.
        TokenKind::Symbol => {
            let symbol = &analysis.text()[token.range];
            token.range.end() == offset && symbol.ends_with('.') && symbol != "."
        }
        _ => false,
    }
}

/// Whether a text ends with the dot of `row.`, and not with that of an
/// operator.
fn ends_with_projection_dot(text: &str) -> bool {
    let Some(before_dot) = text.strip_suffix('.') else { return false };
    !before_dot.ends_with(['.', '+', '-', '*', '/', '<', '>', '='])
}
