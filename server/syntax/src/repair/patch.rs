//! The changes that make the delimiters of a text match, and the way back from
//! the patched text to the real one.
//!
//! A patch only inserts text, and overwrites stray tokens with blanks. So each
//! token of the patched text either is in the real text, or maps to an empty
//! range of it.

use text_size::{TextRange, TextSize};

use super::lexeme::{Lexeme, OPEN_COMMENT, Quoting, starts_expression};
use crate::problem::{SyntaxProblem, wording};

/// One change that the search has chosen.
#[derive(Clone, Copy)]
pub(super) struct Edit {
    /// The index of the lexeme at or before which the change is made.
    pub index: usize,
    pub action: Action,
}

#[derive(Clone, Copy)]
pub(super) enum Action {
    /// Adds a symbol after the code that comes before the lexeme.
    Append(&'static str),
    /// Adds an opener just before the lexeme.
    Prepend(&'static str),
    /// Adds the rest of a delimiter that the lexeme is the start of.
    Complete(&'static str),
    /// Makes a name of a keyword, by adding a character to it.
    Unreserve,
    /// Leaves the lexeme out.
    Skip,
    /// Closes the open quote before the lexeme.
    EndQuote,
}

impl Action {
    /// Whether the action may be needed because the text has a closer too many.
    pub fn has_spare_closer(self) -> bool {
        match self {
            Self::Skip | Self::Prepend(_) | Self::Unreserve => true,
            Self::Complete(delimiter) => {
                starts_expression(delimiter) || delimiter == "poly"
            }
            Self::Append(_) | Self::EndQuote => false,
        }
    }
}

/// All the changes to one text, each list in the order of the text.
#[derive(Default)]
pub(crate) struct Patch {
    pub insertions: Vec<Insertion>,
    /// The tokens that are overwritten with blanks.
    pub strays: Vec<TextRange>,
    /// The problems that leave no trace in the tiles, unlike a missing closer.
    pub problems: Vec<SyntaxProblem>,
}

/// Text that the real text lacks.
pub(crate) struct Insertion {
    /// Where it goes in the real text.
    pub at: TextSize,
    pub text: String,
    /// Where it is in the patched text.
    patched: TextRange,
}

impl Patch {
    pub fn is_empty(&self) -> bool {
        self.insertions.is_empty() && self.strays.is_empty()
    }

    /// The patched text of `text`.
    pub fn apply(&self, text: &str) -> String {
        let mut blanked = text.to_owned();
        for &stray in &self.strays {
            let blanks = " ".repeat(stray.len().into());
            blanked.replace_range(std::ops::Range::<usize>::from(stray), &blanks);
        }

        let mut patched = String::with_capacity(text.len());
        let mut copied = TextSize::new(0);
        for insertion in &self.insertions {
            patched += &blanked[TextRange::new(copied, insertion.at)];
            patched += &insertion.text;
            copied = insertion.at;
        }
        patched + &blanked[copied.into()..]
    }

    /// The range of the real text that `patched` stands for.
    pub fn real_range(&self, patched: TextRange) -> TextRange {
        TextRange::new(self.real_offset(patched.start()), self.real_offset(patched.end()))
    }

    fn real_offset(&self, patched: TextSize) -> TextSize {
        let started = self.insertions.partition_point(|it| it.patched.start() <= patched);
        let Some(last) = self.insertions[..started].last() else { return patched };
        last.at + patched.checked_sub(last.patched.end()).unwrap_or_default()
    }

    /// Whether anything is changed in `range` of the real text, or at its ends.
    pub fn touches(&self, range: TextRange) -> bool {
        let insertion = self.insertions.partition_point(|it| it.at < range.start());
        let stray = self.strays.partition_point(|it| it.end() < range.start());
        self.insertions.get(insertion).is_some_and(|it| it.at <= range.end())
            || self.strays.get(stray).is_some_and(|it| it.start() <= range.end())
    }

    /// Adds the `edits` of a region that lies after all those added so far.
    pub(super) fn extend(&mut self, text: &str, lexemes: &[Lexeme], edits: &[Edit]) {
        let mut insertions = Vec::new();
        let mut quote = None;
        for &Edit { index, action } in edits {
            match action {
                Action::Append(symbol) => {
                    insertions
                        .push((code_end(lexemes, index, quote), format!(" {symbol} ")));
                }
                Action::Prepend(opener) => {
                    let range = lexemes[index].range;
                    insertions.push((range.start(), format!(" {opener} ")));
                    self.problems.push(wording::lost_opener(range, opener));
                }
                Action::Skip => {
                    let range = lexemes[index].range;
                    self.strays.push(range);
                    self.problems.push(if lexemes[index].is_quote_mark() {
                        wording::stray_quote(range, &text[range])
                    } else {
                        wording::stray(range, &text[range])
                    });
                }
                Action::Complete(delimiter) => {
                    let range = lexemes[index].range;
                    let rest = &delimiter[range.len().into()..];
                    insertions.push((range.end(), format!("{rest} ")));
                    self.problems.push(wording::half_delimiter(range, delimiter));
                }
                Action::Unreserve => {
                    let range = lexemes[index].range;
                    insertions.push((range.end(), "_ ".into()));
                    self.problems.push(wording::keyword_as_name(range, &text[range]));
                }
                Action::EndQuote => {
                    quote = Quote::ending_before(lexemes, index);
                    insertions
                        .extend(quote.map(|quote| (quote.end, quote.closer.into())));
                }
            }
        }

        // A closer goes before a comment, even one that was ended first.
        insertions.sort_by_key(|&(at, _)| at);
        for (at, text) in insertions {
            self.insert(at, text);
        }
    }

    fn insert(&mut self, at: TextSize, text: String) {
        let start = match self.insertions.last() {
            Some(last) => last.patched.end() + (at - last.at),
            None => at,
        };
        let patched = TextRange::at(start, TextSize::of(&text));
        self.insertions.push(Insertion { at, text, patched });
    }
}

/// An unclosed string, label or comment, with the extent that it is given.
#[derive(Clone, Copy)]
struct Quote {
    /// The index of the lexeme that opens it.
    opener: usize,
    /// The index of the first lexeme after it.
    next: usize,
    end: TextSize,
    closer: &'static str,
}

impl Quote {
    /// The quote that is open before the lexeme at `next`, if it ends there.
    fn ending_before(lexemes: &[Lexeme], next: usize) -> Option<Self> {
        let opener = lexemes[..next].iter().rposition(|it| !it.follows_quote())?;
        let Quoting::Opens { closer, line_end } = lexemes[opener].quoting else {
            return None;
        };
        let is_cut = lexemes.get(next).is_some_and(Lexeme::follows_quote);
        let end = if is_cut { lexemes[next - 1].range.end() } else { line_end };
        Some(Self { opener, next, end, closer })
    }
}

/// Where the code before the lexeme at `index` ends. `quote` is the latest one
/// that has been closed.
fn code_end(lexemes: &[Lexeme], index: usize, quote: Option<Quote>) -> TextSize {
    let Some(quote) = quote.filter(|quote| quote.next == index) else {
        return lexemes[index - 1].range.end();
    };

    // The lexeme before a comment is plain code unless it is quoted too.
    let before_comment = match lexemes[..=quote.opener] {
        [.., before, opener] if opener.symbol == OPEN_COMMENT => Some(before),
        _ => None,
    };
    match before_comment {
        Some(before) if before.quoting == Quoting::Outside => before.range.end(),
        _ => quote.end,
    }
}
