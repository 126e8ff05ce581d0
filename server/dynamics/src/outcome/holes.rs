//! The names of holes.
//!
//! A hole that is written with a name keeps it, and the others are numbered in
//! source order through the whole file. The holes of `(?, ?size, ?)` are named
//! `1`, `size` and `2`.

use std::cmp::Reverse;

use filbert_statics::{
    Program,
    core::{Hole, HoleId, HoleKind},
};
use filbert_syntax::TextRange;

/// An expression hole, with the name by which the user knows it.
#[derive(Clone, Debug)]
pub struct NamedHole {
    /// The name that it is written with, or else its number. Several holes may
    /// be written with one name.
    pub name: String,
    /// The index of the item that it is in.
    pub item: usize,
    /// What the checker knows of it. The range there counts from the item's
    /// start.
    pub hole: Hole,
    /// Where it is in the file.
    pub range: TextRange,
    /// Its id in the item's core term.
    pub(crate) id: HoleId,
}

/// The expression holes of a program, in source order. Those without a name are
/// numbered from 1.
pub fn name_holes(program: &Program) -> Vec<NamedHole> {
    let mut named = Vec::new();
    let mut unnamed_count = 0_usize;
    for (index, item) in program.items.iter().enumerate() {
        let mut holes: Vec<_> = item.checked.core.holes.iter().collect();
        holes.sort_by_key(|&(id, hole)| source_order(id, hole));

        for (id, hole) in holes {
            let name = match hole.name {
                Some(name) => name.to_string(),
                None => {
                    unnamed_count += 1;
                    unnamed_count.to_string()
                }
            };
            let range = hole.range + item.start;
            named.push(NamedHole { name, item: index, hole: hole.clone(), range, id });
        }
    }
    named
}

/// Sorts holes by where they start, and each before those that it encloses.
fn source_order(id: HoleId, hole: &Hole) -> impl Ord + use<> {
    // Of two holes with the same range, only a non-empty one can be the outer.
    let can_enclose = hole.kind == HoleKind::NonEmpty;
    (hole.range.start(), Reverse(hole.range.end()), Reverse(can_enclose), id)
}
