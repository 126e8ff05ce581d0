//! Finds the hole instances that show when a value is printed.
//!
//! In `(? + 1, fun x -> ?)` only the first hole shows. The search does not look
//! into functions, into the closures of holes, or into branches that never ran.
//!
//! A value is a graph that may be exponentially smaller than its text, and far
//! deeper than the native stack. So the search keeps a stack of its own, and
//! visits each shared part only once.

use filbert_vm::{
    Value,
    print::shown_operands,
    value::{Op, RunId, StuckId},
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Outcome, instances::InstanceId};

/// Searches one value after another for stuck holes, left to right. What it has
/// seen in one value, it skips in the next.
#[derive(Default)]
pub(super) struct HoleFinder<'a> {
    /// The parts that are yet to be searched, leftmost last.
    pending: Vec<&'a Value>,
    /// The addresses of the shared blocks of data that have been seen.
    seen_blocks: FxHashSet<u64>,
    /// Whether each stuck operation has been seen, by its run and then its
    /// index on the tape. Indexes are dense, so flags are cheaper than a set.
    seen_operations: FxHashMap<RunId, Vec<bool>>,
}

impl<'a> HoleFinder<'a> {
    /// Makes `value` the next thing to be searched.
    pub fn search(&mut self, value: &'a Value) {
        self.pending.push(value);
    }

    /// The next stuck hole that has not been seen before.
    pub fn next_hole(&mut self) -> Option<&'a Value> {
        while let Some(value) = self.pending.pop() {
            // Nothing in such a value is stuck, so it is skipped whole.
            if value.is_determinate() {
                continue;
            }
            let Some(stuck) = value.as_stuck() else {
                if self.visit_block(value) {
                    self.pending.extend(value.fields().iter().rev());
                }
                continue;
            };

            // A hole's operands are queued before it is given out, since the
            // content of a non-empty one may show further holes.
            if self.visit_operation(stuck.id) {
                self.pending.extend(shown_operands(stuck).into_iter().rev());
                if matches!(stuck.op, Op::Hole(_)) {
                    return Some(value);
                }
            }
        }
        None
    }

    /// Marks a piece of data as seen, and says whether it is new.
    fn visit_block(&mut self, data: &Value) -> bool {
        // A block that has one owner cannot be met again, so it needs no mark.
        !data.is_shared() || self.seen_blocks.insert(data.identity().block())
    }

    /// Marks a stuck operation as seen, and says whether it is new.
    fn visit_operation(&mut self, id: StuckId) -> bool {
        let flags = self.seen_operations.entry(id.run).or_default();
        let index = id.index as usize;
        if flags.len() <= index {
            flags.resize(index + 1, false);
        }
        let was_seen = std::mem::replace(&mut flags[index], true);
        !was_seen
    }
}

/// The instances that show in a value, until `limit` of them have been found.
pub(super) fn first_instances(
    outcome: &Outcome,
    value: &Value,
    limit: usize,
) -> Vec<InstanceId> {
    let mut finder = HoleFinder::default();
    finder.search(value);

    let mut found = Vec::new();
    while found.len() < limit
        && let Some(hole) = finder.next_hole()
    {
        let id = hole.as_stuck().and_then(|stuck| outcome.instance_id(stuck.id));
        found.extend(id);
    }
    found
}
