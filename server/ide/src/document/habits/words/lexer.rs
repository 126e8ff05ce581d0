//! Splits a text into words and comments, as most languages would.

use std::cell::Cell;

use filbert_syntax::{TextRange, TextSize};

use super::{NOTHING, Word, WordKind, Words, kind_of_name};

/// The symbols of several characters, each before any that it starts with.
const LONG_SYMBOLS: &[&str] = &[
    "===", "!==", "=/=", "==.", "!=.", "<=.", ">=.", "**.", "$==", "...", "==", "!=",
    "/=", "~=", "<>", "<=", ">=", "=<", "=>", "->", "::", ":=", ";;", "&&", "||", "|>",
    "++", "**", "+.", "-.", "*.", "/.", "<.", ">.", "..", "!!", "{!", "!}", "@<", "\\/",
    "/\\", "<|",
];

/// The openers and closers of the comments that may span lines.
const BLOCK_COMMENTS: [(&str, &str); 3] = [("(*", "*)"), ("/*", "*/"), ("{- ", "-}")];

/// What opens and closes a docstring.
const TRIPLE_QUOTE: &str = "\"\"\"";

/// Reads the words of a text. They are not linked to their openers yet.
pub(super) fn read(text: &str) -> Words<'_> {
    let mut words = Words {
        text,
        list: Vec::new(),
        comments: Vec::new(),
        looks: Cell::new(0),
    };
    let mut offset = 0;
    let mut line_start = 0;
    while let Some(first) = text[offset..].chars().next() {
        if is_blank(first) {
            offset += first.len_utf8();
            if is_line_break(first) {
                line_start = offset;
            }
            continue;
        }

        let rest = &text[offset..];
        let start = TextSize::new(offset as u32);
        let may_be_docstring = words.list.last().is_none_or(|last| last.text == ":");
        let len = comment_len(rest)
            .or_else(|| docstring_len(rest).filter(|_| may_be_docstring));
        let range = match len {
            Some(len) => TextRange::at(start, TextSize::new(len as u32)),
            None => push_word(&mut words, start, offset - line_start),
        };
        if len.is_some() {
            words.comments.push(range);
        }
        offset = range.end().into();
    }
    words
}

/// Adds the word that starts at an offset, and returns its range.
fn push_word(words: &mut Words, start: TextSize, column: usize) -> TextRange {
    let last = words.list.last().copied().unwrap_or(NOTHING);
    let gap = &words.text[TextRange::new(last.range.end(), start)];
    let starts_line = words.list.is_empty() || gap.contains(is_line_break);
    let is_glued = !starts_line && gap.is_empty();

    let rest = &words.text[usize::from(start)..];
    let (kind, len) = first_word(rest, is_glued && last.ends_operand());
    let range = TextRange::at(start, TextSize::new(len as u32));
    words.list.push(Word {
        kind,
        text: &rest[..len],
        range,
        starts_line,
        is_glued,
        column,
        indentation: if starts_line { column } else { last.indentation },
        parent: None,
        closer: None,
    });
    range
}

/// The length of the comment that a text starts with, if any.
fn comment_len(text: &str) -> Option<usize> {
    if text.starts_with('#') {
        return Some(len_through(text, &['#']));
    }
    let after_dashes = text.strip_prefix("--").map(|rest| rest.trim_start_matches('-'));
    let is_dashed = after_dashes.is_some_and(|rest| rest.chars().take(1).all(is_blank));
    if is_dashed || text.starts_with("//") {
        return Some(first_line(text).trim_end().len());
    }
    let (opener, closer) =
        BLOCK_COMMENTS.iter().find(|(opener, _)| text.starts_with(opener))?;
    Some(opener.len() + text[opener.len()..].find(closer)? + closer.len())
}

/// The length of the docstring of Python that a text starts with, if any.
fn docstring_len(text: &str) -> Option<usize> {
    let inside = text.strip_prefix(TRIPLE_QUOTE)?.find(TRIPLE_QUOTE)?;
    Some(inside + 2 * TRIPLE_QUOTE.len())
}

/// The sort and the length of the word that a text starts with.
fn first_word(text: &str, follows_operand: bool) -> (WordKind, usize) {
    let mut chars = text.chars();
    let first = chars.next().unwrap_or(' ');
    let second = chars.next().unwrap_or(' ');
    if let Some(symbol) = LONG_SYMBOLS.iter().find(|symbol| text.starts_with(**symbol)) {
        return (WordKind::Symbol, symbol.len());
    }
    match first {
        '"' | '`' => (WordKind::Literal, len_through(text, &[first])),
        '“' | '”' | '‘' => (WordKind::Quoted, len_through(text, &['”', '’', '"'])),
        '\'' if is_single_quoted(text) => (WordKind::Quoted, len_through(text, &[first])),
        '0'..='9' => (WordKind::Literal, number_len(text)),
        '.' if second.is_ascii_digit() && !follows_operand => {
            (WordKind::Literal, 1 + number_len(&text[1..]))
        }
        '?' => (WordKind::Literal, 1 + name_len(&text[1..])),
        '^' if second == '^' => (WordKind::Name, 2 + name_len(&text[2..])),
        _ if is_name_part(first) => {
            let len = name_len(text);
            (kind_of_name(&text[..len]), len)
        }
        _ => (WordKind::Symbol, first.len_utf8()),
    }
}

/// Whether a leading `'` starts a string, and not the type variable `'a`.
fn is_single_quoted(text: &str) -> bool {
    let (quoted, rest) = text.split_at(len_through(text, &['\'']));
    quoted.len() > 1 && quoted.ends_with('\'') && !rest.starts_with(char::is_alphabetic)
}

/// The length of a text up to and with the next of `closers` after its first
/// character, or else that of its first line.
fn len_through(text: &str, closers: &[char]) -> usize {
    let mut len = 0;
    for c in text.chars().take_while(|&c| !is_line_break(c)) {
        let is_closer = len > 0 && closers.contains(&c);
        len += c.len_utf8();
        if is_closer {
            return len;
        }
    }
    text[..len].trim_end().len()
}

fn number_len(text: &str) -> usize {
    let whole = name_len(text);
    match text[whole..].strip_prefix('.') {
        // The dots of `1..5` are an operator.
        Some(fraction) if !fraction.starts_with('.') => whole + 1 + name_len(fraction),
        _ => whole,
    }
}

fn name_len(text: &str) -> usize {
    text.find(|c| !is_name_part(c)).unwrap_or(text.len())
}

fn first_line(text: &str) -> &str {
    text.split(is_line_break).next().unwrap_or(text)
}

fn is_name_part(c: char) -> bool {
    let is_symbol = matches!(c, '≠' | '≤' | '≥' | 'λ' | '→' | '“' | '”');
    let is_other_letter = !c.is_ascii() && !is_blank(c) && !is_symbol;
    c.is_ascii_alphanumeric() || matches!(c, '_' | '\'') || is_other_letter
}

fn is_blank(c: char) -> bool {
    c.is_whitespace() || c == '\u{feff}'
}

fn is_line_break(c: char) -> bool {
    matches!(c, '\n' | '\r')
}
