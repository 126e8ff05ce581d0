//! Small questions about ranges of a text.

use filbert_syntax::{TextRange, TextSize};

/// Whether two ranges share some text, or one is a place inside the other.
pub(super) fn overlap(left: TextRange, right: TextRange) -> bool {
    left.start() < right.end() && right.start() < left.end()
}

/// The line that holds an offset, without its line break.
pub(super) fn line_at(text: &str, offset: TextSize) -> TextRange {
    let (before, after) = text.split_at(offset.into());
    let start = before.rfind(['\n', '\r']).map_or(0, |index| index + 1);
    let rest = after.find(['\n', '\r']).unwrap_or(after.len());
    TextRange::new(TextSize::new(start as u32), offset + TextSize::new(rest as u32))
}
