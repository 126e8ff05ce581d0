//! Breaks the text of a step into lines.
//!
//! A step is not source text: it has marks, casts and parts that are left out.
//! So the formatter cannot lay it out, and this goes by brackets and keywords
//! alone. A line ends only at a blank outside quotes, and nothing else changes.
//!
//! A run of words that is too long is split at its outermost and loosest gaps,
//! and each piece that is still too long is split in turn.

use std::ops::Range;

use unicode_width::UnicodeWidthStr;

/// The columns that a line should stay within.
const LINE_WIDTH: usize = 80;

/// The columns that one level of nesting adds.
const INDENT_STEP: usize = 2;

/// How many times a run is split. Past that its lines are just filled, or a
/// deep recursion would take a line for each of its calls.
const MAX_SPLITS: usize = 14;

/// The most levels by which the later lines of a run are indented.
const MAX_EXTRA_LEVELS: usize = 2;

/// One line of a wrapped text.
pub(super) struct Line {
    pub indent: usize,
    /// The bytes of the text that are on the line.
    pub range: Range<usize>,
}

/// The text between two blanks that are outside quotes.
struct Word {
    range: Range<usize>,
    /// The gap before the word.
    gap: Gap,
}

/// A place where a line may end. A lesser gap is a better place.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Gap {
    /// How many brackets are open, with pairs such as `let` and `in`.
    depth: usize,
    kind: GapKind,
}

/// What a gap separates, from the loosest to the tightest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum GapKind {
    /// It is before `in`.
    Closer,
    /// It is before a rule of a `case`, or before `end`.
    Rule,
    /// It is after a comma.
    Element,
    /// It is after `=>` or `->`.
    Body,
    /// It is after `in` or `;`.
    Statement,
    /// It is before `else`.
    Alternative,
    /// It is after `then`, `test`, or the `=` of a `let`.
    Content,
    /// It is before `&&` or `||`.
    Logic,
    /// It is before a comparison.
    Comparison,
    /// It is before any other operator.
    Operator,
    Other,
}

/// The lines of a text that has none yet.
pub(super) fn wrap(text: &str) -> Vec<Line> {
    let mut wrapper = Wrapper { text, lines: Vec::new() };
    wrapper.lay_out(&words_of(text), 0, MAX_SPLITS);
    wrapper.lines
}

struct Wrapper<'a> {
    text: &'a str,
    lines: Vec<Line>,
}

impl Wrapper<'_> {
    /// Adds the lines of a run of words.
    fn lay_out(&mut self, words: &[Word], indent: usize, splits_left: usize) {
        let best_gap = words.iter().skip(1).map(|word| word.gap).min();
        let range = range_of(words);
        let Some(gap) = best_gap.filter(|_| !self.fits(indent, range.clone())) else {
            return self.lines.push(Line { indent, range });
        };

        let is_last_split = splits_left == 0;
        let fills_lines = is_last_split || !gap.kind.starts_line();
        let levels = if is_last_split { 0 } else { gap.levels_below(words[0].gap) };
        let later_indent = indent + levels * INDENT_STEP;

        // A piece joins the line before it only if that holds whole pieces. But
        // an `in` ends any line that has room for it.
        let mut may_join = false;
        let pieces = words.chunk_by(|_, next| !is_last_split && next.gap != gap);
        for (index, piece) in pieces.enumerate() {
            if may_join && self.join(piece) {
                continue;
            }
            let lines_before = self.lines.len();
            let piece_indent = if index == 0 { indent } else { later_indent };
            self.lay_out(piece, piece_indent, splits_left.saturating_sub(1));
            let is_whole = self.lines.len() == lines_before + 1;
            may_join = fills_lines && (is_whole || gap.kind == GapKind::Closer);
        }
    }

    /// Puts some words at the end of the last line, if they fit there.
    fn join(&mut self, words: &[Word]) -> bool {
        let Some(last) = self.lines.pop() else { return false };
        let longer = last.range.start..range_of(words).end;
        let fits = self.fits(last.indent, longer.clone());
        self.lines
            .push(if fits { Line { range: longer, ..last } } else { last });
        fits
    }

    fn fits(&self, indent: usize, range: Range<usize>) -> bool {
        indent + self.text[range].width() <= LINE_WIDTH
    }
}

impl Gap {
    /// By how many levels the piece after this gap is indented, in a run that
    /// comes after the gap `first`.
    fn levels_below(self, first: Self) -> usize {
        let opened = self.depth.saturating_sub(first.depth);
        match (self.kind, opened) {
            // These are inside the `case` or the `let` that they line up with.
            (GapKind::Rule | GapKind::Closer, 0 | 1) => 0,
            (GapKind::Statement | GapKind::Alternative, 0) => 0,
            _ => opened.clamp(1, MAX_EXTRA_LEVELS),
        }
    }
}

