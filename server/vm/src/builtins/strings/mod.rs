//! Strings.
//!
//! A string is stored as UTF-8, but its lengths and positions count characters:
//! `string_length("é")` is 1. A function that can make much more text than it
//! was given first asks whether there is memory for it.

mod escapes;
mod reading;
mod regexes;

use self::reading::{byte_offset, whole_text};
use super::builder::TableBuilder;
use crate::{
    memory,
    ops::{Attempt, CONS_BYTES, known, whole_list},
    value::{Fault, Value},
};

/// Roughly the memory that each piece of a split takes up, apart from its text:
/// its place in the list, and as much again for its own block.
const PIECE_BYTES: usize = 2 * CONS_BYTES;

pub(super) fn define(table: &mut TableBuilder) {
    table.start_section("Strings");
    table.native(
        "string_length",
        "String -> Int",
        "The number of characters.",
        string_length,
    );
    table.native(
        "string_join",
        "(String, [String]) -> String",
        "(separator, parts): the parts with the separator between them.",
        string_join,
    );
    table.native(
        "string_split",
        "(String, String) -> [String]",
        "(separator, text): the pieces between separators; for `\"\"`, the characters.",
        string_split,
    );
    table.native(
        "string_sub",
        "(String, Int, Int) -> String",
        "(text, start, length): that part of the text. An error if it lies outside.",
        string_sub,
    );
    define_rewritings(table);
    table.native(
        "string_unescaped",
        "String -> String",
        "Reads backslash escapes, such as `\\n` for a line break.",
        string_unescaped,
    );
    regexes::define(table);
}

/// Adds the functions from a string to a string that cannot fail.
fn define_rewritings(table: &mut TableBuilder) {
    let mut define = |name, description, rewrite: fn(&str) -> String| {
        table.native(name, "String -> String", description, move |[text], work| {
            let text = whole_text(text, work)?;
            memory::reserve(text.len())?;
            Ok(Value::string(&rewrite(text)))
        });
    };
    define("string_trim", "The text without blanks at its ends.", trim);
    define(
        "string_uppercase",
        "The text with `a` to `z` in capitals.",
        str::to_ascii_uppercase,
    );
    define(
        "string_lowercase",
        "The text with `A` to `Z` in small letters.",
        str::to_ascii_lowercase,
    );
    define(
        "string_capitalize",
        "The text with a first letter from `a` to `z` as a capital.",
        capitalize,
    );
    define(
        "string_uncapitalize",
        "The text with a first letter from `A` to `Z` as a small one.",
        uncapitalize,
    );
    define(
        "string_escaped",
        "The text in printable ASCII, with backslash escapes for the rest.",
        escapes::escape,
    );
}

fn string_length([text]: &[Value; 1], _: &mut u64) -> Attempt {
    // Only a string that is not stuck has a count of its characters.
    known(text.as_str())?;
    Ok(Value::count(text.char_count()))
}

fn string_join([separator, parts]: &[Value; 2], work: &mut u64) -> Attempt {
    let separator = known(separator.as_str())?;
    let parts: Vec<&str> = whole_list(parts, work)?
        .into_iter()
        .map(|part| whole_text(part, work))
        .collect::<Attempt<_>>()?;

    let bytes = parts.iter().map(|part| part.len() + separator.len()).sum();
    memory::reserve(bytes)?;
    Ok(Value::string(&parts.join(separator)))
}

fn string_split([separator, text]: &[Value; 2], work: &mut u64) -> Attempt {
    let separator = known(separator.as_str())?;
    let text = whole_text(text, work)?;
    let separator_count = text.matches(separator).count();
    memory::reserve(separator_count * PIECE_BYTES + text.len())?;
    *work += separator_count as u64;

    // An empty separator also matches at both ends of the text, which gives two
    // empty pieces that are not characters.
    let keeps_empty_pieces = !separator.is_empty();
    let pieces: Vec<Value> = text
        .split(separator)
        .filter(|piece| keeps_empty_pieces || !piece.is_empty())
        .map(Value::string)
        .collect();
    Ok(Value::list(pieces))
}

fn string_sub([text, start, length]: &[Value; 3], work: &mut u64) -> Attempt {
    let start = known(start.as_index())?;
    let length = known(length.as_index())?;
    let start_offset = byte_offset(text, start, work)?;
    let end_offset = byte_offset(text, start.saturating_add(length), work)?;

    // A negative length puts the end before the start, which `get` refuses.
    let part = match (start_offset, end_offset) {
        (Some(start), Some(end)) => known(text.as_str())?.get(start..end),
        _ => None,
    };
    Ok(Value::string(part.ok_or(Fault::OutOfBounds)?))
}

fn string_unescaped([text]: &[Value; 1], work: &mut u64) -> Attempt {
    let text = whole_text(text, work)?;
    let unescaped = escapes::unescape(text).ok_or(Fault::BadEscape)?;
    Ok(Value::string(&unescaped))
}

fn trim(text: &str) -> String {
    text.trim_ascii().into()
}

fn capitalize(text: &str) -> String {
    change_first_letter(text, str::make_ascii_uppercase)
}

fn uncapitalize(text: &str) -> String {
    change_first_letter(text, str::make_ascii_lowercase)
}

/// Applies `change` to the first character, if that is ASCII.
fn change_first_letter(text: &str, change: fn(&mut str)) -> String {
    let mut text = text.to_string();
    if let Some(first) = text.get_mut(..1) {
        change(first);
    }
    text
}
