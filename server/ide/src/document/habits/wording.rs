//! Turns the rewrites of one habit into its message, its mark and its fix.

use filbert_syntax::{TextRange, TextSize};

use super::{
    Habit,
    advice::{Rewrite, Topic},
    ledger::{Entry, Ledger},
    ranges::line_at,
    words::Words,
};
use crate::document::{edit::TextEdit, text::cut};

/// The columns of the Hazel that a message quotes.
const QUOTATION_WIDTH: usize = 70;

/// In a quotation that is too long, unchanged text of more bytes than this is
/// left out.
const MAX_UNCHANGED_BYTES: usize = 12;

/// The habit for an entry of the ledger of a passage that starts at `start`.
pub(super) fn habit(ledger: &Ledger, entry: &Entry, start: TextSize) -> Habit {
    let edits = ledger.edits_of(entry);
    let range = edits.iter().fold(entry.range, |range, edit| range.cover(edit.range));

    let mut reasons: Vec<&str> = Vec::new();
    for rewrite in &entry.rewrites {
        if !rewrite.reason.is_empty() && !reasons.contains(&rewrite.reason.as_str()) {
            reasons.push(&rewrite.reason);
        }
    }
    let advice = match edits.as_slice() {
        [edit] if edit.text.trim().is_empty() => {
            format!("Remove `{}`", cut(ledger.old[edit.range].trim(), QUOTATION_WIDTH))
        }
        _ => {
            let quoted = with_whole_brackets(ledger.old, range);
            format!("Write `{}`", quotation(ledger.old, quoted, &edits))
        }
    };

    // "Write `==`" says little unless it names the word that it replaces.
    let old = ledger.old[range].trim();
    let is_one_word = Words::of(old).list.len() == 1 && old.len() <= MAX_UNCHANGED_BYTES;
    let instead = if is_one_word && advice.starts_with("Write") && !old.contains('`') {
        format!(" instead of `{old}`")
    } else {
        String::new()
    };
    let title = match (entry.rewrites.as_slice(), edits.as_slice()) {
        ([Rewrite { title: Some(title), .. }], _) => title.clone(),
        (_, [edit]) if edit.range.is_empty() => {
            format!("Insert `{}`", cut(edit.text.trim(), QUOTATION_WIDTH))
        }
        _ => advice.clone(),
    };
    let topics = || entry.rewrites.iter().map(|rewrite| rewrite.topic);

    // A form of many lines is marked on the first that changes.
    let first_change = edits.first().map_or(range, |edit| edit.range);
    let line = line_at(ledger.old, first_change.start());
    let mark = range.intersect(line).filter(|mark| !mark.is_empty()).unwrap_or(range);
    Habit {
        range: range + start,
        mark: mark + start,
        message: format!("{} {advice}{instead}.", reasons.join(" ")),
        title,
        edits: edits
            .into_iter()
            .map(|it| TextEdit::new(it.range + start, it.text))
            .collect(),
        is_legal: topics().all(Topic::may_be_legal),
        misleads: topics().any(Topic::misleads),
    }
}

/// A range, widened to both brackets of each pair of which it has only one.
fn with_whole_brackets(text: &str, range: TextRange) -> TextRange {
    let words = Words::of(text);
    let mut widened = range;
    for opener in words.list.iter().filter(|word| word.opens_bracket()) {
        let Some(closer) = opener.closer.map(|index| words.at(index)) else { continue };
        if range.contains_range(opener.range) != range.contains_range(closer.range) {
            widened = widened.cover(opener.range).cover(closer.range);
        }
    }
    widened
}

/// A range of a text after some edits, on one short line.
fn quotation(text: &str, range: TextRange, edits: &[TextEdit]) -> String {
    let spelled = |max_unchanged: usize| {
        let unchanged = |start, end| match &text[TextRange::new(start, end)] {
            long if long.trim().len() > max_unchanged => elided(long),
            short => short.into(),
        };
        let mut new = String::new();
        let mut offset = range.start();
        for edit in edits {
            new += &unchanged(offset, edit.range.start());
            new += &edit.text;
            offset = edit.range.end();
        }
        new += &unchanged(offset, range.end());

        // Comments are left out, unless they are all that there is.
        let words = Words::of(&new);
        if words.list.is_empty() {
            return new.split_whitespace().collect::<Vec<_>>().join(" ");
        }
        words.on_one_line(&(0..words.list.len()))
    };
    let whole = spelled(usize::MAX);
    let fits = whole.len() <= QUOTATION_WIDTH;
    cut(&if fits { whole } else { spelled(MAX_UNCHANGED_BYTES) }, QUOTATION_WIDTH)
}

/// A text with an ellipsis for all that is after its first word.
fn elided(text: &str) -> String {
    let words = Words::of(text);
    let first = words.at(0);
    let short =
        if first.is_atom() { format!("{} …", first.text) } else { "…".into() };
    text.replacen(text.trim(), &short, 1)
}
