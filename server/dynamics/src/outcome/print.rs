//! Prints values with the labels that an outcome gives to hole instances.

use std::ops::Range;

use filbert_vm::{Value, print};

use super::{InstanceId, Outcome};

impl Outcome {
    /// Past about `limit` bytes, the rest is `…`.
    pub fn print(&self, value: &Value, limit: usize) -> String {
        self.print_linked(value, limit).0
    }

    /// Also says where in the text each hole instance is.
    pub fn print_linked(
        &self,
        value: &Value,
        limit: usize,
    ) -> (String, Vec<(Range<usize>, InstanceId)>) {
        let instance = |id| self.instances.get(&id).copied();
        let (text, links) =
            print::linked(value, limit, &|id| Some(self.label(instance(id)?)));
        let links = links
            .into_iter()
            .filter_map(|(range, id)| Some((range, instance(id)?)));
        (text, links.collect())
    }
}
