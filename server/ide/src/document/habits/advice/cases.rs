//! Rewrites a `match`, a `case … of`, and a `case` whose rules have `->`.
//!
//! These have any number of rules, which a row of a table cannot say.

use filbert_syntax::{TextRange, TextSize};

use super::rewrite::{Rewrite, Topic, Writer};
use crate::document::{
    edit::TextEdit,
    habits::words::{WordRange, Words},
    text::line_break,
};

/// Names for the parameter that OCaml's `function` leaves out.
const PARAMETER_NAMES: [&str; 3] = ["x", "value", "argument"];

/// One rule, in any language.
pub(super) struct Rule {
    pub pattern: WordRange,
    /// The condition after `when` or `if`.
    pub guard: Option<WordRange>,
    pub body: WordRange,
}

/// What comes before the rules.
pub(super) struct Head {
    /// The value that is matched. OCaml's `function` has none.
    pub scrutinee: Option<WordRange>,
    /// The index of the first word of the first rule.
    end: usize,
    /// The index of the `}` after the rules, if they are in braces.
    closing_brace: Option<usize>,
}

/// The rewrite of the match that starts at an index, unless it is Hazel's own.
pub(super) fn foreign_case(words: &Words, start: usize) -> Option<Rewrite> {
    let head = head(words, start)?;
    let rules = rules(words, &head);
    let last_end = rules.last()?.body.end;
    let has_thin_arrow =
        rules.iter().any(|rule| words.before(rule.body.start).text == "->");
    let has_own_head = words.at(start).text == "case"
        && head
            .scrutinee
            .as_ref()
            .is_some_and(|scrutinee| scrutinee.end == head.end);
    if has_own_head && !has_thin_arrow {
        return None;
    }

    let mut writer = Writer::new(words, start);
    match &head.scrutinee {
        Some(scrutinee) => {
            writer.write("case ");
            writer.keep(scrutinee);
        }
        None => {
            let is_free = |name: &&str| !words.contains(&(start..last_end), name);
            let name = PARAMETER_NAMES.into_iter().find(is_free)?;
            writer.write(&format!("fun {name} -> case {name}"));
        }
    }
    for rule in &rules {
        write_rule(words, &mut writer, rule);
    }

    let reason = "A match has the form `case e | pattern => result end`.";
    let closing = match head.closing_brace {
        Some(brace) => Some(brace),
        None => has_end(words, start, last_end).then_some(last_end),
    };
    let Some(closing) = closing else {
        let mut rewrite = writer.finish(last_end, Topic::Case, reason)?;
        let edit = end_after(words, start, last_end);
        rewrite.range = rewrite.range.cover(edit.range);
        rewrite.edits.push(edit);
        return Some(rewrite);
    };

    // A last comma is dropped first, so that `end` takes the place of a `}`.
    let has_last_comma = words.at(last_end).text == ",";
    if closing != last_end + usize::from(has_last_comma) {
        return None;
    }
    if has_last_comma {
        writer.drop_word();
    }
    writer.write(" end");
    writer.finish(closing + 1, Topic::Case, reason)
}

fn write_rule(words: &Words, writer: &mut Writer, rule: &Rule) {
    let first = rule.pattern.start;
    let before_arrow = first..rule.body.start - 1;
    writer.write(" ");
    if words.before(first).text == "|" {
        writer.keep(&(first - 1..before_arrow.end));
    } else {
        writer.keep_after("| ", &before_arrow);
    }
    writer.write(" => ");
    writer.keep(&rule.body);
}

/// The head of the match that starts at an index.
pub(super) fn head(words: &Words, start: usize) -> Option<Head> {
    let first = words.at(start);
    if first.text == "function" {
        let head = Head {
            scrutinee: None,
            end: start + 1,
            closing_brace: None,
        };
        let has_rules = words.at(start + 1).text == "|" || rules(words, &head).len() > 1;
        return has_rules.then_some(head);
    }
    if !first.is_any("match case") {
        return None;
    }

    let starts_rules = |index: usize| {
        let word = words.at(index);
        word.is_any("with of |") || word.text == "{" && words.before(index).ends_operand()
    };
    let end = words
        .end_at(start + 1, starts_rules)
        .filter(|&end| starts_rules(end))?;
    let opener = words.at(end);
    Some(Head {
        scrutinee: Some(start + 1..end),
        end: if opener.text == "|" { end } else { end + 1 },
        closing_brace: opener.closer,
    })
}

