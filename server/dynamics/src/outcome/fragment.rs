//! Evaluates an expression that is not part of the program, such as a selection
//! or a watch.
//!
//! Such a *fragment* is checked as an item of its own, which imports every
//! variable that it uses. To evaluate `n + total` at the hole of `fun n -> ?`,
//! `total` is taken from the item that defines it, and `n` from the closure of
//! one of the hole's instances, or from the record of a call.

use filbert_statics::{Fragment, FragmentLink, core::LocalId};
use filbert_vm::{Value, value::ItemCode};

use super::{Outcome, item::Pause};
use crate::resume::{Runner, SLICE_STEPS, SliceEnd};

/// The value of each of a fragment's imports, unless one of them has none.
pub(super) fn imports(
    outcome: &Outcome,
    fragment: &Fragment,
    local: impl Fn(LocalId) -> Option<Value>,
) -> Option<Vec<Value>> {
    let import = |link: &FragmentLink| match *link {
        FragmentLink::Export(link) => {
            outcome.values(link.item as usize).get(link.export as usize).cloned()
        }
        FragmentLink::Local(wanted) => local(wanted),
    };
    fragment.links.iter().map(import).collect()
}

/// Runs a fragment until it ends, or has taken `step_limit` steps.
pub(super) fn evaluate(
    fragment: &Fragment,
    imports: &[Value],
    step_limit: u64,
) -> Result<Value, Pause> {
    let code = ItemCode::new(fragment.checked.core.clone());
    let mut runner = Runner::fresh(&code, imports);

    // It runs in slices because the memory limit is checked between them.
    loop {
        match runner.advance(SLICE_STEPS.min(step_limit)) {
            SliceEnd::Done(mut run) => {
                return Ok(run.exports.pop().unwrap_or(Value::UNIT));
            }
            SliceEnd::OutOfMemory => return Err(Pause::OutOfMemory),
            SliceEnd::Unfinished if runner.steps >= step_limit => {
                return Err(Pause::OutOfSteps);
            }
            SliceEnd::Unfinished => {}
        }
    }
}
