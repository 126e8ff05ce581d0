//! Where the lines of a file may break: what the style hands to the line
//! breaker.
//!
//! A [`LineGroup`] is a row of words that stays on one line if it fits. If
//! it does not, it *breaks*, and new lines start at its [`BreakPoint`]s. With
//! groups in `«»` and break points as `·`:
//!
//! ```text
//! «if n < 2 then ·n ·else ·«f(n) ·+ g(n)»»
//! ```
//!
//! Outer groups break before inner ones. A broken group can still *hug*: keep
//! the start of its last part on its first line, which saves a level of
//! indentation.
//!
//! ```text
//! map(xs, fun x ->
//!   a_long_body(x)
//! )
//! ```

use filbert_syntax::{Token, TokenKind};

/// The position of a word among all the words of the file.
pub(super) type WordIndex = usize;

/// An index into [`Plan::groups`].
pub(super) type GroupId = usize;

/// Whether a token is a word. Comments are not: they belong to the gaps.
pub(super) fn is_word(token: &Token) -> bool {
    token.kind != TokenKind::Comment
}

/// All that the style has to say about one file.
pub(super) struct Plan {
    /// The gap before each word, and then the gap before the end of the file.
    pub gaps: Vec<Gap>,
    pub groups: Vec<LineGroup>,
}

/// How to write the blanks before a word. The default is one space.
#[derive(Clone, Copy, Default)]
pub(super) struct Gap {
    /// Whether the gap has no space in it, as before a comma.
    pub is_tight: bool,
    /// Whether the gap stays as written, being in or beside a frozen item.
    pub is_frozen: bool,
    /// Whether the word is the first of an item, and so starts a line.
    pub starts_item: bool,
    pub break_point: Option<BreakPoint>,
}

/// Words that go on one line if they fit.
pub(super) struct LineGroup {
    pub first: WordIndex,
    /// The group's last word, inclusive.
    pub last: WordIndex,
    /// Whether the group breaks even if it fits, as a `case` with two rules
    /// does.
    pub always_breaks: bool,
    /// If the group can hug, the word after those that it would keep on its
    /// first line. It hugs if they fit.
    pub hug_end: Option<WordIndex>,
}

/// A gap in which a new line may start.
#[derive(Clone, Copy)]
pub(super) struct BreakPoint {
    /// The group that must break for the new line to start.
    pub group: GroupId,
    pub indent: Indent,
    pub when: When,
}

/// How far a new line is indented, compared with the line on which its group
/// starts.
#[derive(Clone, Copy)]
pub(super) enum Indent {
    Same,
    Deeper,
    /// Deeper if the group starts in the middle of a line, and otherwise the
    /// same, so that the group's parts line up.
    Hanging,
}

/// When a broken group starts a new line at a break point.
#[derive(Clone, Copy)]
pub(super) enum When {
    /// Whenever the group breaks.
    Broken,
    /// Only if the group does not hug.
    Unhugged,
    /// Only if the words up to the next break point do not fit on the line.
    LineIsFull,
}

impl Plan {
    /// A plan that leaves every gap as it is written.
    pub fn frozen(word_count: usize) -> Self {
        let gap = Gap { is_frozen: true, ..Gap::default() };
        Self {
            gaps: vec![gap; word_count + 1],
            groups: Vec::new(),
        }
    }

    /// Adds a group of the words from `first` to `last`, and at least `first`.
    pub fn add_group(&mut self, first: WordIndex, last: WordIndex) -> GroupId {
        self.groups.push(LineGroup {
            first,
            last: last.max(first),
            always_breaks: false,
            hug_end: None,
        });
        self.groups.len() - 1
    }

    /// Lets a line break before a word, in place of any earlier break point
    /// there. Does nothing unless the gap is strictly inside the group.
    pub fn allow_break(
        &mut self,
        word: WordIndex,
        group: GroupId,
        indent: Indent,
        when: When,
    ) {
        let LineGroup { first, last, .. } = self.groups[group];
        if first < word && word <= last {
            self.gaps[word].break_point = Some(BreakPoint { group, indent, when });
        }
    }
}
