//! A row of the table of habits: a shape of words, and the Hazel to write.
//!
//! In a shape, blanks separate the elements:
//!
//! | Element       | Matches                                           |
//! |---------------|---------------------------------------------------|
//! | `then`, `->`  | That word.                                        |
//! | `fn¦function` | Either word.                                      |
//! | `;?`          | That word, or nothing.                            |
//! | `$x:operand`  | A [`Fragment`] of that sort, which is called `x`. |
//!
//! In the Hazel, `$x` stands for that fragment. If it has several parts, then
//! `$x{, }` puts `, ` between them.

use filbert_syntax::Name;
use rustc_hash::FxHashSet;

use super::{
    fragment::{Capture, Fragment},
    rewrite::{Rewrite, Topic, Writer},
};
use crate::document::habits::words::{WordRange, Words};

/// A further test of the words that a shape has matched.
pub(super) type Condition = fn(&Words, &WordRange) -> bool;

/// One way of writing something, and its translation.
pub(super) struct Row {
    shape: Vec<Element>,
    hazel: &'static str,
    conditions: Vec<Condition>,
    pub place: Place,
    pub topic: Topic,
    reason: &'static str,
    title: Option<&'static str>,
}

/// Where the checker must have been for a guess to be worth a try.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Place {
    /// At an error.
    Error,
    /// At an error, and at something that is likely to be a function.
    Function,
    /// At an error in a type.
    Type,
    /// At an error, and at a function that returns a function.
    Curried,
    /// Near a syntax error, which the parser may blame on an outer form.
    Broken,
    /// Near a syntax error, and at something that is likely to be a function.
    BrokenFunction,
}

/// One element of a shape.
enum Element {
    Word { spellings: Vec<&'static str>, is_optional: bool },
    Fragment { name: char, sort: Fragment },
}

/// Makes a row. Its topic and its reason come from [`group`].
pub(super) fn row(shape: &'static str, hazel: &'static str) -> Row {
    Row {
        shape: shape.split(' ').map(Element::new).collect(),
        hazel,
        conditions: Vec::new(),
        place: Place::Error,
        topic: Topic::Word,
        reason: "",
        title: None,
    }
}

/// Gives some rows their topic, and the sentence that explains them.
pub(super) fn group(
    topic: Topic,
    reason: &'static str,
    rows: impl IntoIterator<Item = Row>,
) -> Vec<Row> {
    rows.into_iter().map(|row| Row { topic, reason, ..row }).collect()
}

impl Row {
    pub fn when(mut self, condition: Condition) -> Self {
        self.conditions.push(condition);
        self
    }

    pub fn at(self, place: Place) -> Self {
        Self { place, ..self }
    }

    /// Names the quick fix, which is otherwise named by the text that it
    /// writes.
    pub fn titled(self, title: &'static str) -> Self {
        Self { title: Some(title), ..self }
    }

    /// The rewrite of the words from `start` on, if they have the row's shape.
    /// A word among `own_names` is the user's, and so matches no spelling.
    pub fn rewrite(
        &self,
        words: &Words,
        own_names: &FxHashSet<Name>,
        start: usize,
    ) -> Option<Rewrite> {
        let mut matcher = Matcher {
            row: self,
            words,
            own_names,
            start,
            captures: Vec::new(),
        };
        let end = matcher.match_from(&self.shape, start)?;

        let mut writer = Writer::new(words, start);
        let mut pieces = self.hazel.split('$');
        writer.write(pieces.next()?);
        for piece in pieces {
            let (_, capture) =
                matcher.captures.iter().find(|(name, _)| piece.starts_with(*name))?;
            let rest = &piece[1..];
            let braced = rest.strip_prefix('{').and_then(|rest| rest.split_once('}'));
            let (separator, rest) = braced.unwrap_or(("", rest));
            writer.keep_all(&capture.parts, separator);
            writer.write(rest);
        }
        let rewrite = writer.finish(end, self.topic, self.reason)?;
        Some(Rewrite { title: self.title.map(String::from), ..rewrite })
    }
}

impl Element {
    fn new(text: &'static str) -> Self {
        if let Some((name, sort)) =
            text.strip_prefix('$').and_then(|text| text.split_once(':'))
        {
            let name = name.chars().next().expect("a fragment in the table has a name");
            return Self::Fragment { name, sort: Fragment::named(sort) };
        }
        let optional = text.strip_suffix('?').filter(|word| !word.is_empty());
        Self::Word {
            spellings: optional.unwrap_or(text).split('¦').collect(),
            is_optional: optional.is_some(),
        }
    }
}

/// An attempt to match one row at one word.
struct Matcher<'a> {
    row: &'a Row,
    words: &'a Words<'a>,
    own_names: &'a FxHashSet<Name>,
    start: usize,
    /// The fragments that have matched so far, by name.
    captures: Vec<(char, Capture)>,
}

impl Matcher<'_> {
    /// Matches the rest of a shape at an index, and gives the index after it.
    fn match_from(&mut self, shape: &[Element], index: usize) -> Option<usize> {
        let Some((element, rest)) = shape.split_first() else {
            let holds =
                |condition: &Condition| condition(self.words, &(self.start..index));
            return self.row.conditions.iter().all(holds).then_some(index);
        };
        match element {
            Element::Word { spellings, is_optional } => {
                if spellings.contains(&self.words.at(index).text) && !self.is_own(index) {
                    return self.match_from(rest, index + 1);
                }
                is_optional.then(|| self.match_from(rest, index))?
            }
            Element::Fragment { name, sort } => {
                if index == self.start && !sort.can_lead(self.words, index) {
                    return None;
                }
                let margin = self.words.at(self.start).indentation;
                for capture in sort.captures(self.words, index, margin) {
                    let end = capture.end;
                    self.captures.push((*name, capture));
                    if let Some(end) = self.match_from(rest, end) {
                        return Some(end);
                    }
                    self.captures.pop();
                }
                None
            }
        }
    }

    /// Whether a word is a name that the user has defined, rather than a field.
    fn is_own(&self, index: usize) -> bool {
        self.words.before(index).text != "."
            && self.own_names.contains(&Name::new(self.words.at(index).text))
    }
}
