//! Measures how text is indented. Hazel ignores indentation, so it is consulted
//! only to guess what a text with a mistake in it was meant to say.
//!
//! Columns count characters from zero, and a tab is one character.

use text_size::TextSize;

/// The characters that end a line.
pub(crate) const LINE_BREAKS: [char; 2] = ['\n', '\r'];

const BYTE_ORDER_MARK: char = '\u{feff}';

/// Whether `c` is white space within a line.
pub(crate) fn is_blank(c: char) -> bool {
    (c.is_whitespace() || c == BYTE_ORDER_MARK) && c != '\n' && c != '\r'
}

/// The column of `offset`, if only blanks lie between it and a line break.
/// Nothing on the first line of a text has one.
pub(crate) fn leading_column(text: &str, offset: TextSize) -> Option<usize> {
    let offset = usize::from(offset);
    let before = text[..offset].trim_end_matches(is_blank);
    if !before.ends_with(LINE_BREAKS) {
        return None;
    }
    let blanks = &text[before.len()..offset];
    Some(blanks.chars().count())
}

/// Where the line that holds `offset` starts. The offset need not be that of a
/// character.
pub(crate) fn line_start(text: &str, offset: TextSize) -> TextSize {
    let before = &text.as_bytes()[..offset.into()];
    let start = memchr::memrchr2(b'\n', b'\r', before).map_or(0, |index| index + 1);
    TextSize::new(start as u32)
}

/// How far the line that holds `offset` is indented.
pub(crate) fn indentation(text: &str, offset: TextSize) -> usize {
    let line = &text[line_start(text, offset).into()..];
    let line = line.trim_start_matches(BYTE_ORDER_MARK);
    line.chars().take_while(|&c| is_blank(c)).count()
}

/// The offsets of the line breaks in `text`. A `\r\n` counts as two.
pub(crate) fn line_breaks(text: &str) -> impl Iterator<Item = usize> {
    memchr::memchr2_iter(b'\n', b'\r', text.as_bytes())
}