impl GapKind {
    /// The kind of the gap between two words.
    fn between(before: &str, after: &str) -> Self {
        let is_operator = after.chars().all(|c| "+-*/.@:".contains(c)) && after != "->";
        match (before, after) {
            _ if before.ends_with(',') => Self::Element,
            (_, "in") => Self::Closer,
            _ if after == "|" || last_name(after) == "end" => Self::Rule,
            ("=>" | "->", _) => Self::Body,
            _ if before == "in" || before.ends_with(';') => Self::Statement,
            (_, "else") => Self::Alternative,
            (_, "&&" | "||") => Self::Logic,
            _ if is_comparison(after) => Self::Comparison,
            _ if is_operator => Self::Operator,
            _ if matches!(before, "=" | "then") || last_name(before) == "test" => {
                Self::Content
            }
            _ => Self::Other,
        }
    }

    /// Whether all the gaps of this kind in a run end a line, if one does.
    fn starts_line(self) -> bool {
        matches!(self, Self::Rule | Self::Statement | Self::Alternative)
    }
}

fn is_comparison(word: &str) -> bool {
    matches!(word.trim_end_matches('.'), "==" | "!=" | "<" | "<=" | ">" | ">=")
}

/// Splits a text into words. There is always at least one.
fn words_of(text: &str) -> Vec<Word> {
    let mut words = Vec::new();
    let mut depth: usize = 0;
    let mut previous = String::new();
    for (range, code) in split_at_blanks(text) {
        let kind = GapKind::between(&previous, &code);
        // `else` is outside the branch that it ends.
        depth = depth.saturating_sub(usize::from(code == "else"));
        words.push(Word { range, gap: Gap { depth, kind } });

        let keywords = code.split(|c| !is_in_name(c));
        let opened = code.matches(['(', '[', '{', '⟨']).count()
            + keywords.clone().filter(|word| opens(word)).count();
        let closed = code.matches([')', ']', '}', '⟩']).count()
            + keywords.filter(|word| matches!(*word, "in" | "end")).count();
        depth = (depth + opened).saturating_sub(closed);
        previous = code;
    }
    words
}

/// Whether a word is a keyword that `in`, `end` or `else` closes.
fn opens(word: &str) -> bool {
    matches!(word, "let" | "case" | "test" | "if" | "hide" | "eval" | "pause" | "debug")
}

/// The range of each word, with its text less any marks and quoted characters.
fn split_at_blanks(text: &str) -> Vec<(Range<usize>, String)> {
    let mut words = Vec::new();
    let mut start = 0;
    let mut code = String::new();
    let mut open_quote = None;
    for (offset, c) in text.char_indices() {
        match (open_quote, c) {
            (Some(quote), _) => open_quote = open_quote.filter(|_| c != quote),
            (None, ' ') => {
                words.push((start..offset, std::mem::take(&mut code)));
                start = offset + 1;
            }
            (None, '«' | '»') => {}
            (None, _) => {
                open_quote = matches!(c, '"' | '`').then_some(c);
                code.push(c);
            }
        }
    }
    words.push((start..text.len(), code));
    words
}

/// The last name or keyword in a word, such as the `end` of `end),`.
fn last_name(word: &str) -> &str {
    word.rsplit(|c| !is_in_name(c))
        .find(|name| !name.is_empty())
        .unwrap_or("")
}

fn is_in_name(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '\'' | '?')
}

/// The text that a run of words covers. A run is never empty.
fn range_of(words: &[Word]) -> Range<usize> {
    words[0].range.start..words[words.len() - 1].range.end
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_fit_and_lose_nothing() {
        let texts = [
            String::new(),
            format!("{}«f(0)»{}", "1 + (".repeat(600), ")".repeat(10)),
            format!("[{}…", "\"語 語\", ".repeat(300)),
            "(`a b`=1⟨Int ⇒ ?⟩) ... ".repeat(50),
            ") end in else ".repeat(50),
        ];
        for text in texts {
            let lines = wrap(&text);
            let parts: Vec<_> =
                lines.iter().map(|line| &text[line.range.clone()]).collect();
            assert_eq!(parts.join(" "), text);
            assert!(lines.len() <= 1 + text.len() / 8, "{} lines: {text}", lines.len());
            for (line, part) in lines.iter().zip(parts) {
                assert!(line.indent + part.width() <= LINE_WIDTH, "{part}");
                assert_eq!(part.matches(['"', '`']).count() % 2, 0, "{part}");
            }
        }
    }
}
