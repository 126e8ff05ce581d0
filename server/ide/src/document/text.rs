//! Small helpers for showing text.
//!
//! A program's strings may hold characters that a terminal or an editor would
//! obey. Whatever shows the user's text passes it through [`inert`] or [`cut`].

use std::borrow::Cow;

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

/// Spells out control characters and direction overrides as escapes, such as
/// `\u{1b}`, so that they are shown and not obeyed.
pub fn inert(text: &str) -> Cow<'_, str> {
    if !text.contains(is_obeyed) {
        return text.into();
    }
    let mut spelled = String::new();
    for c in text.chars() {
        if is_obeyed(c) {
            spelled.extend(c.escape_default());
        } else {
            spelled.push(c);
        }
    }
    spelled.into()
}

/// Whether a terminal or an editor would act on a character.
#[doc(hidden)]
pub fn is_obeyed(c: char) -> bool {
    let marks_direction = matches!(c, '\u{61c}' | '\u{200e}' | '\u{200f}');
    let sets_direction = matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    let breaks_line = matches!(c, '\u{2028}' | '\u{2029}');
    c.is_control() || marks_direction || sets_direction || breaks_line
}

/// Makes a text [`inert`], and ends it with `…` if it is wider than `width`
/// columns.
pub fn cut(text: &str, width: usize) -> String {
    let text = inert(text);
    if text.width() <= width {
        return text.into_owned();
    }

    let mut kept = String::new();
    // The ellipsis takes a column of its own.
    let mut columns = 1;
    for c in text.chars() {
        columns += c.width().unwrap_or(0);
        if columns > width {
            break;
        }
        kept.push(c);
    }
    kept.push('…');
    kept
}

/// Adds spaces after a text until it is `width` columns wide.
pub fn pad(text: &str, width: usize) -> String {
    let missing = width.saturating_sub(text.width());
    format!("{text}{:missing$}", "")
}

/// A count with its noun, such as `1 instance` or `12,000 instances`.
pub fn counted(count: u64, noun: &str) -> String {
    let plural = if count == 1 { "" } else { "s" };
    format!("{} {noun}{plural}", grouped(count))
}

/// A count with its digits in groups, such as `12,000`.
pub(crate) fn grouped(count: u64) -> String {
    let digits = count.to_string();
    let thousands: Vec<_> = digits
        .as_bytes()
        .rchunks(3)
        .rev()
        .map(String::from_utf8_lossy)
        .collect();
    thousands.join(",")
}

/// Whether the letters of `short` occur in `name` in order, whatever their
/// case. So `soi` abbreviates `string_of_int`.
pub fn abbreviates(short: &str, name: &str) -> bool {
    let mut wanted = short.chars().flat_map(char::to_lowercase);
    // Each search goes on from where the one before it stopped.
    let mut unread = name.chars().flat_map(char::to_lowercase);
    wanted.all(|letter| unread.any(|c| c == letter))
}

/// The line break that a text uses, going by its first. The default is `\n`.
pub(crate) fn line_break(text: &str) -> &'static str {
    match text.find(['\n', '\r']).map(|index| &text[index..]) {
        Some(rest) if rest.starts_with("\r\n") => "\r\n",
        Some(rest) if rest.starts_with('\r') => "\r",
        _ => "\n",
    }
}

/// Whether a text has more than one line.
pub(crate) fn is_multiline(text: &str) -> bool {
    text.contains(['\n', '\r'])
}
