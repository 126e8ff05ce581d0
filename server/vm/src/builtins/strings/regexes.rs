//! Searching strings with regular expressions.
//!
//! Hazel's own implementation runs in a browser, so programs write their
//! regexes for JavaScript. Each is respelled for the `regex` crate and then
//! compiled. That crate never backtracks, so no regex can hang a run, but one
//! that looks around or refers back to a group is a run-time error.

use std::cell::RefCell;

use regex::{NoExpand, Regex};

use super::reading::{byte_offset, whole_text};
use crate::{
    builtins::builder::TableBuilder,
    memory,
    ops::{Attempt, known},
    value::{Fault, Value},
};

/// The steps that getting a compiled regex counts. It is the same whether or
/// not the regex was remembered, so that a run's steps do not depend on earlier
/// runs.
const REGEX_STEPS: u64 = 50;

/// How many compiled regexes a thread remembers besides the newest. Compiling
/// is slow, and a loop uses the same few again and again.
const OLDER_REGEXES: usize = 16;

pub(super) fn define(table: &mut TableBuilder) {
    table.native(
        "string_match",
        "(String, String) -> Bool",
        "(regex, text): whether the regex matches anywhere.",
        string_match,
    );
    table.native(
        "string_replace",
        "(String, String, String) -> String",
        "(regex, text, replacement): the text with every match replaced.",
        string_replace,
    );
    table.native(
        "string_search",
        "(String, String, Int) -> Int",
        "(regex, text, start): where the next match begins, or -1.",
        string_search,
    );
}

fn string_match([regex, text]: &[Value; 2], work: &mut u64) -> Attempt {
    let regex = compile(regex, work)?;
    let text = whole_text(text, work)?;
    Ok(Value::bool(regex.is_match(text)))
}

fn string_replace([regex, text, replacement]: &[Value; 3], work: &mut u64) -> Attempt {
    let regex = compile(regex, work)?;
    let text = whole_text(text, work)?;
    let replacement = known(replacement.as_str())?;

    let match_count = regex.find_iter(text).count();
    memory::reserve(text.len() + match_count * replacement.len())?;

    // A `$1` in the replacement is plain text.
    Ok(Value::string(&regex.replace_all(text, NoExpand(replacement))))
}

fn string_search([regex, string, start]: &[Value; 3], work: &mut u64) -> Attempt {
    let regex = compile(regex, work)?;
    let text = whole_text(string, work)?;
    let start = known(start.as_index())?.max(0);

    if let Some(start_offset) = byte_offset(string, start, work)?
        && let Some(found) = regex.find_at(text, start_offset)
    {
        let position = text[..found.start()].chars().count();
        return Ok(Value::count(position));
    }
    Ok(Value::int(-1))
}

/// The regex that a string spells.
fn compile(source: &Value, work: &mut u64) -> Attempt<Regex> {
    thread_local! {
        /// Compiled regexes after their sources, newest first.
        static RECENT: RefCell<Vec<(String, Regex)>> = RefCell::default();
    }

    let source = known(source.as_str())?;
    *work += REGEX_STEPS;
    RECENT.with_borrow_mut(|recent| {
        if let Some((_, regex)) = recent.iter().find(|(other, _)| other == source) {
            return Ok(regex.clone());
        }
        let regex = Regex::new(&from_javascript(source)).map_err(|_| Fault::BadRegex)?;
        recent.truncate(OLDER_REGEXES);
        recent.insert(0, (source.into(), regex.clone()));
        Ok(regex)
    })
}

/// Respells the parts of a JavaScript regex that the `regex` crate would read
/// differently.
fn from_javascript(source: &str) -> String {
    let mut respelled = String::new();
    let mut in_class = false;
    let mut chars = source.chars();
    while let Some(c) = chars.next() {
        match c {
            '\\' => push_escape(&mut respelled, chars.next()),
            // JavaScript has no nested classes, and no operators on classes.
            '[' | '&' | '~' if in_class => respelled.extend(['\\', c]),
            // A brace that opens no count is plain text.
            '{' if !continues_count(chars.as_str()) => respelled.push_str("\\{"),
            '[' => {
                in_class = true;
                respelled.push(c);
            }
            ']' => {
                in_class = false;
                respelled.push(c);
            }
            _ => respelled.push(c),
        }
    }
    respelled
}

/// Respells a backslash and the character after it, if there is one.
fn push_escape(respelled: &mut String, escaped: Option<char>) {
    match escaped {
        // JavaScript's digits and word characters are only those of ASCII.
        Some('d') => respelled.push_str("[0-9]"),
        Some('D') => respelled.push_str("[^0-9]"),
        Some('w') => respelled.push_str("[0-9A-Za-z_]"),
        Some('W') => respelled.push_str("[^0-9A-Za-z_]"),
        Some(c) if c.is_ascii_alphanumeric() => respelled.extend(['\\', c]),
        // Any other character stands for itself, even `<`, which the crate
        // would take for the start of a word.
        Some(c) => respelled.push_str(&regex::escape(&c.to_string())),
        None => respelled.push('\\'),
    }
}

/// Whether the text after a `{` makes it a count, such as `{2}` or `{2,5}`.
fn continues_count(after_brace: &str) -> bool {
    let Some((count, _)) = after_brace.split_once('}') else { return false };
    count.starts_with(|c: char| c.is_ascii_digit())
        && count.chars().all(|c| c.is_ascii_digit() || c == ',')
}
