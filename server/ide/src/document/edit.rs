//! Edits to a text: as an editor reports them, and in byte offsets.

use filbert_syntax::{TextRange, TextSize};

use super::lines::Span;

/// An edit as an editor reports it, in lines and columns.
pub struct Change {
    /// The part to replace, or `None` for the whole text.
    pub span: Option<Span>,
    /// The replacement.
    pub text: String,
}

/// An edit in byte offsets.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TextEdit {
    /// The part to replace, in the text before the edit.
    pub range: TextRange,
    /// The replacement.
    pub text: String,
}

impl TextEdit {
    /// Makes the edit that replaces `range` with `text`.
    pub fn new(range: TextRange, text: impl Into<String>) -> Self {
        Self { range, text: text.into() }
    }

    /// Makes the edit that inserts `text` at `offset`.
    pub fn insert(offset: TextSize, text: impl Into<String>) -> Self {
        Self::new(TextRange::empty(offset), text)
    }

    /// The range from the first of some edits to the last, if there are any.
    pub(crate) fn extent(edits: &[Self]) -> Option<TextRange> {
        edits.iter().map(|edit| edit.range).reduce(TextRange::cover)
    }

    /// Applies edits to a text. They must be in order and must not overlap.
    pub fn apply_all(edits: &[Self], text: &str) -> String {
        let mut edited = String::new();
        let mut copied_up_to = 0;
        for edit in edits {
            edited.push_str(&text[copied_up_to..edit.range.start().into()]);
            edited.push_str(&edit.text);
            copied_up_to = edit.range.end().into();
        }
        edited.push_str(&text[copied_up_to..]);
        edited
    }
}
