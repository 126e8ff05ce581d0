//! The tiles that are open at a place in the text.
//!
//! The search follows many guesses at once, and their stacks have most frames
//! in common. So a frame is never changed, and points to the one around it.

use std::{hash::BuildHasher, iter};

use la_arena::{Arena, Idx};
use rustc_hash::FxBuildHasher;

use super::form::{Form, Role, Sort};

/// The innermost open tile, or none at the top level.
pub(super) type Stack = Option<Idx<Frame>>;

/// The frames of all stacks.
#[derive(Default)]
pub(super) struct Frames(Arena<Frame>);

/// An open tile.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    pub form: &'static Form,
    /// The index of the segment that is being read.
    pub segment: usize,
    /// The index of the lexeme at which that segment starts.
    pub segment_start: usize,
    /// The index of the lexeme that opened the tile.
    pub opener: usize,
    /// How far the opener's line is indented.
    pub indent: usize,
    /// What was being read in the segment around the tile.
    pub outer_context: Context,
    pub outer: Stack,
    /// A hash of the whole stack, apart from where its tiles opened. Stacks
    /// with one digest take the same text from here on.
    digest: u64,
}

/// What is being read within a segment, beyond what its sort says.
#[derive(Clone, Copy, Default, PartialEq, Hash)]
pub(super) struct Context {
    /// Whether it is the type after a colon.
    pub in_annotation: bool,
    /// Whether it is the body of a function, or the last branch of an `if`.
    pub in_body: bool,
}

impl Frames {
    /// The innermost frame of `stack`.
    pub fn top(&self, stack: Stack) -> Option<Frame> {
        stack.map(|id| self.0[id])
    }

    /// The frames of `stack`, innermost first.
    pub fn all(&self, stack: Stack) -> impl Iterator<Item = Frame> {
        iter::successors(self.top(stack), |frame| self.top(frame.outer))
    }

    pub fn digest(&self, stack: Stack) -> u64 {
        stack.map_or(0, |id| self.0[id].digest)
    }

    /// The stack that has `frame` on top of its outer stack.
    pub fn push(&mut self, mut frame: Frame) -> Stack {
        let Frame { form, segment, indent, outer_context, outer, .. } = frame;
        let parts = (form, segment, indent, outer_context, self.digest(outer));
        frame.digest = FxBuildHasher.hash_one(parts);
        Some(self.0.alloc(frame))
    }

    /// Forgets every stack.
    pub fn clear(&mut self) {
        self.0.clear();
    }
}

impl Frame {
    /// A tile that has just been opened.
    pub fn new(
        form: &'static Form,
        opener: usize,
        indent: usize,
        outer: Stack,
        outer_context: Context,
    ) -> Self {
        Self {
            form,
            segment: 0,
            segment_start: opener,
            opener,
            indent,
            outer_context,
            outer,
            digest: 0,
        }
    }

    /// The tile once it has its next delimiter, the lexeme at `index`.
    pub fn advanced(self, index: usize) -> Self {
        Self {
            segment: self.segment + 1,
            segment_start: index,
            ..self
        }
    }

    /// Whether the next delimiter is the tile's last.
    pub fn awaits_closer(&self) -> bool {
        self.segment + 1 == self.form.segments.len()
    }

    /// Whether the tile is a definition that awaits its closer.
    pub fn is_ending_definition(&self) -> bool {
        matches!(self.form.role, Role::Statement | Role::Member) && self.awaits_closer()
    }

    /// Whether the tile is `( … )` or `[ … ]`.
    pub fn is_bracket(&self) -> bool {
        matches!(self.awaited(), ")" | "]")
    }

    pub fn sort(&self) -> Sort {
        self.form.segments[self.segment].0
    }

    /// The delimiter that ends the segment being read.
    pub fn awaited(&self) -> &'static str {
        self.form.segments[self.segment].1
    }
}
