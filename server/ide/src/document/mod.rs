//! A text under edit, and all that can be known of it without running it.
//!
//! A [`Document`] takes edits and gives an [`Analysis`] of each version. The
//! other modules answer the questions that most features start from: which
//! expression is at an offset, which names are in scope there, and what a name
//! refers to.

mod analysis;
mod documentation;
mod edit;
mod edit_order;
mod excerpt;
mod fresh_names;
mod habits;
mod lines;
mod located;
mod misspelling;
mod nearby;
mod replace;
mod resolver;
mod scope;
pub mod text;

use std::sync::Arc;

use filbert_dynamics::builtins;
use filbert_statics::Checker;
use filbert_syntax::{MAX_SOURCE_BYTES, Source, TextRange, TextSize, parse};

pub use self::{
    analysis::Analysis,
    edit::{Change, TextEdit},
    lines::{Lines, Position, Span, Units},
};
pub(crate) use self::{
    documentation::{builtin_description, comment_above},
    edit_order::EditOrder,
    excerpt::{EditedExcerpt, Excerpt, UNCLOSED, UNEXPECTED, UNTERMINATED},
    fresh_names::{FreshNames, VariantPattern, holes_for},
    habits::Habit,
    located::{LocatedDefinition, LocatedExpr},
    misspelling::nearest_name,
    nearby::{is_closed_comment, is_comment},
    replace::{needs_brackets, remove_token, replace_expr, spaced_edit, wrap_expr},
    resolver::{ResolvedName, Resolver},
    scope::{InScope, Origin, names_in_scope},
};

/// A text under edit. It parses and checks only what has changed since it was
/// last analysed.
pub struct Document {
    source: Source,
    checker: Checker,
    units: Units,
    /// The editor's number for the text. Its owner sets it, and each analysis
    /// carries it.
    pub version: i32,
}

impl Document {
    /// Makes a document at version 0, whose columns count `units`.
    pub fn new(text: &str, units: Units) -> Self {
        Self {
            source: Source::new(text),
            checker: Checker::new(builtins()),
            units,
            version: 0,
        }
    }

    /// Applies an edit that is given in byte offsets.
    pub fn edit(&mut self, edit: &TextEdit) {
        self.source.edit(edit.range, &edit.text);
    }

    /// Applies an edit that is given in lines and columns.
    pub fn change(&mut self, change: Change) {
        let range = match change.span {
            Some(span) => self.lines().range(span),
            None => TextRange::up_to(TextSize::new(self.len_bytes() as u32)),
        };
        self.edit(&TextEdit::new(range, change.text));
    }

    /// Parses and checks the text as it now stands. A text past the size limit
    /// is analysed as an empty one.
    pub fn analyze(&mut self) -> Arc<Analysis> {
        let is_refused = self.len_bytes() > MAX_SOURCE_BYTES;
        let file = if is_refused { parse("") } else { self.source.parse() };
        let program = self.checker.check(file.into());
        Arc::new(Analysis::new(program, self.lines(), self.version, is_refused))
    }

    /// Drops all that was kept for reuse, which a panic may have left half
    /// updated. The text and its version stay.
    pub(crate) fn reset(&mut self) {
        let text = self.source.rope().to_string();
        *self = Self {
            version: self.version,
            ..Self::new(&text, self.units)
        };
    }

    fn len_bytes(&self) -> usize {
        self.source.rope().len_bytes()
    }

    fn lines(&self) -> Lines {
        Lines::new(self.source.rope().clone(), self.units)
    }
}
