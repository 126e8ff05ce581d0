//! Small questions about ranges of a text.

use filbert_syntax::{TextRange, TextSize};

/// Whether two ranges share some text, or one is a place inside the other.
pub(super) fn overlap(left: TextRange, right: TextRange) -> bool {
    left.start() < right.end() && right.start() < left.end()
}

/// The lines that a range touches.
pub(super) fn whole_lines(text: &str, range: TextRange) -> TextRange {
    let before = &text[..range.start().into()];
    let after = &text[range.end().into()..];
    let start = before.rfind(['\n', '\r']).map_or(0, |index| index + 1);
    let rest = after.find(['\n', '\r']).unwrap_or(after.len());
    TextRange::new(TextSize::new(start as u32), range.end() + TextSize::new(rest as u32))
}
