//! The run that an item needs in this version, and which old runs lead to it.
//!
//! A run is decided by its code and by the values of its imports. Take a run of
//! `x + ?` in which `x` was the result of `f(1, ?)`:
//!
//! - If neither the code nor `x` has changed, it is still the wanted run.
//! - If only holes have been filled, in either, it can be resumed.
//! - If `x` now comes from a fresh run, of `f(2, ?)` say, it is of no use.

use std::rc::Rc;

use filbert_vm::{
    Value,
    value::{Activation, ItemCode, RunId},
};
use rustc_hash::FxHashMap;

use crate::resume::{CodeChange, Run, Successors};

/// Names one export of one run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct ExportId {
    run: RunId,
    index: u32,
}

/// The values of the top-level variables that an item uses.
pub(super) struct Imports {
    /// The values, in the order of the imports of the item's core term.
    pub values: Vec<Value>,
    /// Where each value comes from, at the same index.
    pub sources: Vec<ExportId>,
}

impl Imports {
    /// An empty list, with room for `count` imports.
    pub fn with_capacity(count: usize) -> Self {
        Self {
            values: Vec::with_capacity(count),
            sources: Vec::with_capacity(count),
        }
    }

    /// Adds the export of `run` at `index` as the next import.
    pub fn push(&mut self, run: &Run, index: u32) {
        self.values.push(run.exports[index as usize].clone());
        self.sources.push(ExportId { run: run.id(), index });
    }
}

/// Describes the run that an item needs in the current version.
pub(super) struct WantedRun<'a> {
    pub code: &'a Rc<ItemCode>,
    pub imports: &'a Imports,
    /// What has become of the runs of earlier items.
    pub successors: &'a Successors,
}

impl WantedRun<'_> {
    /// Whether an old run has the very same code and imports, and so is the
    /// wanted run. Values are compared by identity, which takes constant time.
    pub fn is(&self, old: &Activation) -> bool {
        let new_imports = self.imports.values.iter().map(Value::identity);
        let old_imports = old.imports().iter().map(Value::identity);
        Rc::ptr_eq(old.code(), self.code) && new_imports.eq(old_imports)
    }

    /// The change of code by which resuming an old run gives the wanted one, or
    /// `None` if it cannot. `old_sources` says where its imports came from.
    pub fn change_from(
        &self,
        old: &Activation,
        old_sources: &[ExportId],
    ) -> Option<CodeChange> {
        if !self.fills_imports(old, old_sources) {
            return None;
        }
        CodeChange::between(old.code(), self.code)
    }

    /// Whether each value that an old run imported is the same now, or has only
    /// had holes filled.
    fn fills_imports(&self, old: &Activation, old_sources: &[ExportId]) -> bool {
        // An edit may add, drop or reorder imports, so they are paired by name.
        let new_names = self.code.core.imports.iter().map(|import| import.name);
        let new_indexes: FxHashMap<_, usize> = new_names.zip(0..).collect();

        let old_imports = old.code().core.imports.iter().zip(old.imports());
        old_imports.zip(old_sources).all(|((import, old_value), old_source)| {
            // The value of an import that is no longer used does not matter.
            let Some(&index) = new_indexes.get(&import.name) else { return true };
            self.imports.values[index].identity() == old_value.identity()
                || self.succeeds(self.imports.sources[index], *old_source)
        })
    }

    /// Whether `new` is the same export as `old`, of the run that took its
    /// place.
    fn succeeds(&self, new: ExportId, old: ExportId) -> bool {
        new.index == old.index && self.successors.newer_run(old.run) == Some(new.run)
    }
}
