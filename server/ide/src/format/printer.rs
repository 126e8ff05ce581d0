//! Chooses line breaks in one pass: a group stays on its line if it fits, and otherwise breaks.

use std::cmp::Reverse;

use filbert_syntax::{TextRange, TextSize, Token};
use unicode_width::UnicodeWidthStr;

use super::{
    is_comment,
    layout::{Indent, Plan, When},
};
use crate::document::{TextEdit, text::line_break};

const WIDTH: usize = 80;
const STEP: usize = 2;
/// Past this, nesting adds no indentation, which would leave no room and make the text quadratic.
const DEEPEST: usize = 48;

/// A token that is no comment, or the end of the file, with the comments before it.
#[derive(Clone, Copy)]
struct Word<'a> {
    range: TextRange,
    comments: &'a [Token],
    /// The end of the word before.
    previous: TextSize,
}

/// What was decided for a group when the printer reached it.
#[derive(Clone, Copy, Default)]
struct Decision {
    is_broken: bool,
    is_hugged: bool,
    indent: usize,
    starts_line: bool,
}

struct Printer<'a> {
    text: &'a str,
    line_break: &'static str,
    plan: &'a Plan,
    words: Vec<Word<'a>>,
    /// For each word, the columns up to its start, were everything on one line. Comments count for nothing.
    columns: Vec<usize>,
    /// For each word, how many line breaks up to it cannot be avoided.
    forced: Vec<usize>,
    /// For each word, the first at or after it before which a line may break.
    next_option: Vec<usize>,
    decisions: Vec<Decision>,
    /// The words before this one were found to fit. They stay on the line, however wide its comments are.
    fitted: usize,
    column: usize,
    indent: usize,
    edits: Vec<TextEdit>,
}

pub(super) fn print(text: &str, tokens: &[Token], plan: &Plan) -> Vec<TextEdit> {
    let mut printer = Printer::new(text, tokens, plan);
    let mut order: Vec<_> = (0..plan.groups.len()).collect();
    order.sort_by_key(|&group| {
        (plan.groups[group].first, Reverse(plan.groups[group].last))
    });
    let (mut order, mut open) = (order.into_iter().peekable(), Vec::<usize>::new());
    for index in 0..printer.words.len() {
        while open.pop_if(|group| plan.groups[*group].last < index).is_some() {}
        printer.gap(index, open.last().copied());
        while let Some(group) = order.next_if(|&group| plan.groups[group].first == index)
        {
            printer.decide(group);
            open.push(group);
        }
        printer.advance(&text[printer.words[index].range]);
    }
    printer.edits
}

fn line_breaks(blanks: &str) -> usize {
    blanks.matches(['\n', '\r']).count() - blanks.matches("\r\n").count()
}

impl<'a> Printer<'a> {
    fn new(text: &'a str, tokens: &'a [Token], plan: &'a Plan) -> Self {
        let (mut words, mut previous, mut first) = (Vec::new(), TextSize::new(0), 0);
        for (index, token) in
            tokens.iter().enumerate().filter(|(_, token)| !is_comment(token))
        {
            words.push(Word {
                range: token.range,
                comments: &tokens[first..index],
                previous,
            });
            (previous, first) = (token.range.end(), index + 1);
        }
        words.push(Word {
            range: TextRange::empty(TextSize::of(text)),
            comments: &tokens[first..],
            previous,
        });
        let decisions = vec![Decision::default(); plan.groups.len()];
        let (columns, forced, next_option, edits) = Default::default();
        let mut printer = Self {
            text,
            line_break: line_break(text),
            plan,
            words,
            columns,
            forced,
            next_option,
            decisions,
            fitted: 0,
            column: 0,
            indent: 0,
            edits,
        };
        printer.measure();
        printer
    }

    fn measure(&mut self) {
        let (mut column, mut forced) = (0, 0);
        for (index, word) in self.words.iter().enumerate() {
            let breaks = line_breaks(
                &self.text[TextRange::new(word.previous, word.range.start())],
            );
            let is_forced = self.plan.gaps[index]
                .option
                .is_some_and(|option| self.plan.groups[option.group].is_forced);
            forced +=
                usize::from(is_forced || breaks > usize::from(word.comments.is_empty()));
            column += usize::from(!self.is_tight(index));
            self.columns.push(column);
            self.forced.push(forced);
            column += self.text[word.range].width();
        }
        self.next_option = (0..self.words.len()).collect();
        for index in (0..self.words.len() - 1).rev() {
            let gap = self.plan.gaps[index];
            if gap.option.is_none() && !gap.starts_item && !gap.is_frozen {
                self.next_option[index] = self.next_option[index + 1];
            }
        }
    }

