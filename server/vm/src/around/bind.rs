//! Binds the variables of a pattern whatever the value.

use filbert_statics::core::{PatternId, PatternKind};
use filbert_syntax::deeper;
use smallvec::smallvec;

use crate::{
    facts::{Node, binders},
    ops::{MatchResult, split},
    tape::Tape,
    value::{Activation, Fault, Op, Site, Value},
};

/// Gives each variable of a `let` or parameter pattern its part of the value, in the order of
/// [`binders`]. Where a subpattern is undecided or fails, its variables stand for the missing parts.
pub fn bind(
    tape: &mut Tape,
    activation: &Activation,
    pattern: PatternId,
    value: &Value,
    bound: &mut Vec<Value>,
) {
    let core = &activation.code().core;
    match split(core, pattern, value) {
        Ok(_) if matches!(core[pattern].kind, PatternKind::Bind(_)) => {
            bound.push(value.clone())
        }
        Ok(parts) => {
            for (part, value) in parts {
                deeper(|| bind(tape, activation, part, &value, bound));
            }
        }
        Err(verdict) => {
            let site = |pattern| Site {
                activation: activation.clone(),
                node: Node::Pattern(pattern),
            };
            let fault = (verdict == MatchResult::Fails).then_some(Fault::NoMatch);
            let whole =
                tape.stuck(site(pattern), Op::Match, smallvec![value.clone()], fault);
            for (index, (binder, _)) in (0..).zip(binders(core, pattern)) {
                bound.push(tape.stuck(
                    site(binder),
                    Op::Part(index),
                    smallvec![whole.clone()],
                    None,
                ));
            }
        }
    }
}
