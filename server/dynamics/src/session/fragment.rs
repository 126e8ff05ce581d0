//! Evaluates an expression that is not part of the program, such as a selection or a watch.

use filbert_statics::{Fragment, FragmentLink};

use super::{Pause, SLICE};
use crate::{
    InstanceId, Outcome,
    resume::{Status, Task},
};
use filbert_vm::{Value, value::ItemCode};

impl Outcome {
    /// The values of a fragment's imports, with its local variables taken from a hole's closure.
    /// None if it uses one that the closure lacks.
    pub fn imports_of(
        &self,
        fragment: &Fragment,
        closure: Option<InstanceId>,
    ) -> Option<Vec<Value>> {
        let import = |link: &FragmentLink| match *link {
            FragmentLink::Export(link) => {
                self.values(link.item as usize).get(link.export as usize).cloned()
            }
            FragmentLink::Local(local) => self
                .variables(closure?)
                .find(|bound| bound.0 == local)
                .map(|bound| bound.1.clone()),
        };
        fragment.links.iter().map(import).collect()
    }

    /// Runs a fragment for at most `steps`.
    pub fn evaluate(
        fragment: &Fragment,
        imports: &[Value],
        steps: u64,
    ) -> Result<Value, Pause> {
        let mut task =
            Task::fresh(&ItemCode::new(fragment.checked.core.clone()), imports);
        loop {
            match task.advance(SLICE.min(steps)) {
                Status::Done(mut run) => {
                    return Ok(run.exports.pop().unwrap_or(Value::UNIT));
                }
                Status::OutOfMemory => return Err(Pause::OutOfMemory),
                Status::Running if task.steps >= steps => return Err(Pause::OutOfSteps),
                Status::Running => {}
            }
        }
    }
}
