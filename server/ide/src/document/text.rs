//! Small helpers for showing text, the user's above all, without letting it act as anything else.

use std::{borrow::Cow, fmt::Write};

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

/// Spells out control characters and direction overrides, which a terminal or an editor would obey.
pub fn inert(text: &str) -> Cow<'_, str> {
    let is_active = |c: char| {
        c.is_control()
            || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{2028}' | '\u{2029}')
    };
    if !text.contains(is_active) {
        return text.into();
    }
    let spell = |mut out: String, c| {
        let _ = if is_active(c) {
            write!(out, "{}", c.escape_default())
        } else {
            out.write_char(c)
        };
        out
    };
    text.chars().fold(String::new(), spell).into()
}

/// Inert, and at most `width` columns.
pub fn cut(text: &str, width: usize) -> String {
    let text = inert(text);
    if text.width() <= width {
        return text.into_owned();
    }
    let mut used = 1;
    let fits = |c: &char| {
        used += c.width().unwrap_or(0);
        used <= width
    };
    text.chars().take_while(fits).chain(['…']).collect()
}

pub fn pad(text: &str, width: usize) -> String {
    format!("{text}{:1$}", "", width.saturating_sub(text.width()))
}

/// `1 instance`, `12,000 instances`.
pub fn counted(count: u64, noun: &str) -> String {
    let digits = count.to_string();
    let groups: Vec<_> = digits
        .as_bytes()
        .rchunks(3)
        .rev()
        .map(String::from_utf8_lossy)
        .collect();
    format!("{} {noun}{}", groups.join(","), if count == 1 { "" } else { "s" })
}

/// Whether the letters of `short` occur in `name` in order, whatever their case.
pub fn abbreviates(short: &str, name: &str) -> bool {
    let mut rest = name.chars().flat_map(char::to_lowercase);
    short
        .chars()
        .flat_map(char::to_lowercase)
        .all(|wanted| rest.any(|c| c == wanted))
}

/// The line break that a text uses.
pub(crate) fn line_break(text: &str) -> &'static str {
    match text.find(['\n', '\r']).map(|index| &text[index..]) {
        Some(rest) if rest.starts_with("\r\n") => "\r\n",
        Some(rest) if rest.starts_with('\r') => "\r",
        _ => "\n",
    }
}
