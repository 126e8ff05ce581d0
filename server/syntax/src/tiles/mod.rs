//! A text as flat rows of tokens and tiles, with no precedence yet.
//!
//! A *tile* is a form with fixed delimiters, such as `( … )`, `let … = … in` or
//! `if … then … else`. The row between two of its delimiters is a *segment*,
//! and so is the file as a whole. Each *element* of a segment is a token or a
//! tile. This file is a segment of four elements:
//!
//! ```text
//! let x = 1 + 2 in  x  *  (3)
//! └──────────────┘  ╵  ╵  └─┘
//! ```
//!
//! Its first tile has two segments, `x` and `1 + 2`. The body of the `let` is
//! not part of the tile: it simply comes next, as an operand does after a
//! prefix operator. So a thousand definitions make a long segment, not a deep
//! tree.
//!
//! # Tokens of zero width
//!
//! Where the text lacks something, the scanner supplies a token of zero width,
//! shown here as `·`:
//!
//! | Text | Parsed as | The token |
//! |---|---|---|
//! | `1 +` | `1 +·` | `gap`, for an operand |
//! | `f x` | `f· x` | `missing_operator` |
//! | `(1` | `(1·` | `missing`, for a delimiter |
//!
//! None of them becomes an element. Lowering notices for itself that an operand
//! or an operator is absent, and a missing delimiter is noted on its [`Tile`].
//!
//! This module has the data, and [`node`] says what each tree-sitter node
//! stands for. The [`tiler`] builds the one from the other.

pub(crate) mod node;
pub(crate) mod tiler;

use std::collections::VecDeque;

use text_size::{TextRange, TextSize};
use tree_sitter::Node;

use crate::tokens::TokenKind;

/// A form whose delimiters have been matched. `'t` is the lifetime of the
/// tree-sitter tree, and ranges count from the start of the file.
pub(crate) struct Tile<'t> {
    /// The text of the first delimiter, which says what form this is.
    pub keyword: &'t str,
    /// The first delimiter. The range is empty if the repair has supplied it.
    pub opener: TextRange,
    /// What follows each delimiter but the closer.
    pub segments: Vec<Segment<'t>>,
    /// The index of the first segment that lacks the delimiter after it: 0 in
    /// `let x`, which lacks its `=`, and 1 in `let x = 1`.
    pub first_unclosed: Option<usize>,
}

/// The tiles, grouped by how they are read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TileKind {
    /// `let`, `module`, `type`, `use`, a filter or `theorem`, up to its `in`.
    Statement,
    /// A definition in a module or a signature. It has no closer.
    Member,
    /// `fun`, `fix`, `typfun`, `forall`, `poly` or `rec`, up to its arrow.
    Binder,
    /// `if … then … else`, without the last branch.
    If,
    /// `| … =>`, without the rule's body.
    Rule,
    /// `( … )`, for grouping or around arguments.
    Parens,
    /// `[ … ]`
    List,
    /// `{ … }`, a module or a signature.
    Braces,
    /// `{! … !}`
    NonEmptyHole,
    /// `@< … >`
    TypeArguments,
    /// `case … end`. Its one segment holds the scrutinee and all the rules.
    Case,
    /// `test … end` or `hint … test … end`
    Test,
    /// `proof_of … end` and the other forms that Filbert leaves out.
    Unsupported,
}

/// The row of elements between two delimiters of a tile, or in a whole file.
pub(crate) struct Segment<'t> {
    /// Where the delimiter before the segment ends.
    pub start: TextSize,
    pub elements: ElementQueue<'t>,
}

/// A row of elements, which lowering consumes from the front.
pub(crate) type ElementQueue<'t> = VecDeque<Element<'t>>;

/// A token or a tile in a segment.
pub(crate) struct Element<'t> {
    pub kind: ElementKind<'t>,
    pub range: TextRange,
}

/// Whether an element is a token or a tile.
pub(crate) enum ElementKind<'t> {
    Token(TokenKind),
    /// A tile that is still a tree-sitter node. It is unfolded only when it is
    /// read, so that an item that has not changed costs nothing.
    Folded(TileKind, Node<'t>),
    /// A `;` that the text lacks, and the repair has supplied.
    SuppliedSemicolon,
}

impl Segment<'_> {
    pub fn empty(start: TextSize) -> Self {
        Self { start, elements: ElementQueue::new() }
    }

    /// Where the last element ends, or where the segment starts if it is empty.
    pub fn end(&self) -> TextSize {
        self.elements.back().map_or(self.start, |last| last.range.end())
    }
}

impl Element<'_> {
    /// The kind of tile that the element is, if it is one.
    pub fn tile_kind(&self) -> Option<TileKind> {
        match self.kind {
            ElementKind::Folded(kind, _) => Some(kind),
            ElementKind::Token(_) | ElementKind::SuppliedSemicolon => None,
        }
    }

    /// The kind of token that the element is, unless it is a tile.
    pub fn token_kind(&self) -> Option<TokenKind> {
        match self.kind {
            ElementKind::Token(kind) => Some(kind),
            ElementKind::SuppliedSemicolon => Some(TokenKind::Symbol),
            ElementKind::Folded(..) => None,
        }
    }

    pub fn is_supplied_semicolon(&self) -> bool {
        matches!(self.kind, ElementKind::SuppliedSemicolon)
    }
}

/// The delimiters that follow an opener, one after each segment of its tile.
pub(crate) fn delimiters_after(opener: &str) -> &'static [&'static str] {
    match opener {
        "let" | "module" | "type" | "theorem" => &["=", "in"],
        "use" | "hide" | "eval" | "pause" | "debug" => &["in"],
        "fun" | "fix" | "typfun" | "forall" | "poly" | "rec" => &["->"],
        "if" => &["then", "else"],
        "hint" => &["test", "end"],
        "|" => &["=>"],
        "(" => &[")"],
        "[" => &["]"],
        "{" => &["}"],
        "{!" => &["!}"],
        "@<" => &[">"],
        _ => &["end"],
    }
}
