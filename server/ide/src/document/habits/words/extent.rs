//! Finds where an operand, a pattern or an expression ends, from words alone.
//!
//! Each method takes the index of the first word, and gives the index after the
//! last. It gives `None` if no such thing starts there.

use filbert_syntax::TextRange;

use super::{Word, WordKind, WordRange, Words};

/// How tightly an infix operator binds, loosest first. It is only as fine as
/// rewrites need.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(in super::super) enum Binding {
    /// `&&`, `==` and the like.
    Test,
    /// `+`, `::` and the like.
    Sum,
    /// `*`, `/` and `%`.
    Product,
    /// `**`
    Power,
}

impl Word<'_> {
    /// How tightly the word binds, if it is an infix operator.
    pub fn binding(&self) -> Option<Binding> {
        let binding = match self.text.trim_end_matches('.') {
            "&&" | "||" | "and" | "or" | "==" | "!=" | "===" | "!==" | "<>" | "/="
            | "<" | "<=" | ">" | ">=" | "|>" => Binding::Test,
            "+" | "-" | "::" | "@" | "++" | "^" => Binding::Sum,
            "*" | "/" | "%" | "mod" | "div" => Binding::Product,
            "**" => Binding::Power,
            _ => return None,
        };
        Some(binding)
    }

    /// Whether the word ends any expression that it is not nested in.
    fn is_closer(&self) -> bool {
        self.closes_bracket()
            || self.kind == WordKind::Nothing
            || matches!(self.text, "in" | "then" | "else" | "end")
    }
}

impl Words<'_> {
    /// The end of a name, a literal or a pair of brackets.
    pub fn atom_end(&self, start: usize) -> Option<usize> {
        let word = self.at(start);
        if word.opens_bracket() {
            return Some(word.closer? + 1);
        }
        word.is_atom().then_some(start + 1)
    }

    /// The end of an atom, and then the end of each call, index and field that
    /// is glued to it: `m`, `m.f`, `m.f(1)`.
    pub fn operand_ends(&self, start: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(self.atom_end(start), |&end| match self.at(end) {
            next if !next.is_glued => None,
            next if matches!(next.text, "(" | "[") => self.atom_end(end),
            next if next.text == "." && self.at(end + 1).is_atom() => Some(end + 2),
            _ => None,
        })
    }

    /// The end of an atom with all that is glued to it.
    pub fn operand_end(&self, start: usize) -> Option<usize> {
        self.operand_ends(start).last()
    }

    /// The end of each operand, of those that are joined by operators no looser
    /// than `loosest`.
    pub fn chain_ends(
        &self,
        start: usize,
        loosest: Binding,
    ) -> impl Iterator<Item = usize> {
        let signed_end = |start: usize| {
            let signs = (start..).take_while(|&at| self.at(at).is_any("- ! not")).count();
            self.operand_end(start + signs)
        };
        std::iter::successors(signed_end(start), move |&end| {
            (self.at(end).binding() >= Some(loosest)).then(|| signed_end(end + 1))?
        })
    }

    /// The end of the last of those operands, unless an operator lacks one.
    pub fn chain_end(&self, start: usize, loosest: Binding) -> Option<usize> {
        let end = self.chain_ends(start, loosest).last()?;
        (self.at(end).binding() < Some(loosest)).then_some(end)
    }

    /// The index after a word, or after the whole form that it opens.
    pub fn skip(&self, mut index: usize) -> usize {
        // The `then` that closes an `if` is an opener in its turn.
        while let Some(closer) = self.at(index).closer {
            index = closer;
        }
        index + 1
    }

    /// The end of a pattern, which is at the arrow or the `=` after it.
    pub fn pattern_end(&self, start: usize) -> Option<usize> {
        let mut end = start;
        loop {
            match self.atom_end(end) {
                Some(next) => end = next,
                None if self.at(end).is_any(", : :: - .") => end += 1,
                None => return (end > start).then_some(end),
            }
        }
    }

    /// The end of an expression: at a separator, a closer, or the first line
    /// that starts another one and is indented no further than `margin`.
    pub fn expression_end(&self, start: usize, margin: usize) -> Option<usize> {
        self.end_at(start, |index| {
            let word = self.at(index);
            let starts_another = index > start
                && word.starts_line
                && word.indentation <= margin
                && word.starts_operand()
                && self.before(index).ends_operand();
            starts_another || matches!(word.text, "," | ";" | ";;" | "|" | "=>")
        })
    }

    /// The end of the lines that are indented further than `margin`.
    pub fn block_end(&self, start: usize, margin: usize) -> Option<usize> {
        let mut end = start;
        loop {
            let word = self.at(end);
            let is_outside =
                end > start && word.starts_line && word.indentation <= margin;
            if is_outside || word.is_closer() && word.text != "else" {
                return (end > start).then_some(end);
            }
            end = self.skip(end);
        }
    }

    /// The text of the top-level statements that a range touches, going by
    /// layout alone: each starts an unindented line.
    pub fn statements_around(&self, range: TextRange) -> TextRange {
        let starts_statement = |&index: &usize| {
            let word = self.at(index);
            let before = self.before(index);
            word.starts_line
                && word.column == 0
                && (word.starts_operand() || word.text == "module")
                && (before.ends_operand() || before.is_any("in ;"))
        };
        let first = self.index_from(range.start());
        let start = (0..=first).rev().find(starts_statement).unwrap_or(0);
        let after = self.index_from(range.end()).max(start + 1);
        let end = (after..self.list.len()).find(starts_statement);
        self.range(&(start..end.unwrap_or(self.list.len())))
    }

    /// The first index that is at a closer or that `is_end`, passing over
    /// nested forms.
    pub fn end_at(&self, start: usize, is_end: impl Fn(usize) -> bool) -> Option<usize> {
        let mut end = start;
        while !self.at(end).is_closer() && !is_end(end) {
            end = self.skip(end);
        }
        (end > start).then_some(end)
    }

    /// The parts of some words between their separators, which are any of the
    /// list `separators`. A part may be empty.
    pub fn split(&self, words: &WordRange, separators: &str) -> Vec<WordRange> {
        let mut parts = Vec::new();
        let mut start = words.start;
        let mut index = start;
        while index < words.end {
            if self.at(index).is_any(separators) {
                parts.push(start..index);
                start = index + 1;
            }
            index = self.skip(index);
        }
        parts.push(start..words.end);
        parts
    }

    /// Some words without the round brackets around them, unless those make a
    /// tuple or keep a `let` from taking in what follows.
    pub fn unbracketed(&self, words: WordRange) -> WordRange {
        let first = self.at(words.start);
        if first.text != "(" || first.closer != Some(words.end - 1) {
            return words;
        }
        let inside = words.start + 1..words.end - 1;
        let is_needed = inside.is_empty()
            || self.at(inside.start).text == "let"
            || self.split(&inside, ", =").len() > 1;
        if is_needed { words } else { inside }
    }
}
