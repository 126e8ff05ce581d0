//! Rewrites the definition of a sum type, and a record in braces.
//!
//! These have any number of variants or fields, which a row of a table cannot
//! say.

use super::rewrite::{Rewrite, Topic, Writer};
use crate::document::habits::words::{WordRange, Words};

/// The rewrite of `type T = A | B of Int` or `data T = A | B Int` at an index.
pub(super) fn sum_type(words: &Words, start: usize) -> Option<Rewrite> {
    let keyword = words.at(start);
    let is_head = keyword.is_any("type data datatype")
        && words.at(start + 1).is_atom()
        && words.at(start + 2).text == "=";
    if !is_head {
        return None;
    }

    let first = start + 3 + usize::from(words.at(start + 3).text == "|");
    let end = words.end_at(first, |index| {
        let word = words.at(index);
        let is_outside = word.starts_line && word.indentation <= keyword.indentation;
        word.is_any("; ;; + let type") || is_outside && index > first && word.text != "|"
    })?;
    let variants = words.split(&(first..end), "|");
    let is_variant = |variant: &WordRange| {
        !variant.is_empty() && words.at(variant.start).is_capitalized()
    };
    let is_sum =
        variants.len() > 1 || keyword.text != "type" || words.at(first + 1).text == "of";
    if !is_sum || !variants.iter().all(is_variant) {
        return None;
    }

    let mut writer = Writer::new(words, start);
    writer.write("type ");
    writer.keep(&(start + 1..start + 3));
    for variant in &variants {
        let has_plus = variant.start > start + 3 || variants.len() == 1;
        writer.write(if has_plus { " + " } else { " " });
        write_variant(words, &mut writer, variant)?;
    }

    // Outside a module, SML's `;` stands where the `in` belongs.
    let has_semicolon = words.at(end).text == ";" && words.parent(start).text != "{";
    if has_semicolon || !words.at(end).is_any("in ; ;; + }") {
        writer.write(" in");
    }
    let reason =
        "The variants of a type are joined by `+`, and a payload goes in brackets.";
    writer.finish(end + usize::from(has_semicolon), Topic::Type, reason)
}

/// Writes `B of Int * Int`, `B Int Int` or `B(Int, Int)` as the last of these.
fn write_variant(words: &Words, writer: &mut Writer, variant: &WordRange) -> Option<()> {
    let payload = variant.start + 1..variant.end;
    let mut parts = Vec::new();
    if words.at(payload.start).text == "of" {
        parts = words.split(&(payload.start + 1..payload.end), "*");
    } else if words.at(payload.start).closer != Some(payload.end - 1)
        || words.at(payload.start).text != "("
    {
        let mut index = payload.start;
        while index < payload.end {
            let end = words.atom_end(index)?;
            parts.push(words.unbracketed(index..end));
            index = end;
        }
    }

    if parts.is_empty() {
        writer.keep(variant);
    } else {
        writer.keep(&(variant.start..payload.start));
        writer.write("(");
        writer.keep_all(&parts, ", ");
        writer.write(")");
    }
    Some(())
}

/// The rewrite of `{x: 1, y: 2}`, `{x = 1; y = 2}` or `(x: 1, y: 2)` at an
/// index.
pub(super) fn record(words: &Words, start: usize) -> Option<Rewrite> {
    let closer = words.at(start).closer?;
    let mut fields = words.split(&(start + 1..closer), ", ;");
    fields.retain(|field| !field.is_empty());

    // In a pattern, and with one field, a colon in round brackets gives a type.
    let is_pattern = words.before(start).is_any("fun let |")
        || words.parent(start).text == "fun"
        || words.before(start.saturating_sub(1)).text == "let";
    let has_colons = fields.iter().all(|field| words.at(field.start + 1).text == ":");
    let is_round_record =
        words.at(start).text == "(" && fields.len() > 1 && has_colons && !is_pattern;
    if words.at(start).text != "{" && !is_round_record {
        return None;
    }

    let mut writer = Writer::new(words, start);
    for (index, field) in fields.iter().enumerate() {
        let label = words.at(field.start).text.trim_matches('"');
        let is_label = label.starts_with(char::is_alphabetic)
            && label.chars().all(|c| c.is_alphanumeric() || c == '_');
        if !is_label || !words.at(field.start + 1).is_any(": =") || field.len() < 3 {
            return None;
        }
        writer.write(if index == 0 { "(" } else { ", " });
        if words.at(field.start).text == label {
            writer.keep(&(field.start..field.start + 1));
        } else {
            writer.write(label);
        }
        writer.write("=");
        writer.keep(&(field.start + 2..field.end));
    }
    writer.write(")");
    let reason = "A record is a tuple with labels, in round brackets and with `=`.";
    writer
        .finish(closer + 1, Topic::Record, reason)
        .filter(|_| !fields.is_empty())
}
