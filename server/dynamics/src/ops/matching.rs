//! Pattern matching in general. Compiled code handles the values in which nothing is stuck.

use filbert_statics::core::{Core, LocalId, PatternId, PatternKind};
use filbert_syntax::deeper;
use smallvec::{SmallVec, smallvec};

use super::{Fault, equal};
use crate::{
    Kind, Value,
    tape::Tape,
    value::{Node, Op, Site},
};

/// Ordered so that the verdict on a pattern is the greatest of those on its parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Verdict {
    Matches,
    Undecided,
    Fails,
}

type Parts = SmallVec<[(PatternId, Value); 4]>;

pub(crate) fn verdict(core: &Core, pattern: PatternId, value: &Value) -> Verdict {
    split(core, pattern, value).map_or_else(
        |verdict| verdict,
        |parts| {
            let each = parts
                .iter()
                .map(|(part, value)| deeper(|| verdict(core, *part, value)));
            each.max().unwrap_or(Verdict::Matches)
        },
    )
}

/// The variables of a pattern, left to right, each with the pattern that binds it.
pub(crate) fn binders(core: &Core, pattern: PatternId) -> Vec<(PatternId, LocalId)> {
    let (mut found, mut pending) = (Vec::new(), vec![pattern]);
    while let Some(pattern) = pending.pop() {
        if let PatternKind::Bind(local) = core[pattern].kind {
            found.push((pattern, local));
        }
        let depth = pending.len();
        core[pattern].kind.for_each_child(|child| pending.push(child));
        pending[depth..].reverse();
    }
    found
}

/// Matches the outermost form alone, and pairs each subpattern with its part of the value.
fn split(core: &Core, pattern: PatternId, value: &Value) -> Result<Parts, Verdict> {
    let require = |holds: bool| if holds { Ok(()) } else { Err(Verdict::Fails) };
    match &core[pattern].kind {
        PatternKind::Wildcard | PatternKind::Bind(_) => Ok(Parts::new()),
        PatternKind::Hole | PatternKind::Marked(_) => Err(Verdict::Undecided),
        _ if value.is_stuck() => Err(Verdict::Undecided),
        PatternKind::Literal(literal) => {
            require(equal(&Value::literal(literal), value, &mut 0) == Ok(true))
                .map(|()| Parts::new())
        }
        PatternKind::Tuple(labels, parts) => {
            require(value.labels().is_some_and(|found| labels.admits(found)))?;
            Ok(parts.iter().copied().zip(value.fields().iter().cloned()).collect())
        }
        PatternKind::Cons(head, tail) => {
            let (first, rest) = value.as_cons().ok_or(Verdict::Fails)?;
            Ok(smallvec![(*head, first.clone()), (*tail, rest.clone())])
        }
        PatternKind::List(patterns) => {
            let mut elements = value.elements();
            let parts: Parts =
                patterns.iter().copied().zip(elements.by_ref().cloned()).collect();
            if elements.rest.is_stuck() {
                return Err(Verdict::Undecided);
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

impl Tape {
    /// Gives each variable of a `let` or parameter pattern its part of the value, in the order of
    /// [`binders`]. Where a subpattern is undecided or fails, its variables stand for the missing parts.
    pub fn bind(
        &mut self,
        instance: &Value,
        pattern: PatternId,
        value: &Value,
        bound: &mut Vec<Value>,
    ) {
        let core = &instance.unit().core;
        match split(core, pattern, value) {
            Ok(_) if matches!(core[pattern].kind, PatternKind::Bind(_)) => {
                bound.push(value.clone())
            }
            Ok(parts) => {
                for (part, value) in parts {
                    deeper(|| self.bind(instance, part, &value, bound));
                }
            }
            Err(verdict) => {
                let site = |pattern| Site {
                    instance: instance.clone(),
                    node: Node::Pattern(pattern),
                };
                let fault = (verdict == Verdict::Fails).then_some(Fault::NoMatch);
                let whole =
                    self.stuck(site(pattern), Op::Match, smallvec![value.clone()], fault);
                for (index, (binder, _)) in (0..).zip(binders(core, pattern)) {
                    bound.push(self.stuck(
                        site(binder),
                        Op::Part(index),
                        smallvec![whole.clone()],
                        None,
                    ));
                }
            }
        }
    }
}