/// The rules after a head, as far as they go.
pub(super) fn rules(words: &Words, head: &Head) -> Vec<Rule> {
    let first = words.at(head.end);
    let mut rules = Vec::new();
    let mut index = head.end;
    while let Some(rule) = rule(words, index, head) {
        index = rule.body.end;
        rules.push(rule);

        // A rule further left than the first is one of an outer match.
        let next = words.at(index);
        let is_outer = next.starts_line && next.column + "| ".len() <= first.indentation;
        let is_aligned = next.starts_line && next.column == first.column;
        if head.closing_brace.is_some() && next.text == "," {
            index += 1;
        } else if is_outer && first.text == "|" || next.text != "|" && !is_aligned {
            break;
        }
    }
    rules
}

/// The rule that starts at an index, with or without a bar.
fn rule(words: &Words, index: usize, head: &Head) -> Option<Rule> {
    let start = index + usize::from(words.at(index).text == "|");
    let is_arrow = |index: usize| words.at(index).is_any("-> =>");
    let mut pattern_end = words.pattern_end(start)?;

    // The alternatives of `| 0 | 1 ->` are left for a row of the table to part.
    while words.at(pattern_end).text == "|" && !words.at(pattern_end).starts_line {
        pattern_end = words.pattern_end(pattern_end + 1)?;
    }

    // The `if` of a guard has no `then`, whatever it was linked to.
    let has_guard = words.at(pattern_end).is_any("when if where");
    let mut arrow = pattern_end;
    if has_guard {
        arrow = words.end_at(pattern_end + 1, is_arrow)?;
    } else if words.contains(&(start..arrow), ":") {
        // In `| f: Int -> Int => 1`, the first arrow is a part of the type.
        let end = words.end_at(start, |index| words.at(index).is_any("=> |"))?;
        arrow = if words.at(end).text == "=>" { end } else { arrow };
    }
    if !is_arrow(arrow) {
        return None;
    }

    // Without braces a comma makes a tuple, and a `;` a sequence.
    let margin =
        if start == index { words.at(index).column } else { words.at(index).indentation };
    let mut end = words.expression_end(arrow + 1, margin)?;
    while head.closing_brace.is_none()
        && words.at(end).is_any(", ;")
        && words.parent(head.end).text == "case"
        && words.parent(head.end).closer.is_some()
    {
        end = words.expression_end(end + 1, margin)?;
    }
    Some(Rule {
        pattern: start..if has_guard { pattern_end } else { arrow },
        guard: has_guard.then_some(pattern_end + 1..arrow),
        body: arrow + 1..end,
    })
}

/// Whether the word at `end` is an `end` that the match at `start` may take.
fn has_end(words: &Words, start: usize, end: usize) -> bool {
    if words.at(end).text != "end" {
        return false;
    }
    if words.at(start).text == "case" {
        let outer = words.parent(start);
        return outer.text != "test" || outer.closer.is_some();
    }

    // A `match` opens nothing, so an `end` of its own leaves one over.
    let count = |list| words.list.iter().filter(|word| word.is_any(list)).count();
    count("end") > count("case test")
}

/// The edit that closes the match from `start` to `end`: on a line of its own
/// if the match has several, and else after its last word.
fn end_after(words: &Words, start: usize, end: usize) -> TextEdit {
    let gap = words.gap_before(end);
    let is_multiline = words.list[start + 1..end].iter().any(|word| word.starts_line);
    if !is_multiline || !words.at(end).starts_line {
        return TextEdit::insert(gap.start(), " end");
    }

    let rest_of_line = words.text[gap].lines().next().unwrap_or("");
    let offset = gap.start() + TextSize::of(rest_of_line);
    let first = words.list[..=start].iter().rfind(|word| word.starts_line);
    let before =
        first.map_or("", |word| &words.text[TextRange::up_to(word.range.start())]);
    let indentation = &before[before.trim_end_matches([' ', '\t']).len()..];
    TextEdit::insert(offset, format!("{}{indentation}end", line_break(words.text)))
}
