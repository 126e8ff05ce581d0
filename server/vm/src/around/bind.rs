//! Binds the variables of a `let` or a parameter, whatever the value.
//!
//! Such a pattern has no other rule to fall back on, so the body runs even if
//! the match is undecided or fails. In `let (a, (b, c)) = (1, ?) in a + 1`, `a`
//! is `1`, while `b` and `c` are stuck parts of the hole. The result is `2`.

use filbert_statics::core::{PatternId, PatternKind};
use filbert_syntax::deeper;
use smallvec::smallvec;

use crate::{
    facts::{Node, binders},
    ops::{MatchResult, split},
    tape::Tape,
    value::{Activation, Fault, Op, Site, Value},
};

/// Appends to `bound` a value for each variable of the pattern, in the order of
/// [`binders`]. The pattern is in the code of `activation`.
pub fn bind(
    tape: &mut Tape,
    activation: &Activation,
    pattern: PatternId,
    value: &Value,
    bound: &mut Vec<Value>,
) {
    let core = &activation.code().core;
    if let PatternKind::Bind(_) = core[pattern].kind {
        bound.push(value.clone());
        return;
    }

    match split(core, pattern, value) {
        Ok(submatches) => {
            for (subpattern, part) in submatches {
                deeper(|| bind(tape, activation, subpattern, &part, bound));
            }
        }
        Err(result) => {
            // An undecided match only waits. A failed one is a run-time error.
            let fault = (result == MatchResult::Fails).then_some(Fault::NoMatch);
            let site = pattern_site(activation, pattern);
            let stuck_match =
                tape.stuck(site, Op::Match, smallvec![value.clone()], fault);

            // The variables share that one record, so a failure is reported
            // once and a resumed run matches once.
            for (index, (binder, _)) in (0..).zip(binders(core, pattern)) {
                let site = pattern_site(activation, binder);
                let operands = smallvec![stuck_match.clone()];
                bound.push(tape.stuck(site, Op::Part(index), operands, None));
            }
        }
    }
}

fn pattern_site(activation: &Activation, pattern: PatternId) -> Site {
    Site {
        activation: activation.clone(),
        node: Node::Pattern(pattern),
    }
}
