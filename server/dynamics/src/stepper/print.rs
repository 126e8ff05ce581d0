//! Expressions as text.
//!
//! `stencil.rs` says how each form is written. This module joins the stencils,
//! adds the brackets that precedence needs, and stops when the text is too
//! long. It also notes where one chosen part lands, so that a caller can mark
//! the redex, as in `«(1 + 2)» * 3`.

use std::ops::Range;

use filbert_syntax::{Level, deeper};

use super::{
    expr::Expr,
    stencil::{Chunk, stencil_of},
};

/// Past about this many bytes, the rest of a text is `…`. Substitution shares
/// its values, so a small expression can have an enormous text.
pub(super) const MAX_LENGTH: usize = 4_000;

/// How much of an expression to print.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// As source text. Filters, and casts that have not failed, are left out.
    Source,
    /// With every cast, filter and `fix` written out, as in `1⟨Int ⇒ ?⟩`.
    Casts,
    /// As the machine shows a value: without the code of functions, and without
    /// the branches that were not taken.
    Result {
        /// How deep to show the closures of empty holes. At 0 a hole is `?1`,
        /// at 1 it is `?1{x = 2; }`, and at 2 a hole in `x` has a closure too.
        closures: usize,
    },
}

impl Style {
    pub(super) fn is_result(self) -> bool {
        matches!(self, Self::Result { .. })
    }
}

/// The text of an expression.
pub(super) fn print(d: &Expr, style: Style) -> String {
    let (text, _) = print_marked(d, style, &[]);
    text
}

/// The text of an expression, and the range in it of the part at `path` if that
/// is shown whole.
pub(super) fn print_marked(
    d: &Expr,
    style: Style,
    path: &[usize],
) -> (String, Option<Range<usize>>) {
    let marked = path.iter().fold(d, |expr, &index| &expr.parts[index]);
    let mut writer = ExprWriter {
        style,
        text: String::new(),
        marked,
        marked_range: None,
    };
    if writer.write(d, Level::Open).is_err() {
        writer.text.push('…');
    }
    (writer.text, writer.marked_range)
}

/// Writes out one expression.
struct ExprWriter<'a> {
    style: Style,
    /// The text so far.
    text: String,
    /// The part whose range is wanted.
    marked: &'a Expr,
    /// Where the marked part was first written, with its brackets.
    marked_range: Option<Range<usize>>,
}

/// The text has reached [`MAX_LENGTH`].
struct TooLong;

impl ExprWriter<'_> {
    /// Appends `d`, in brackets if it is looser than `loosest`.
    fn write(&mut self, d: &Expr, loosest: Level) -> Result<(), TooLong> {
        let start = self.text.len();
        let stencil = stencil_of(d, self.style, loosest);
        let needs_brackets = stencil.level < loosest;

        if needs_brackets {
            self.text.push('(');
        }
        for chunk in stencil.chunks {
            match chunk {
                Chunk::Text(text) => self.text += &text,
                Chunk::Part(part, level) => deeper(|| self.write(part, level))?,
            }
            if self.text.len() >= MAX_LENGTH {
                return Err(TooLong);
            }
        }
        if needs_brackets {
            self.text.push(')');
        }

        if d.is_same_node(self.marked) {
            self.marked_range.get_or_insert(start..self.text.len());
        }
        Ok(())
    }
}
