//! Rewrites a rule with a guard, `| k when k > 0 => 1`, as a rule with an `if`.
//!
//! A guard that fails passes the value on to the later rules, so the `else`
//! must do what they did. That may leave one of them with nothing to match.

use filbert_statics::{ProblemKind, ProgramItem};
use filbert_syntax::{TextRange, TextSize, ast::ExprKind};

use super::{
    cases::{Rule, head, rules},
    rewrite::{Rewrite, Topic, Writer},
};
use crate::document::habits::words::{WordRange, Words};

/// The rewrite of the last guard of the `case` at an index, as an `if` in its
/// rule. The `else` does what the later rules did.
pub(super) fn guard(words: &Words, start: usize) -> Option<Rewrite> {
    let end = words.at(start).closer.filter(|_| words.at(start).text == "case")?;
    let head = head(words, start)?;
    let scrutinee = head.scrutinee.clone()?;
    let rules = rules(words, &head);
    let guarded = rules.iter().rposition(|rule| rule.guard.is_some())?;
    let (rule, later) = rules[guarded..].split_first()?;

    let mut writer = Writer::new(words, rule.pattern.start);
    writer.keep(&rule.pattern);
    writer.write(" => if ");
    writer.keep(rule.guard.as_ref()?);
    writer.write(" then ");
    writer.keep(&rule.body);
    writer.write(" else ");
    let last = write_fallback(words, &mut writer, &scrutinee, rule, later, end);
    if last < end {
        writer.write(" ");
        writer.keep(&(last..end));
    }
    let reason = "A rule has no guard, so the condition goes in an `if … then … else`.";
    writer.finish(end, Topic::Conditional, reason)
}

/// Writes what a guarded rule gives when its guard fails, and returns the index
/// after the words that this takes up. The `end` of the `case` is at `end`.
fn write_fallback(
    words: &Words,
    writer: &mut Writer,
    scrutinee: &WordRange,
    rule: &Rule,
    later: &[Rule],
    end: usize,
) -> usize {
    let text = |range: &WordRange| &words.text[words.range(range)];
    let Some(next) = later.first() else {
        writer.write("?");
        return rule.body.end;
    };

    // What moves into the rule must not be captured by the rule's variables.
    let is_bound = |name: &str, rule: &Rule| words.contains(&rule.pattern, name);
    let is_captured = |range: &WordRange, own: Option<&Rule>| {
        words.list[range.clone()].iter().any(|word| {
            word.is_variable()
                && word.text != "_"
                && is_bound(word.text, rule)
                && !own.is_some_and(|own| is_bound(word.text, own))
                && text(scrutinee) != text(&rule.pattern)
        })
    };
    let captures_a_body = later.iter().any(|it| is_captured(&it.body, Some(it)));
    let always_matches = words.list[rule.pattern.clone()]
        .iter()
        .all(|word| word.is_variable() || word.is_any("( , )"));
    let is_catch_all = text(&next.pattern) == "_" && !captures_a_body;
    let rest = rule.body.end..end;

    if text(&next.pattern) == text(&rule.pattern) || is_catch_all && always_matches {
        writer.keep(&next.body);
        return next.body.end;
    }
    if is_catch_all {
        writer.write(&words.on_one_line(&next.body));
    } else if captures_a_body || is_captured(scrutinee, None) {
        writer.write("?");
    } else if always_matches {
        writer.write(&format!("case {} ", text(scrutinee)));
        writer.keep(&rest);
        writer.write(" end");
        return end;
    } else {
        writer.write(&format!(
            "case {} {} end",
            text(scrutinee),
            words.on_one_line(&rest)
        ));
    }
    rule.body.end
}

/// For each rule of an item that no value can reach, the rewrite that removes
/// it.
pub(super) fn leftovers(words: &Words, item: &ProgramItem) -> Vec<Rewrite> {
    let checked = &item.checked;
    let is_unreachable = |pattern: TextRange| {
        checked
            .problems
            .iter()
            .any(|it| it.range == pattern && matches!(it.kind, ProblemKind::Redundant))
    };
    let cases = checked.syntax.exprs.values().filter_map(|expr| match &expr.kind {
        ExprKind::Case { rules, .. } => Some(rules),
        _ => None,
    });
    let unreachable = cases
        .flatten()
        .filter(|rule| is_unreachable(checked.syntax[rule.pat].range));
    let removal = |range: TextRange| {
        let writer = Writer::new(words, words.index_from(range.start()));
        let mut rewrite =
            writer.finish(words.index_from(range.end()), Topic::Leftover, "")?;

        // The blanks before the rule go too, unless it leaves a comment.
        let blanks =
            range.start() - TextSize::of(words.text[..range.start().into()].trim_end());
        if let [edit] = rewrite.edits.as_mut_slice()
            && edit.text.is_empty()
        {
            edit.range = edit.range.cover_offset(range.start() - blanks);
            rewrite.range = rewrite.range.cover(edit.range);
        }
        Some(rewrite)
    };
    unreachable
        .filter_map(|rule| removal(rule.range + item.start))
        .collect()
}