    /// Two operators, or a number and a dot, stay apart if they were: together they could be one token.
    fn is_tight(&self, index: usize) -> bool {
        let word = &self.words[index];
        let (before, after) =
            (&self.text[..word.previous.into()], &self.text[word.range]);
        let is_operator =
            |c: char| c.is_ascii_punctuation() && !"()[]{},;\"`_?".contains(c);
        let may_merge = after.starts_with(is_operator) && before.ends_with(is_operator)
            || after == "." && before.ends_with(|c: char| c.is_ascii_digit());
        self.plan.gaps[index].is_tight
            && (!may_merge || word.previous == word.range.start())
    }

    /// Whether the words from `first` up to `end` fit on the rest of the line.
    fn fits(&self, first: usize, end: usize, column: usize) -> bool {
        let last = end.saturating_sub(1).max(first);
        column + self.columns[last] - self.columns[first]
            + self.text[self.words[last].range].width()
            <= WIDTH
    }

    fn decide(&mut self, index: usize) {
        let group = &self.plan.groups[index];
        let is_unforced =
            |last: usize| self.forced[last.max(group.first)] == self.forced[group.first];
        let is_flat = group.last < self.fitted
            || is_unforced(group.last)
                && self.fits(
                    group.first,
                    self.next_option[(group.last + 1).min(self.words.len() - 1)],
                    self.column,
                );
        let is_hugged = group.hug.is_some_and(|until| {
            is_unforced(until.saturating_sub(1))
                && self.fits(group.first, until, self.column)
        });
        let fitted =
            if is_flat { Some(group.last + 1) } else { group.hug.filter(|_| is_hugged) };
        self.fitted = self.fitted.max(fitted.unwrap_or(0));
        self.decisions[index] = Decision {
            is_broken: !is_flat,
            is_hugged,
            indent: self.indent,
            starts_line: self.column == self.indent,
        };
    }

    /// Whether a new line starts at a word, and how far it is indented if one does.
    fn choice(&self, index: usize, innermost: Option<usize>) -> (bool, usize) {
        let gap = self.plan.gaps[index];
        let Some(option) = gap.option else {
            let around = innermost.map_or(0, |group| self.decisions[group].indent);
            return if gap.starts_item { (true, 0) } else { (false, around + STEP) };
        };
        let decision = self.decisions[option.group];
        let is_taken = match option.when {
            When::Broken => true,
            When::Unhugged => !decision.is_hugged,
            When::Full => !self.fits(index, self.next_option[index + 1], self.column + 1),
        };
        let is_deeper = match option.indent {
            Indent::Same => false,
            Indent::Deeper => true,
            Indent::Hanging => !decision.starts_line,
        };
        (
            decision.is_broken && is_taken,
            decision.indent + if is_deeper { STEP } else { 0 },
        )
    }

    fn gap(&mut self, index: usize, innermost: Option<usize>) {
        let (text, Word { range, comments, mut previous }) =
            (self.text, self.words[index]);
        if self.plan.gaps[index].is_frozen {
            return self.advance(&text[TextRange::new(previous, range.start())]);
        }
        let (is_taken, indent) = self.choice(index, innermost);
        // A comment before a closer is about what came before it.
        let is_closer = matches!(&text[range], ")" | "]" | "}" | "end" | "in");
        for comment in comments {
            self.blanks(
                TextRange::new(previous, comment.range.start()),
                0..=2,
                indent + if is_closer { STEP } else { 0 },
                " ",
            );
            self.advance(&text[comment.range]);
            previous = comment.range.end();
        }
        let blanks = TextRange::new(previous, range.start());
        let is_kept = line_breaks(&text[blanks]) > usize::from(comments.is_empty());
        let most = if range.is_empty() { 1 } else { 2 };
        let breaks = if is_taken || is_kept { 1..=most } else { 0..=0 };
        self.blanks(
            blanks,
            breaks,
            indent,
            if self.is_tight(index) && comments.is_empty() { "" } else { " " },
        );
    }

    /// Keeps as many line breaks as were written, within bounds.
    fn blanks(
        &mut self,
        range: TextRange,
        breaks: std::ops::RangeInclusive<usize>,
        indent: usize,
        inline: &str,
    ) {
        let written = &self.text[range];
        let new = match line_breaks(written).clamp(*breaks.start(), *breaks.end()) {
            _ if range.start() == 0.into() => {
                written.chars().filter(|c| !c.is_whitespace()).collect()
            }
            _ if !written.trim().is_empty() => written.into(),
            0 => inline.into(),
            count => self.line_break.repeat(count) + &" ".repeat(indent.min(DEEPEST)),
        };
        self.advance(&new);
        if new != written {
            self.edits.push(TextEdit::new(range, new));
        }
    }

    fn advance(&mut self, text: &str) {
        match text.rsplit_once(['\n', '\r']) {
            Some((_, line)) => {
                (self.column, self.indent) =
                    (line.width(), line.len() - line.trim_start().len())
            }
            None => self.column += text.width(),
        }
    }
}
