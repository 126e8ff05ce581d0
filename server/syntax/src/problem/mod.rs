//! The problems that the parser finds.
//!
//! A problem never stops the parser, which reports it and reads on. [`wording`]
//! has every message, and [`cascades`] drops the problems that only follow from
//! another one.

pub(crate) mod cascades;
pub(crate) mod wording;

use text_size::{TextRange, TextSize};

/// A mistake in the syntax of a file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxProblem {
    /// The text to point at, counted from the start of the file.
    pub range: TextRange,
    /// The sort of problem, as a name for tools to match on, such as
    /// `unclosed`.
    pub code: &'static str,
    /// What is wrong, and often what to write instead.
    pub message: String,
    /// An edit that removes the problem, if one is obvious.
    pub mend: Option<Mend>,
}

/// A replacement that removes a problem.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mend {
    /// What to call the edit in a menu.
    pub title: String,
    /// The text to replace, counted from the start of the file.
    pub range: TextRange,
    /// The text to put in its place.
    pub text: String,
}

/// The values that [`SyntaxProblem::code`] can have.
#[derive(Clone, Copy)]
pub(crate) enum ProblemCode {
    /// A tile lacks a delimiter: `(1`.
    Unclosed,
    /// A string, label or comment is not closed on its line: `"a`.
    Unterminated,
    /// Something stands where it means nothing: `1)`.
    Unexpected,
    /// Two things have no operator or separator between them: `f x`.
    MissingOperator,
    /// An operator that Hazel does not have: `a % b`.
    UnknownOperator,
    /// A word that is neither a name nor a number: `1st`.
    InvalidToken,
    /// A form that Filbert leaves out: `theorem`.
    Unsupported,
    /// Forms are nested too deeply.
    Limit,
    /// A habit from another language, whose meaning is clear: `let rec`.
    ForeignSyntax,
}

impl ProblemCode {
    fn as_str(self) -> &'static str {
        match self {
            Self::Unclosed => "unclosed",
            Self::Unterminated => "unterminated",
            Self::Unexpected => "unexpected",
            Self::MissingOperator => "missing-operator",
            Self::UnknownOperator => "unknown-operator",
            Self::InvalidToken => "invalid-token",
            Self::Unsupported => "unsupported",
            Self::Limit => "limit",
            Self::ForeignSyntax => "foreign-syntax",
        }
    }
}

impl SyntaxProblem {
    fn new(range: TextRange, code: ProblemCode, message: impl Into<String>) -> Self {
        Self {
            range,
            code: code.as_str(),
            message: message.into(),
            mend: None,
        }
    }

    /// Adds a mend that inserts `text` at an offset.
    fn with_insertion(mut self, text: &str, at: TextSize) -> Self {
        self.mend = Some(Mend {
            title: format!("Insert `{}`", text.trim()),
            range: TextRange::empty(at),
            text: text.into(),
        });
        self
    }

    /// Adds a mend that replaces the problem's own range with `text`.
    fn with_replacement(mut self, title: &str, text: impl Into<String>) -> Self {
        self.mend = Some(Mend {
            title: title.into(),
            range: self.range,
            text: text.into(),
        });
        self
    }

    pub(crate) fn has_code(&self, code: ProblemCode) -> bool {
        self.code == code.as_str()
    }

    /// Moves the problem and its mend. `new_offset` says where an offset goes.
    pub(crate) fn moved(mut self, new_offset: impl Fn(TextSize) -> TextSize) -> Self {
        self.range = TextRange::at(new_offset(self.range.start()), self.range.len());
        if let Some(mend) = &mut self.mend {
            mend.range = TextRange::at(new_offset(mend.range.start()), mend.range.len());
        }
        self
    }
}
