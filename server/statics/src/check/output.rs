//! What the pass over an item writes, in a form that a draft can take back.
//!
//! All output is appended to lists. So a checkpoint is just their lengths, and
//! to roll back is to cut them off there.

use std::ops::{Index, IndexMut};

use la_arena::{Arena, Idx};

use super::pattern::PatternProbe;
use crate::{
    core::{Hole, Local, Pattern, Term},
    info::{Definition, DefinitionId, Reference},
    problem::Problem,
};

/// The lists that become an item's core, and the notes about its names.
#[derive(Default)]
pub(super) struct ItemOutput {
    pub terms: DraftArena<Term>,
    pub patterns: DraftArena<Pattern>,
    pub locals: DraftArena<Local>,
    pub holes: DraftArena<Hole>,
    pub definitions: DraftArena<Definition>,
    pub references: Vec<Reference>,
    pub problems: Vec<Problem>,
    /// The definitions whose scope has ended with no empty hole in it. If one
    /// is a variable that nothing refers to, it gets a warning.
    pub must_use: Vec<DefinitionId>,
    /// The probes of the pattern being checked, until they are made into terms.
    pub pattern_probes: Vec<PatternProbe>,
}

/// The length of each list of an [`ItemOutput`] at some moment.
#[derive(Clone, Copy)]
pub(super) struct OutputCheckpoint {
    terms: usize,
    patterns: usize,
    locals: usize,
    holes: usize,
    definitions: usize,
    references: usize,
    problems: usize,
    must_use: usize,
    pattern_probes: usize,
}

impl ItemOutput {
    pub fn checkpoint(&self) -> OutputCheckpoint {
        OutputCheckpoint {
            terms: self.terms.0.len(),
            patterns: self.patterns.0.len(),
            locals: self.locals.0.len(),
            holes: self.holes.0.len(),
            definitions: self.definitions.0.len(),
            references: self.references.len(),
            problems: self.problems.len(),
            must_use: self.must_use.len(),
            pattern_probes: self.pattern_probes.len(),
        }
    }

    /// Takes back all that was written since `checkpoint`.
    pub fn roll_back(&mut self, checkpoint: OutputCheckpoint) {
        self.terms.0.truncate(checkpoint.terms);
        self.patterns.0.truncate(checkpoint.patterns);
        self.locals.0.truncate(checkpoint.locals);
        self.holes.0.truncate(checkpoint.holes);
        self.definitions.0.truncate(checkpoint.definitions);
        self.must_use.truncate(checkpoint.must_use);
        self.roll_back_notes(checkpoint);
    }

    /// Takes back only the references, problems and probes since `checkpoint`,
    /// so that text which is elaborated twice is reported on once.
    pub fn roll_back_notes(&mut self, checkpoint: OutputCheckpoint) {
        self.references.truncate(checkpoint.references);
        self.problems.truncate(checkpoint.problems);
        self.pattern_probes.truncate(checkpoint.pattern_probes);
    }
}

/// An arena that, unlike an [`Arena`], can be cut back.
pub(super) struct DraftArena<T>(Vec<T>);

impl<T> DraftArena<T> {
    pub fn alloc(&mut self, value: T) -> Idx<T> {
        let index = self.0.len() as u32;
        self.0.push(value);
        Idx::from_raw(index.into())
    }

    pub fn as_slice(&self) -> &[T] {
        &self.0
    }

    /// The finished arena, in which the same ids are valid.
    pub fn into_arena(self) -> Arena<T> {
        self.0.into_iter().collect()
    }
}

// Deriving this would ask for `T: Default`.
impl<T> Default for DraftArena<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T> Index<Idx<T>> for DraftArena<T> {
    type Output = T;

    fn index(&self, id: Idx<T>) -> &T {
        &self.0[id.into_raw().into_u32() as usize]
    }
}

impl<T> IndexMut<Idx<T>> for DraftArena<T> {
    fn index_mut(&mut self, id: Idx<T>) -> &mut T {
        &mut self.0[id.into_raw().into_u32() as usize]
    }
}
