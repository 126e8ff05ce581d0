//! Finds the parts that made `==` false, or that it could not compare.
//!
//! The walk goes as that of [`equal`](super::equal) does, and also keeps the
//! way to where it is. `[(1, 2)]` and `[(1, 3)]` first differ in `2` and `3`,
//! which are reached by the element at index 0 and then its second field.

use rustc_hash::FxHashSet;

use super::{
    Stop,
    equality::{PAIRS_BEFORE_REMEMBERING, equal_but_for_fields},
};
use crate::value::{Fault, Value};

/// How many pairs of parts are compared before the search gives up: enough for
/// two million elements. It is repeated after each edit, outside any budget.
const MAX_PAIRS: u64 = 1 << 22;

/// The first parts of two values whose outermost forms differ.
pub struct UnequalParts<'a> {
    /// The way from the whole values to the parts, outermost first.
    pub path: Vec<Turn<'a>>,
    /// The left part and the right one. If they are lists, one is empty, and
    /// the path ends in the index at which it has ended.
    pub parts: [&'a Value; 2],
}

/// A move from a value to one of its parts.
#[derive(Clone, Copy)]
pub enum Turn<'a> {
    /// To the element of a list at this index.
    Element(usize),
    /// To the field of this tuple or constructor at this index.
    Field(&'a Value, usize),
}

/// Two parts that have yet to be compared.
struct PendingPair<'a> {
    parts: [&'a Value; 2],
    /// The length of the path to the values that hold the parts.
    depth: usize,
    /// The way from those values to the parts. The tail of a list has none.
    turn: Option<Turn<'a>>,
    /// How many elements come before the parts, if they are tails.
    index: usize,
}

/// Where two values first differ. Gives `None` unless they are known to differ
/// within the first [`MAX_PAIRS`] parts.
pub fn first_difference(wholes: [&Value; 2]) -> Option<UnequalParts<'_>> {
    let mut pending = vec![PendingPair { parts: wholes, depth: 0, turn: None, index: 0 }];
    let mut path = Vec::new();
    let mut seen = FxHashSet::default();
    for compared in 0..MAX_PAIRS {
        let PendingPair { parts, depth, turn, index } = pending.pop()?;
        let [left, right] = parts;
        path.truncate(depth);
        path.extend(turn);

        if left.identity() == right.identity() && left.is_reflexive() {
            continue;
        }
        let are_alike = match equal_but_for_fields(left, right) {
            Err(Stop::Fault(Fault::ComparesTypes)) => false,
            verdict => verdict.ok()?,
        };
        if !are_alike {
            path.extend(left.is_list().then_some(Turn::Element(index)));
            return Some(UnequalParts { path, parts });
        }

        // A pair that comes up again was equal the first time.
        let is_remembered =
            compared > PAIRS_BEFORE_REMEMBERING && left.is_shared() && right.is_shared();
        if is_remembered && !seen.insert((left.identity(), right.identity())) {
            continue;
        }

        let depth = path.len();
        let fields = left.fields().iter().zip(right.fields()).enumerate();
        pending.extend(fields.rev().map(|(position, (left_field, right_field))| {
            let (turn, index) = match position {
                _ if !left.is_list() => (Some(Turn::Field(left, position)), 0),
                0 => (Some(Turn::Element(index)), 0),
                _ => (None, index + 1),
            };
            PendingPair {
                parts: [left_field, right_field],
                depth,
                turn,
                index,
            }
        }));
    }
    None
}
