//! Expressions as text.
//!
//! `stencil.rs` says how each form is written. This module joins the stencils,
//! adds the brackets that precedence needs, and stops when the text is too
//! long. It also notes where one chosen part lands, so that a caller can mark
//! the redex, as in `«(1 + 2)» * 3`.

use std::ops::Range;

use filbert_syntax::{Level, Name, deeper};

use super::{
    expr::{Expr, ExprForm},
    names::{Namesakes, spell_function},
    stencil::{Chunk, Stencil, stencil_of, stencil_of_code},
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
    let (text, _) = print_marked(d, style, &[], &mut Namesakes::default());
    text
}

/// The text of an expression, and the range in it of the part at `path` if that
/// is shown whole.
pub(super) fn print_marked(
    d: &Expr,
    style: Style,
    path: &[usize],
    namesakes: &mut Namesakes,
) -> (String, Option<Range<usize>>) {
    let marked = path.iter().fold(d, |expr, &index| &expr.parts[index]);
    namesakes.begin_step();

    // A result has brackets of its own around the name of a function.
    let namesakes = Some(namesakes).filter(|_| !style.is_result());
    let mut writer = ExprWriter::new(style, marked, namesakes);
    if writer.write(d, Level::Open).is_err() {
        writer.text.push('…');
    }
    (writer.text, writer.marked_range)
}

/// The code of a function, with every name in it as it was written.
fn print_code(function: &Expr) -> String {
    let mut writer = ExprWriter::new(Style::Source, function, None);
    // The start of a very long text serves as well.
    let _ = writer.write_chunk(Chunk::Code(function));
    writer.text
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
    /// Tells functions from their namesakes, if that is wanted.
    namesakes: Option<&'a mut Namesakes>,
    /// The variables that are bound around the part being written.
    bound: Vec<Name>,
}

/// The text has reached [`MAX_LENGTH`].
struct TooLong;

impl<'a> ExprWriter<'a> {
    fn new(style: Style, marked: &'a Expr, namesakes: Option<&'a mut Namesakes>) -> Self {
        Self {
            style,
            text: String::new(),
            marked,
            marked_range: None,
            namesakes,
            bound: Vec::new(),
        }
    }

    /// Appends `d`, in brackets if it is looser than `loosest`.
    fn write(&mut self, d: &'a Expr, loosest: Level) -> Result<(), TooLong> {
        let start = self.text.len();
        self.write_stencil(d, stencil_of(d, self.style, loosest), loosest)?;
        if d.is_same_node(self.marked) {
            self.marked_range.get_or_insert(start..self.text.len());
        }
        Ok(())
    }

    fn write_stencil(
        &mut self,
        d: &'a Expr,
        stencil: Stencil<'a>,
        loosest: Level,
    ) -> Result<(), TooLong> {
        // Inside a function's code, its name must stand for no other function.
        if let ExprForm::Fun(Some(name), _) = d.form {
            self.claim(name, d);
        }

        let needs_brackets = stencil.level < loosest;
        if needs_brackets {
            self.text.push('(');
        }
        for chunk in stencil.chunks {
            deeper(|| self.write_chunk(chunk))?;
            if self.text.len() >= MAX_LENGTH {
                return Err(TooLong);
            }
        }
        if needs_brackets {
            self.text.push(')');
        }
        Ok(())
    }

    fn write_chunk(&mut self, chunk: Chunk<'a>) -> Result<(), TooLong> {
        match chunk {
            Chunk::Text(text) => self.text += &text,
            Chunk::Part(part, level) => self.write(part, level)?,
            Chunk::Scoped(pattern, part, level) => {
                let depth = self.bound.len();
                self.bound
                    .extend(pattern.variables().iter().map(|bound| bound.var.name));
                self.write(part, level)?;
                self.bound.truncate(depth);
            }
            Chunk::Code(function) => {
                let stencil = stencil_of_code(function, self.style, Level::Open);
                self.write_stencil(function, stencil, Level::Open)?;
            }
            Chunk::Function(name, function) => {
                let index = self.claim(name, function);
                self.write_name(name, index);
            }
            Chunk::Builtin(name) => self.write_name(name, 0),
            Chunk::Type(ty) => {
                let claimed = self.namesakes.as_ref().map(|names| names.types.claim(ty));
                self.text += &claimed.as_ref().unwrap_or(ty).to_string();
            }
        }
        Ok(())
    }

    /// The index of a function among those that are called `name`.
    fn claim(&mut self, name: Name, function: &Expr) -> usize {
        let namesakes = self.namesakes.as_mut();
        namesakes.map_or(0, |namesakes| namesakes.claim(name, function, print_code))
    }

    fn write_name(&mut self, name: Name, index: usize) {
        match self.namesakes {
            Some(_) => self.text += &spell_function(name, index, &self.bound),
            None => self.text += name.as_str(),
        }
    }
}
