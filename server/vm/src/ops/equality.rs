//! Structural equality, which is what `==` tests.
//!
//! Parts are compared left to right, and the first pair that is not known to be
//! equal decides. So `(1, ?) == (2, ?)` is `false`, while `(?, 1) == (?, 2)`
//! waits for the holes. Comparing functions is a run-time error, and so is
//! comparing values of different types, which `?` lets through.
//!
//! The walk keeps its own stack, since a list may be millions of parts deep.

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::attempt::{Attempt, Stop};
use crate::{
    kind::Kind,
    value::{Fault, Value},
};

/// How many pairs of parts are compared before shared ones start to be
/// remembered. A value that shares its parts may unfold to an exponentially
/// large tree, but ordinary comparisons should not pay for hashing.
pub(super) const PAIRS_BEFORE_REMEMBERING: u64 = 1 << 16;

/// The pairs of parts that have yet to be compared, with the leftmost on top.
/// Small values need no allocation.
type PendingPairs<'a> = SmallVec<[(&'a Value, &'a Value); 16]>;

/// Whether two values are equal. Inside data, each pair of parts takes a step.
pub fn equal(left: &Value, right: &Value, work: &mut u64) -> Attempt<bool> {
    // Numbers and strings are the common case, and need no walk.
    if left.fields().is_empty() && right.fields().is_empty() {
        return equal_but_for_fields(left, right);
    }

    let work_at_start = *work;
    let mut pending = PendingPairs::from_elem((left, right), 1);
    let mut seen = FxHashSet::default();
    while let Some((left, right)) = pending.pop() {
        *work += 1;

        // A value equals itself, unless it may hold a `nan`, a function or
        // something stuck.
        if left.identity() == right.identity() && left.is_reflexive() {
            continue;
        }
        if !equal_but_for_fields(left, right)? {
            return Ok(false);
        }

        let left_fields = left.fields();
        let right_fields = right.fields();
        if left_fields.len() != right_fields.len() {
            return Err(unlike_payloads(left_fields, right_fields));
        }

        // A pair that comes up again was equal the first time, or the walk
        // would have ended. Only shared blocks can come up again.
        let is_long_walk = *work - work_at_start > PAIRS_BEFORE_REMEMBERING;
        if is_long_walk && left.is_shared() && right.is_shared() {
            let is_new = seen.insert((left.identity(), right.identity()));
            if !is_new {
                continue;
            }
        }
        pending.extend(left_fields.iter().zip(right_fields).rev());
    }
    Ok(true)
}

/// Compares the outermost forms of two values. That settles it for values that
/// have no fields, such as numbers and strings.
pub(super) fn equal_but_for_fields(left: &Value, right: &Value) -> Attempt<bool> {
    use Kind::{Bool, Cons, Float, Label, Nil, String, Tag, Tuple, Unit, Variant};

    match (left.kind(), right.kind()) {
        (String, String) => Ok(left.as_str() == right.as_str()),
        (Float, Float) => Ok(left.as_float() == right.as_float()),
        (Bool, Bool) | (Label, Label) | (Unit, Unit) => {
            Ok(left.identity() == right.identity())
        }
        (Nil | Cons, Nil | Cons) => Ok(left.kind() == right.kind()),
        // A constructor's detail is its name.
        (Tag | Variant, Tag | Variant) => {
            Ok(left.kind() == right.kind() && left.detail() == right.detail())
        }
        // A tuple's detail is its labels, which are part of its type.
        (Tuple, Tuple) if left.detail() == right.detail() => Ok(true),
        _ if left.is_stuck() || right.is_stuck() => Err(Stop::Waiting),
        _ if left.is_function() || right.is_function() => {
            Err(Fault::ComparesFunctions.into())
        }
        _ if left.number().is_some() && left.number() == right.number() => {
            Ok(equal_integers(left, right))
        }
        _ => Err(Fault::ComparesTypes.into()),
    }
}

/// Compares two integers of one type. An integer that fits in a word is never
/// stored as a big one, so a small one and a big one always differ.
#[inline]
fn equal_integers(left: &Value, right: &Value) -> bool {
    left.identity() == right.identity()
        || left.as_big().is_some_and(|digits| Some(digits) == right.as_big())
}

/// Why two values of one constructor cannot be compared, given that they have
/// different numbers of fields.
///
/// A constructor holds the fields of a plain tuple directly, so `A(1, 2)` has
/// two and `A(?)` has one. That hole may yet be filled with a pair. Any other
/// difference in number is a difference in type.
fn unlike_payloads(left_fields: &[Value], right_fields: &[Value]) -> Stop {
    match (left_fields, right_fields) {
        ([payload], _) | (_, [payload]) if payload.is_stuck() => Stop::Waiting,
        _ => Fault::ComparesTypes.into(),
    }
}
