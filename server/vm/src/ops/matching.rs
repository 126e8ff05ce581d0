//! Matches a pattern against a value, either of which may have holes.
//!
//! There are three answers, not two. Against the value `(?, 2)`, the pattern
//! `(x, 2)` matches, `(1, 2)` is undecided, and `(1, 3)` fails, since no fill
//! could make it match.
//!
//! Compiled code does its own matching while nothing is in doubt. This slower
//! and general form is for when it meets something stuck.

use filbert_statics::core::{Core, PatternId, PatternKind};
use filbert_syntax::deeper;
use smallvec::{SmallVec, smallvec};

use super::equality::equal;
use crate::{kind::Kind, value::Value};

/// Whether a value matches a pattern. The cases are ordered so that the result
/// for a whole pattern is the greatest of the results for its parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum MatchResult {
    /// The value matches, however its holes are filled.
    Matches,
    /// The answer depends on a hole, in the value or in the pattern.
    Undecided,
    /// The value does not match, however its holes are filled.
    Fails,
}

/// The subpatterns of a pattern, each with the part of the value that it must
/// match. Most patterns have few enough to need no allocation.
type Submatches = SmallVec<[(PatternId, Value); 4]>;

/// Matches a whole pattern, without binding its variables.
pub(crate) fn try_match(core: &Core, pattern: PatternId, value: &Value) -> MatchResult {
    let submatches = match split(core, pattern, value) {
        Ok(submatches) => submatches,
        Err(result) => return result,
    };

    // An undecided part does not end the search, since a later one may fail.
    let mut result = MatchResult::Matches;
    for (subpattern, part) in &submatches {
        let part_result = deeper(|| try_match(core, *subpattern, part));
        result = result.max(part_result);
    }
    result
}

/// Matches only the outermost form of a pattern, and gives what is left to
/// match. The error is [`MatchResult::Undecided`] or [`MatchResult::Fails`].
pub(crate) fn split(
    core: &Core,
    pattern: PatternId,
    value: &Value,
) -> Result<Submatches, MatchResult> {
    match &core[pattern].kind {
        // These match anything, even a value that is stuck.
        PatternKind::Wildcard | PatternKind::Bind(_) => Ok(Submatches::new()),
        PatternKind::Hole | PatternKind::Marked(_) => Err(MatchResult::Undecided),
        _ if value.is_stuck() => Err(MatchResult::Undecided),
        PatternKind::Literal(literal) => {
            require(equal(&Value::literal(literal), value, &mut 0) == Ok(true))?;
            Ok(Submatches::new())
        }
        PatternKind::Tuple(labels, subpatterns) => {
            require(value.labels().is_some_and(|found| labels.admits(found)))?;
            let fields = value.fields().iter().cloned();
            Ok(subpatterns.iter().copied().zip(fields).collect())
        }
        PatternKind::Cons(head_pattern, tail_pattern) => {
            let (head, tail) = value.as_cons().ok_or(MatchResult::Fails)?;
            Ok(smallvec![(*head_pattern, head.clone()), (*tail_pattern, tail.clone())])
        }
        PatternKind::List(subpatterns) => split_list(subpatterns, value),
        PatternKind::Construct(name, subpattern) => {
            require(value.constructor_name() == Some(*name))?;
            match (subpattern, value.payload()) {
                (Some(subpattern), Some(payload)) => {
                    Ok(smallvec![(*subpattern, payload)])
                }
                (None, None) => Ok(Submatches::new()),
                _ => Err(MatchResult::Fails),
            }
        }
    }
}

/// Pairs the subpatterns of `[p, q, …]` with the elements of a list that has
/// just as many.
fn split_list(
    subpatterns: &[PatternId],
    list: &Value,
) -> Result<Submatches, MatchResult> {
    // The patterns come first in the `zip`, so it takes no element too many.
    let mut elements = list.elements();
    let submatches: Submatches =
        subpatterns.iter().copied().zip(elements.by_ref().cloned()).collect();

    // A stuck tail leaves the length open.
    if elements.rest.is_stuck() {
        return Err(MatchResult::Undecided);
    }
    require(submatches.len() == subpatterns.len())?;
    require(elements.rest.kind() == Kind::Nil)?;
    Ok(submatches)
}

/// Fails the match unless the condition holds.
fn require(condition: bool) -> Result<(), MatchResult> {
    if condition { Ok(()) } else { Err(MatchResult::Fails) }
}
