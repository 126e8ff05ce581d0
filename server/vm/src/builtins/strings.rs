//! Strings. Lengths and positions count characters.

use std::cell::RefCell;

use regex::{NoExpand, Regex};

use super::Table;
use crate::{
    memory,
    ops::{Attempt, CONS_BYTES, known, whole_list},
    value::{Fault, Value},
};

pub(super) fn define(table: &mut Table) {
    table.section = "Strings";
    table.native(
        "string_length",
        "String -> Int",
        "The number of characters.",
        |a, _| known(a[0].as_str()).map(|_| Value::count(a[0].char_count())),
    );
    table.native(
        "string_join",
        "(String, [String]) -> String",
        "(separator, parts): the parts with the separator between them.",
        |a, work| {
            let separator = known(a[0].as_str())?;
            let parts: Vec<_> = whole_list(&a[1], work)?
                .into_iter()
                .map(|part| text(part, work))
                .collect::<Attempt<_>>()?;
            memory::reserve(parts.iter().map(|part| part.len() + separator.len()).sum())?;
            Ok(Value::string(&parts.join(separator)))
        },
    );
    table.native(
        "string_split",
        "(String, String) -> [String]",
        "(separator, text): the pieces between separators; for `\"\"`, the characters.",
        |a, work| {
            let (separator, text) = (known(a[0].as_str())?, text(&a[1], work)?);
            let count = text.matches(separator).count();
            memory::reserve(count * 2 * CONS_BYTES + text.len())?;
            *work += count as u64;
            let pieces = text
                .split(separator)
                .filter(|piece| !separator.is_empty() || !piece.is_empty());
            Ok(Value::list(pieces.map(Value::string).collect::<Vec<_>>()))
        },
    );
    table.native(
        "string_sub",
        "(String, Int, Int) -> String",
        "(text, start, length): that part of the text. An error if it lies outside.",
        |a, work| {
            let (start, len) = (known(a[1].as_index())?, known(a[2].as_index())?);
            let (from, to) = (
                offset(&a[0], start, work)?,
                offset(&a[0], start.saturating_add(len), work)?,
            );
            let part = from.zip(to).and_then(|(from, to)| a[0].as_str()?.get(from..to));
            Ok(Value::string(part.ok_or(Fault::OutOfBounds)?))
        },
    );
    for (name, description, change) in [
        (
            "string_trim",
            "The text without blanks at its ends.",
            (|text| text.trim_ascii().into()) as fn(&str) -> String,
        ),
        (
            "string_uppercase",
            "The text with `a` to `z` in capitals.",
            str::to_ascii_uppercase,
        ),
        (
            "string_lowercase",
            "The text with `A` to `Z` in small letters.",
            str::to_ascii_lowercase,
        ),
        (
            "string_capitalize",
            "The text with a first letter from `a` to `z` as a capital.",
            |text| change_first(text, str::make_ascii_uppercase),
        ),
        (
            "string_uncapitalize",
            "The text with a first letter from `A` to `Z` as a small one.",
            |text| change_first(text, str::make_ascii_lowercase),
        ),
        (
            "string_escaped",
            "The text in printable ASCII, with backslash escapes for the rest.",
            escape,
        ),
    ] {
        table.native(name, "String -> String", description, move |a, work| {
            let text = text(&a[0], work)?;
            memory::reserve(text.len())?;
            Ok(Value::string(&change(text)))
        });
    }
    table.native(
        "string_unescaped",
        "String -> String",
        "Reads backslash escapes, such as `\\n` for a line break.",
        |a, work| {
            Ok(Value::string(&unescape(text(&a[0], work)?).ok_or(Fault::BadEscape)?))
        },
    );
    table.native(
        "string_match",
        "(String, String) -> Bool",
        "(regex, text): whether the regex matches anywhere.",
        |a, work| Ok(Value::bool(regex(&a[0], work)?.is_match(text(&a[1], work)?))),
    );
    table.native(
        "string_replace",
        "(String, String, String) -> String",
        "(regex, text, replacement): the text with every match replaced.",
        |a, work| {
            let (regex, text, replacement) =
                (regex(&a[0], work)?, text(&a[1], work)?, known(a[2].as_str())?);
            memory::reserve(
                text.len() + regex.find_iter(text).count() * replacement.len(),
            )?;
            Ok(Value::string(&regex.replace_all(text, NoExpand(replacement))))
        },
    );
    table.native(
        "string_search",
        "(String, String, Int) -> Int",
        "(regex, text, start): where the next match begins, or -1.",
        |a, work| {
            let (regex, text) = (regex(&a[0], work)?, text(&a[1], work)?);
            let found = offset(&a[1], known(a[2].as_index())?.max(0), work)?
                .and_then(|start| regex.find_at(text, start));
            Ok(found.map_or(Value::int(-1), |found| {
                Value::count(text[..found.start()].chars().count())
            }))
        },
    );
}

