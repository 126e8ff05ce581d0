//! Pattern matching in general. Compiled code handles the values in which nothing is stuck.

use filbert_statics::core::{Core, PatternId, PatternKind};
use filbert_syntax::deeper;
use smallvec::{SmallVec, smallvec};

use super::equal;
use crate::{kind::Kind, value::Value};

/// Ordered so that the verdict on a pattern is the greatest of those on its parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum MatchResult {
    Matches,
    Undecided,
    Fails,
}

type Parts = SmallVec<[(PatternId, Value); 4]>;

pub(crate) fn try_match(core: &Core, pattern: PatternId, value: &Value) -> MatchResult {
    split(core, pattern, value).map_or_else(
        |verdict| verdict,
        |parts| {
            let each = parts
                .iter()
                .map(|(part, value)| deeper(|| try_match(core, *part, value)));
            each.max().unwrap_or(MatchResult::Matches)
        },
    )
}

/// Matches the outermost form alone, and pairs each subpattern with its part of the value.
pub(crate) fn split(
    core: &Core,
    pattern: PatternId,
    value: &Value,
) -> Result<Parts, MatchResult> {
    let require = |holds: bool| if holds { Ok(()) } else { Err(MatchResult::Fails) };
    match &core[pattern].kind {
        PatternKind::Wildcard | PatternKind::Bind(_) => Ok(Parts::new()),
        PatternKind::Hole | PatternKind::Marked(_) => Err(MatchResult::Undecided),
        _ if value.is_stuck() => Err(MatchResult::Undecided),
        PatternKind::Literal(literal) => {
            require(equal(&Value::literal(literal), value, &mut 0) == Ok(true))
                .map(|()| Parts::new())
        }
        PatternKind::Tuple(labels, parts) => {
            require(value.labels().is_some_and(|found| labels.admits(found)))?;
            Ok(parts.iter().copied().zip(value.fields().iter().cloned()).collect())
        }
        PatternKind::Cons(head, tail) => {
            let (first, rest) = value.as_cons().ok_or(MatchResult::Fails)?;
            Ok(smallvec![(*head, first.clone()), (*tail, rest.clone())])
        }
        PatternKind::List(patterns) => {
            let mut elements = value.elements();
            let parts: Parts =
                patterns.iter().copied().zip(elements.by_ref().cloned()).collect();
            if elements.rest.is_stuck() {
                return Err(MatchResult::Undecided);
            }
            require(parts.len() == patterns.len() && elements.rest.kind() == Kind::Nil)
                .map(|()| parts)
        }
        PatternKind::Construct(name, inner) => {
            let payload = value.payload();
            require(
                value.constructor_name() == Some(*name)
                    && payload.is_some() == inner.is_some(),
            )?;
            Ok(inner.zip(payload).into_iter().collect())
        }
    }
}
