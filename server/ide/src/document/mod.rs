//! A text under edit.

mod analysis;
mod fresh_names;
mod lines;
mod located;
mod resolver;
pub mod text;

use std::sync::Arc;

use filbert_dynamics::builtins;
use filbert_statics::Checker;
use filbert_syntax::{MAX_SOURCE_BYTES, Source, TextRange, TextSize, parse};

pub use self::{
    analysis::Analysis,
    lines::{Lines, Position, Span, Units},
};
pub(crate) use self::{
    fresh_names::{FreshNames, VariantPattern, holes_for},
    located::{InScope, LocatedExpr, Origin},
    resolver::{LocatedDefinition, Resolver},
};

/// An edit as an editor reports it. Without a span, it replaces everything.
pub struct Change {
    pub span: Option<Span>,
    pub text: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TextEdit {
    pub range: TextRange,
    pub text: String,
}

impl TextEdit {
    pub fn new(range: TextRange, text: impl Into<String>) -> Self {
        Self { range, text: text.into() }
    }

    pub fn insert(offset: TextSize, text: impl Into<String>) -> Self {
        Self::new(TextRange::empty(offset), text)
    }

    /// Applies edits that are in order and do not overlap.
    pub fn apply_all(edits: &[Self], text: &str) -> String {
        let (mut out, mut done) = (String::new(), 0);
        for edit in edits {
            out.extend([&text[done..edit.range.start().into()], &edit.text]);
            done = edit.range.end().into();
        }
        out + &text[done..]
    }
}

/// Parses and checks only what has changed since it was last analysed.
pub struct Document {
    source: Source,
    checker: Checker,
    units: Units,
    pub version: i32,
}

impl Document {
    pub fn new(text: &str, units: Units) -> Self {
        Self {
            source: Source::new(text),
            checker: Checker::new(builtins()),
            units,
            version: 0,
        }
    }

    pub fn edit(&mut self, edit: &TextEdit) {
        self.source.edit(edit.range, &edit.text);
    }

    pub fn change(&mut self, Change { span, text }: Change) {
        let whole =
            TextRange::up_to(TextSize::new(self.source.rope().len_bytes() as u32));
        self.edit(&TextEdit {
            range: span.map_or(whole, |span| self.lines().range(span)),
            text,
        });
    }

    /// Drops all that was kept for reuse, which a panic may have left half done.
    pub(crate) fn reset(&mut self) {
        *self = Self {
            version: self.version,
            ..Self::new(&self.source.rope().to_string(), self.units)
        };
    }

    pub fn analyze(&mut self) -> Arc<Analysis> {
        let is_refused = self.source.rope().len_bytes() > MAX_SOURCE_BYTES;
        let file = if is_refused { parse("") } else { self.source.parse() };
        Arc::new(Analysis::new(
            self.checker.check(file.into()),
            self.lines(),
            self.version,
            is_refused,
        ))
    }

    fn lines(&self) -> Lines {
        Lines::new(self.source.rope().clone(), self.units)
    }
}