/// A string that is about to be read from end to end.
fn text<'a>(value: &'a Value, work: &mut u64) -> Attempt<&'a str> {
    known(value.as_str()).inspect(|text| *work += text.len() as u64 / 16)
}

/// The byte offset of a character, or of the end.
fn offset(string: &Value, position: i64, work: &mut u64) -> Attempt<Option<usize>> {
    let text = known(string.as_str())?;
    let position = usize::try_from(position)
        .ok()
        .filter(|&position| position <= string.char_count());
    if string.char_count() == text.len() {
        return Ok(position);
    }
    *work += position.unwrap_or(0) as u64 / 8;
    Ok(position.map(|position| {
        text.char_indices().nth(position).map_or(text.len(), |found| found.0)
    }))
}

fn change_first(text: &str, change: fn(&mut str)) -> String {
    let mut text = text.to_string();
    text.get_mut(..1).map(change);
    text
}

const ESCAPES: [(u8, u8); 6] = [
    (b'\\', b'\\'),
    (b'"', b'"'),
    (b'\n', b'n'),
    (b'\t', b't'),
    (b'\r', b'r'),
    (8, b'b'),
];

fn escape(text: &str) -> String {
    let spell = |byte| match ESCAPES.iter().find(|escape| escape.0 == byte) {
        Some(&(_, letter)) => format!("\\{}", char::from(letter)),
        None if (b' '..=b'~').contains(&byte) => char::from(byte).into(),
        None => format!("\\{byte:03}"),
    };
    text.bytes().map(spell).collect()
}

fn unescape(mut text: &str) -> Option<String> {
    let mut bytes = Vec::with_capacity(text.len());
    while let Some((plain, rest)) = text.split_once('\\') {
        let (byte, len) = match rest.bytes().next()? {
            b'x' => (u8::from_str_radix(rest.get(1..3)?, 16).ok()?, 3),
            b'0'..=b'9' => (rest.get(..3)?.parse().ok()?, 3),
            itself @ (b'\'' | b' ') => (itself, 1),
            letter => (ESCAPES.iter().find(|escape| escape.1 == letter)?.0, 1),
        };
        bytes.extend(plain.bytes().chain([byte]));
        text = &rest[len..];
    }
    bytes.extend(text.bytes());
    String::from_utf8(bytes).ok()
}

fn regex(pattern: &Value, work: &mut u64) -> Attempt<Regex> {
    const REMEMBERED: usize = 16;
    thread_local!(static RECENT: RefCell<Vec<(String, Regex)>> = RefCell::default());
    let pattern = known(pattern.as_str())?;
    *work += 50;
    RECENT.with_borrow_mut(|recent| {
        if let Some((_, regex)) = recent.iter().find(|known| known.0 == pattern) {
            return Ok(regex.clone());
        }
        let regex = Regex::new(&from_javascript(pattern)).map_err(|_| Fault::BadRegex)?;
        recent.truncate(REMEMBERED);
        recent.insert(0, (pattern.into(), regex.clone()));
        Ok(regex)
    })
}

/// Respells what JavaScript reads differently: its classes are ASCII, and stray braces are text.
fn from_javascript(pattern: &str) -> String {
    let (mut out, mut in_class, mut chars) = (String::new(), false, pattern.chars());
    while let Some(c) = chars.next() {
        let is_count = |rest: &str| {
            rest.split_once('}').is_some_and(|(count, _)| {
                count.starts_with(|c: char| c.is_ascii_digit())
                    && count.chars().all(|c| c.is_ascii_digit() || c == ',')
            })
        };
        match c {
            '\\' => match chars.next() {
                Some('d') => out.push_str("[0-9]"),
                Some('D') => out.push_str("[^0-9]"),
                Some('w') => out.push_str("[0-9A-Za-z_]"),
                Some('W') => out.push_str("[^0-9A-Za-z_]"),
                Some(c) if !c.is_ascii_alphanumeric() => {
                    out.push_str(&regex::escape(&c.to_string()))
                }
                escaped => out.extend(['\\'].into_iter().chain(escaped)),
            },
            '[' | '&' | '~' if in_class => out.extend(['\\', c]),
            '{' if !is_count(chars.as_str()) => out.push_str("\\{"),
            _ => {
                in_class = if in_class { c != ']' } else { c == '[' };
                out.push(c);
            }
        }
    }
    out
}
