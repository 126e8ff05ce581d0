//! Structural equality. Parts are compared left to right, and the first that is not equal decides.

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::{Attempt, Stop};
use crate::{
    kind::Kind,
    value::{Fault, Value},
};

/// Past this many parts, pairs of shared blocks are remembered, as a graph may unfold exponentially.
const FEW_PARTS: u64 = 1 << 16;

pub fn equal(left: &Value, right: &Value, work: &mut u64) -> Attempt<bool> {
    if left.fields().is_empty() && right.fields().is_empty() {
        return same_head(left, right);
    }
    let mut pending = SmallVec::<[_; 16]>::from_elem((left, right), 1);
    let (mut seen, start) = (FxHashSet::default(), *work);
    while let Some((left, right)) = pending.pop() {
        *work += 1;
        if left.identity() == right.identity() && left.is_reflexive() {
            continue;
        }
        if !same_head(left, right)? {
            return Ok(false);
        }
        let (lefts, rights) = (left.fields(), right.fields());
        if lefts.len() != rights.len() {
            // The payloads of one constructor, of which only one is a plain tuple.
            let is_waiting = [lefts, rights]
                .iter()
                .any(|side| matches!(side, [lone] if lone.is_stuck()));
            return Err(if is_waiting {
                Stop::Waiting
            } else {
                Fault::ComparesTypes.into()
            });
        }
        let may_recur =
            *work - start > FEW_PARTS && left.is_shared() && right.is_shared();
        if !may_recur || seen.insert((left.identity(), right.identity())) {
            pending.extend(lefts.iter().zip(rights).rev());
        }
    }
    Ok(true)
}

/// Compares all but the fields.
fn same_head(left: &Value, right: &Value) -> Attempt<bool> {
    use Kind::{Bool, Cons, Float, Label, Nil, String, Tag, Tuple, Unit, Variant};
    Ok(match (left.kind(), right.kind()) {
        (String, String) => left.as_str() == right.as_str(),
        (Float, Float) => left.as_float() == right.as_float(),
        (Bool, Bool) | (Label, Label) | (Unit, Unit) => {
            left.identity() == right.identity()
        }
        (Nil | Cons, Nil | Cons) => left.kind() == right.kind(),
        (Tag | Variant, Tag | Variant) => {
            (left.kind(), left.detail()) == (right.kind(), right.detail())
        }
        (Tuple, Tuple) if left.detail() == right.detail() => true,
        _ if left.is_stuck() || right.is_stuck() => return Err(Stop::Waiting),
        _ if left.is_function() || right.is_function() => {
            return Err(Fault::ComparesFunctions.into());
        }
        _ if left.number().is_some() && left.number() == right.number() => {
            left.identity() == right.identity()
                || left.as_big().is_some_and(|n| Some(n) == right.as_big())
        }
        _ => return Err(Fault::ComparesTypes.into()),
    })
}
