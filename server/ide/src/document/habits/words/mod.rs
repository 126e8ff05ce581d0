//! A passage as a row of words, read with no regard to Hazel's grammar.
//!
//! The parser's tokens would not do. They split `===` and `'a b'`, and which
//! form a token belongs to depends on how the parser recovered.

mod extent;
mod lexer;
mod nesting;

use std::{cell::Cell, ops::Range};

use filbert_syntax::{KEYWORDS, TextRange, TextSize};

pub(super) use self::extent::Binding;

/// The indexes of some consecutive words.
pub(super) type WordRange = Range<usize>;

/// Words of other languages that join or end expressions, and so are taken for
/// no argument: `f x and y` does not pass `and`.
const CONNECTIVES: &str =
    "and or andalso orelse mod div with of when where elif elsif elseif for";

/// The words and the comments of a text.
pub(super) struct Words<'a> {
    pub text: &'a str,
    pub list: Vec<Word<'a>>,
    /// The comments, in any language's style.
    pub comments: Vec<TextRange>,
    /// How many times a word has been looked at. Matching one shape may walk
    /// the whole text, so this is the measure of its work.
    looks: Cell<usize>,
}

/// A name, a literal or a symbol, with its place among the others.
#[derive(Clone, Copy)]
pub(super) struct Word<'a> {
    pub kind: WordKind,
    pub text: &'a str,
    pub range: TextRange,
    /// Whether no word is before it on its line.
    pub starts_line: bool,
    /// Whether it touches the word before it.
    pub is_glued: bool,
    /// How many bytes of its line are before it.
    pub column: usize,
    /// The column of the first word of its line.
    pub indentation: usize,
    /// The index of the innermost opener that is still waiting at this word.
    pub parent: Option<usize>,
    /// The index of the word that closes it: the `)` of a `(`, the `in` of a
    /// `let`, the `then` of an `if`, the `else` of a `then`, and so on.
    pub closer: Option<usize>,
}

/// The sorts of word.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum WordKind {
    Name,
    Keyword,
    /// A number, a string, a constant, a label or a hole.
    Literal,
    /// A string in single or curly quotes.
    Quoted,
    Symbol,
    /// What lies past either end of the text.
    Nothing,
}

/// The word at every index that the text does not have.
const NOTHING: Word = Word {
    kind: WordKind::Nothing,
    text: "",
    range: TextRange::empty(TextSize::new(0)),
    starts_line: true,
    is_glued: false,
    column: 0,
    indentation: 0,
    parent: None,
    closer: None,
};

impl<'a> Words<'a> {
    pub fn of(text: &'a str) -> Self {
        let mut words = lexer::read(text);
        nesting::link(&mut words.list);
        words
    }

    /// The word at an index, or an empty one past the end.
    pub fn at(&self, index: usize) -> &Word<'a> {
        self.looks.set(self.looks.get() + 1);
        self.list.get(index).unwrap_or(&NOTHING)
    }

    /// How many times a word has been looked at since this was last asked.
    pub fn take_looks(&self) -> usize {
        self.looks.take()
    }

    /// The word before an index, or an empty one at the start.
    pub fn before(&self, index: usize) -> &Word<'a> {
        index.checked_sub(1).map_or(&NOTHING, |index| self.at(index))
    }

    /// The innermost opener around a word, or an empty word at the top level.
    pub fn parent(&self, index: usize) -> &Word<'a> {
        self.at(index).parent.map_or(&NOTHING, |parent| self.at(parent))
    }

    /// The text that some words cover. There must be at least one.
    pub fn range(&self, words: &WordRange) -> TextRange {
        self.at(words.start).range.cover(self.before(words.end).range)
    }

    /// The index of the first word that starts at or after an offset.
    pub fn index_from(&self, offset: TextSize) -> usize {
        self.list.partition_point(|word| word.range.start() < offset)
    }

    /// The spellings of some words.
    pub fn texts(&self, words: &WordRange) -> impl Iterator<Item = &'a str> {
        words.clone().map(|index| self.at(index).text)
    }

    /// Whether one of some words is spelled `text`.
    pub fn contains(&self, words: &WordRange, text: &str) -> bool {
        self.texts(words).any(|spelling| spelling == text)
    }

    /// Some words without their comments, and with a blank for each gap that is
    /// not just inside a bracket or before a comma.
    pub fn on_one_line(&self, words: &WordRange) -> String {
        let mut line = String::new();
        for word in &self.list[words.clone()] {
            let is_inside_bracket = line.ends_with(['(', '[']) || word.is_any(") ] ,");
            if !line.is_empty() && !word.is_glued && !is_inside_bracket {
                line.push(' ');
            }
            line.push_str(word.text);
        }
        line
    }

    /// The blanks and comments between the word at an index and the one before.
    pub fn gap_before(&self, index: usize) -> TextRange {
        let next = self.list.get(index);
        let end = next.map_or(TextSize::of(self.text), |word| word.range.start());
        TextRange::new(self.before(index).range.end(), end)
    }
}

impl Word<'_> {
    /// Whether the word is one of those that blanks separate in `list`.
    pub fn is_any(&self, list: &str) -> bool {
        list.split(' ').any(|listed| listed == self.text)
    }

    /// Whether the word is a name that is not capitalised.
    pub fn is_variable(&self) -> bool {
        self.kind == WordKind::Name && !self.is_capitalized()
    }

    pub fn is_capitalized(&self) -> bool {
        self.text.starts_with(char::is_uppercase)
    }

    pub fn opens_bracket(&self) -> bool {
        matches!(self.text, "(" | "[" | "{" | "{!")
    }

    pub fn closes_bracket(&self) -> bool {
        matches!(self.text, ")" | "]" | "}" | "!}")
    }

    /// Whether the word is an operand by itself.
    pub fn is_atom(&self) -> bool {
        match self.kind {
            WordKind::Literal | WordKind::Quoted => true,
            WordKind::Name => !self.is_any(CONNECTIVES),
            WordKind::Keyword | WordKind::Symbol | WordKind::Nothing => false,
        }
    }

    pub fn ends_operand(&self) -> bool {
        self.is_atom() || self.closes_bracket() || self.text == "end"
    }

    /// Whether the word can start an expression, and cannot continue one.
    pub fn starts_operand(&self) -> bool {
        self.is_atom()
            || self.opens_bracket()
            || matches!(self.text, "!" | "fun" | "if" | "case" | "let" | "type" | "test")
    }
}

/// The sort of a word that is spelled like a name.
fn kind_of_name(text: &str) -> WordKind {
    match text {
        "true" | "false" | "undefined" => WordKind::Literal,
        _ if KEYWORDS.contains(&text) => WordKind::Keyword,
        _ => WordKind::Name,
    }
}
